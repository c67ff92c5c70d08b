//! The exercise mat, with twelve switches in three rows. The NES's Power Pad sends them through two shift registers,
//! and the Famicom's Family Trainer is scanned a row at a time.

use super::shifter::Shifter;
use crate::state::Fields;

/// The switches on D3 and on D4, in the order sent, as side B numbers them.
const ORDER: [&[u16]; 2] = [&[2, 1, 5, 9, 6, 10, 11, 7], &[4, 3, 12, 8]];

#[derive(Clone, Copy, Default)]
pub struct Mat {
    /// Bit 0 is side B's switch 1.
    switches: u16,
    shifters: [Shifter; 2],
}

impl Mat {
    /// `places` has a bit for each place as the player sees it, in rows from the top left. Side A is the back.
    pub fn hold(&mut self, places: u16, side_a: bool) {
        let mirrored = (0..12).fold(0, |bits, place| bits | (places >> place & 1) << (place ^ 3));
        self.switches = if side_a { mirrored } else { places };
    }

    pub fn latch(&mut self) {
        self.shifters = ORDER.map(|order| {
            let sent = order.iter().rev().map(|number| u32::from(self.switches >> (number - 1) & 1));
            Shifter::of(sent.fold(u32::MAX, |report, bit| report << 1 | bit))
        });
    }

    pub fn read_power_pad(&mut self) -> u8 {
        self.shifters[0].shift() << 3 | self.shifters[1].shift() << 4
    }

    /// A low output selects a row, the top one by bit 2. A closed switch pulls its column low, the left one on D4.
    pub fn read_family_trainer(&self, outputs: u8) -> u8 {
        let selected = (0..3).filter(|row| outputs & 4 >> row == 0);
        let columns = selected.fold(0, |columns, row| columns | (self.switches >> (4 * row)) as u8 & 0x0F);
        !columns.reverse_bits() >> 3 & 0x1E
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.field("mat_reports", &mut self.shifters);
    }
}
