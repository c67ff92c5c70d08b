//! From the console's screen to the frontend's: crop, aspect, colours and pixel format.

use std::f32::consts::TAU;

use libretro_rs::sys::*;

use super::frontend::Frontend;
use super::options::picture::Settings;
use crate::console::Console;
use crate::ppu::{Colours, HEIGHT, WIDTH};
use crate::region::Region;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Xrgb8888 = retro_pixel_format_RETRO_PIXEL_FORMAT_XRGB8888 as isize,
    Rgb565 = retro_pixel_format_RETRO_PIXEL_FORMAT_RGB565 as isize,
    /// What every frontend accepts without being asked.
    Rgb1555 = retro_pixel_format_RETRO_PIXEL_FORMAT_0RGB1555 as isize,
}

impl Format {
    fn encode(self, rgb: [u8; 3]) -> u32 {
        let [red, green, blue] = rgb.map(u32::from);
        match self {
            Self::Xrgb8888 => red << 16 | green << 8 | blue,
            Self::Rgb565 => red >> 3 << 11 | green >> 2 << 5 | blue >> 3,
            Self::Rgb1555 => red >> 3 << 10 | green >> 3 << 5 | blue >> 3,
        }
    }
}

/// The lines hidden at the top, and again at the bottom.
fn overscan(_settings: &Settings, region: Region) -> usize {
    if region == Region::Ntsc { 8 } else { 0 }
}

pub fn geometry(settings: &Settings, region: Region) -> retro_game_geometry {
    let height = HEIGHT - 2 * overscan(settings, region);
    let pixel_aspect = if region == Region::Ntsc { 8.0 / 7.0 } else { 2_950_000.0 / 2_128_137.0 };
    retro_game_geometry {
        base_width: WIDTH as u32,
        base_height: height as u32,
        max_width: WIDTH as u32,
        max_height: HEIGHT as u32,
        aspect_ratio: pixel_aspect * WIDTH as f32 / height as f32,
    }
}

pub struct Video {
    format: Format,
    can_repeat: bool,
    /// The picture in a 16-bit format; otherwise empty.
    narrow: Vec<u16>,
}

impl Video {
    pub fn new(frontend: &Frontend) -> Self {
        // SAFETY: the command takes the format's number.
        let accepted = |&format: &Format| unsafe { frontend.tell(RETRO_ENVIRONMENT_SET_PIXEL_FORMAT, format as u32) };
        let format = [Format::Xrgb8888, Format::Rgb565].into_iter().find(accepted).unwrap_or(Format::Rgb1555);
        let narrow = vec![0; if format == Format::Xrgb8888 { 0 } else { WIDTH * HEIGHT }];
        Self { format, can_repeat: frontend.can_repeat(), narrow }
    }

    /// Called at load, and whenever any option or the region changes. It may allocate.
    pub fn configure(&mut self, _frontend: &Frontend, settings: &Settings, console: &mut Console) {
        let colours: Colours = std::array::from_fn(|colour| self.format.encode(decode_composite(colour)));
        console.screen_mut().set_colours(&colours);
        console.screen_mut().sprite_limit = settings.sprite_limit;
    }

    /// Once a frame. With `shown` false, nothing was drawn and the frontend will not look.
    pub fn present(&mut self, frontend: &Frontend, settings: &Settings, console: &mut Console, shown: bool) {
        let top = overscan(settings, console.timing().region);
        let height = HEIGHT - 2 * top;
        let pixels = console.ppu().screen.pixels().0[top..].as_flattened();
        if !shown && self.can_repeat {
            frontend.repeat_picture(WIDTH, height);
        } else if self.format == Format::Xrgb8888 {
            frontend.draw(pixels, WIDTH, height, WIDTH);
        } else {
            self.narrow.iter_mut().zip(pixels).for_each(|(narrow, &wide)| *narrow = wide as u16);
            frontend.draw(&self.narrow, WIDTH, height, WIDTH);
        }
    }
}

/// What a television makes of the square wave, twelve phases long, that the PPU emits for an index of [`Colours`].
fn decode_composite(colour: usize) -> [u8; 3] {
    const LOW_VOLTS: [f32; 4] = [0.228, 0.312, 0.552, 0.880];
    const HIGH_VOLTS: [f32; 4] = [0.616, 0.840, 1.100, 1.100];
    const EMPHASIS_GAIN: f32 = 0.816;
    let (black, white) = (LOW_VOLTS[1], HIGH_VOLTS[3]);
    let (hue, level, emphasis) = (colour & 15, colour >> 4 & 3, colour >> 6);
    let (mut y, mut u, mut v) = (0.0, 0.0, 0.0);
    for phase in 0..12 {
        let high = |hue: usize| (hue + phase) % 12 < 6;
        let dimmed = hue < 14 && (0..3).any(|bit| emphasis >> bit & 1 != 0 && high(4 * bit));
        let volts = match hue {
            0 => HIGH_VOLTS[level],
            1..=12 if high(hue) => HIGH_VOLTS[level],
            1..=13 => LOW_VOLTS[level],
            _ => black,
        };
        let signal = (volts * if dimmed { EMPHASIS_GAIN } else { 1.0 } - black) / (white - black) / 12.0;
        // Hue 8 is the colour burst, which lies along -U.
        let (sin, cos) = (TAU * (0.5 - phase as f32) / 12.0).sin_cos();
        (y, u, v) = (y + signal, u + 2.0 * signal * cos, v + 2.0 * signal * sin);
    }
    [y + 1.140 * v, y - 0.395 * u - 0.581 * v, y + 2.032 * u].map(|channel| (channel * 255.0).round() as u8)
}
