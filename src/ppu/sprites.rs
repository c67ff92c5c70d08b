//! The eight units that put out a line's sprites, and the rule that mixes them with the background.

use super::background::{EACH, HIGH_PLANE, Sliver, opaque, sliver, tint};
use super::evaluation::{SLOTS, members};
use super::registers::Control;
use super::screen::{CLAIMED, Row, WIDTH};
use crate::state::{Fields, fields};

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

/// Eight units, each of which counts down its sprite's X and then shifts out its pixels.
#[derive(Clone, Copy, Default)]
pub struct Sprites {
    pixels: [Sliver; SLOTS],
    /// Bit n is set if unit n has any pixel left.
    loaded: u8,
    pub attributes: [u8; SLOTS],
    counters: [u8; SLOTS],
    /// Pixels that have passed, and are still to be taken off the counters.
    passed: u8,
    /// `$FF` from dot 339 until the counter runs out. A unit that misses that dot starts shifting at once.
    counting: [u8; SLOTS],
    pub holds_sprite_zero: bool,
    // The sprite being fetched.
    pub y: u8,
    pub tile: u8,
    /// The skipped dot delays the signal to start counting, so every unit shifts once on the first pixel.
    pub late_start: bool,
}

impl Sprites {
    #[inline(always)]
    pub fn load(&mut self, slot: usize, pixels: Sliver) {
        self.pixels[slot] = pixels;
        self.loaded = self.loaded & !(1 << slot) | u8::from(pixels != 0) << slot;
    }

    /// Loads bitplane 0 or 1.
    #[inline(always)]
    pub fn load_plane(&mut self, slot: usize, plane: u32, byte: u8) {
        self.load(
            slot,
            self.pixels[slot] & !(EACH << plane) | oriented(sliver(byte, 0), self.attributes[slot]) << plane,
        );
    }

    #[inline]
    pub fn any_loaded(&self) -> bool {
        self.loaded != 0
    }

    #[inline(always)]
    pub fn set_counter(&mut self, slot: usize, x: u8) {
        self.settle();
        self.counters[slot] = x;
    }

    #[inline]
    pub fn start_counting(&mut self) {
        self.settle();
        self.counting = self.counters.map(|counter| if counter != 0 { 0xFF } else { 0 });
    }

    #[inline(always)]
    fn settle(&mut self) {
        match std::mem::take(&mut self.passed) {
            0 => {}
            u8::MAX => {
                let stopped = !u64::from_ne_bytes(std::mem::take(&mut self.counting));
                self.counters = (u64::from_ne_bytes(self.counters) & stopped).to_ne_bytes();
            }
            passed => self.count_down(passed),
        }
    }

    #[cold]
    fn count_down(&mut self, passed: u8) {
        for (counter, counting) in self.counters.iter_mut().zip(&mut self.counting) {
            *counter = counter.saturating_sub(passed & *counting);
            *counting = if *counter != 0 { *counting } else { 0 };
        }
    }

    /// How many pixels a unit has to wait.
    #[inline(always)]
    fn wait(&self, slot: usize) -> usize {
        if self.late_start { 0 } else { (self.counters[slot] & self.counting[slot]).saturating_sub(self.passed).into() }
    }

    /// How many pixels pass before the first of sprite 0's; `None` if it has none left on this line.
    #[inline]
    pub fn pixels_to_sprite_zero(&self) -> Option<usize> {
        (self.holds_sprite_zero && self.loaded & 1 != 0)
            .then(|| self.wait(0) + self.pixels[0].trailing_zeros() as usize / 8)
    }

    /// Lets `dots` pixels pass on the counters, which run even while rendering is off.
    #[inline(always)]
    pub fn count(&mut self, dots: usize) {
        self.passed = (usize::from(self.passed) + dots).min(0xFF) as u8;
        self.late_start = false;
    }

    /// Puts out `dots` pixels from `x` on, over the background in `row`; those left of `left_edge` are not shown.
    /// Returns whether sprite 0 hit.
    #[inline(always)]
    pub fn output(&mut self, row: &mut Row, x: usize, dots: usize, left_edge: usize) -> bool {
        let mut hit = false;
        for slot in members(self.loaded.into()).map(|slot| slot as usize % SLOTS) {
            let wait = self.wait(slot);
            if wait < dots {
                let (bits, all) = (8 * (dots - wait).min(8) as u32, self.pixels[slot]);
                self.load(slot, all.checked_shr(bits).unwrap_or(0));
                let pixels = all & !Sliver::MAX.checked_shl(bits).unwrap_or(0);
                let strip = Strip { pixels, attributes: self.attributes[slot], x: (x + wait) as u8 };
                let coverage = strip.coverage(left_edge);
                hit |= slot == 0 && self.holds_sprite_zero && strip.hits(coverage, row.sliver(strip.x));
                strip.draw(coverage, row);
            }
        }
        self.count(dots);
        hit
    }

    pub fn state(&mut self, s: &mut Fields) {
        self.settle();
        fields!(s, self, pixels, attributes, counters, counting, holds_sprite_zero, y, tile);
        s.require("pixels", self.pixels.iter().all(|pixels| pixels & !(3 * EACH) == 0));
        s.require("counting", self.counting.iter().all(|&flag| flag == 0 || flag == 0xFF));
        (0..SLOTS).for_each(|slot| self.load(slot, self.pixels[slot]));
    }
}
