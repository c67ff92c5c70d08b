//! A pulse channel: an eight-step sequencer, an envelope, a sweep unit and a length counter.

use crate::audio::units::{DUTY_CYCLES, Envelope, LengthCounter, Timer};
use crate::state::{Fields, fields};

const MAX_PERIOD: u16 = 0x7FF;
/// Shorter periods are muted.
const MIN_PERIOD: u16 = 8;

// The sweep register is `EPPP NSSS`: enable, period, negate, shift.
const SWEEP_ENABLE: u8 = 0x80;
const SWEEP_NEGATE: u8 = 0x08;
const SWEEP_SHIFT: u8 = 0x07;

#[derive(Clone, Copy, Default)]
pub struct Pulse {
    /// The first channel's adder has no carry in, so it sweeps down one further.
    ones_complement: bool,
    duty: u8,
    step: u8,
    period: u16,
    timer: Timer,
    pub envelope: Envelope,
    pub length: LengthCounter,
    sweep: u8,
    sweep_divider: u8,
    sweep_reload: bool,
}

impl Pulse {
    pub fn first() -> Self {
        Self { ones_complement: true, ..Self::default() }
    }

    pub fn second() -> Self {
        Self::default()
    }

    #[inline]
    pub fn write(&mut self, register: u16, value: u8) {
        match register {
            0 => {
                self.duty = value >> 6;
                self.envelope.write(value);
                self.length.set_halted(value & Envelope::LOOP != 0);
            }
            1 => (self.sweep, self.sweep_reload) = (value, true),
            2 => self.period = self.period & 0x700 | u16::from(value),
            _ => {
                self.period = self.period & 0x0FF | u16::from(value & 7) << 8;
                self.step = 0;
                self.length.load(value);
                self.envelope.restart();
            }
        }
    }

    #[inline(always)]
    fn sweep_target(&self) -> u16 {
        let change = self.period >> (self.sweep & SWEEP_SHIFT);
        match self.sweep & SWEEP_NEGATE {
            0 => self.period + change,
            _ => self.period.saturating_sub(change + u16::from(self.ones_complement)),
        }
    }

    /// The target is worked out, and mutes, even while the sweep is disabled.
    #[inline(always)]
    fn is_muted(&self) -> bool {
        self.period < MIN_PERIOD || self.sweep_target() > MAX_PERIOD
    }

    pub fn clock_sweep(&mut self) {
        let active = self.sweep & SWEEP_ENABLE != 0 && self.sweep & SWEEP_SHIFT != 0;
        if self.sweep_divider == 0 && active && !self.is_muted() {
            self.period = self.sweep_target();
        }
        let reload = std::mem::take(&mut self.sweep_reload) || self.sweep_divider == 0;
        self.sweep_divider = if reload { self.sweep >> 4 & 7 } else { self.sweep_divider - 1 };
    }

    #[inline(always)]
    fn step_cycles(&self) -> u32 {
        2 * (u32::from(self.period) + 1)
    }

    #[inline(always)]
    pub fn advance(&mut self, cycles: u32) {
        self.step = self.step.wrapping_add(self.timer.advance(cycles, self.step_cycles()) as u8) % 8;
    }

    #[inline(always)]
    fn volume(&self) -> u8 {
        if self.length.is_running() && !self.is_muted() { self.envelope.volume() } else { 0 }
    }

    /// The wave from the present step on.
    #[inline(always)]
    fn wave(&self) -> u8 {
        DUTY_CYCLES[usize::from(self.duty % 4)].rotate_right(self.step.into())
    }

    #[inline(always)]
    pub fn output(&self) -> u8 {
        self.volume() * (self.wave() & 1)
    }

    #[inline(always)]
    pub fn edges(&self) -> Edges {
        let (volume, wave, step) = (self.volume(), self.wave(), self.step_cycles());
        let others = if wave & 1 != 0 { !wave } else { wave };
        let at = self.timer.remaining() + (others.trailing_zeros() - 1) * step;
        let next_length = (others >> others.trailing_zeros()).trailing_ones() * step;
        let at = if volume == 0 { u32::MAX } else { at };
        Edges { at, output: volume * (wave & 1), volume, next_length, wavelength: 8 * step }
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, duty <= 3, step <= 7, period <= MAX_PERIOD, timer, envelope, length);
        fields!(s, self, sweep, sweep_divider, sweep_reload);
    }
}

/// The coming changes of output, for as long as only the timer runs.
pub struct Edges {
    /// The cycle of the next change, counting from 1.
    pub at: u32,
    pub output: u8,
    volume: u8,
    /// How long the level after that change lasts.
    next_length: u32,
    wavelength: u32,
}

impl Edges {
    #[inline(always)]
    pub fn pass(&mut self) {
        self.output ^= self.volume;
        self.at += self.next_length;
        self.next_length = self.wavelength - self.next_length;
    }
}
