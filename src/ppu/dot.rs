//! One dot of the PPU. This is the definition that every larger step must match.

use super::background::HIGH_PLANE;
use super::evaluation::{SLOTS, members};
use super::screen::{WIDTH, blank_index};
use super::sprites::{Strip, pattern_address};
use super::{FIRST_FILLER_DOT, FIRST_PREFETCH_DOT, FIRST_SPRITE_DOT, LAST_PIXEL_DOT, POST_RENDER_LINE, Ppu};
use crate::cartridge::{Cartridge, Fetch, FetchKind};
use crate::region::DOTS_PER_LINE;

/// The pre-render line copies the vertical scroll on each of these dots.
pub const VERTICAL_COPY_DOTS: std::ops::RangeInclusive<u16> = 280..=304;
const START_COUNTING_DOT: u16 = 339;
const SKIP_DECISION_DOT: u16 = 340;

impl Ppu {
    #[inline(never)]
    pub(super) fn step(&mut self, cartridge: &mut Cartridge) {
        if self.dot < 2 {
            self.line_events(cartridge);
        }
        let mut fetched = None;
        if self.is_rendering() {
            fetched = self.render_dot(cartridge);
        } else if self.on_visible_line() && (1..=LAST_PIXEL_DOT).contains(&self.dot) {
            self.blank_pixels(1);
        }
        self.advance(1);
        if self.in_flight.any() {
            self.land_accesses(fetched, cartridge);
        }
        self.wrap_line();
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, dots: u16) {
        self.dot += dots;
        self.clock += u64::from(dots);
    }

    #[inline(always)]
    pub(super) fn wrap_line(&mut self) {
        if self.dot == DOTS_PER_LINE {
            self.next_line();
        }
    }

    fn next_line(&mut self) {
        if self.on_visible_line() {
            self.screen.finish_line(self.line, &self.palette, self.written_mask);
        }
        (self.dot, self.oam.next_dot) = (0, 0);
        if self.line == self.pre_render_line {
            self.line = 0;
            self.odd_frame ^= true;
            if std::mem::take(&mut self.skip_dot) {
                self.dot = 1;
                self.sprites.late_start = self.sprites.any_loaded();
            }
        } else {
            self.line += 1;
        }
        if self.on_visible_line() {
            // The first two tiles are already fetched.
            let origin = self.scroll.v.right(32).right(30);
            self.screen.origins[usize::from(self.line)] =
                self.mask.rendering().then_some((origin.bits(), self.scroll.fine_x));
        }
    }

    /// Whether dot 0 or 1 of this line has one of the [`line_events`](Self::line_events).
    #[inline(always)]
    pub(super) fn line_has_events(&self) -> bool {
        self.line == POST_RENDER_LINE || self.line == self.vblank_line || self.line == self.pre_render_line
    }

    fn line_events(&mut self, cartridge: &mut Cartridge) {
        match self.dot {
            0 if self.line == POST_RENDER_LINE => {
                self.frame_ready = true;
                self.screen.extra_sprites.clear();
                if self.mask.rendering() {
                    self.stop_fetching(cartridge);
                }
            }
            1 if self.line == self.vblank_line => self.vblank = !std::mem::take(&mut self.vblank_suppressed),
            // All three flags fall on dot 1, but `$2002` samples the sprite flags a dot later than the vblank flag.
            // They also take a dot to rise after their cause. Both are modelled by moving them one dot earlier.
            0 if self.line == self.pre_render_line => (self.sprite_zero_hit, self.oam.overflow) = (false, false),
            1 if self.line == self.pre_render_line => {
                self.vblank = false;
                if self.mask.rendering() && self.is_2c02() {
                    self.oam.apply_refresh_glitch();
                }
            }
            _ => {}
        }
    }

    pub(super) fn stop_fetching(&mut self, cartridge: &mut Cartridge) {
        cartridge.ppu_idle();
        self.show_address(cartridge);
    }

    /// Outside rendering, `v` is on the bus.
    #[inline(always)]
    pub(super) fn show_address(&mut self, cartridge: &mut Cartridge) {
        self.address_latch = self.scroll.v.on_bus() as u8;
        cartridge.rest_at(self.scroll.v.on_bus(), self.clock);
    }

    /// With rendering off, the picture is the backdrop, or the palette entry that `v` points at.
    #[inline(always)]
    pub(super) fn blank_pixels(&mut self, count: u16) {
        let (x, count) = (usize::from(self.dot - 1), usize::from(count));
        if self.screen.shown {
            self.screen.rows[0].fill_from(x, count, self.scroll.v.palette_index().map_or(0, blank_index));
        }
        self.sprites.count(count);
        if x + count == WIDTH {
            self.screen.extra_sprites.clear();
        }
    }

    /// Returns the byte that the dot read, if any.
    #[inline]
    fn render_dot(&mut self, cartridge: &mut Cartridge) -> Option<u8> {
        self.oam.apply_corruption();
        match self.dot {
            0 => None,
            1..=LAST_PIXEL_DOT => {
                if self.on_visible_line() {
                    let x = usize::from(self.dot - 1);
                    let shown = x >= self.mask.background_edge();
                    self.screen.rows[0].visible()[x] =
                        if shown { self.background.window(self.scroll.fine_x) as u8 } else { 0 };
                    self.sprite_pixels(x, 1);
                    if self.reference {
                        self.oam.scan_to(self.line, self.dot + 1);
                    }
                }
                self.background_dot(cartridge)
            }
            FIRST_SPRITE_DOT..FIRST_PREFETCH_DOT => self.sprite_dot(cartridge),
            FIRST_PREFETCH_DOT..FIRST_FILLER_DOT => {
                self.oam.buffer = self.oam.secondary[0];
                self.background_dot(cartridge)
            }
            _ => self.filler_dot(cartridge),
        }
    }

    /// Draws the sprites over `count` background pixels from `x` on.
    #[inline]
    pub(super) fn sprite_pixels(&mut self, x: usize, count: usize) {
        let (row, left_edge) = (&mut self.screen.rows[0], self.mask.sprite_edge());
        self.sprite_zero_hit |= self.sprites.output(row, x, count, left_edge);
        if x + count == WIDTH {
            self.screen.extra_sprites.drain(..).for_each(|strip| strip.draw(strip.coverage(left_edge), row));
        }
    }

    /// Half of a fetch. The odd dot latches the address's low byte; the even one reads with the high bits as they are
    /// by then, so an address that changes in between gives a hybrid of the two.
    #[inline(always)]
    fn bus_dot(&mut self, addr: u16, kind: FetchKind, cartridge: &mut Cartridge) -> Option<u8> {
        cartridge.drive(addr, self.clock);
        if self.dot % 2 == 1 {
            // If `$2007` reads on this very dot, the pins still carry data, and that is what gets latched.
            self.address_latch = if self.in_flight.data_read & 1 != 0 { self.bus_data } else { addr as u8 };
            return None;
        }
        let addr = addr & 0xFF00 | u16::from(self.address_latch);
        Some(cartridge.ppu_read(Fetch { addr, kind, dot: self.dot }))
    }

    #[inline(always)]
    pub(super) fn background_pattern(&self) -> u16 {
        self.control.background_table() | u16::from(self.background.name) << 4 | self.scroll.v.fine_y()
    }

    #[inline(always)]
    pub(super) fn background_dot(&mut self, cartridge: &mut Cartridge) -> Option<u8> {
        self.background.shift();
        let (v, access) = (self.scroll.v, (self.dot - 1) / 2 % 4);
        let (addr, kind) = match access {
            0 => (v.nametable(), FetchKind::Nametable),
            1 => (v.attribute(), FetchKind::Attribute),
            2 => (self.background_pattern(), FetchKind::BackgroundPattern),
            _ => (self.background_pattern() | HIGH_PLANE, FetchKind::BackgroundPattern),
        };
        let byte = self.bus_dot(addr, kind, cartridge)?;
        match access {
            0 => self.background.name = byte,
            1 => self.background.palette = v.palette_in(byte),
            2 => self.background.low_plane = byte,
            _ => {
                self.background.load(byte);
                self.scroll.v = if self.dot == LAST_PIXEL_DOT { v.right(1).down(1) } else { v.right(1) };
            }
        }
        Some(byte)
    }

    /// What dot 257 does before its fetch.
    #[inline]
    pub(super) fn begin_sprite_fetches(&mut self) {
        if self.on_visible_line() {
            self.oam.finish_scan(self.line);
        }
        self.oam.rewind();
    }

    #[inline(always)]
    pub(super) fn sprite_dot(&mut self, cartridge: &mut Cartridge) -> Option<u8> {
        if self.dot == FIRST_SPRITE_DOT {
            self.begin_sprite_fetches();
        }
        let (slot, phase) =
            (usize::from(self.dot - FIRST_SPRITE_DOT) / 8, usize::from(self.dot - FIRST_SPRITE_DOT) % 8);
        self.oam.address = 0;
        self.oam.buffer = self.oam.secondary[4 * slot + phase.min(3)];
        self.oam.secondary_address = ((4 * slot + if phase == 7 { 4 } else { (phase + 1).min(3) }) % 32) as u8;
        match phase {
            0 => self.sprites.y = self.oam.buffer,
            1 => self.sprites.tile = self.oam.buffer,
            2 => self.sprites.attributes[slot] = self.oam.buffer,
            3 => self.sprites.set_counter(slot, self.oam.buffer),
            _ => self.sprites.holds_sprite_zero = self.oam.found_sprite_zero,
        }
        let byte = if phase < 4 {
            self.bus_dot(self.scroll.v.nametable(), FetchKind::Filler, cartridge)
        } else {
            let (row, plane) = (self.line.wrapping_sub(self.sprites.y.into()), (phase as u16 - 4) / 2);
            let addr = pattern_address(self.control, self.sprites.tile, self.sprites.attributes[slot], row);
            let in_range = self.oam.in_range(self.line, self.sprites.y);
            self.bus_dot(addr | (plane * HIGH_PLANE), FetchKind::SpritePattern, cartridge)
                .inspect(|&byte| self.sprites.load_plane(slot, plane.into(), if in_range { byte } else { 0 }))
        };
        if self.dot == FIRST_SPRITE_DOT {
            self.scroll.return_to_left();
        } else if self.dot == FIRST_PREFETCH_DOT - 1 {
            self.fetch_extra_sprites(cartridge);
        } else if self.line == self.pre_render_line && VERTICAL_COPY_DOTS.contains(&self.dot) {
            self.scroll.return_to_top();
        }
        byte
    }

    /// With no sprite limit, gathers the next line's sprites beyond the eighth. The machine cannot tell.
    #[inline]
    pub(super) fn fetch_extra_sprites(&mut self, cartridge: &Cartridge) {
        if self.screen.sprite_limit || !self.on_visible_line() {
            return;
        }
        self.screen.extra_sprites.clear();
        for number in members(self.oam.bucket(self.line)).skip(SLOTS) {
            let sprite = self.oam.sprite(number);
            let peek = |addr| cartridge.ppu_peek(addr, FetchKind::SpritePattern);
            self.screen.extra_sprites.push(Strip::fetch(self.control, sprite, self.line - u16::from(sprite[0]), peek));
        }
    }

    #[inline(always)]
    pub(super) fn filler_dot(&mut self, cartridge: &mut Cartridge) -> Option<u8> {
        self.oam.buffer = self.oam.secondary[0];
        if self.dot == START_COUNTING_DOT {
            self.sprites.start_counting();
        }
        if self.dot == SKIP_DECISION_DOT && self.line == self.pre_render_line {
            self.skip_dot = self.odd_frame && self.is_2c02();
        }
        self.bus_dot(self.scroll.v.nametable(), FetchKind::Filler, cartridge)
            .inspect(|&byte| self.background.name = byte)
    }
}
