//! The extra chips on three of Namco's daughterboards, which answer reads with bytes that the game checks.
//!
//! Their logic is not documented. These are the answers that the games expect, as read from Mesen by a test program.

use crate::cartridge::VsProtection;
use crate::state::{Fields, fields};

const REWIND: u16 = 0x5E00;
const NEXT: u16 = 0x5E01;
const SEQUENCE_LENGTH: u8 = 32;
const TKO_BOXING: [u8; SEQUENCE_LENGTH as usize] = [
    0xFF, 0xBF, 0xB7, 0x97, 0x97, 0x17, 0x57, 0x4F, 0x6F, 0x6B, 0xEB, 0xA9, 0xB1, 0x90, 0x94, 0x14, 0x56, 0x4E, 0x6F,
    0x6B, 0xEB, 0xA9, 0xB1, 0x90, 0xD4, 0x5C, 0x3E, 0x26, 0x87, 0x83, 0x13, 0x00,
];
/// Only every fifth byte is known.
const RBI_BASEBALL: [(u8, u8); 3] = [(4, 0xB4), (9, 0x6F), (14, 0x94)];

pub struct Protection {
    chip: VsProtection,
    step: u8,
}

impl Protection {
    pub fn new(chip: VsProtection) -> Self {
        Self { chip, step: 0 }
    }

    /// `None` if the chip does not answer.
    pub fn read(&mut self, addr: u16) -> Option<u8> {
        use VsProtection::*;
        let (step, odd) = (self.step, usize::from(self.step & 1));
        let next = (step + 1) % SEQUENCE_LENGTH;
        let answer;
        (self.step, answer) = match (self.chip, addr) {
            (RbiBaseball | TkoBoxing, REWIND) => (0, 0),
            (RbiBaseball, NEXT) => (next, RBI_BASEBALL.iter().find(|known| known.0 == step).map_or(0, |known| known.1)),
            (TkoBoxing, NEXT) => (next, TKO_BOXING[usize::from(step)]),
            (SuperXevious, 0x54FF) => (step, 0x05),
            (SuperXevious, 0x5678) => (step, [0x01, 0x00][odd]),
            (SuperXevious, 0x578F) => (step, [0x89, 0xD1][odd]),
            (SuperXevious, 0x5567) => (next, [0x37, 0x3E][odd]),
            _ => return Option::None,
        };
        Some(answer)
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, step <= SEQUENCE_LENGTH - 1);
    }
}
