//! The Super NES mouse: a 32-bit report of its buttons and of the motion since the last one.

use super::shifter::Shifter;
use crate::state::{Fields, fields};

const SIGNATURE: u8 = 0x01;
const MAX_COUNT: i16 = 63;
/// What the medium and high sensitivities make of a count.
const CURVES: [[u8; 8]; 2] = [[0, 1, 2, 3, 8, 10, 12, 21], [0, 1, 4, 9, 12, 20, 24, 28]];

#[derive(Clone, Copy, Default)]
pub struct Mouse {
    /// Not yet reported: down, then right.
    motion: [i8; 2],
    /// The last direction on each axis, which a report of no motion repeats.
    backwards: [bool; 2],
    sensitivity: u8,
    left: bool,
    right: bool,
}

impl Mouse {
    pub fn hold(&mut self, (right, down): (i16, i16), left_button: bool, right_button: bool) {
        for (count, step) in self.motion.iter_mut().zip([down, right]) {
            *count = step.saturating_add((*count).into()).clamp(-MAX_COUNT, MAX_COUNT) as i8;
        }
        (self.left, self.right) = (left_button, right_button);
    }

    /// A read while the strobe is high.
    pub fn next_sensitivity(&mut self) {
        self.sensitivity = (self.sensitivity + 1) % 3;
    }

    pub fn take_report(&mut self) -> Shifter {
        let [vertical, horizontal] = [0, 1].map(|axis| {
            let count = std::mem::take(&mut self.motion[axis]);
            if count != 0 {
                self.backwards[axis] = count < 0;
            }
            let distance = match self.sensitivity {
                0 => count.unsigned_abs(),
                level => CURVES[usize::from(level - 1)][usize::from(count.unsigned_abs().min(7))],
            };
            u8::from(self.backwards[axis]) << 7 | distance
        });
        let status = u8::from(self.right) << 7 | u8::from(self.left) << 6 | self.sensitivity << 4 | SIGNATURE;
        Shifter::of(u32::from_be_bytes([0, status, vertical, horizontal]).reverse_bits())
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, motion, backwards, sensitivity <= 2);
    }
}
