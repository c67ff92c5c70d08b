//! Steps larger than a dot, within one line. Each is taken only while no register access is in flight.
//!
//! Each part of the line is run as whole groups of eight dots, with single dots for what is left at either end.

use super::background::{HIGH_PLANE, Tiles, sliver, tint};
use super::dot::VERTICAL_COPY_DOTS;
use super::sprites::{Strip, pattern_address};
use super::{FIRST_FILLER_DOT, FIRST_PREFETCH_DOT, FIRST_SPRITE_DOT, LAST_PIXEL_DOT, Ppu};
use crate::cartridge::{Cartridge, Fetch, FetchKind, TileFetch};
use crate::region::DOTS_PER_LINE;
use crate::shortcuts::Shortcut;

/// The dots that a tile or a sprite takes to fetch.
const GROUP: u16 = 8;
/// How far into a group its pattern address appears.
pub const PATTERN_PHASE: u16 = 4;

impl Ppu {
    /// Takes the largest step of at most `budget` dots. Returns false if the next dot must be run alone.
    #[inline(always)]
    pub(super) fn stride(&mut self, budget: u32, cartridge: &mut Cartridge) -> bool {
        if self.dot < 2 && self.line_has_events() {
            return false;
        }
        let end = (u32::from(self.dot) + budget.min(DOTS_PER_LINE.into())).min(DOTS_PER_LINE.into()) as u16;
        if !self.is_rendering() {
            self.blank_stretch(end);
            return true;
        }
        if self.oam.corrupt_row.is_some() || self.sprites.late_start {
            return false;
        }
        let dot = self.dot;
        match dot {
            0 => self.advance(1),
            1..FIRST_SPRITE_DOT => self.pixels_to(end.min(FIRST_SPRITE_DOT), cartridge),
            FIRST_SPRITE_DOT if self.whole_lines(budget, cartridge) => {}
            FIRST_SPRITE_DOT..FIRST_PREFETCH_DOT => self.sprite_fetches_to(end.min(FIRST_PREFETCH_DOT), cartridge),
            _ => self.end_line_to(end, cartridge),
        }
        true
    }

    /// As [`run`](Self::run), with a short way for the commonest case: a few dots between two accesses while the PPU is
    /// not rendering.
    #[inline(always)]
    pub fn run_to_access(&mut self, target: u64, cartridge: &mut Cartridge) {
        let end = target.wrapping_sub(self.clock).wrapping_add(self.dot.into());
        let within_line = self.dot >= 2 && (self.dot.into()..DOTS_PER_LINE.into()).contains(&end);
        if within_line && !self.is_rendering() && !self.in_flight.any() && !self.reference {
            self.blank_stretch(end as u16);
        } else {
            self.run(target, cartridge);
        }
    }

    #[inline(always)]
    fn blank_stretch(&mut self, end: u16) {
        Shortcut::BlankStretch.taken();
        if self.on_visible_line() {
            self.advance(u16::from(self.dot == 0));
            if self.dot <= LAST_PIXEL_DOT {
                self.blank_pixels(end.min(LAST_PIXEL_DOT + 1) - self.dot);
            }
        }
        self.advance(end - self.dot);
        self.wrap_line();
    }

    /// How many whole groups fit before `end`, from this very dot.
    #[inline(always)]
    fn groups_before(&self, end: u16) -> u16 {
        if self.dot % GROUP == 1 { (end - self.dot) / GROUP } else { 0 }
    }

    /// The start of the next group, or `end` if that is sooner.
    #[inline(always)]
    fn end_of_group(&self, end: u16) -> u16 {
        end.min(self.dot.next_multiple_of(GROUP) + 1)
    }

    /// A fetch that ends `delay` dots from now.
    #[inline(always)]
    fn fetch(&self, addr: u16, kind: FetchKind, delay: u16, cartridge: &mut Cartridge) -> u8 {
        cartridge.ppu_read(Fetch { addr, kind, dot: self.dot + delay })
    }

    /// Within dots 1 to 256.
    #[inline(never)]
    fn pixels_to(&mut self, end: u16, cartridge: &mut Cartridge) {
        let (start, count) = (usize::from(self.dot - 1), usize::from(end - self.dot));
        while self.dot < end {
            // Pixels beyond `end` are overwritten when their time comes.
            self.screen.rows[0].set_sliver((self.dot - 1) as u8, self.background.window(self.scroll.fine_x));
            match self.groups_before(end) {
                0 => self.background_dots_to(self.end_of_group(end), cartridge),
                // A board that watches both signals must get them in their true order.
                groups @ 3.. if !(cartridge.wiring().ppu_bus && cartridge.wiring().a12) => {
                    self.run_of_tiles(groups, cartridge)
                }
                _ => self.tile(cartridge),
            }
        }
        if self.on_visible_line() {
            let hidden = self.mask.background_edge().min(start + count);
            if hidden > start {
                self.screen.rows[0].visible()[start..hidden].fill(0);
            }
            self.sprite_pixels(start, count);
        }
    }

    #[inline(never)]
    fn background_dots_to(&mut self, end: u16, cartridge: &mut Cartridge) {
        while self.dot < end {
            self.background_dot(cartridge);
            self.advance(1);
        }
    }

    #[inline]
    fn tile(&mut self, cartridge: &mut Cartridge) {
        Shortcut::Tiles.taken();
        let v = self.scroll.v;
        cartridge.drive(v.nametable(), self.clock);
        self.background.name = self.fetch(v.nametable(), FetchKind::Nametable, 1, cartridge);
        self.background.palette = v.palette_in(self.fetch(v.attribute(), FetchKind::Attribute, 3, cartridge));
        let pattern = self.background_pattern();
        cartridge.drive(pattern, self.clock + u64::from(PATTERN_PHASE));
        self.background.low_plane = self.fetch(pattern, FetchKind::BackgroundPattern, 5, cartridge);
        let high_plane = self.fetch(pattern | HIGH_PLANE, FetchKind::BackgroundPattern, 7, cartridge);
        self.background.shift_tile(high_plane);
        self.advance(GROUP);
        self.scroll.v = if self.dot == FIRST_SPRITE_DOT { v.right(1).down(1) } else { v.right(1) };
    }

    /// Three tiles or more. All but the last two pass right through the shifter, so they go straight to the line, and
    /// only if someone can see them.
    #[inline(always)]
    fn run_of_tiles(&mut self, count: u16, cartridge: &mut Cartridge) {
        let (v, fine_x, first) = (self.scroll.v, self.scroll.fine_x, usize::from(self.dot / GROUP));
        let (direct, table) = (count - 2, self.control.background_table());
        let may_hit = !self.sprite_zero_hit && self.sprites.pixels_to_sprite_zero().is_some();
        let seen = self.on_visible_line() && (self.screen.shown || may_hit);
        let row = &mut self.screen.rows[0];
        row.set_tile(first + 1, fine_x, self.background.newest());
        let mut draw = |index: usize, pixels| row.set_tile(first + 2 + index, fine_x, pixels);
        if cartridge.wiring().ppu_bus {
            let mut tiles = [TileFetch::default(); 32];
            let tiles = &mut tiles[..direct.into()];
            for (tile, v) in tiles.iter_mut().zip((0..).map(|index| v.right(index))) {
                (tile.name_addr, tile.attribute_addr) = (v.nametable(), v.attribute());
            }
            cartridge.fetch_tiles(self.dot, table | v.fine_y(), tiles);
            for (index, &TileFetch { attribute, planes: [low, high], .. }) in tiles.iter().enumerate().filter(|_| seen)
            {
                draw(index, sliver(low, high) | tint(v.right(index as u16).palette_in(attribute)));
            }
        } else if seen {
            let y = usize::from(v.fine_y());
            Tiles::new(&cartridge.memory, table).for_each(v, direct.into(), |index, tile| draw(index, tile.line(y)));
        }
        cartridge.drive(v.nametable(), self.clock);
        cartridge.drive(table, self.clock + u64::from(PATTERN_PHASE));
        self.scroll.v = v.right(direct);
        self.advance(direct * GROUP);
        self.tile(cartridge);
        self.screen.rows[0].set_tile(first + usize::from(count), fine_x, self.background.newest());
        self.tile(cartridge);
    }

    /// Within dots 257 to 320.
    #[inline(never)]
    fn sprite_fetches_to(&mut self, end: u16, cartridge: &mut Cartridge) {
        while self.dot < end {
            match self.groups_before(end) {
                0 => {
                    self.sprite_dot(cartridge);
                    self.advance(1);
                }
                groups => self.sprite_slots(groups, cartridge),
            }
        }
    }

    #[inline(always)]
    fn sprite_slots(&mut self, count: u16, cartridge: &mut Cartridge) {
        Shortcut::SpriteSlots.taken();
        let (start, watched) = (self.dot, cartridge.wiring().ppu_bus);
        let mut latched = self.scroll.v.nametable();
        if start == FIRST_SPRITE_DOT {
            self.begin_sprite_fetches();
            self.scroll.return_to_left();
        }
        for slot in (usize::from((start - FIRST_SPRITE_DOT) / GROUP)..8).take(count.into()) {
            let sprite @ [y, tile, attributes, x] = std::array::from_fn(|i| self.oam.secondary[4 * slot + i]);
            let (row, in_range) = (self.line.wrapping_sub(y.into()), self.oam.in_range(self.line, y));
            if cartridge.wiring().a12 {
                cartridge.drive(latched, self.clock);
                let pattern = pattern_address(self.control, tile, attributes, row);
                cartridge.drive(pattern, self.clock + u64::from(PATTERN_PHASE));
            }
            if watched {
                let nametable = self.scroll.v.nametable();
                self.fetch(nametable & 0xFF00 | latched & 0x00FF, FetchKind::Filler, 1, cartridge);
                self.fetch(nametable, FetchKind::Filler, 3, cartridge);
            }
            let mut pixels = 0;
            if in_range || watched {
                let delay = |addr| if addr & HIGH_PLANE == 0 { 5 } else { 7 };
                let fetch = |addr| self.fetch(addr, FetchKind::SpritePattern, delay(addr), cartridge);
                pixels = Strip::fetch(self.control, sprite, row, fetch).pixels;
            }
            self.sprites.load(slot, if in_range { pixels } else { 0 });
            self.sprites.attributes[slot] = attributes;
            self.sprites.set_counter(slot, x);
            self.advance(GROUP);
            // The copying starts and ends on the last dot of a slot.
            if self.line == self.pre_render_line && VERTICAL_COPY_DOTS.contains(&(self.dot - 1)) {
                self.scroll.return_to_top();
            }
            latched = self.scroll.v.nametable();
        }
        let next = usize::from(self.dot - FIRST_SPRITE_DOT) / 2;
        [self.sprites.y, self.sprites.tile, _, self.oam.buffer] =
            std::array::from_fn(|i| self.oam.secondary[next - 4 + i]);
        (self.oam.address, self.oam.secondary_address) = (0, next as u8 % 32);
        self.sprites.holds_sprite_zero = self.oam.found_sprite_zero;
        if self.dot == FIRST_PREFETCH_DOT {
            self.fetch_extra_sprites(cartridge);
        }
    }

    /// Within dots 321 to 340.
    #[inline(never)]
    fn end_line_to(&mut self, end: u16, cartridge: &mut Cartridge) {
        self.oam.buffer = self.oam.secondary[0];
        let prefetch_end = end.min(FIRST_FILLER_DOT);
        while self.dot < prefetch_end {
            match self.groups_before(prefetch_end) {
                0 => self.background_dots_to(self.end_of_group(prefetch_end), cartridge),
                _ => self.tile(cartridge),
            }
        }
        while self.dot < end {
            self.filler_dot(cartridge);
            self.advance(1);
        }
        self.wrap_line();
    }
}
