//! The background's latches and shift registers, and the slivers that both layers are made of.

use std::cell::Cell;

use super::scroll::Address;
use crate::cartridge::{K1, Memory};
use crate::state::{Fields, fields};

/// Eight pixels, one in each byte, the leftmost in the lowest. A pixel's bits 0-1 are its two bitplanes, bits 2-3 its
/// palette, and bit 4 tells a sprite from the background.
pub type Sliver = u64;

/// Bit 0 of each pixel.
pub const EACH: Sliver = 0x0101_0101_0101_0101;
/// The distance from a tile's low bitplane to its high one.
pub const HIGH_PLANE: u16 = 8;

/// For each bitplane, its bytes spread over a sliver.
static PLANES: [[Sliver; 256]; 2] = {
    let mut table = [[0; 256]; 2];
    let mut bit = 0;
    while bit < 256 * 8 {
        let (byte, x) = (bit / 8, bit % 8);
        table[0][byte] |= (byte as u64 >> (7 - x) & 1) << (8 * x);
        table[1][byte] = table[0][byte] << 1;
        bit += 1;
    }
    table
};

#[inline(always)]
pub fn sliver(low: u8, high: u8) -> Sliver {
    PLANES[0][usize::from(low)] | PLANES[1][usize::from(high)]
}

/// A palette number in every pixel.
#[inline(always)]
pub fn tint(palette: u8) -> Sliver {
    Sliver::from(palette) * (EACH << 2)
}

/// Bit 0 of each pixel that is not transparent.
#[inline(always)]
pub fn opaque(pixels: Sliver) -> Sliver {
    (pixels | pixels >> 1) & EACH
}

/// The background as it lies in memory, for a board that does not watch it being read.
pub struct Tiles<'a> {
    memory: &'a Memory,
    patterns: [&'a [Cell<u8>; K1]; 4],
}

#[derive(Clone, Copy)]
pub struct Tile<'a> {
    pub pattern: &'a [Cell<u8>; 16],
    pub tint: Sliver,
}

impl Tile<'_> {
    #[inline(always)]
    pub fn line(self, y: usize) -> Sliver {
        sliver(self.pattern[y % 8].get(), self.pattern[y % 8 + 8].get()) | self.tint
    }
}

impl<'a> Tiles<'a> {
    #[inline(always)]
    pub fn new(memory: &'a Memory, table: u16) -> Self {
        Self { memory, patterns: std::array::from_fn(|page| memory.ppu_page(table + (page * K1) as u16)) }
    }

    /// Visits `count` tiles, from the one at `v` to the right.
    #[inline(always)]
    pub fn for_each(&self, mut v: Address, count: usize, mut visit: impl FnMut(usize, Tile<'a>)) {
        let mut index = 0;
        while index < count {
            let (nametable, first) = (self.memory.ppu_page(v.nametable()), usize::from(v.coarse_x()));
            let names = &nametable[usize::from(v.nametable() & !31) % K1..][..32];
            let attributes = &nametable[usize::from(v.attribute() & !7) % K1..][..8];
            // Two bits for each pair of tiles in the row.
            let palettes = attributes.iter().rev().fold(0, |row, byte| row << 4 | u32::from(v.palettes_in(byte.get())));
            let end = (first + count - index).min(32);
            for (x, name) in names.iter().enumerate().take(end).skip(first) {
                let name = usize::from(name.get());
                let pattern = self.patterns[name / 64][name % 64 * 16..].first_chunk().expect("a page holds 64 tiles");
                visit(index + x - first, Tile { pattern, tint: tint((palettes >> (x & !1) & 3) as u8) });
            }
            index += end - first;
            v = v.right((end - first) as u16);
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Background {
    // The tile being fetched.
    pub name: u8,
    pub palette: u8,
    pub low_plane: u8,
    /// The pattern and attribute shift registers, as two slivers.
    shifter: u128,
}

impl Background {
    /// The next eight pixels.
    #[inline(always)]
    pub fn window(&self, fine_x: u8) -> Sliver {
        (self.shifter >> (8 * (fine_x & 7))) as Sliver
    }

    /// The tile loaded last.
    #[inline(always)]
    pub fn newest(&self) -> Sliver {
        (self.shifter >> 64) as Sliver
    }

    /// The high bitplane shifts in ones, the low one zeros, and the palette repeats.
    #[inline(always)]
    pub fn shift(&mut self) {
        let incoming = self.shifter >> 120 & 0b1100 | 0b0010;
        self.shifter = self.shifter >> 8 | incoming << 120;
    }

    /// Loads the fetched tile behind the eight pixels that are next.
    #[inline(always)]
    pub fn load(&mut self, high_plane: u8) {
        let tile = sliver(self.low_plane, high_plane) | tint(self.palette);
        self.shifter = u128::from(self.shifter as Sliver) | u128::from(tile) << 64;
    }

    /// Eight shifts and a load.
    #[inline(always)]
    pub fn shift_tile(&mut self, high_plane: u8) {
        self.shifter >>= 64;
        self.load(high_plane);
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.field("tile_name", &mut self.name);
        s.bounded("tile_palette", &mut self.palette, 3);
        fields!(s, self, low_plane, shifter);
        s.require("shifter", self.shifter.to_le_bytes().iter().all(|&pixel| pixel < 16));
    }
}
