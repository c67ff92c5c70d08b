//! The microphone in the Famicom's second pad: one bit of its signal, on D2 of `$4016`.

use crate::state::Fields;

#[derive(Clone, Copy, Default)]
pub struct Microphone {
    high: bool,
}

impl Microphone {
    /// Sound swings the bit both ways, and games listen for either the level or the change.
    pub fn hear(&mut self, sound: bool) {
        self.high = sound && !self.high;
    }

    pub fn bits(self) -> u8 {
        u8::from(self.high) << 2
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.field("microphone", &mut self.high);
    }
}
