//! What is plugged into the two controller ports and the expansion port.

use crate::cartridge::Header;
use crate::ppu::Ppu;
use crate::state::{Fields, fields};

/// The bits of `$4016` and `$4017` that nothing in a home console drives.
pub const PORT_OPEN_BITS: u8 = 0xE0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    /// Read through `$4016`.
    First,
    /// Read through `$4017`.
    Second,
}

#[derive(Default)]
pub struct Ports {
    /// The buttons held on each pad, from bit 0: A, B, Select, Start, Up, Down, Left, Right.
    pub held: [u8; 2],
    strobe: bool,
    shifters: [u8; 2],
}

impl Ports {
    pub fn new(_header: &Header) -> Self {
        Self::default()
    }

    /// The low three bits of `$4016` reach the pins.
    pub fn write(&mut self, outputs: u8) {
        if self.strobe || outputs & 1 != 0 {
            self.shifters = self.held;
        }
        self.strobe = outputs & 1 != 0;
    }

    /// One read, and the clock pulse that goes with it. If [`watches_screen`](Self::watches_screen), `ppu` is caught
    /// up and its picture is painted as far as the beam; otherwise it lags and must not be looked at.
    pub fn read(&mut self, port: Port, _ppu: &Ppu) -> u8 {
        let shifter = &mut self.shifters[port as usize];
        if self.strobe {
            *shifter = self.held[port as usize];
        }
        std::mem::replace(shifter, *shifter >> 1 | 0x80) & 1
    }

    /// Those of [`PORT_OPEN_BITS`] that this machine drives after all.
    pub fn extra_driven_bits(&self, _port: Port) -> u8 {
        0
    }

    /// Whether a light gun needs the picture, shown or not.
    pub fn watches_screen(&self) -> bool {
        false
    }

    /// `ppu` has just finished the picture.
    pub fn end_frame(&mut self, _ppu: &Ppu) {}

    pub fn state(&mut self, s: &mut Fields) {
        s.part("PORT", 1, |s| fields!(s, self, strobe, shifters));
    }
}
