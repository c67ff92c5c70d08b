//! The delta modulation channel: one-bit samples, fetched by DMA, that move a seven-bit level.

use crate::audio::units::Timer;
use crate::state::{Fields, fields};

const NTSC_PERIODS: [u16; 16] = [428, 380, 340, 320, 286, 254, 226, 214, 190, 160, 142, 128, 106, 84, 72, 54];
const PAL_PERIODS: [u16; 16] = [398, 354, 316, 298, 276, 236, 210, 198, 176, 148, 132, 118, 98, 78, 66, 50];

// `$4010` is `IL-- RRRR`.
const IRQ_ENABLE: u8 = 0x80;
const LOOP: u8 = 0x40;
const RATE: u8 = 0x0F;

#[derive(Clone, Copy, Default)]
pub struct Dmc {
    pub(super) pal: bool,
    control: u8,
    sample_start: u8,
    sample_length: u8,
    pub(super) irq: bool,

    address: u16,
    bytes_left: u16,
    buffer: Option<u8>,
    /// Whether bytes are left, as seen one and two APU cycles later. The DMA unit obeys the second, and that lag is
    /// the cause of its late starts and of its aborted and repeated fetches.
    enable_lag: [bool; 2],

    timer: Timer,
    /// `None` while silent.
    shifter: Option<u8>,
    bits_left: u8,
    level: u8,
}

impl Dmc {
    pub(super) fn new() -> Self {
        Self { bits_left: 8, ..Self::default() }
    }

    pub(super) fn reset(&mut self) {
        self.level &= 1;
    }

    #[inline]
    pub(super) fn write(&mut self, register: u16, value: u8) {
        match register {
            0 => {
                self.control = value;
                self.irq &= value & IRQ_ENABLE != 0;
            }
            1 => self.level = value & 0x7F,
            2 => self.sample_start = value,
            _ => self.sample_length = value,
        }
    }

    pub(super) fn set_enabled(&mut self, enabled: bool) {
        self.irq = false;
        if !enabled {
            self.bytes_left = 0;
        } else if self.bytes_left == 0 {
            self.restart();
        }
    }

    fn restart(&mut self) {
        self.address = 0xC000 | u16::from(self.sample_start) << 6;
        self.bytes_left = u16::from(self.sample_length) << 4 | 1;
    }

    #[inline(always)]
    pub(super) fn is_playing(&self) -> bool {
        self.bytes_left > 0
    }

    #[inline(always)]
    pub(super) fn is_switching(&self) -> bool {
        self.enable_lag != [self.is_playing(); 2]
    }

    /// Each get cycle.
    #[inline(always)]
    pub(super) fn follow_enable(&mut self) {
        self.enable_lag = [self.is_playing(), self.enable_lag[0]];
    }

    #[inline(always)]
    pub fn wants_dma(&self) -> bool {
        self.buffer.is_none() && self.enable_lag[1]
    }

    #[inline]
    pub fn dma_address(&self) -> u16 {
        self.address | 0x8000
    }

    pub fn deliver(&mut self, byte: u8) {
        self.buffer = Some(byte);
        match self.bytes_left {
            0 => {}
            1 if self.control & LOOP != 0 => self.restart(),
            1 => {
                self.bytes_left = 0;
                self.irq |= self.control & IRQ_ENABLE != 0;
            }
            _ => (self.address, self.bytes_left) = (self.address.wrapping_add(1) | 0x8000, self.bytes_left - 1),
        }
    }

    /// How many cycles may pass before the one in which it wants DMA.
    #[inline]
    pub(super) fn cycles_to_dma(&self) -> u32 {
        if self.is_switching() || self.wants_dma() {
            0
        } else if self.is_playing() {
            self.cycles_to_next_byte() - 1
        } else {
            u32::MAX
        }
    }

    #[inline(always)]
    fn period(&self) -> u32 {
        (if self.pal { &PAL_PERIODS } else { &NTSC_PERIODS })[usize::from(self.control & RATE)].into()
    }

    #[inline(always)]
    fn cycles_to_next_byte(&self) -> u32 {
        self.timer.remaining() + (u32::from(self.bits_left) - 1) * self.period()
    }

    /// The cycle, counting from 1, before which the output is steady.
    #[inline(always)]
    pub(super) fn cycles_to_output_change(&self) -> u32 {
        if self.is_idle() { u32::MAX } else { self.timer.remaining() }
    }

    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.shifter.is_none() && self.buffer.is_none()
    }

    /// Unless the channel is idle, `cycles` holds at most one firing of the timer.
    #[inline(always)]
    pub(super) fn advance(&mut self, cycles: u32) {
        let steps = self.timer.advance(cycles, self.period());
        if steps == 0 {
            return;
        }
        if let Some(bits) = self.shifter {
            let moved = if bits & 1 != 0 { self.level + 2 } else { self.level.wrapping_sub(2) };
            self.level = if moved < 0x80 { moved } else { self.level };
            self.shifter = Some(bits >> 1);
        }
        self.bits_left = (self.bits_left - 1).wrapping_sub(steps as u8) % 8 + 1;
        if self.bits_left == 8 {
            self.shifter = self.buffer.take();
        }
    }

    #[inline(always)]
    pub(super) fn output(&self) -> u8 {
        self.level
    }

    pub(super) fn state(&mut self, s: &mut Fields) {
        fields!(s, self, control, sample_start, sample_length, irq, address, bytes_left, buffer, enable_lag);
        fields!(s, self, timer, shifter, bits_left <= 8, level <= 0x7F);
        s.require("bits_left", self.bits_left != 0);
    }
}
