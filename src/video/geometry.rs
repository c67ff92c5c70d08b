//! The part of the picture that is shown, and its shape.

use crate::ppu::{HEIGHT, WIDTH};
use crate::region::Region;

/// The pixels hidden at each edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Crop {
    pub top: usize,
    pub bottom: usize,
    pub left: usize,
    pub right: usize,
}

impl Crop {
    /// An NTSC television hides about eight lines at each end, and a PAL one shows all 240.
    pub fn usual(region: Region) -> Self {
        let lines = if region == Region::Ntsc { 8 } else { 0 };
        Self { top: lines, bottom: lines, left: 0, right: 0 }
    }

    pub fn width(self) -> usize {
        WIDTH - self.left - self.right
    }

    pub fn height(self) -> usize {
        HEIGHT - self.top - self.bottom
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Aspect {
    /// The pixels of this region's television.
    #[default]
    Television,
    /// NTSC's 8:7 pixels.
    Ntsc,
    /// PAL's pixels, about 1.386:1.
    Pal,
    /// Whatever is shown fills a 4:3 screen.
    FourByThree,
    Square,
}

impl Aspect {
    /// The width of the cropped picture over its height.
    pub fn ratio(self, region: Region, crop: Crop) -> f32 {
        let pixel = match (self, region) {
            (Self::FourByThree, _) => return 4.0 / 3.0,
            (Self::Square, _) => 1.0,
            (Self::Ntsc, _) | (Self::Television, Region::Ntsc) => 8.0 / 7.0,
            // The rate of square pixels over the PPU's.
            (Self::Pal | Self::Television, _) => 7_375_000.0 / 5_320_342.5,
        };
        (pixel * crop.width() as f64 / crop.height() as f64) as f32
    }
}
