//! Which memory chips a cartridge has, and where each lies in the machine's one block of memory.

use std::ops::Range;

use super::{Image, K1, K2, K4, K8};

/// A memory chip that a bus can be pointed at, in the order in which they are stored. RAM comes first, so a state
/// holds one run of bytes; what a battery keeps is adjacent, so the save file is one run too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chip {
    /// The console's 2 KiB of work RAM.
    SystemRam,
    /// The console's 2 KiB of nametable RAM.
    Ciram,
    /// Nametable RAM on the cartridge.
    NametableRam,
    ChrRam,
    /// Program RAM: the banks with no battery, then those with one.
    PrgRam,
    /// Memory inside or behind the mapper: ExRAM, wave RAM, an EEPROM, a disk.
    BoardRam,
    PrgRom,
    ChrRom,
}

pub(super) const CHIP_COUNT: usize = Chip::ChrRom as usize + 1;

/// The sizes of a cartridge's RAM chips, in bytes. It starts as the header describes it, and the board's constructor
/// corrects it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub work_ram: usize,
    pub save_ram: usize,
    pub chr_ram: usize,
    pub chr_ram_saved: bool,
    pub nametable_ram: usize,
    pub board_ram: usize,
    pub board_ram_saved: bool,
    /// The game can rewrite its program ROM, which is then both state and save.
    pub flash: bool,
}

impl Layout {
    pub(super) fn from_image(image: &Image) -> Self {
        let header = &image.header;
        let mut layout = Self {
            work_ram: header.work_ram,
            save_ram: header.save_ram,
            chr_ram: if image.chr_rom.is_empty() && header.chr_ram == 0 { K8 } else { header.chr_ram },
            chr_ram_saved: false,
            nametable_ram: if header.four_screen { K4 } else { 0 },
            board_ram: 0,
            board_ram_saved: false,
            flash: false,
        };
        // A battery with no stated size must still save.
        if header.battery && layout.save_ram == 0 {
            layout.save_ram = std::mem::take(&mut layout.work_ram).max(K8);
        }
        if !image.trainer.is_empty() {
            layout.prg_ram_at_least(K8);
        }
        layout
    }

    pub fn prg_ram(&self) -> usize {
        self.work_ram + self.save_ram
    }

    /// Grows program RAM to `size`, under the battery if it has one.
    pub fn prg_ram_at_least(&mut self, size: usize) {
        let missing = size.saturating_sub(self.prg_ram());
        if self.save_ram > 0 { self.save_ram += missing } else { self.work_ram += missing }
    }

    /// For boards that never have program RAM, whatever the header implies.
    pub fn no_prg_ram(&mut self) {
        (self.work_ram, self.save_ram) = (0, 0);
    }

    /// For boards that were made without program RAM: drops the RAM that iNES 1 or a battery only implies.
    pub fn only_stated_prg_ram(&mut self, image: &Image) {
        let header = &image.header;
        (self.work_ram, self.save_ram) = if header.stated { (header.work_ram, header.save_ram) } else { (0, 0) };
        if !image.trainer.is_empty() {
            self.prg_ram_at_least(K8);
        }
    }

    /// Where each chip lies. Each is a whole number of pages.
    pub(super) fn ranges(&self, image: &Image) -> [Range<usize>; CHIP_COUNT] {
        let (prg_rom, chr_rom) = (image.prg_rom.len(), image.chr_rom.len());
        let mut end = 0;
        [K2, K2, self.nametable_ram, self.chr_ram, self.prg_ram(), self.board_ram, prg_rom, chr_rom].map(|size| {
            let start = end;
            end += size.next_multiple_of(K1);
            start..end
        })
    }

    /// The bytes of the save file: from the first that is kept to the last.
    pub(super) fn saved(&self, ranges: &[Range<usize>; CHIP_COUNT]) -> Range<usize> {
        let piece = |chip: Chip, skip: usize, size: usize, kept: bool| {
            let start = ranges[chip as usize].start + skip;
            (kept && size > 0).then_some(start..start + size)
        };
        [
            piece(Chip::ChrRam, 0, self.chr_ram, self.chr_ram_saved),
            piece(Chip::PrgRam, self.work_ram, self.save_ram, true),
            piece(Chip::BoardRam, 0, self.board_ram, self.board_ram_saved),
            piece(Chip::PrgRom, 0, ranges[Chip::PrgRom as usize].len(), self.flash),
        ]
        .into_iter()
        .flatten()
        .reduce(|first, last| first.start..last.end)
        .unwrap_or(0..0)
    }
}
