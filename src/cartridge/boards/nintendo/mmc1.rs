//! The MMC1: four five-bit registers, written a bit at a time.

use crate::cartridge::{Board, Image, K4, K8, K16, Layout, Memory, Mirroring, Write};
use crate::state::{Fields, fields};

const EMPTY: u8 = 0x10;
const FIX_LAST_BANK: u8 = 0x0C;

struct Mmc1 {
    shifter: u8,
    registers: [u8; 4],
}

pub fn build(_: &Image, _: &mut Layout) -> Box<dyn Board> {
    Box::new(Mmc1 { shifter: EMPTY, registers: [FIX_LAST_BANK, 0, 0, 0] })
}

impl Board for Mmc1 {
    fn map(&self, memory: &mut Memory) {
        use Mirroring::*;
        let [control, chr_0, chr_1, prg] = self.registers;
        memory.mirror([SingleLower, SingleUpper, Vertical, Horizontal][usize::from(control & 3)]);
        let (low, high) =
            [(prg & 14, prg | 1), (prg & 14, prg | 1), (0, prg), (prg, 15)][usize::from(control >> 2 & 3)];
        memory.prg(0x8000, K16, low & 15);
        memory.prg(0xC000, K16, high & 15);
        if control & 0x10 == 0 {
            memory.chr(0x0000, K8, chr_0 >> 1);
        } else {
            memory.chr(0x0000, K4, chr_0);
            memory.chr(0x1000, K4, chr_1);
        }
    }

    fn write(&mut self, memory: &mut Memory, Write { addr, value, back_to_back }: Write) {
        if addr >= 0x8000 && value & 0x80 != 0 {
            self.shifter = EMPTY;
            self.registers[0] |= FIX_LAST_BANK;
        } else if addr >= 0x8000 && !back_to_back {
            let full = self.shifter & 1 != 0;
            self.shifter = self.shifter >> 1 | (value & 1) << 4;
            if full {
                self.registers[usize::from(addr >> 13 & 3)] = std::mem::replace(&mut self.shifter, EMPTY);
            } else {
                memory.keep_mapping();
            }
        }
    }

    fn state(&mut self, s: &mut Fields) {
        fields!(s, self, shifter, registers);
    }
}
