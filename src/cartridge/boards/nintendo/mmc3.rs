//! The MMC3: eight bank registers, and a counter of scanlines that watches PPU A12.

use crate::cartridge::{Beam, Board, Forecast, Image, K1, K2, K8, Layout, Memory, Mirroring, Wiring, Write};
use crate::state::{Fields, fields};

#[derive(Default)]
struct Mmc3 {
    four_screen: bool,
    select: u8,
    banks: [u8; 8],
    horizontal: bool,
    latch: u8,
    counter: u8,
    irq_enabled: bool,
    irq: bool,
}

pub fn build(image: &Image, _: &mut Layout) -> Box<dyn Board> {
    Box::new(Mmc3 { four_screen: image.header.four_screen, banks: [0, 2, 4, 5, 6, 7, 0, 1], ..Mmc3::default() })
}

impl Board for Mmc3 {
    fn map(&self, memory: &mut Memory) {
        let (prg_swap, chr_swap) = (u16::from(self.select & 0x40) << 8, u16::from(self.select & 0x80) << 5);
        memory.prg(0x8000 ^ prg_swap, K8, self.banks[6]);
        memory.prg(0xA000, K8, self.banks[7]);
        memory.prg(0xC000 ^ prg_swap, K8, 0xFE_u8);
        memory.chr(chr_swap, K2, self.banks[0] >> 1);
        memory.chr(0x0800 ^ chr_swap, K2, self.banks[1] >> 1);
        (0..4).for_each(|i| memory.chr((0x1000 + 0x400 * i) ^ chr_swap, K1, self.banks[2 + usize::from(i)]));
        if !self.four_screen {
            memory.mirror(if self.horizontal { Mirroring::Horizontal } else { Mirroring::Vertical });
        }
    }

    fn write(&mut self, memory: &mut Memory, Write { addr, value, .. }: Write) {
        if addr >= 0xC000 || addr & 0xE001 == 0x8000 && (self.select ^ value) & 0xC0 == 0 {
            memory.keep_mapping();
        }
        match addr & 0xE001 {
            0x8000 => self.select = value,
            0x8001 => self.banks[usize::from(self.select & 7)] = value,
            0xA000 => self.horizontal = value & 1 != 0,
            0xC000 => self.latch = value,
            0xC001 => self.counter = 0,
            0xE000 => (self.irq_enabled, self.irq) = (false, false),
            0xE001 => self.irq_enabled = true,
            _ => {}
        }
    }

    fn state(&mut self, s: &mut Fields) {
        fields!(s, self, select, banks, horizontal, latch, counter, irq_enabled, irq);
    }

    fn wiring(&self) -> Wiring {
        Wiring { a12: true, ..Wiring::default() }
    }

    fn involves_ppu(&self, addr: u16) -> bool {
        addr >= 0xC000
    }

    fn a12_rise(&mut self) {
        self.counter = self.counter.checked_sub(1).unwrap_or(self.latch);
        self.irq |= self.counter == 0 && self.irq_enabled;
    }

    fn irq(&self) -> bool {
        self.irq
    }

    fn forecast(&self, _beam: Beam) -> Forecast {
        let rises = if self.counter == 0 { u32::from(self.latch) + 1 } else { self.counter.into() };
        Forecast { a12_rises: (self.irq_enabled && !self.irq).then_some(rises), ..Forecast::default() }
    }
}
