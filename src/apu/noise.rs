//! The noise channel: a 15-bit shift register with feedback, an envelope and a length counter.

use crate::audio::units::{Envelope, LengthCounter, Timer};
use crate::state::{Fields, fields};

const NTSC_PERIODS: [u16; 16] = [4, 8, 16, 32, 64, 96, 128, 160, 202, 254, 380, 508, 762, 1016, 2034, 4068];
const PAL_PERIODS: [u16; 16] = [4, 8, 14, 30, 60, 88, 118, 148, 188, 236, 354, 472, 708, 944, 1890, 3778];
const BITS: u32 = 15;

#[derive(Clone, Copy)]
struct ShiftRegister {
    bits: u32,
    /// The bit that is fed back with bit 0: 1, or 6 for the short, tonal sequence.
    tap: u32,
}

impl ShiftRegister {
    /// This many shifts can be made at once, since their feedback comes from bits already there.
    #[inline(always)]
    fn reach(self) -> u32 {
        BITS - self.tap
    }

    #[inline(always)]
    fn shift(&mut self, count: u32) {
        let feedback = (self.bits ^ self.bits >> self.tap) << BITS;
        self.bits = (self.bits | feedback) >> count & ((1 << BITS) - 1);
    }

    /// How many shifts until bit 0 changes, up to [`reach`](Self::reach).
    #[inline(always)]
    fn run_length(self) -> u32 {
        (self.bits ^ self.bits >> 1 | 1 << (self.reach() - 1)).trailing_zeros() + 1
    }
}

#[derive(Clone, Copy)]
pub struct Noise {
    pub pal: bool,
    short: bool,
    rate: u8,
    shift_register: u16,
    timer: Timer,
    pub envelope: Envelope,
    pub length: LengthCounter,
}

impl Noise {
    pub fn new() -> Self {
        let (timer, envelope, length) = Default::default();
        Self { pal: false, short: false, rate: 0, shift_register: 1, timer, envelope, length }
    }

    #[inline]
    pub fn write(&mut self, register: u16, value: u8) {
        match register {
            0 => {
                self.envelope.write(value);
                self.length.set_halted(value & Envelope::LOOP != 0);
            }
            1 => {}
            2 => (self.short, self.rate) = (value & 0x80 != 0, value & 15),
            _ => {
                self.length.load(value);
                self.envelope.restart();
            }
        }
    }

    #[inline(always)]
    fn period(&self) -> u32 {
        (if self.pal { &PAL_PERIODS } else { &NTSC_PERIODS })[usize::from(self.rate % 16)].into()
    }

    #[inline(always)]
    fn register(&self) -> ShiftRegister {
        ShiftRegister { bits: self.shift_register.into(), tap: if self.short { 6 } else { 1 } }
    }

    #[inline(always)]
    pub fn advance(&mut self, cycles: u32) {
        let (mut register, mut shifts) = (self.register(), self.timer.advance(cycles, self.period()));
        while shifts > 0 {
            let count = shifts.min(register.reach());
            register.shift(count);
            shifts -= count;
        }
        self.shift_register = register.bits as u16;
    }

    #[inline(always)]
    pub fn output(&self) -> u8 {
        self.edges().output()
    }

    #[inline(always)]
    pub fn edges(&self) -> Edges {
        let (register, period) = (self.register(), self.period());
        let volume = if self.length.is_running() { self.envelope.volume() } else { 0 };
        let shifts = register.run_length();
        let at = if volume == 0 { u32::MAX } else { self.timer.remaining() + (shifts - 1) * period };
        Edges { at, shifts, register, period, volume }
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, short, rate <= 15, shift_register <= 0x7FFF, timer, envelope, length);
    }
}

/// The coming changes of output, for as long as only the timer runs.
pub struct Edges {
    /// The cycle of the next change, counting from 1.
    pub at: u32,
    shifts: u32,
    register: ShiftRegister,
    period: u32,
    pub volume: u8,
}

impl Edges {
    #[inline(always)]
    pub fn output(&self) -> u8 {
        self.volume * (!self.register.bits & 1) as u8
    }

    /// Passes the changes up to cycle `end`, giving the cycle of each and whether the channel is then high.
    #[inline(always)]
    pub fn until(&mut self, end: u32) -> impl Iterator<Item = (u32, bool)> {
        std::iter::from_fn(move || {
            let at = Some(self.at).filter(|&at| at <= end)?;
            self.register.shift(self.shifts);
            self.shifts = self.register.run_length();
            self.at += self.shifts * self.period;
            Some((at, self.register.bits & 1 == 0))
        })
    }
}
