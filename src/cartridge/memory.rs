//! Every byte that the two address buses can reach, and the page tables that say where each address leads.
//!
//! The bytes are `Cell`s in one block that never moves, because frontends keep pointers into it. Both buses are
//! divided into 1 KiB pages. A board fills the tables from its registers; they are never part of a state.

use std::cell::Cell;
use std::ops::Range;

use super::layout::CHIP_COUNT;
use super::{Chip, Image, K1, K8, K16, Layout};
use crate::state::enum_field;

const PAGE_MASK: usize = K1 - 1;
const CPU_PAGES: usize = 64;
const PPU_PAGES: usize = 16;

// A page's entry is its offset in the block. Any of these flags pushes the offset out of bounds, so one bounds check
// both keeps an access safe and diverts it to the slow path.
const UNMAPPED: u32 = 1 << 31;
const WATCHED: u32 = 1 << 30;
const PATCHED: u32 = 1 << 29;

/// How the four nametables share the memory behind them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mirroring {
    /// `$2000` = `$2400`: CIRAM A10 follows PPU A11.
    #[default]
    Horizontal,
    /// `$2000` = `$2800`: CIRAM A10 follows PPU A10.
    Vertical,
    SingleLower,
    SingleUpper,
}
enum_field!(Mirroring { Horizontal, Vertical, SingleLower, SingleUpper });

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Writes leave the memory alone. On the CPU's bus they go to the board.
    ReadOnly,
    ReadWrite,
}

/// A bank number, in whichever integer type a board's register gives it.
pub trait Bank: Copy {
    fn number(self) -> usize;
}

macro_rules! banks {
    ($($type:ty),*) => {$(
        impl Bank for $type {
            #[inline(always)]
            fn number(self) -> usize {
                self as u32 as usize
            }
        }
    )*};
}
banks!(u8, u16, u32, i32, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
struct Pages<const N: usize> {
    read: [u32; N],
    write: [u32; N],
}

/// The PPU's page table, which the console holds back until the PPU has caught up with a bank switch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PpuPages(Pages<PPU_PAGES>);

pub struct Memory {
    cpu: Pages<CPU_PAGES>,
    ppu: Pages<PPU_PAGES>,
    bytes: Box<[Cell<u8>]>,
    chips: [Range<usize>; CHIP_COUNT],
    saved: Range<usize>,
    /// Everything before this offset can change.
    writable_end: usize,
    /// A page that reads as the low byte of its address, as the PPU's undriven bus does.
    ppu_open_bus: u32,
    /// The tables as [`Board::map`](super::Board::map) finds them.
    unbanked: (Pages<CPU_PAGES>, Pages<PPU_PAGES>),
    patched_pages: u64,
    pub(super) needs_mapping: bool,
}

/// Setting up, and whole chips.
impl Memory {
    pub(super) fn new(image: &Image, layout: &Layout) -> Self {
        let chips = layout.ranges(image);
        let end = chips[Chip::ChrRom as usize].end;
        let bytes = vec![Cell::new(0); end + K1].into_boxed_slice();
        bytes[end..].iter().enumerate().for_each(|(low, cell)| cell.set(low as u8));
        let cpu = Pages { read: [UNMAPPED; CPU_PAGES], write: [UNMAPPED; CPU_PAGES] };
        let ppu = Pages { read: [end as u32; PPU_PAGES], write: [UNMAPPED; PPU_PAGES] };
        let mut memory = Self {
            cpu,
            ppu,
            bytes,
            saved: layout.saved(&chips),
            writable_end: chips[if layout.flash { Chip::PrgRom } else { Chip::BoardRam } as usize].end,
            chips,
            ppu_open_bus: end as u32,
            unbanked: (cpu, ppu),
            patched_pages: 0,
            needs_mapping: true,
        };
        for (chip, rom) in [(Chip::PrgRom, &image.prg_rom), (Chip::ChrRom, &image.chr_rom)] {
            memory.chip(chip).iter().zip(rom.iter().cycle()).for_each(|(cell, &byte)| cell.set(byte));
        }
        memory.map_cpu(0x0000, K8, Chip::SystemRam, 0, Access::ReadWrite);
        memory.prg_ram(0x6000, K8, 0);
        memory.prg(0x8000, K16, 0);
        memory.prg(0xC000, K16, memory.last_prg(K16));
        memory.chr(0x0000, K8, 0);
        if layout.nametable_ram > 0 && image.header.four_screen {
            (0..4).for_each(|slot| memory.nametable(slot, Chip::NametableRam, slot));
        } else {
            memory.mirror(image.header.mirroring);
        }
        memory.unbanked = (memory.cpu, memory.ppu);
        memory
    }

    #[inline]
    pub fn chip(&self, chip: Chip) -> &[Cell<u8>] {
        &self.bytes[self.chips[chip as usize].clone()]
    }

    #[inline]
    pub fn size(&self, chip: Chip) -> usize {
        self.chips[chip as usize].len()
    }

    /// What belongs in the save file; empty if the cartridge keeps nothing.
    pub fn saved(&self) -> &[Cell<u8>] {
        &self.bytes[self.saved.clone()]
    }

    /// What belongs in a state, chip by chip.
    pub fn writable_chips(&self) -> [&[Cell<u8>]; Chip::ChrRom as usize] {
        std::array::from_fn(|chip| self.writable().get(self.chips[chip].clone()).unwrap_or_default())
    }

    /// The same in one piece.
    pub fn writable(&self) -> &[Cell<u8>] {
        &self.bytes[..self.writable_end]
    }
}

/// Banking, for boards. A bank number counts in units of `size` and wraps at the end of its chip, and a chip smaller
/// than `size` repeats, so no register value is out of range. Mapping a chip that is absent leaves open bus.
impl Memory {
    #[inline]
    pub fn prg(&mut self, addr: u16, size: usize, bank: impl Bank) {
        self.map_cpu(addr, size, Chip::PrgRom, bank, Access::ReadOnly);
    }

    /// The number of the last `size`-byte bank of program ROM.
    #[inline]
    pub fn last_prg(&self, size: usize) -> usize {
        self.size(Chip::PrgRom).div_ceil(size).saturating_sub(1)
    }

    #[inline]
    pub fn prg_ram(&mut self, addr: u16, size: usize, bank: impl Bank) {
        self.map_cpu(addr, size, Chip::PrgRam, bank, Access::ReadWrite);
    }

    #[inline]
    pub fn map_cpu(&mut self, addr: u16, size: usize, chip: Chip, bank: impl Bank, access: Access) {
        let chip = self.chips[chip as usize].clone();
        self.cpu.point(page_range(addr, size), chip, bank.number(), access, UNMAPPED);
    }

    /// Leaves the range to [`Board::read`](super::Board::read) and `write`.
    #[inline]
    pub fn unmap_cpu(&mut self, addr: u16, size: usize) {
        self.cpu.point(page_range(addr, size), 0..0, 0, Access::ReadOnly, UNMAPPED);
    }

    /// Lets the board see, and alter, reads of a range that it has just mapped. Code runs slowly there.
    pub fn watch_reads(&mut self, addr: u16, size: usize) {
        self.cpu.read[page_range(addr, size)].iter_mut().for_each(|entry| *entry |= WATCHED);
    }

    /// Lets the board see writes to RAM that it has just mapped, for registers that overlap it.
    pub fn watch_writes(&mut self, addr: u16, size: usize) {
        self.cpu.write[page_range(addr, size)].iter_mut().for_each(|entry| *entry |= WATCHED);
    }

    /// Maps CHR ROM, or CHR RAM on a cartridge that has no CHR ROM.
    #[inline]
    pub fn chr(&mut self, addr: u16, size: usize, bank: impl Bank) {
        match self.size(Chip::ChrRom) {
            0 => self.map_ppu(addr, size, Chip::ChrRam, bank, Access::ReadWrite),
            _ => self.map_ppu(addr, size, Chip::ChrRom, bank, Access::ReadOnly),
        }
    }

    #[inline]
    pub fn map_ppu(&mut self, addr: u16, size: usize, chip: Chip, bank: impl Bank, access: Access) {
        let chip = self.chips[chip as usize].clone();
        self.ppu.point(page_range(addr, size), chip, bank.number(), access, self.ppu_open_bus);
    }

    pub fn unmap_ppu(&mut self, addr: u16, size: usize) {
        self.ppu.point(page_range(addr, size), 0..0, 0, Access::ReadOnly, self.ppu_open_bus);
    }

    /// Points one of the four nametables, and its mirror above `$3000`, at a 1 KiB bank of any chip.
    #[inline]
    pub fn nametable(&mut self, slot: usize, chip: Chip, bank: impl Bank) {
        let access = if matches!(chip, Chip::ChrRom | Chip::PrgRom) { Access::ReadOnly } else { Access::ReadWrite };
        let offset = ((slot & 3) * K1) as u16;
        self.map_ppu(0x2000 + offset, K1, chip, bank, access);
        self.map_ppu(0x3000 + offset, K1, chip, bank, access);
    }

    /// Points the four nametables at CIRAM.
    #[inline]
    pub fn mirror(&mut self, mirroring: Mirroring) {
        let banks: [u32; 4] = match mirroring {
            Mirroring::Horizontal => [0, 0, 1, 1],
            Mirroring::Vertical => [0, 1, 0, 1],
            Mirroring::SingleLower => [0; 4],
            Mirroring::SingleUpper => [1; 4],
        };
        let start = self.chips[Chip::Ciram as usize].start as u32;
        let entries: [u32; 8] = std::array::from_fn(|slot| start + banks[slot & 3] * K1 as u32);
        self.ppu.read[8..].copy_from_slice(&entries);
        self.ppu.write[8..].copy_from_slice(&entries);
    }

    /// Called in [`Board::write`](super::Board::write), spares the call to `map` that would follow.
    #[inline]
    pub fn keep_mapping(&mut self) {
        self.needs_mapping = false;
    }

    #[inline]
    pub(super) fn unbank(&mut self) {
        (self.cpu, self.ppu) = self.unbanked;
    }

    /// Diverts reads of the pages whose bits are set, for cheats.
    pub fn patch_pages(&mut self, pages: u64) {
        self.patched_pages = pages;
        for (page, entry) in self.cpu.read.iter_mut().enumerate() {
            *entry = *entry & !PATCHED | if pages >> page & 1 != 0 { PATCHED } else { 0 };
        }
    }

    #[inline]
    pub(super) fn reapply_patches(&mut self) {
        if self.patched_pages != 0 {
            self.patch_pages(self.patched_pages);
        }
    }

    #[cfg(test)]
    pub fn has_same_pages_as(&self, other: &Self) -> bool {
        (self.cpu, self.ppu) == (other.cpu, other.ppu)
    }

    #[inline]
    pub fn ppu_pages(&self) -> PpuPages {
        PpuPages(self.ppu)
    }

    #[inline]
    pub fn set_ppu_pages(&mut self, pages: PpuPages) {
        self.ppu = pages.0;
    }
}

/// Reading and writing through the tables. None of these has any effect on the board.
impl Memory {
    #[inline(always)]
    pub fn plain(&self) -> PlainMemory<'_> {
        let ram = self.bytes.first_chunk().expect("system RAM is the first chip");
        PlainMemory { pages: &self.cpu, bytes: &self.bytes, ram }
    }

    /// The byte mapped at a CPU address, whoever watches it.
    #[inline]
    pub fn cpu_byte(&self, addr: u16) -> Option<&Cell<u8>> {
        self.bytes.get(locate(self.cpu.read[cpu_page(addr)] & !(WATCHED | PATCHED), addr))
    }

    /// The same, if it is RAM that can be written now.
    #[inline]
    pub fn cpu_ram(&self, addr: u16) -> Option<&Cell<u8>> {
        self.bytes.get(locate(self.cpu.write[cpu_page(addr)] & !WATCHED, addr))
    }

    /// What a latch receives when the ROM drives the bus during a write: a 0 from either side wins.
    #[inline]
    pub fn bus_conflict(&self, addr: u16, value: u8) -> u8 {
        self.cpu_byte(addr).map_or(value, |rom| value & rom.get())
    }

    #[inline]
    pub(super) fn board_sees_read(&self, addr: u16) -> bool {
        self.cpu.read[cpu_page(addr)] & (UNMAPPED | WATCHED) != 0
    }

    #[inline(always)]
    pub fn ppu_read(&self, addr: u16) -> u8 {
        self.bytes[locate(self.ppu.read[ppu_page(addr)], addr)].get()
    }

    #[inline]
    pub fn ppu_write(&self, addr: u16, value: u8) {
        if let Some(cell) = self.bytes.get(locate(self.ppu.write[ppu_page(addr)], addr)) {
            cell.set(value);
        }
    }

    /// The page that holds a PPU address.
    #[inline(always)]
    pub fn ppu_page(&self, addr: u16) -> &[Cell<u8>; K1] {
        self.bytes[self.ppu.read[ppu_page(addr)] as usize..].first_chunk().expect("chips are whole pages")
    }

    /// The chip and offset behind a CPU address.
    pub fn cpu_source(&self, addr: u16) -> Option<(Chip, usize)> {
        self.source(locate(self.cpu.read[cpu_page(addr)] & !(WATCHED | PATCHED), addr))
    }

    /// The chip and offset behind a PPU address.
    pub fn ppu_source(&self, addr: u16) -> Option<(Chip, usize)> {
        self.source(locate(self.ppu.read[ppu_page(addr)], addr))
    }

    fn source(&self, offset: usize) -> Option<(Chip, usize)> {
        use Chip::*;
        [PrgRom, ChrRom, Ciram, ChrRam, PrgRam, NametableRam, BoardRam, SystemRam].into_iter().find_map(|chip| {
            let range = &self.chips[chip as usize];
            range.contains(&offset).then(|| (chip, offset - range.start))
        })
    }
}

/// The CPU's view of the memory that it can use with no one noticing: `None` means a register, open bus or a cheat.
#[derive(Clone, Copy)]
pub struct PlainMemory<'a> {
    pages: &'a Pages<CPU_PAGES>,
    bytes: &'a [Cell<u8>],
    pub ram: &'a [Cell<u8>; 2 * K1],
}

impl<'a> PlainMemory<'a> {
    #[inline(always)]
    pub fn read(&self, addr: u16) -> Option<u8> {
        self.bytes.get(locate(self.pages.read[cpu_page(addr)], addr)).map(Cell::get)
    }

    /// The run of plain memory around `addr`: its 8 KiB bank if that is in one piece, or else its page.
    #[inline(always)]
    pub fn window(&self, addr: u16) -> Window<'a> {
        let bank = &self.pages.read[cpu_page(addr) & !7..][..8];
        let gaps = bank.iter().zip(0..).fold(0, |gaps, (&entry, i)| gaps | entry.wrapping_sub(i * K1 as u32) ^ bank[0]);
        let size = if gaps == 0 { K8 } else { K1 };
        let start = addr & !(size as u16 - 1);
        let offset = self.pages.read[cpu_page(start)] as usize;
        Window { start, bytes: self.bytes.get(offset..offset + size).unwrap_or_default() }
    }

    #[inline(always)]
    pub fn write(&self, addr: u16, value: u8) -> Option<()> {
        self.bytes.get(locate(self.pages.write[cpu_page(addr)], addr)).map(|cell| cell.set(value))
    }
}

/// Consecutive CPU addresses that are consecutive bytes.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    start: u16,
    bytes: &'a [Cell<u8>],
}

impl<'a> Window<'a> {
    /// `N` bytes from `addr` on, if they are all inside.
    #[inline(always)]
    pub fn get<const N: usize>(&self, addr: u16) -> Option<&'a [Cell<u8>; N]> {
        let offset = usize::from(addr.wrapping_sub(self.start));
        self.bytes.get(offset..offset + N)?.first_chunk()
    }
}

impl<const N: usize> Pages<N> {
    #[inline(always)]
    fn point(&mut self, pages: Range<usize>, chip: Range<usize>, bank: usize, access: Access, open_bus: u32) {
        let (read, write) = (&mut self.read[pages.clone()], &mut self.write[pages]);
        let (size, count) = (chip.len(), read.len());
        if size == 0 {
            read.fill(open_bus);
            write.fill(UNMAPPED);
            return;
        }
        let start = chip.start as u32;
        if size.is_power_of_two() {
            let first = (bank as u32).wrapping_mul((count * K1) as u32);
            for (page, entry) in read.iter_mut().enumerate() {
                *entry = start + (first.wrapping_add((page * K1) as u32) & (size as u32 - 1));
            }
        } else {
            point_into_odd_chip(read, start, size, bank);
        }
        match access {
            Access::ReadOnly => write.fill(UNMAPPED),
            Access::ReadWrite => write.copy_from_slice(read),
        }
    }
}

#[cold]
fn point_into_odd_chip(entries: &mut [u32], start: u32, size: usize, bank: usize) {
    let window = entries.len() * K1;
    let first = bank % size.div_ceil(window) * window;
    for (page, entry) in entries.iter_mut().enumerate() {
        *entry = start + ((first + page * K1) % size) as u32;
    }
}

#[inline(always)]
fn locate(entry: u32, addr: u16) -> usize {
    (entry | u32::from(addr) & PAGE_MASK as u32) as usize
}

#[inline(always)]
fn cpu_page(addr: u16) -> usize {
    usize::from(addr) / K1
}

#[inline(always)]
fn ppu_page(addr: u16) -> usize {
    usize::from(addr) / K1 % PPU_PAGES
}

#[inline(always)]
fn page_range(addr: u16, size: usize) -> Range<usize> {
    cpu_page(addr)..cpu_page(addr) + size / K1
}
