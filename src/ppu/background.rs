//! The background's latches and shift registers, and the slivers that both layers are made of.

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
