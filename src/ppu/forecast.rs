//! Lower bounds on when the PPU will next do something that the CPU can notice, if no register is touched.
//!
//! Each is a number of dots that may pass unobserved: the event is on the dot after those, or later.

use super::strides::PATTERN_PHASE;
use super::{FIRST_FILLER_DOT, FIRST_PREFETCH_DOT, FIRST_SPRITE_DOT, LAST_PIXEL_DOT, POST_RENDER_LINE, Ppu, WIDTH};
use crate::cartridge::{A12_FILTER_DOTS, Cartridge};
use crate::region::DOTS_PER_LINE;
use crate::shortcuts::Shortcut;

const LINE: u32 = DOTS_PER_LINE as u32;
/// A regular scan cannot find a ninth sprite before this dot.
const FIRST_OVERFLOW_DOT: u16 = 130;

impl Ppu {
    /// Assumes that the short pre-render line is short.
    #[inline]
    pub(super) fn dots_until(&self, line: u16, dot: u16) -> u32 {
        let position = |line: u16, dot: u16| u32::from(line) * LINE + u32::from(dot);
        let (from, to) = (position(self.line, self.dot), position(line, dot));
        if to >= from { to - from } else { to + position(self.pre_render_line + 1, 0) - 1 - from }
    }

    /// Until the picture ends or the vblank flag changes.
    #[inline]
    pub fn dots_to_frame_event(&self) -> u32 {
        let events = [(POST_RENDER_LINE, 0), (self.vblank_line, 1), (self.pre_render_line, 1)];
        let (line, dot) = events.into_iter().find(|&event| event >= (self.line, self.dot)).unwrap_or(events[0]);
        self.dots_until(line, dot)
    }

    /// Until the cartridge may raise its IRQ because of what the PPU does.
    pub fn dots_to_irq(&self, a12_rises: Option<u32>, dots: Option<u32>, cartridge: &Cartridge) -> u32 {
        if self.in_flight.any() {
            return 0;
        }
        let by_a12 = a12_rises.map_or(u32::MAX, |rises| self.dots_to_a12_rise(rises.clamp(1, 1024), cartridge));
        by_a12.min(dots.unwrap_or(u32::MAX))
    }

    /// Whether a board that counts A12 has anything to learn from catching up to dot number `target`.
    #[inline]
    pub fn a12_may_rise_before(&self, target: u64, cartridge: &Cartridge) -> bool {
        let lag = target.saturating_sub(self.clock);
        self.reference || lag > self.dots_to_frame_event().min(self.dots_to_irq(Some(1), None, cartridge)).into()
    }

    fn dots_to_a12_rise(&self, mut rises: u32, cartridge: &Cartridge) -> u32 {
        if !self.is_rendering() {
            return u32::MAX;
        }
        Shortcut::ScanlineIrqForecast.taken();
        let (tall, background_high) = (self.control.tall_sprites(), self.control.background_table() != 0);
        let sprites_high = tall || self.control.sprite_table() != 0;

        // After a change of registers, the very next pattern fetch may pass the filter.
        let next_pattern = match self.dot {
            0 => 1 + PATTERN_PHASE,
            FIRST_FILLER_DOT.. => DOTS_PER_LINE + 1 + PATTERN_PHASE,
            dot => dot.max((dot - 1) / 8 * 8 + 1 + PATTERN_PHASE),
        };
        let wait = next_pattern - self.dot;
        let is_sprite = (FIRST_SPRITE_DOT..FIRST_PREFETCH_DOT).contains(&next_pattern);
        let low_enough = cartridge.a12_low_for(self.clock).is_some_and(|low| low + u64::from(wait) >= A12_FILTER_DOTS);
        if low_enough && if is_sprite { sprites_high } else { background_high } {
            if rises == 1 {
                return u32::from(wait).saturating_sub(u32::from(self.dot >= FIRST_FILLER_DOT));
            }
            rises -= 1;
        }

        // From then on A12 rises only where the table changes: once a line, or with 8x16 sprites on every other slot.
        let (first_sprite, first_tile) = (FIRST_SPRITE_DOT + PATTERN_PHASE, FIRST_PREFETCH_DOT + PATTERN_PHASE);
        let (first, last, per_line) = match (tall, sprites_high, background_high) {
            (true, ..) => (first_sprite, first_tile, 5),
            (false, true, false) => (first_sprite, first_sprite, 1),
            (false, false, true) => (first_tile, first_tile, 1),
            _ => return u32::MAX,
        };
        let next = if self.dot > last { first + DOTS_PER_LINE } else { first.max(next_pattern) };
        let dots = u32::from(next - self.dot) + (rises - 1) / per_line * LINE + (rises - 1) % per_line * 16;
        dots.saturating_sub(u32::from(self.line == self.pre_render_line))
    }

    /// Whether the scan of this line, which may lag, could set the overflow flag.
    #[inline]
    pub(super) fn scan_may_overflow(&mut self) -> bool {
        self.mask.rendering()
            && self.on_visible_line()
            && self.dot <= FIRST_SPRITE_DOT
            && (!self.oam.scan_is_regular() || self.oam.first_overflow(self.line..self.line + 1).is_some())
    }

    /// Just after a read of `$2002`: until another read could differ, or have any effect.
    pub fn dots_of_quiet_status(&mut self) -> u32 {
        if self.in_flight.any() {
            return 0;
        }
        // The dot before the vblank flag rises, and the one on which the sprite flags fall.
        let frame_events = self.dots_until(self.vblank_line, 0).min(self.dots_until(self.pre_render_line, 0));
        if (self.line, self.dot) == (self.vblank_line, 1) || !self.is_rendering() {
            return if (self.line, self.dot) == (self.vblank_line, 1) { 0 } else { frame_events };
        }
        if self.line == self.pre_render_line || self.oam.corrupt_row.is_some() {
            return if self.on_visible_line() { 0 } else { frame_events.min(self.dots_until(0, 0)) };
        }
        let next_line = u32::from(DOTS_PER_LINE - self.dot);
        let hit_possible = !self.sprite_zero_hit && self.mask.background_edge().max(self.mask.sprite_edge()) < WIDTH;
        let hit = if hit_possible { self.dots_to_sprite_zero(next_line) } else { u32::MAX };
        let overflow = if self.oam.overflow { u32::MAX } else { self.dots_to_overflow(next_line) };
        frame_events.min(hit).min(overflow)
    }

    fn dots_to_sprite_zero(&mut self, next_line: u32) -> u32 {
        if let Some(pixels) = self.sprites.pixels_to_sprite_zero().filter(|_| self.dot <= LAST_PIXEL_DOT) {
            return next_line.min(pixels as u32);
        }
        let scanned = self.dot > FIRST_SPRITE_DOT;
        let found_or_unknown = match scanned {
            true => self.oam.found_sprite_zero || self.sprites.holds_sprite_zero || self.oam.address != 0,
            false => !self.oam.scan_is_regular(),
        };
        let (y, next_scan) = (self.oam.sprite(0)[0], self.line + u16::from(scanned));
        if found_or_unknown || self.oam.in_range(next_scan, y) {
            next_line
        } else if u16::from(y) > next_scan {
            self.dots_until(u16::from(y) + 1, 0)
        } else {
            u32::MAX
        }
    }

    fn dots_to_overflow(&mut self, next_line: u32) -> u32 {
        if self.scan_may_overflow() {
            // A scan that rendering interrupted may resume with its slots already full.
            let first = if self.oam.scan_is_regular() { FIRST_OVERFLOW_DOT } else { 0 };
            return first.saturating_sub(self.dot).into();
        }
        if self.dot > FIRST_SPRITE_DOT && self.oam.address != 0 {
            return next_line;
        }
        let line = self.oam.first_overflow(self.line + 1..POST_RENDER_LINE);
        line.map_or(u32::MAX, |line| self.dots_until(line, FIRST_OVERFLOW_DOT))
    }
}
