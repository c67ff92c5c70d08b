//! The Arkanoid paddle: a knob measured to nine bits, which are sent inverted and highest first.
//!
//! The real conversion takes up to 7 ms from the strobe. This one is instant, which spares the player a frame of lag.

use std::ops::RangeInclusive;

use super::Port;
use super::shifter::Shifter;
use crate::state::{Fields, fields};

/// What an NES paddle gives when trimmed for Arkanoid.
pub const NES_RANGE: RangeInclusive<u16> = 0x5C * 2..=0xFC * 2;
/// What Arkanoid II needs to reach both walls.
pub const FAMICOM_RANGE: RangeInclusive<u16> = 0x4D * 2..=0xF2 * 2;

#[derive(Clone, Copy)]
pub struct Paddle {
    knob: u16,
    shifter: Shifter,
    fire: bool,
}

impl Default for Paddle {
    fn default() -> Self {
        Self { knob: 0xA8 * 2, shifter: Shifter::default(), fire: false }
    }
}

impl Paddle {
    pub fn hold(&mut self, turn: i16, fire: bool, range: RangeInclusive<u16>) {
        self.knob = self.knob.saturating_add_signed(turn).clamp(*range.start(), *range.end());
        self.fire = fire;
    }

    /// The ninth bit feeds the shift register's input, so it repeats.
    pub fn latch(&mut self) {
        let high_bits = u32::from(((self.knob >> 1) as u8).reverse_bits());
        self.shifter = Shifter::of(!(high_bits | if self.knob & 1 != 0 { !0xFF } else { 0 }));
    }

    pub fn read_nes(&mut self) -> u8 {
        self.shifter.shift_repeating() << 4 | u8::from(self.fire) << 3
    }

    pub fn read_famicom(&mut self, port: Port) -> u8 {
        match port {
            Port::First => u8::from(self.fire) << 1,
            Port::Second => self.shifter.shift_repeating() << 1,
        }
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, knob <= 0x1FF);
        s.field("knob_report", &mut self.shifter);
    }
}
