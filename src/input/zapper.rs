//! The Zapper. Its photodiode charges a capacitor when the beam draws something bright where it points, and the charge
//! lasts for some twenty lines.

use super::shifter::Shifter;
use crate::cartridge::PpuModel;
use crate::ppu::{HEIGHT, Ppu, WIDTH};
use crate::state::{Fields, fields};
use crate::video::palette::brightness;

const DARK: u8 = 0x08;
const TRIGGER: u8 = 0x10;
/// The gun sees this many pixels to each side of its aim.
const RADIUS: usize = 2;
const LONGEST_GLOW: u8 = 22;
/// The frames that the gun takes to come back from [`Aim::ShotAway`].
const RETURN_FRAMES: u8 = 8;
/// On dot `n`, the pixels left of `n` less this have left the PPU.
const BEAM_LAG: usize = 3;

/// Where the player points a gun in this frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Aim {
    /// Where it was, plus the mouse's motion.
    #[default]
    Relative,
    /// At a pixel of the whole 256x240 picture.
    At(u8, u8),
    /// Away from the television.
    Away,
    /// Away for one shot, by a button. Games look for light after the trigger is let go, so this lasts a little longer.
    ShotAway,
}

/// For each colour index, the lines for which it keeps the sensor on. This follows the PPU's own output, whatever
/// palette the player looks at.
pub struct Glow([u8; 512]);

impl Glow {
    /// A real gun sees white for 26 lines, light grey for 24 and dark grey for 19. The height of its view adds four
    /// lines to these.
    pub fn new(model: PpuModel) -> Self {
        Self(std::array::from_fn(|colour| match brightness(model, colour) {
            0..80 => 0,
            80..125 => 15,
            125..160 => 18,
            160..220 => 20,
            220.. => LONGEST_GLOW,
        }))
    }
}

#[derive(Clone, Copy)]
pub struct Zapper {
    x: u8,
    y: u8,
    /// The frames, with this one, for which it points away from the television.
    away: u8,
    /// The lines below the last picture for which its light is still seen. A state has no pixels to tell this from.
    afterglow: u8,
    trigger: bool,
}

impl Default for Zapper {
    fn default() -> Self {
        Self { x: (WIDTH / 2) as u8, y: (HEIGHT / 2) as u8, away: 0, afterglow: 0, trigger: false }
    }
}

impl Zapper {
    pub fn hold(&mut self, aim: Aim, (right, down): (i16, i16), trigger: bool) {
        let (x, y) = match aim {
            Aim::At(x, y) => (x.into(), y.into()),
            _ => (i32::from(self.x) + i32::from(right), i32::from(self.y) + i32::from(down)),
        };
        (self.x, self.y) = (x.clamp(0, WIDTH as i32 - 1) as u8, y.clamp(0, HEIGHT as i32 - 1) as u8);
        self.away = match aim {
            Aim::ShotAway => RETURN_FRAMES,
            Aim::Away => 1,
            _ if trigger => 0,
            _ => self.away.saturating_sub(1),
        };
        self.trigger = trigger;
    }

    pub fn target(&self) -> Option<(usize, usize)> {
        (self.away == 0).then_some((self.x.into(), self.y.into()))
    }

    /// D3 and D4 on a home console.
    pub fn bits(&self, ppu: &Ppu, glow: &Glow) -> u8 {
        (if self.sees_light(ppu, glow) { 0 } else { DARK }) | if self.trigger { TRIGGER } else { 0 }
    }

    /// The Vs. System's gun reports like a pad: Up is always down, Left is the light and Right the trigger.
    pub fn vs_report(&self, ppu: &Ppu, glow: &Glow) -> Shifter {
        Shifter::of_byte(0x10 | u8::from(self.sees_light(ppu, glow)) << 6 | u8::from(self.trigger) << 7)
    }

    pub fn end_frame(&mut self, ppu: &Ppu, glow: &Glow) {
        self.afterglow = self.lit_until(ppu, glow, HEIGHT, 0).saturating_sub(HEIGHT) as u8;
    }

    fn sees_light(&self, ppu: &Ppu, glow: &Glow) -> bool {
        let beam = ppu.beam();
        let line = usize::from(beam.line);
        if line >= HEIGHT && !ppu.frame_ready() {
            return line < HEIGHT + usize::from(self.afterglow);
        }
        line < self.lit_until(ppu, glow, line, usize::from(beam.dot).saturating_sub(BEAM_LAG))
    }

    /// The first line on which the sensor is off again, given the pixels before `drawn` of `line` and all above them.
    fn lit_until(&self, ppu: &Ppu, glow: &Glow, line: usize, drawn: usize) -> usize {
        let Some((x, y)) = self.target() else { return 0 };
        let top = y.saturating_sub(RADIUS).max(line.saturating_sub(LONGEST_GLOW.into()));
        let rows = top..=(y + RADIUS).min(line).min(HEIGHT - 1);
        let row_lit_until = |row: usize| {
            let end = (x + RADIUS + 1).min(WIDTH).min(if row == line { drawn } else { WIDTH });
            let pixels = ppu.screen.pixels().0[row].get(x.saturating_sub(RADIUS)..end)?;
            let lines = pixels.iter().map(|&colour| glow.0[colour as usize % glow.0.len()]).max()?;
            (lines != 0).then_some(row + usize::from(lines))
        };
        rows.filter_map(row_lit_until).max().unwrap_or(0)
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, x, y <= HEIGHT as u8 - 1, away <= RETURN_FRAMES, afterglow <= LONGEST_GLOW);
    }
}
