//! The triangle channel: a 32-step sequencer that runs while its linear and length counters both do.

use crate::audio::units::{LengthCounter, Timer};
use crate::state::{Fields, fields};

/// Holds the linear counter at its reload value, and halts the length counter.
const CONTROL: u8 = 0x80;
/// Shorter periods are above 27 kHz. Only the wave's average gets through the console's filters.
const MIN_AUDIBLE_PERIOD: u16 = 2;
const AVERAGE: u8 = 7;

#[derive(Clone, Copy, Default)]
pub struct Triangle {
    /// `CRRR RRRR`: the control flag and the linear counter's reload value.
    linear_control: u8,
    linear_counter: u8,
    linear_reload: bool,
    step: u8,
    period: u16,
    timer: Timer,
    pub length: LengthCounter,
}

/// Down from 15 to 0, then up again.
#[inline(always)]
fn level(step: u8) -> u8 {
    (if step & 16 == 0 { !step } else { step }) & 15
}

impl Triangle {
    pub fn reset(&mut self) {
        self.step = 0;
    }

    #[inline]
    pub fn write(&mut self, register: u16, value: u8) {
        match register {
            0 => {
                self.linear_control = value;
                self.length.set_halted(value & CONTROL != 0);
            }
            1 => {}
            2 => self.period = self.period & 0x700 | u16::from(value),
            _ => {
                self.period = self.period & 0x0FF | u16::from(value & 7) << 8;
                self.length.load(value);
                self.linear_reload = true;
            }
        }
    }

    pub fn clock_linear_counter(&mut self) {
        self.linear_counter =
            if self.linear_reload { self.linear_control & !CONTROL } else { self.linear_counter.saturating_sub(1) };
        self.linear_reload &= self.linear_control & CONTROL != 0;
    }

    #[inline(always)]
    fn is_running(&self) -> bool {
        self.linear_counter > 0 && self.length.is_running()
    }

    #[inline(always)]
    fn step_cycles(&self) -> u32 {
        u32::from(self.period) + 1
    }

    #[inline(always)]
    pub fn advance(&mut self, cycles: u32) {
        let steps = self.timer.advance(cycles, self.step_cycles());
        if self.is_running() {
            self.step = self.step.wrapping_add(steps as u8) % 32;
        }
    }

    #[inline(always)]
    pub fn output(&self) -> u8 {
        self.edges().output()
    }

    #[inline(always)]
    pub fn edges(&self) -> Edges {
        let (at, step) = match (self.is_running(), self.period >= MIN_AUDIBLE_PERIOD) {
            (true, true) => (self.timer.remaining(), self.step),
            (true, false) => (u32::MAX, 16 + AVERAGE),
            (false, _) => (u32::MAX, self.step),
        };
        Edges { at, step, step_cycles: self.step_cycles() }
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, linear_control, linear_counter, linear_reload, step <= 31, period <= 0x7FF, timer, length);
    }
}

/// The coming changes of output, for as long as only the timer runs.
pub struct Edges {
    /// The cycle of the next change, counting from 1.
    pub at: u32,
    step: u8,
    step_cycles: u32,
}

impl Edges {
    #[inline(always)]
    pub fn output(&self) -> u8 {
        level(self.step)
    }

    #[inline(always)]
    pub fn pass(&mut self) {
        self.step = self.step.wrapping_add(1);
        self.at += self.step_cycles;
    }
}
