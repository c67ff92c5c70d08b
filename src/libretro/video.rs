//! From the console's screen to the frontend's: geometry, the palette file and the pixel format.

use std::ffi::c_uint;
use std::fs;

use libretro_rs::sys::*;

use super::frontend::{Frontend, Level};
use super::options::picture::{PaletteChoice, Settings};
use crate::cartridge::PpuModel;
use crate::console::Console;
use crate::ppu::Colours;
use crate::video::palette::{self, Palette, WrongSize};
use crate::video::{Crop, Display, Look, MAX_HEIGHT, MAX_WIDTH, Picture, Shape};

const PALETTE_FILE: &str = "ciram.pal";

const GET_SAVESTATE_CONTEXT: c_uint = 72 | RETRO_ENVIRONMENT_EXPERIMENTAL;
const NETPLAY_CONTEXT: c_uint = 3;
/// Netplay saves a state on every frame. This long after the last, the session is over.
const NETPLAY_FRAMES: u16 = 300;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Xrgb8888 = retro_pixel_format_RETRO_PIXEL_FORMAT_XRGB8888 as isize,
    Rgb565 = retro_pixel_format_RETRO_PIXEL_FORMAT_RGB565 as isize,
    /// What every frontend accepts without being asked.
    Rgb1555 = retro_pixel_format_RETRO_PIXEL_FORMAT_0RGB1555 as isize,
}

pub fn geometry(look: Look) -> retro_game_geometry {
    let Shape { width, height, aspect_ratio } = look.shape();
    let [base_width, base_height, max_width, max_height] = [width, height, MAX_WIDTH, MAX_HEIGHT].map(|n| n as u32);
    retro_game_geometry { base_width, base_height, max_width, max_height, aspect_ratio }
}

pub struct Video {
    format: Format,
    can_repeat: bool,
    display: Display,
    /// The picture in a 16-bit format; otherwise empty.
    narrow: Vec<u16>,
    /// Counts down from the last state that netplay asked for.
    netplay: u16,
    /// Netplay sends a gun's place on the screen, and not the options. So while it does, every peer has the usual crop.
    shared_crop: bool,
    /// What the player was last told of the palette file.
    complaint: Option<String>,
}

impl Video {
    pub fn new(frontend: &Frontend) -> Self {
        // SAFETY: the command takes the format's number.
        let accepted = |&format: &Format| unsafe { frontend.tell(RETRO_ENVIRONMENT_SET_PIXEL_FORMAT, format as u32) };
        let format = [Format::Xrgb8888, Format::Rgb565].into_iter().find(accepted).unwrap_or(Format::Rgb1555);
        Self {
            format,
            can_repeat: frontend.can_repeat(),
            display: Display::new(),
            narrow: vec![0; if format == Format::Xrgb8888 { 0 } else { MAX_WIDTH * MAX_HEIGHT }],
            netplay: 0,
            shared_crop: false,
            complaint: None,
        }
    }

    fn look(&self, settings: &Settings, console: &Console) -> Look {
        let look = settings.look(console.timing().region);
        if self.shared_crop { Look { crop: Crop::usual(look.region), ..look } } else { look }
    }

    pub fn geometry(&self, settings: &Settings, console: &Console) -> retro_game_geometry {
        geometry(self.look(settings, console))
    }

    /// A state is being saved or loaded, which is when a frontend says whether that is for netplay.
    pub fn notice_netplay(&mut self, frontend: &Frontend) {
        // SAFETY: the command fills in an int.
        if unsafe { frontend.ask::<c_uint>(GET_SAVESTATE_CONTEXT, 0) } == Some(NETPLAY_CONTEXT) {
            self.netplay = NETPLAY_FRAMES;
        }
    }

    /// Once a frame. Returns whether the geometry may have changed.
    pub fn follow_netplay(&mut self, console: &Console) -> bool {
        self.netplay = self.netplay.saturating_sub(1);
        let shared = self.netplay != 0 && console.ports().watches_screen();
        std::mem::replace(&mut self.shared_crop, shared) != shared
    }

    /// Called at load, and whenever any option or the region changes. It may allocate.
    pub fn configure(&mut self, frontend: &Frontend, settings: &Settings, console: &Console) {
        let model = console.cartridge().header().ppu;
        let own = Palette::of(model, console.timing().region);
        let colours = match (settings.palette, model) {
            (PaletteChoice::Fixed(chosen @ Palette::Scrambled(_)), _) => Ok(chosen.colours()),
            // A game for a scrambled palette is wrong in any other.
            (PaletteChoice::Automatic, _) | (_, PpuModel::Rgb2C04(_)) => Ok(own.colours()),
            (PaletteChoice::Fixed(chosen), _) => Ok(chosen.colours()),
            (PaletteChoice::File, _) => read_palette(frontend),
        };
        let complaint = colours.as_ref().err().cloned();
        if let Some(cause) = complaint.as_ref().filter(|_| complaint != self.complaint) {
            frontend.show(Level::Warning, &format!("Cannot use the palette {cause}. The console's own is shown."));
        }
        self.complaint = complaint;
        self.display.set_colours(&colours.unwrap_or_else(|_| own.colours()));
    }

    /// Before each frame. Returns the part of the picture that will be shown.
    pub fn begin_frame(&mut self, settings: &Settings, console: &mut Console) -> Crop {
        let (look, gun) = (self.look(settings, console), console.ports().watches_screen());
        self.display.begin_frame(look, console.screen_mut(), gun);
        look.crop
    }

    /// After each frame. With `shown` false, nothing was drawn and the frontend will not look.
    pub fn present(&mut self, frontend: &Frontend, console: &Console, shown: bool) {
        if !shown && self.can_repeat {
            let Shape { width, height, .. } = self.display.shape();
            return frontend.repeat_picture(width, height);
        }
        let Picture { pixels, pitch, width, height } =
            self.display.finish(console.ppu(), console.cartridge(), console.ports().targets());
        let green_bits = match self.format {
            Format::Xrgb8888 => return frontend.draw(pixels, width, height, pitch),
            Format::Rgb565 => 6,
            Format::Rgb1555 => 5,
        };
        for (narrow, wide) in self.narrow.chunks_exact_mut(width).zip(pixels.chunks(pitch)).take(height) {
            for (narrow, &wide) in narrow.iter_mut().zip(wide) {
                let (red, green, blue) = (wide >> 19, (wide & 0xFF00) >> (16 - green_bits), (wide & 0xFF) >> 3);
                *narrow = ((red << green_bits | green) << 5 | blue) as u16;
            }
        }
        frontend.draw(&self.narrow, width, height, width);
    }
}

/// The error names the file and the cause.
fn read_palette(frontend: &Frontend) -> Result<Colours, String> {
    let folder = frontend.system_folder().ok_or(format!("{PALETTE_FILE}: the frontend has no system folder"))?;
    let path = folder.join(PALETTE_FILE);
    let colours = match fs::metadata(&path) {
        Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => Err("there is no such file".into()),
        Ok(found) if !found.is_file() => Err("it is not a file".into()),
        Ok(found) if found.len() > palette::MAX_FILE_SIZE as u64 => Err(WrongSize(found.len()).to_string()),
        _ => match fs::read(&path) {
            Ok(file) => palette::parse(&file).map_err(|cause| cause.to_string()),
            Err(cause) => Err(cause.to_string()),
        },
    };
    colours.map_err(|cause: String| format!("{}: {cause}", path.display()))
}
