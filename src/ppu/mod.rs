//! The 2C02 picture processor, and its PAL, famiclone and RGB relatives.
//!
//! A frame is 262 or 312 lines of 341 dots. While it renders, the PPU reads its bus every other dot: a tile's name,
//! attribute and two bitplanes on dots 1-256, eight sprites on 257-320, and the next line's first two tiles on 321-336.
//! Meanwhile it scans OAM for the next line's sprites.
//!
//! `dot.rs` defines all of this one dot at a time. [`Ppu::run`] takes larger steps where they leave the same state:
//! `strides.rs` has those within a line, and `lines.rs` draws whole lines.

mod background;
mod dot;
mod evaluation;
mod forecast;
mod lines;
mod registers;
mod screen;
mod scroll;
mod sprites;
mod strides;

pub use registers::{STATUS, STATUS_VBLANK};
pub use screen::{Colours, HEIGHT, Screen, WIDTH};

use crate::cartridge::{Beam, Cartridge, PpuModel};
use crate::region::Region;
use crate::state::{Fields, fields};
use background::Background;
use evaluation::Oam;
use registers::{Control, IoLatch, Mask};
use scroll::Scroll;
use sprites::Sprites;

/// The first line below the picture.
const POST_RENDER_LINE: u16 = HEIGHT as u16;
/// The PPU leaves reset three cycles before the CPU, which puts the first vblank 27,384 cycles into the program.
const POWER_ON_DOT: u16 = 9;
const LAST_PIXEL_DOT: u16 = 256;
const FIRST_SPRITE_DOT: u16 = 257;
const FIRST_PREFETCH_DOT: u16 = 321;
const FIRST_FILLER_DOT: u16 = 337;

/// Register accesses that are on their way through the chip. Each is a shift register that moves one place per dot,
/// and acts when a bit reaches the bottom.
#[derive(Clone, Copy, Default)]
#[repr(C, align(4))]
struct InFlight {
    mask: u8,
    address: u8,
    data_read: u8,
    data_write: u8,
}

impl InFlight {
    #[inline(always)]
    fn any(self) -> bool {
        u32::from_ne_bytes([self.mask, self.address, self.data_read, self.data_write]) != 0
    }
}

pub struct Ppu {
    region: Region,
    model: PpuModel,
    vblank_line: u16,
    pre_render_line: u16,
    /// Take one dot at a time.
    pub reference: bool,

    /// Dots finished since power-on.
    clock: u64,
    line: u16,
    /// The next dot to run.
    dot: u16,
    odd_frame: bool,
    /// The end of the pre-render line will skip a dot.
    skip_dot: bool,
    /// The picture is complete; cleared by [`end_frame`](Self::end_frame).
    frame_ready: bool,

    control: Control,
    /// `$2001` as written. Its colour bits act at once.
    written_mask: Mask,
    /// `$2001` as the renderer sees it, a few dots later.
    mask: Mask,
    vblank: bool,
    /// `$2002` was read on the dot before the flag rises, which keeps it down.
    vblank_suppressed: bool,
    sprite_zero_hit: bool,
    io: IoLatch,
    in_flight: InFlight,
    read_buffer: u8,
    write_buffer: u8,
    /// The low byte of the address, which the console latches because those pins go on to carry the data.
    address_latch: u8,
    /// The last byte on those pins, tracked while a `$2007` read is in flight.
    bus_data: u8,

    scroll: Scroll,
    palette: [u8; 32],
    background: Background,
    oam: Oam,
    sprites: Sprites,
    pub screen: Screen,
}

impl Ppu {
    pub fn new(region: Region, model: PpuModel) -> Self {
        Self {
            region,
            model,
            vblank_line: region.vblank_line(),
            pre_render_line: region.pre_render_line(),
            reference: false,
            clock: 0,
            line: 0,
            dot: POWER_ON_DOT,
            odd_frame: false,
            skip_dot: false,
            frame_ready: false,
            control: Control::default(),
            written_mask: Mask::default(),
            mask: Mask::default(),
            vblank: false,
            vblank_suppressed: false,
            sprite_zero_hit: false,
            io: IoLatch::default(),
            in_flight: InFlight::default(),
            read_buffer: 0,
            write_buffer: 0,
            address_latch: 0,
            bus_data: 0,
            scroll: Scroll::default(),
            palette: registers::POWER_ON_PALETTE,
            background: Background::default(),
            oam: Oam::new(),
            sprites: Sprites::default(),
            screen: Screen::new(region),
        }
    }

    /// Between frames: adopts a region, with `extra_lines` more before the NMI, and the clock that goes with them.
    pub fn set_timing(&mut self, region: Region, extra_lines: u16, clock: u64) {
        self.region = region;
        self.vblank_line = region.vblank_line() + extra_lines;
        self.pre_render_line = region.pre_render_line() + extra_lines;
        self.line = self.line.min(self.pre_render_line - 1);
        self.clock = clock;
        self.screen.set_region(region);
    }

    /// The reset button. The registers work at once, as on a Famicom, whose PPU warms up before its CPU starts.
    pub fn reset(&mut self) {
        (self.control, self.written_mask, self.mask) = Default::default();
        self.in_flight = InFlight::default();
        self.scroll = Scroll { v: self.scroll.v, ..Scroll::default() };
        self.read_buffer = 0;
        self.odd_frame = false;
        self.oam.set_tall(false);
        self.screen.forget_palette();
    }

    /// Runs until `target` dots have been finished.
    #[inline]
    pub fn run(&mut self, target: u64, cartridge: &mut Cartridge) {
        if self.clock < target {
            self.catch_up(target, cartridge);
        }
    }

    #[inline(never)]
    fn catch_up(&mut self, target: u64, cartridge: &mut Cartridge) {
        while self.clock < target {
            let budget = (target - self.clock).min(u32::MAX.into()) as u32;
            if self.reference || self.in_flight.any() || !self.stride(budget, cartridge) {
                self.step(cartridge);
            }
        }
    }

    #[inline]
    pub fn clock(&self) -> u64 {
        self.clock
    }

    #[inline]
    pub fn beam(&self) -> Beam {
        Beam { line: self.line, dot: self.dot, rendering: self.is_rendering() }
    }

    /// Whether the PPU is pulling /NMI low.
    #[inline]
    pub fn nmi(&self) -> bool {
        self.vblank && self.control.nmi_enabled()
    }

    #[inline]
    pub fn frame_ready(&self) -> bool {
        self.frame_ready
    }

    pub fn end_frame(&mut self) {
        self.frame_ready = false;
        self.io.decay();
    }

    pub fn palette(&self) -> &[u8; 32] {
        &self.palette
    }

    pub fn oam(&self) -> &[u8; 256] {
        self.oam.bytes()
    }

    /// The address of the background's pattern table.
    pub fn background_table(&self) -> u16 {
        self.control.background_table()
    }

    #[inline(always)]
    fn on_visible_line(&self) -> bool {
        self.line < POST_RENDER_LINE
    }

    #[inline(always)]
    fn on_render_line(&self) -> bool {
        self.on_visible_line() || self.line == self.pre_render_line
    }

    #[inline(always)]
    fn is_rendering(&self) -> bool {
        self.mask.rendering() && self.on_render_line()
    }

    /// The DRAM glitches and the skipped dot belong to the 2C02 alone.
    #[inline]
    fn is_2c02(&self) -> bool {
        self.region == Region::Ntsc && self.model == PpuModel::Composite
    }

    /// A state is taken at power-on or just below the picture, so nothing that lasts only within a line is listed.
    pub fn state(&mut self, s: &mut Fields) {
        s.part("PPU", 1, |s| {
            fields!(s, self, line <= self.pre_render_line - 1, dot <= 340, odd_frame);
            s.require("line", !self.on_visible_line() || (self.line, self.dot) == (0, POWER_ON_DOT));
            fields!(s, self, control, written_mask, mask, vblank, vblank_suppressed, sprite_zero_hit);
            self.io.state(s);
            s.field("mask_in_flight", &mut self.in_flight.mask);
            s.field("address_in_flight", &mut self.in_flight.address);
            fields!(s, self.in_flight, data_read, data_write);
            fields!(s, self, read_buffer, write_buffer, address_latch, bus_data, palette <= 0x3F);
            self.scroll.state(s);
            self.background.state(s);
            self.oam.state(s, self.control.tall_sprites());
            self.sprites.state(s);
        });
        if s.is_loading() {
            self.screen.forget_palette();
        }
    }
}
