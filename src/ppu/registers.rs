//! The eight registers that the CPU sees at `$2000-$3FFF`.

use std::cell::Cell;

use super::{FIRST_SPRITE_DOT, LAST_PIXEL_DOT, Ppu, WIDTH};
use crate::cartridge::{Cartridge, Fetch, FetchKind, PpuModel};
use crate::region::{DOTS_PER_LINE, Region};
use crate::shortcuts::Shortcut;
use crate::state::{Field, Fields};

const CONTROL: u16 = 0;
const MASK: u16 = 1;
pub const STATUS: u16 = 2;
const OAM_ADDRESS: u16 = 3;
const OAM_DATA: u16 = 4;
const SCROLL: u16 = 5;
const ADDRESS: u16 = 6;
const DATA: u16 = 7;

pub const STATUS_VBLANK: u8 = 0x80;

// The dots that pass between an access and its effect.
const MASK_DELAY: u32 = 2;
const ADDRESS_DELAY: u32 = 3;
const DATA_DELAY: u32 = 5;
/// Greyscale and emphasis act on the output, which trails the pixel being composed by this much.
const OUTPUT_LAG: usize = 2;

/// A PAL PPU refreshes OAM from this many lines after the NMI, and it cannot be written then.
const PAL_REFRESH_LINE: u16 = 24;

/// Palette RAM has no defined contents at power-on. This gives a grey screen until the game writes its own.
pub const POWER_ON_PALETTE: [u8; 32] = [0; 32];

/// `$2000`.
#[derive(Clone, Copy, Default)]
pub struct Control(u8);

impl Control {
    #[inline(always)]
    fn increment(self) -> u16 {
        if self.0 & 0x04 != 0 { 32 } else { 1 }
    }

    #[inline(always)]
    pub fn sprite_table(self) -> u16 {
        u16::from(self.0 & 0x08) << 9
    }

    #[inline(always)]
    pub fn background_table(self) -> u16 {
        u16::from(self.0 & 0x10) << 8
    }

    #[inline(always)]
    pub fn tall_sprites(self) -> bool {
        self.0 & 0x20 != 0
    }

    #[inline(always)]
    pub fn nmi_enabled(self) -> bool {
        self.0 & 0x80 != 0
    }
}

/// `$2001`.
#[derive(Clone, Copy, Default)]
pub struct Mask(u8);

impl Mask {
    const GREYSCALE: u8 = 0x01;
    const LEFT_BACKGROUND: u8 = 0x02;
    const LEFT_SPRITES: u8 = 0x04;
    const BACKGROUND: u8 = 0x08;
    const SPRITES: u8 = 0x10;
    const EMPHASIS: u8 = 0xE0;
    const COLOUR: u8 = Self::GREYSCALE | Self::EMPHASIS;

    /// Either layer keeps the whole pipeline running.
    #[inline(always)]
    pub fn rendering(self) -> bool {
        self.0 & (Self::BACKGROUND | Self::SPRITES) != 0
    }

    /// The first column that shows the background: 0, 8, or [`WIDTH`] for none.
    #[inline(always)]
    pub fn background_edge(self) -> usize {
        self.edge(Self::BACKGROUND, Self::LEFT_BACKGROUND)
    }

    #[inline(always)]
    pub fn sprite_edge(self) -> usize {
        self.edge(Self::SPRITES, Self::LEFT_SPRITES)
    }

    #[inline(always)]
    fn edge(self, layer: u8, left_column: u8) -> usize {
        match (self.0 & layer != 0, self.0 & left_column != 0) {
            (false, _) => WIDTH,
            (true, false) => 8,
            (true, true) => 0,
        }
    }

    /// The bits of a palette entry that get through: greyscale drops the hue.
    #[inline(always)]
    pub fn colour_bits(self) -> u8 {
        if self.0 & Self::GREYSCALE != 0 { 0x30 } else { 0x3F }
    }

    /// Red in bit 0, green in bit 1, blue in bit 2.
    #[inline]
    pub fn emphasis(self, red_and_green_swapped: bool) -> usize {
        let bits = usize::from(self.0 >> 5);
        if red_and_green_swapped { bits & 4 | bits >> 1 & 1 | bits << 1 & 2 } else { bits }
    }
}

impl Field for Control {
    fn visit(&mut self, name: &'static str, s: &mut Fields) {
        self.0.visit(name, s);
    }
}

impl Field for Mask {
    fn visit(&mut self, name: &'static str, s: &mut Fields) {
        self.0.visit(name, s);
    }
}

/// The charge left on the register bus, which answers for every bit that a read does not drive.
#[derive(Clone, Copy, Default)]
pub struct IoLatch {
    value: u8,
    /// The bits driven during this frame.
    fresh: u8,
    /// The frames until each bit fades to 0.
    life: [u8; 8],
}

impl IoLatch {
    /// About 600 ms.
    const LIFE: u8 = 36;

    #[inline(always)]
    fn drive(&mut self, bits: u8, value: u8) -> u8 {
        self.value = self.value & !bits | value & bits;
        self.fresh |= bits;
        self.value
    }

    pub fn decay(&mut self) {
        for (bit, life) in self.life.iter_mut().enumerate() {
            *life = if self.fresh >> bit & 1 != 0 { Self::LIFE } else { life.saturating_sub(1) };
            self.value &= !(u8::from(*life == 0) << bit);
        }
        self.fresh = 0;
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.field("io_latch", &mut self.value);
        s.field("io_life", &mut self.life);
    }
}

impl Ppu {
    /// `end_of_cycle` is the dot on which the CPU's cycle ends; `$2004` shows what it holds by then.
    pub fn read(&mut self, addr: u16, end_of_cycle: u64, cartridge: &mut Cartridge) -> u8 {
        match addr % 8 {
            STATUS => self.read_status(),
            OAM_DATA => {
                self.run(end_of_cycle, cartridge);
                self.sync_scan();
                let scanning = self.is_rendering() && (self.on_visible_line() || self.dot > LAST_PIXEL_DOT + 1);
                let value = if scanning { self.oam.buffer } else { self.oam.bytes()[usize::from(self.oam.address)] };
                self.io.drive(0xFF, value)
            }
            DATA => {
                self.in_flight.data_read |= 1 << (DATA_DELAY - 1);
                match self.scroll.v.palette_index() {
                    Some(index) if !self.is_rendering() => {
                        self.io.drive(0x3F, self.palette[index] & self.written_mask.colour_bits())
                    }
                    _ => self.io.drive(0xFF, self.read_buffer),
                }
            }
            _ => self.io.value,
        }
    }

    fn read_status(&mut self) -> u8 {
        if !self.oam.overflow && self.scan_may_overflow() {
            self.sync_scan();
        }
        let flags = u8::from(self.vblank) << 7 | u8::from(self.sprite_zero_hit) << 6 | u8::from(self.oam.overflow) << 5;
        self.vblank = false;
        self.vblank_suppressed |= (self.line, self.dot) == (self.vblank_line, 1);
        self.scroll.second_write = false;
        match self.model {
            PpuModel::Rgb2C05 { signature } => self.io.drive(0xFF, flags | signature & 0x3F),
            _ => self.io.drive(0xE0, flags),
        }
    }

    /// Whether a write may be made before the PPU has run the `lag` dots that precede it: it changes only `t`, and
    /// those dots do not look at `t`.
    #[inline]
    pub fn write_can_overtake(&self, addr: u16, value: u8, lag: u64) -> bool {
        let only_t = match addr % 8 {
            SCROLL => self.scroll.second_write || value & 7 == self.scroll.fine_x,
            ADDRESS => !self.scroll.second_write,
            _ => false,
        };
        let overtakes =
            only_t && !self.in_flight.any() && self.on_visible_line() && lag <= self.dots_to_copy_of_t().into();
        if overtakes {
            Shortcut::EarlyScrollWrite.taken();
        }
        overtakes
    }

    /// On a visible line.
    #[inline]
    fn dots_to_copy_of_t(&self) -> u16 {
        FIRST_SPRITE_DOT + if self.dot > FIRST_SPRITE_DOT { DOTS_PER_LINE } else { 0 } - self.dot
    }

    /// `$2007` gets most of the writes, and its own short way.
    #[inline(always)]
    pub fn write(&mut self, addr: u16, value: u8, cartridge: &mut Cartridge) {
        self.io.drive(0xFF, value);
        if addr % 8 == DATA { self.write_data(value, cartridge) } else { self.write_setting(addr, value) }
    }

    fn write_setting(&mut self, addr: u16, value: u8) {
        let swapped = matches!(self.model, PpuModel::Rgb2C05 { .. }) && addr % 8 <= MASK;
        match (addr % 8) ^ u16::from(swapped) {
            CONTROL => {
                let control = Control(value);
                if control.tall_sprites() != self.control.tall_sprites() {
                    self.sync_scan();
                    self.oam.set_tall(control.tall_sprites());
                }
                self.control = control;
                self.scroll.select_nametable(value);
            }
            MASK => {
                if (value ^ self.written_mask.0) & Mask::COLOUR != 0 {
                    self.change_colours(self.output_lag());
                }
                self.written_mask = Mask(value);
                self.in_flight.mask |= 1 << (MASK_DELAY - 1);
            }
            OAM_ADDRESS => {
                self.sync_scan();
                self.oam.address = value;
            }
            OAM_DATA if self.oam_is_busy() => {
                self.sync_scan();
                self.oam.address = self.oam.address.wrapping_add(4) & !3;
            }
            OAM_DATA => self.oam.write(value),
            SCROLL => self.scroll.write_scroll(value),
            ADDRESS if self.scroll.write_address(value) => self.in_flight.address |= 1 << (ADDRESS_DELAY - 1),
            _ => {}
        }
    }

    fn oam_is_busy(&self) -> bool {
        let refreshing = self.region == Region::Pal && self.line >= self.vblank_line + PAL_REFRESH_LINE;
        self.mask.rendering() && (self.on_render_line() || refreshing)
    }

    /// For how many dots writes to `$2004` are sure to be plain stores.
    pub fn oam_free_for(&self) -> u32 {
        let busy_from =
            if self.region == Region::Pal { self.vblank_line + PAL_REFRESH_LINE } else { self.pre_render_line };
        match self.mask.rendering() {
            _ if self.in_flight.any() || self.oam_is_busy() => 0,
            true => self.dots_until(busy_from, 0),
            false => u32::MAX,
        }
    }

    /// Writes to `$2004` in bulk, within the time that [`oam_free_for`](Self::oam_free_for) gave.
    pub fn write_oam(&mut self, values: &[Cell<u8>]) {
        self.oam.write_all(values);
        if let Some(last) = values.last() {
            self.io.drive(0xFF, last.get());
        }
    }

    /// Outside rendering nothing can see a write's delay, so it lands at once, after any read that is ahead of it.
    #[inline(always)]
    fn write_data(&mut self, value: u8, cartridge: &mut Cartridge) {
        self.write_buffer = value;
        if self.is_rendering() {
            self.in_flight.data_write |= 1 << (DATA_DELAY - 1);
            return;
        }
        while self.in_flight.data_read != 0 {
            self.in_flight.data_read &= self.in_flight.data_read - 1;
            self.land_read(None, cartridge);
        }
        self.land_write(cartridge);
    }

    /// The end of a dot, which read `fetched`.
    pub(super) fn land_accesses(&mut self, fetched: Option<u8>, cartridge: &mut Cartridge) {
        let due = |pipe: &mut u8| std::mem::replace(pipe, *pipe >> 1) & 1 != 0;
        if self.in_flight.data_read != 0 {
            self.bus_data = fetched.unwrap_or(self.bus_data);
        }
        if due(&mut self.in_flight.data_read) {
            self.land_read(fetched, cartridge);
        }
        if due(&mut self.in_flight.data_write) {
            self.land_write(cartridge);
        }
        if due(&mut self.in_flight.address) {
            self.scroll.v = self.scroll.t;
            if !self.is_rendering() {
                self.show_address(cartridge);
            }
        }
        if due(&mut self.in_flight.mask) {
            self.land_mask(cartridge);
        }
    }

    /// During rendering the buffer takes whatever the pipeline is reading.
    #[inline(never)]
    fn land_read(&mut self, fetched: Option<u8>, cartridge: &mut Cartridge) {
        self.read_buffer = match fetched {
            Some(byte) => byte,
            None if self.is_rendering() => self.bus_data,
            None => {
                let addr = self.scroll.v.on_bus();
                cartridge.ppu_read(Fetch { addr, kind: FetchKind::DataPort, dot: self.dot })
            }
        };
        self.step_address(cartridge);
    }

    /// During rendering the byte would land on whatever address the pipeline is driving; it is dropped instead.
    #[inline(always)]
    fn land_write(&mut self, cartridge: &mut Cartridge) {
        match self.scroll.v.palette_index() {
            _ if self.is_rendering() => {}
            Some(index) if self.palette[index] == self.write_buffer & 0x3F => {}
            Some(index) => {
                self.change_colours(0);
                self.palette[index] = self.write_buffer & 0x3F;
            }
            None => cartridge.ppu_write(self.scroll.v.on_bus(), self.write_buffer),
        }
        self.step_address(cartridge);
    }

    /// During rendering the address is wired as a scroll position, and both of its counters step.
    #[inline(always)]
    fn step_address(&mut self, cartridge: &mut Cartridge) {
        if self.is_rendering() {
            self.scroll.v = self.scroll.v.right(1).down(1);
        } else {
            self.scroll.v = self.scroll.v.plus(self.control.increment());
            self.show_address(cartridge);
        }
    }

    fn land_mask(&mut self, cartridge: &mut Cartridge) {
        let toggled = self.mask.rendering() != self.written_mask.rendering() && self.on_render_line();
        if toggled {
            self.sync_scan();
            self.oam.next_dot = self.dot;
        }
        self.mask = self.written_mask;
        if toggled && !self.mask.rendering() {
            if self.is_2c02() {
                self.oam.seed_corruption(self.dot);
            }
            self.stop_fetching(cartridge);
        }
    }

    /// Paints what has been composed, but for the last `lag` pixels, in the colours that are about to change.
    #[inline(never)]
    fn change_colours(&mut self, lag: usize) {
        if self.on_visible_line() {
            let x = usize::from(self.dot).saturating_sub(1 + lag).min(WIDTH);
            self.screen.paint_to(self.line, x, &self.palette, self.written_mask);
        }
        self.screen.forget_palette();
    }

    /// The 2C07 shows the change two pixels further right: nmi_sync's readme gives its place in every alignment.
    fn output_lag(&self) -> usize {
        if self.region == Region::Pal { 0 } else { OUTPUT_LAG }
    }

    /// Paints the picture as far as the beam, for a light gun.
    pub fn paint_so_far(&mut self) {
        self.change_colours(self.output_lag());
    }

    /// Brings the scan of OAM up to the present.
    #[inline]
    pub(super) fn sync_scan(&mut self) {
        if self.mask.rendering() && self.on_visible_line() {
            self.oam.scan_to(self.line, self.dot);
        }
    }
}
