//! The eight units that put out a line's sprites, and the rule that mixes them with the background.

use super::background::{EACH, HIGH_PLANE, Sliver, opaque, sliver, tint};
use super::evaluation::SLOTS;
use super::registers::Control;
use super::screen::{CLAIMED, Row, WIDTH};
use crate::state::{Field, Fields, fields};

const PALETTE: u8 = 0x03;
const BEHIND_BACKGROUND: u8 = 0x20;
const FLIP_X: u8 = 0x40;
const FLIP_Y: u8 = 0x80;
const FIRST_SPRITE_PALETTE: u8 = 4;

/// The address of a sprite's low bitplane, `row` lines below its top.
#[inline(always)]
pub fn pattern_address(control: Control, tile: u8, attributes: u8, row: u16) -> u16 {
    let row = if attributes & FLIP_Y != 0 { !row } else { row };
    let tile = u16::from(tile);
    match control.tall_sprites() {
        true => (tile & 1) << 12 | (tile & !1) << 4 | (row & 8) << 1 | row & 7,
        false => control.sprite_table() | tile << 4 | row & 7,
    }
}

/// One line of a sprite, ready to draw.
#[derive(Clone, Copy, Default)]
pub struct Strip {
    pub pixels: Sliver,
    pub attributes: u8,
    pub x: u8,
}

impl Strip {
    /// Reads line `row` of an OAM entry.
    #[inline(always)]
    pub fn fetch(
        control: Control,
        [_, tile, attributes, x]: [u8; 4],
        row: u16,
        mut read: impl FnMut(u16) -> u8,
    ) -> Self {
        let addr = pattern_address(control, tile, attributes, row);
        Self { pixels: oriented(sliver(read(addr), read(addr | HIGH_PLANE)), attributes), attributes, x }
    }

    /// The opaque pixels that lie at or right of `left_edge`.
    #[inline(always)]
    pub fn coverage(self, left_edge: usize) -> Sliver {
        let hidden = left_edge.saturating_sub(self.x.into());
        opaque(self.pixels) & Sliver::MAX.checked_shl(8 * hidden as u32).unwrap_or(0)
    }

    /// Whether a sprite 0 hit occurs over these background pixels. The last column never scores one.
    #[inline(always)]
    pub fn hits(self, coverage: Sliver, background: Sliver) -> bool {
        let overlap = coverage & opaque(background);
        overlap != 0 && usize::from(self.x) + overlap.trailing_zeros() as usize / 8 < WIDTH - 1
    }

    /// Draws the pixels in `coverage`. Sprites are drawn in OAM order, and the first to cover a pixel claims it even
    /// if it then loses to the background.
    #[inline(always)]
    pub fn draw(self, coverage: Sliver, row: &mut Row) {
        let under = row.sliver(self.x);
        let claimed = coverage & !(under / Sliver::from(CLAIMED));
        let behind = if self.attributes & BEHIND_BACKGROUND != 0 { EACH } else { 0 };
        let shown = (claimed & !(opaque(under) & behind)) * 0xFF;
        let pixels = self.pixels | tint(FIRST_SPRITE_PALETTE | self.attributes & PALETTE);
        row.set_sliver(self.x, under & !shown | pixels & shown | (claimed * Sliver::from(CLAIMED)));
    }
}

#[inline(always)]
fn oriented(pixels: Sliver, attributes: u8) -> Sliver {
    if attributes & FLIP_X != 0 { pixels.swap_bytes() } else { pixels }
}

/// A unit counts down the sprite's X, then shifts out its pixels.
#[derive(Clone, Copy, Default)]
pub struct Unit {
    pub pixels: Sliver,
    pub attributes: u8,
    pub counter: u8,
    /// Set on dot 339. A unit that misses that starts shifting at once.
    pub counting: bool,
}

impl Unit {
    /// Loads bitplane 0 or 1.
    #[inline(always)]
    pub fn load_plane(&mut self, plane: u32, byte: u8) {
        self.pixels = self.pixels & !(EACH << plane) | oriented(sliver(byte, 0), self.attributes) << plane;
    }

    /// Lets `dots` pass on the counter, which runs even while rendering is off. Returns how many it used.
    #[inline(always)]
    fn count(&mut self, dots: usize) -> usize {
        if !self.counting {
            return 0;
        }
        let waited = dots.min(self.counter.into());
        self.counter -= waited as u8;
        self.counting = self.counter != 0;
        waited
    }

    /// Shifts out up to `dots` pixels, which start at `x`.
    #[inline(always)]
    fn shift(&mut self, x: usize, dots: usize) -> Strip {
        let bits = 8 * dots.min(8) as u32;
        let rest = self.pixels.checked_shr(bits).unwrap_or(0);
        let pixels = std::mem::replace(&mut self.pixels, rest) & !Sliver::MAX.checked_shl(bits).unwrap_or(0);
        Strip { pixels, attributes: self.attributes, x: x as u8 }
    }
}

impl Field for Unit {
    fn visit(&mut self, name: &'static str, s: &mut Fields) {
        fields!(s, self, pixels, attributes, counter, counting);
        s.require(name, self.pixels & !(3 * EACH) == 0);
    }
}

#[derive(Clone, Copy, Default)]
pub struct Sprites {
    pub units: [Unit; SLOTS],
    pub holds_sprite_zero: bool,
    // The sprite being fetched.
    pub y: u8,
    pub tile: u8,
    /// The skipped dot delays the signal to start counting, so every unit shifts once on the first pixel.
    pub late_start: bool,
}

impl Sprites {
    #[inline]
    pub fn start_counting(&mut self) {
        self.units.iter_mut().for_each(|unit| unit.counting = unit.counter != 0);
    }

    /// `dots` pixels pass with rendering off.
    #[inline]
    pub fn pass(&mut self, dots: usize) {
        self.late_start = false;
        for unit in &mut self.units {
            unit.count(dots);
        }
    }

    /// Puts out `dots` pixels from `x` on, over the background in `row`; those left of `left_edge` are not shown.
    /// Returns whether sprite 0 hit.
    #[inline]
    pub fn output(&mut self, row: &mut Row, x: usize, dots: usize, left_edge: usize) -> bool {
        let mut hit = false;
        for (slot, unit) in self.units.iter_mut().enumerate() {
            let waited = unit.count(dots);
            let waited = if self.late_start { 0 } else { waited };
            if waited < dots && unit.pixels != 0 {
                let strip = unit.shift(x + waited, dots - waited);
                let coverage = strip.coverage(left_edge);
                hit |= slot == 0 && self.holds_sprite_zero && strip.hits(coverage, row.sliver(strip.x));
                strip.draw(coverage, row);
            }
        }
        self.late_start = false;
        hit
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, units, holds_sprite_zero, y, tile);
    }
}
