//! The Family BASIC keyboard: nine rows of eight keys, read four at a time as a counter steps through the rows.

use crate::state::Fields;

pub const KEY_ROWS: usize = 9;

const FIRST_ROW: u8 = 0x01;
const SECOND_COLUMN: u8 = 0x02;
const ENABLE: u8 = 0x04;

#[derive(Clone, Copy, Default)]
pub struct Keyboard {
    /// The keys that are down. In each row, column 0 is the high nibble, and a nibble's top bit is D4.
    pub keys: [u8; KEY_ROWS],
    /// The counter has a tenth row, with no keys.
    row: u8,
}

impl Keyboard {
    pub fn write(&mut self, before: u8, outputs: u8) {
        if outputs & FIRST_ROW != 0 {
            self.row = 0;
        } else if before & !outputs & SECOND_COLUMN != 0 {
            self.row = (self.row + 1) % (KEY_ROWS as u8 + 1);
        }
    }

    /// A key that is down reads 0.
    pub fn bits(&self, outputs: u8) -> u8 {
        let row = self.keys.get(usize::from(self.row)).copied().unwrap_or(0);
        let column = if outputs & SECOND_COLUMN != 0 { row } else { row >> 4 };
        if outputs & ENABLE != 0 { (!column & 0x0F) << 1 } else { 0 }
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.bounded("keyboard_row", &mut self.row, KEY_ROWS as u8);
    }
}
