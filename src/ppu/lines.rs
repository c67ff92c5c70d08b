//! Whole lines, drawn straight from memory.
//!
//! From dot 257 of a line whose scan was regular, the following lines depend only on registers, memory and OAM. They
//! are drawn a row of tiles at a time, with no pipeline, up to dot 257 of the last. Its horizontal blank then refills
//! the pipeline the ordinary way, so the step is taken only when that will follow.

use super::background::{Sliver, Tiles};
use super::evaluation::{SLOTS, members};
use super::scroll::Address;
use super::sprites::Strip;
use super::strides::PATTERN_PHASE;
use super::{FIRST_FILLER_DOT, FIRST_PREFETCH_DOT, FIRST_SPRITE_DOT, POST_RENDER_LINE, Ppu, WIDTH};
use crate::cartridge::{Cartridge, Memory, PPU_A12};
use crate::region::DOTS_PER_LINE;
use crate::shortcuts::Shortcut;

/// With fine scrolling, a line shows parts of this many tiles.
const TILES_PER_LINE: usize = 33;

impl Ppu {
    /// At dot 257: draws as many lines as `budget` allows. Returns false if that is none.
    #[inline(always)]
    pub(super) fn whole_lines(&mut self, budget: u32, cartridge: &mut Cartridge) -> bool {
        let refill = u32::from(FIRST_FILLER_DOT - FIRST_SPRITE_DOT);
        let affordable = budget.saturating_sub(refill) / u32::from(DOTS_PER_LINE);
        let count = affordable.min((POST_RENDER_LINE - 1).saturating_sub(self.line).into()) as u16;
        if count == 0 || !self.oam.scan_is_regular() || cartridge.wiring().ppu_bus {
            return false;
        }
        self.run_lines(count, cartridge);
        true
    }

    #[inline(never)]
    fn run_lines(&mut self, count: u16, cartridge: &mut Cartridge) {
        (if self.screen.shown { Shortcut::Lines } else { Shortcut::HiddenLines }).taken();
        self.screen.finish_line(self.line, &self.palette, self.written_mask);
        self.scroll.return_to_left();
        if cartridge.wiring().a12 {
            self.drive_a12(count, cartridge);
        }
        self.oam.overflow = self.oam.overflow || self.oam.first_overflow(self.line..self.line + count).is_some();

        let (mut line, last) = (self.line + 1, self.line + count);
        while line <= last {
            let v = self.scroll.v;
            let height = (8 - v.fine_y()).min(last + 1 - line);
            self.find_sprite_zero_hit(line, height, &cartridge.memory);
            if self.screen.shown {
                self.draw_lines(line, height, &cartridge.memory);
            }
            self.scroll.v = v.down(height);
            line += height;
        }
        self.screen.skip_line();
        self.line = last;
        self.clock += u64::from(count) * u64::from(DOTS_PER_LINE);
    }

    /// Shows the cartridge what A12 does in the next `count` lines, leaving out pulses too short to pass its filter.
    fn drive_a12(&mut self, count: u16, cartridge: &mut Cartridge) {
        let even_tiles = if self.control.tall_sprites() { self.oam.even_tiles() } else { 0 };
        for offset in 0..count {
            let start = self.clock + u64::from(offset) * u64::from(DOTS_PER_LINE);
            let mut fetch = |dot: u16, table: u16| {
                let time = start + u64::from(dot - FIRST_SPRITE_DOT);
                cartridge.drive(0, time);
                cartridge.drive(table, time + u64::from(PATTERN_PHASE));
            };
            if self.control.tall_sprites() && self.oam.bucket(self.line + offset) & even_tiles != 0 {
                let mut sprites = members(self.oam.bucket(self.line + offset));
                for slot in 0..SLOTS as u16 {
                    // An empty slot fetches tile $FF.
                    let tile = sprites.next().map_or(0xFF, |number| self.oam.sprite(number)[1]);
                    fetch(FIRST_SPRITE_DOT + 8 * slot, u16::from(tile & 1) * PPU_A12);
                }
            } else {
                fetch(
                    FIRST_SPRITE_DOT,
                    if self.control.tall_sprites() { PPU_A12 } else { self.control.sprite_table() },
                );
            }
            fetch(FIRST_PREFETCH_DOT, self.control.background_table());
        }
    }

    #[inline(always)]
    fn strip(&self, number: u32, line: u16, memory: &Memory) -> Strip {
        let sprite = self.oam.sprite(number);
        Strip::fetch(self.control, sprite, line - 1 - u16::from(sprite[0]), |addr| memory.ppu_read(addr))
    }

    /// Looks at just the background under sprite 0, on the `height` lines from `top` on.
    #[inline]
    fn find_sprite_zero_hit(&mut self, top: u16, height: u16, memory: &Memory) {
        let left_edge = self.mask.background_edge().max(self.mask.sprite_edge());
        let y = u16::from(self.oam.sprite(0)[0]);
        if self.sprite_zero_hit || left_edge == WIDTH || top + height <= y + 1 || top > y + 16 {
            return;
        }
        let tiles = Tiles::new(memory, self.control.background_table());
        for line in (top..top + height).filter(|line| self.oam.in_range(line - 1, y as u8)) {
            let strip = self.strip(0, line, memory);
            let x = u16::from(strip.x) + u16::from(self.scroll.fine_x);
            let (v, mut under) = (self.scroll.v.down(line - top), 0);
            tiles.for_each(v.right(x / 8), 2, |index, tile| {
                under |= u128::from(tile.line(v.fine_y().into())) << (64 * index)
            });
            if strip.hits(strip.coverage(left_edge), (under >> (x % 8 * 8)) as Sliver) {
                self.sprite_zero_hit = true;
                break;
            }
        }
    }

    /// Draws `height` lines from `top` on, all in one row of tiles.
    fn draw_lines(&mut self, top: u16, height: u16, memory: &Memory) {
        let (v, fine_x, rows) = (self.scroll.v, self.scroll.fine_x, usize::from(height));
        match self.mask.background_edge() {
            WIDTH => self.screen.rows[..rows].iter_mut().for_each(|row| row.visible().fill(0)),
            left_edge => {
                // The common case has its own copy, with the loop over lines unrolled.
                if rows == 8 {
                    self.draw_tiles(v, 0, 8, memory)
                } else {
                    self.draw_tiles(v, v.fine_y().into(), rows, memory)
                }
                if left_edge != 0 {
                    self.screen.rows.iter_mut().for_each(|row| row.set_sliver(0, 0));
                }
            }
        }
        let limit = if self.screen.sprite_limit { SLOTS } else { 64 };
        let left_edge = self.mask.sprite_edge();
        for (row, line) in (top..top + height).enumerate() {
            self.screen.origins[usize::from(line)] = Some((v.down(row as u16).bits(), fine_x));
            for number in members(self.oam.bucket(line - 1)).take(limit) {
                let strip = self.strip(number, line, memory);
                strip.draw(strip.coverage(left_edge), &mut self.screen.rows[row % 8]);
            }
        }
        self.screen.paint_rows(top, rows, &self.palette, self.written_mask);
    }

    #[inline(always)]
    fn draw_tiles(&mut self, v: Address, first_row: usize, rows: usize, memory: &Memory) {
        let (fine_x, rows) = (self.scroll.fine_x, &mut self.screen.rows[..rows]);
        Tiles::new(memory, self.control.background_table()).for_each(v, TILES_PER_LINE, |index, tile| {
            for (row, y) in rows.iter_mut().zip(first_row..) {
                row.set_tile(index, fine_x, tile.line(y));
            }
        });
    }
}
