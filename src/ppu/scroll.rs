//! The VRAM address, which is also the scroll position: `yyy NN YYYYY XXXXX`, for fine Y, nametable, coarse Y and X.

use crate::state::{Fields, fields};

const COARSE_X: u16 = 0x001F;
const COARSE_Y: u16 = 0x03E0;
const NAMETABLE_X: u16 = 0x0400;
const NAMETABLE_Y: u16 = 0x0800;
const FINE_Y: u16 = 0x7000;
const HORIZONTAL: u16 = NAMETABLE_X | COARSE_X;
const ALL: u16 = 0x7FFF;

const NAMETABLES: u16 = 0x2000;
const ATTRIBUTES: u16 = 0x03C0;
const PALETTES: u16 = 0x3F00;
const BUS: u16 = 0x3FFF;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address(u16);

impl Address {
    #[inline(always)]
    pub fn bits(self) -> u16 {
        self.0
    }

    /// What reaches the address pins.
    #[inline(always)]
    pub fn on_bus(self) -> u16 {
        self.0 & BUS
    }

    /// The palette entry that it points at, if it does. The backdrop of each sprite palette is the background's.
    #[inline(always)]
    pub fn palette_index(self) -> Option<usize> {
        let index = usize::from(self.0) & if self.0 & 3 == 0 { 0x0F } else { 0x1F };
        (self.on_bus() >= PALETTES).then_some(index)
    }

    #[inline(always)]
    pub fn nametable(self) -> u16 {
        NAMETABLES | self.0 & !FINE_Y
    }

    #[inline(always)]
    pub fn attribute(self) -> u16 {
        NAMETABLES | ATTRIBUTES | self.0 & (NAMETABLE_Y | NAMETABLE_X) | self.0 >> 4 & 0x38 | self.0 >> 2 & 0x07
    }

    /// Picks this row's two palettes, left and right, out of an attribute byte.
    #[inline(always)]
    pub fn palettes_in(self, attribute: u8) -> u8 {
        attribute >> (self.0 >> 4 & 4) & 15
    }

    /// Picks this tile's palette out of its attribute byte.
    #[inline(always)]
    pub fn palette_in(self, attribute: u8) -> u8 {
        self.palettes_in(attribute) >> (self.0 & 2) & 3
    }

    #[inline(always)]
    pub fn coarse_x(self) -> u16 {
        self.0 & COARSE_X
    }

    #[inline(always)]
    pub fn fine_y(self) -> u16 {
        self.0 >> 12
    }

    /// Moves right by up to 32 tiles, into the next nametable at the edge.
    #[inline(always)]
    pub fn right(self, tiles: u16) -> Self {
        let x = self.coarse_x() + tiles;
        Self((self.0 & !COARSE_X | x & COARSE_X) ^ (x << 5 & NAMETABLE_X))
    }

    /// Moves down by `lines`, at most to the top of the next tile. Row 29 leads to the next nametable; rows 30 and 31
    /// are the attributes, and lead back to the top of the same one.
    #[inline(always)]
    pub fn down(self, lines: u16) -> Self {
        if self.fine_y() + lines < 8 {
            return Self(self.0 + (lines << 12));
        }
        let top = self.0 & !FINE_Y;
        Self(match (top & COARSE_Y) >> 5 {
            29 => top & !COARSE_Y ^ NAMETABLE_Y,
            31 => top & !COARSE_Y,
            _ => top + (1 << 5),
        })
    }

    #[inline(always)]
    pub fn plus(self, increment: u16) -> Self {
        Self((self.0 + increment) & ALL)
    }

    #[inline(always)]
    fn with(self, bits: u16, from: u16) -> Self {
        Self(self.0 & !bits | from & bits)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Scroll {
    /// The current address.
    pub v: Address,
    /// The address being put together, and the top left corner of the picture.
    pub t: Address,
    pub fine_x: u8,
    /// The next write to `$2005` or `$2006` is the second of its pair.
    pub second_write: bool,
}

impl Scroll {
    #[inline]
    pub fn select_nametable(&mut self, control: u8) {
        self.t = self.t.with(NAMETABLE_Y | NAMETABLE_X, u16::from(control) << 10);
    }

    #[inline]
    pub fn write_scroll(&mut self, value: u8) {
        let bits = u16::from(value);
        if self.second_write {
            self.t = self.t.with(COARSE_Y, bits << 2).with(FINE_Y, bits << 12);
        } else {
            (self.t, self.fine_x) = (self.t.with(COARSE_X, bits >> 3), value & 7);
        }
        self.second_write ^= true;
    }

    /// Returns whether the address is complete, and due to be copied to `v`.
    #[inline]
    pub fn write_address(&mut self, value: u8) -> bool {
        self.t = match self.second_write {
            false => self.t.with(0x7F00, u16::from(value) << 8 & BUS),
            true => self.t.with(0x00FF, value.into()),
        };
        self.second_write ^= true;
        !self.second_write
    }

    #[inline(always)]
    pub fn return_to_left(&mut self) {
        self.v = self.v.with(HORIZONTAL, self.t.0);
    }

    #[inline(always)]
    pub fn return_to_top(&mut self) {
        self.v = self.v.with(!HORIZONTAL, self.t.0);
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.bounded("v", &mut self.v.0, ALL);
        s.bounded("t", &mut self.t.0, ALL);
        fields!(s, self, fine_x <= 7, second_write);
    }
}
