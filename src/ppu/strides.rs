//! Steps larger than a dot, within one line. Each is taken only while no register access is in flight.

use super::background::HIGH_PLANE;
use super::dot::VERTICAL_COPY_DOTS;
use super::sprites::{Strip, pattern_address};
use super::{FIRST_FILLER_DOT, FIRST_PREFETCH_DOT, FIRST_SPRITE_DOT, LAST_PIXEL_DOT, Ppu};
use crate::cartridge::{Cartridge, Fetch, FetchKind};
use crate::region::DOTS_PER_LINE;
use crate::shortcuts::Shortcut;

/// The dots that a tile or a sprite takes to fetch.
const GROUP: u16 = 8;
/// How far into a group its pattern address appears.
pub const PATTERN_PHASE: u16 = 4;

impl Ppu {
    /// Takes the largest step of at most `budget` dots. Returns false if that is a single dot.
    #[inline]
    pub(super) fn stride(&mut self, budget: u32, cartridge: &mut Cartridge) -> bool {
        if self.dot < 2 && self.line_has_events() {
            return false;
        }
        let room = budget.min(DOTS_PER_LINE.into()) as u16;
        if !self.is_rendering() {
            self.blank_stretch(room.min(DOTS_PER_LINE - self.dot));
            return true;
        }
        if self.dot % GROUP != 1 || room < GROUP || self.oam.corrupt_row.is_some() || self.sprites.late_start {
            return false;
        }
        let dot = self.dot;
        let groups_before = |end: u16| room.min(end - dot) / GROUP;
        match dot {
            ..FIRST_SPRITE_DOT => self.tiles(groups_before(FIRST_SPRITE_DOT), cartridge),
            FIRST_SPRITE_DOT if self.whole_lines(budget, cartridge) => {}
            FIRST_SPRITE_DOT..FIRST_PREFETCH_DOT => self.sprite_slots(groups_before(FIRST_PREFETCH_DOT), cartridge),
            FIRST_PREFETCH_DOT..FIRST_FILLER_DOT => {
                self.oam.buffer = self.oam.secondary[0];
                self.tile(cartridge);
            }
            _ => return false,
        }
        true
    }

    fn blank_stretch(&mut self, dots: u16) {
        Shortcut::BlankStretch.taken();
        let end = self.dot + dots;
        if self.on_visible_line() {
            self.advance(u16::from(self.dot == 0));
            if self.dot <= LAST_PIXEL_DOT {
                self.blank_pixels(end.min(LAST_PIXEL_DOT + 1) - self.dot);
            }
        }
        self.advance(end - self.dot);
        self.wrap_line();
    }

    /// A fetch that ends `delay` dots from now.
    #[inline(always)]
    fn fetch(&self, addr: u16, kind: FetchKind, delay: u16, cartridge: &mut Cartridge) -> u8 {
        cartridge.ppu_read(Fetch { addr, kind, line: self.line, dot: self.dot + delay })
    }

    #[inline(always)]
    fn tile(&mut self, cartridge: &mut Cartridge) {
        let v = self.scroll.v;
        cartridge.drive(v.nametable(), self.clock);
        self.background.name = self.fetch(v.nametable(), FetchKind::Nametable, 1, cartridge);
        self.background.palette = v.palette_in(self.fetch(v.attribute(), FetchKind::Attribute, 3, cartridge));
        let pattern = self.background_pattern();
        cartridge.drive(pattern, self.clock + u64::from(PATTERN_PHASE));
        self.background.low_plane = self.fetch(pattern, FetchKind::BackgroundPattern, 5, cartridge);
        let high_plane = self.fetch(pattern | HIGH_PLANE, FetchKind::BackgroundPattern, 7, cartridge);
        self.background.shift_tile(high_plane);
        self.scroll.v = v.right(1);
        self.advance(GROUP);
    }

    fn tiles(&mut self, count: u16, cartridge: &mut Cartridge) {
        Shortcut::Tiles.taken();
        let (start, left_edge) = (usize::from(self.dot - 1), self.mask.background_edge());
        for _ in 0..count {
            let x = self.dot - 1;
            let pixels = if usize::from(x) >= left_edge { self.background.window(self.scroll.fine_x) } else { 0 };
            self.screen.rows[0].set_sliver(x as u8, pixels);
            self.tile(cartridge);
        }
        if self.dot == FIRST_SPRITE_DOT {
            self.scroll.v = self.scroll.v.down(1);
        }
        if self.on_visible_line() {
            self.sprite_pixels(start, usize::from(count * GROUP));
        }
    }

    fn sprite_slots(&mut self, count: u16, cartridge: &mut Cartridge) {
        Shortcut::SpriteSlots.taken();
        if self.dot == FIRST_SPRITE_DOT {
            self.begin_sprite_fetches();
        }
        for _ in 0..count {
            self.sprite_slot(cartridge);
        }
        self.oam.address = 0;
        self.sprites.holds_sprite_zero = self.oam.found_sprite_zero;
        if self.dot == FIRST_PREFETCH_DOT {
            self.fetch_extra_sprites(cartridge);
        }
    }

    #[inline(always)]
    fn sprite_slot(&mut self, cartridge: &mut Cartridge) {
        let slot = usize::from((self.dot - FIRST_SPRITE_DOT) / GROUP % 8);
        let sprite @ [y, tile, attributes, x] = std::array::from_fn(|i| self.oam.secondary[4 * slot + i]);
        let latched = self.scroll.v.nametable();
        cartridge.drive(latched, self.clock);
        if slot == 0 {
            self.scroll.return_to_left();
        }
        let first = self.scroll.v.nametable() & 0xFF00 | latched & 0x00FF;
        self.fetch(first, FetchKind::Filler, 1, cartridge);
        self.fetch(self.scroll.v.nametable(), FetchKind::Filler, 3, cartridge);

        let row = self.line.wrapping_sub(y.into());
        cartridge.drive(pattern_address(self.control, tile, attributes, row), self.clock + u64::from(PATTERN_PHASE));
        let strip = Strip::fetch(self.control, sprite, row, |addr| {
            self.fetch(addr, FetchKind::SpritePattern, if addr & HIGH_PLANE == 0 { 5 } else { 7 }, cartridge)
        });
        let unit = &mut self.sprites.units[slot];
        unit.pixels = if self.oam.in_range(self.line, y) { strip.pixels } else { 0 };
        (unit.attributes, unit.counter) = (attributes, x);
        (self.sprites.y, self.sprites.tile) = (y, tile);
        (self.oam.buffer, self.oam.secondary_address) = (x, (4 * (slot as u8 + 1)) % 32);
        self.advance(GROUP);
        // The copying starts and ends on the last dot of a slot.
        if self.line == self.pre_render_line && VERTICAL_COPY_DOTS.contains(&(self.dot - 1)) {
            self.scroll.return_to_top();
        }
    }
}
