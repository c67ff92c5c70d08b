//! Where the picture goes. Lines are composed as palette indices, then painted in the colours of the moment.
//!
//! Nothing here affects the emulated machine.

use super::background::Sliver;
use super::registers::Mask;
use super::sprites::Strip;
use crate::region::Region;
use crate::video::paint::Paints;

pub const WIDTH: usize = 256;
pub const HEIGHT: usize = 240;

/// A pixel for each of the 64 colours under each of the 8 emphasis settings: red adds 64, green 128 and blue 256.
pub type Colours = [u32; 512];

/// Aligned so that no vector store straddles a cache line.
#[repr(align(64))]
pub struct Pixels(pub [[u32; WIDTH]; HEIGHT]);

/// Marks a pixel that a sprite has covered. The palette index is below it.
pub const CLAIMED: u8 = 0x20;
/// Room on the left for fine scrolling.
const MARGIN: usize = 32;

/// A line of palette indices, with margins for slivers that hang over its ends.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Row([u8; MARGIN + WIDTH + MARGIN]);

impl Row {
    #[inline(always)]
    pub fn sliver(&self, x: u8) -> Sliver {
        Sliver::from_le_bytes(std::array::from_fn(|i| self.0[MARGIN + usize::from(x) + i]))
    }

    #[inline(always)]
    pub fn set_sliver(&mut self, x: u8, pixels: Sliver) {
        self.0[MARGIN + usize::from(x)..][..8].copy_from_slice(&pixels.to_le_bytes());
    }

    /// Sets tile 0 to 32 of a line that is scrolled by `fine_x`.
    #[inline(always)]
    pub fn set_tile(&mut self, tile: usize, fine_x: u8, pixels: Sliver) {
        self.0[MARGIN + 8 * tile - usize::from(fine_x & 7)..][..8].copy_from_slice(&pixels.to_le_bytes());
    }

    /// Sets `count` pixels from `x` on, and perhaps some after them, which are yet to be composed.
    #[inline(always)]
    pub fn fill_from(&mut self, x: usize, count: usize, index: u8) {
        for start in (x..x + count).step_by(MARGIN) {
            self.0[MARGIN + start % WIDTH..][..MARGIN].fill(index);
        }
    }

    #[inline(always)]
    pub fn visible(&mut self) -> &mut [u8; WIDTH] {
        self.0[MARGIN..].first_chunk_mut().expect("the margins are outside")
    }
}

pub struct Screen {
    /// Whether to paint at all.
    pub shown: bool,
    /// Whether to hide, as the console does, the sprites of a line beyond the first eight.
    pub sprite_limit: bool,
    /// The line in progress is the first. Whole tile rows use all eight.
    pub(super) rows: [Row; 8],
    /// The sprites beyond the limit, for the line in progress.
    pub(super) extra_sprites: Vec<Strip>,
    /// How much of the line in progress is painted.
    painted: usize,
    pixels: Box<Pixels>,
    colours: Colours,
    red_and_green_swapped: bool,
    paints: Paints,
    paints_stale: bool,
    /// Where in the four nametables each line starts, as the scroll registers' address and fine X.
    pub(super) origins: [Option<(u16, u8)>; HEIGHT],
}

impl Screen {
    pub(super) fn new(region: Region) -> Self {
        Self {
            shown: true,
            sprite_limit: true,
            rows: [Row([0; MARGIN + WIDTH + MARGIN]); 8],
            extra_sprites: Vec::with_capacity(64),
            painted: 0,
            pixels: Box::new(Pixels([[0; WIDTH]; HEIGHT])),
            colours: std::array::from_fn(|colour| colour as u32),
            red_and_green_swapped: region != Region::Ntsc,
            paints: Paints::new(),
            paints_stale: true,
            origins: [None; HEIGHT],
        }
    }

    /// The picture so far. Until [`set_colours`](Self::set_colours), a pixel is its index in [`Colours`].
    pub fn pixels(&self) -> &Pixels {
        &self.pixels
    }

    /// The top byte of each colour must be zero.
    pub fn set_colours(&mut self, colours: &Colours) {
        self.colours = *colours;
        self.forget_palette();
    }

    /// The position of a line's first pixel in the 512x480 picture of the four nametables; `None` if the line began
    /// with rendering off. Y passes 239 within a nametable when a game scrolls into the attributes. Recorded only
    /// while the screen is shown.
    pub fn scroll_of_line(&self, line: usize) -> Option<(u16, u16)> {
        self.origins[line].map(|(v, fine_x)| {
            let x = (v >> 10 & 1) * 256 + (v & 31) * 8 + u16::from(fine_x);
            (x, (v >> 11 & 1) * 240 + (v >> 5 & 31) * 8 + (v >> 12))
        })
    }

    pub(super) fn set_region(&mut self, region: Region) {
        self.red_and_green_swapped = region != Region::Ntsc;
        self.forget_palette();
    }

    /// Palette RAM, greyscale or emphasis is changing.
    #[inline(always)]
    pub(super) fn forget_palette(&mut self) {
        self.paints_stale = true;
    }

    /// Paints the line in progress up to `x`.
    #[inline]
    pub(super) fn paint_to(&mut self, line: u16, x: usize, palette: &[u8; 32], mask: Mask) {
        if self.shown && x > self.painted {
            self.mix_paints(palette, mask);
            let span = self.painted..x;
            self.paints.paint(&self.rows[0].visible()[span.clone()], &mut self.pixels.0[usize::from(line)][span]);
            self.painted = x;
        }
    }

    #[inline]
    pub(super) fn finish_line(&mut self, line: u16, palette: &[u8; 32], mask: Mask) {
        self.paint_to(line, WIDTH, palette, mask);
        self.painted = 0;
    }

    /// The line in progress has been painted by [`paint_rows`](Self::paint_rows).
    #[inline]
    pub(super) fn skip_line(&mut self) {
        self.painted = WIDTH;
    }

    /// Paints `count` whole rows as the lines from `line` on.
    #[inline]
    pub(super) fn paint_rows(&mut self, line: u16, count: usize, palette: &[u8; 32], mask: Mask) {
        self.mix_paints(palette, mask);
        for (row, pixels) in self.rows[..count].iter_mut().zip(&mut self.pixels.0[usize::from(line)..]) {
            self.paints.paint(row.visible(), pixels);
        }
    }

    #[inline]
    fn mix_paints(&mut self, palette: &[u8; 32], mask: Mask) {
        if std::mem::take(&mut self.paints_stale) {
            let colours = &self.colours[mask.emphasis(self.red_and_green_swapped) * 64..][..64];
            // Colour 0 of every palette is transparent. The sprite palettes' slots for it are free, so they stand for
            // the entries that show only while the address points at them; see `blank_index`.
            self.paints.set(std::array::from_fn(|index| {
                let entry = if index % 4 != 0 { index } else { index.saturating_sub(16) };
                colours[usize::from(palette[entry] & mask.colour_bits())]
            }));
        }
    }
}

/// The index that shows palette entry `entry` while rendering is off.
#[inline(always)]
pub fn blank_index(entry: usize) -> u8 {
    (if entry.is_multiple_of(4) { entry + 16 } else { entry }) as u8
}
