//! The voice that plays a player's own volumes and filter.
//!
//! It is not in the state, so it remembers its own recent frames instead. Run-ahead, netplay and rewind return to one
//! of those, and it continues exactly. After any other load it starts from the standard voice's memory.

use super::synth::{Memory, Synth};
use super::{Levels, SOUND_CHIPS, dac};

/// About 17 seconds.
const REMEMBERED_FRAMES: usize = 1024;

/// The analogue filters between the mixer and the socket.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Filter {
    /// High-pass at 90 Hz and 440 Hz, low-pass at 14 kHz.
    #[default]
    Nes,
    /// High-pass at 37 Hz.
    Famicom,
}

/// A player's sound options. Volumes are in percent, up to 200.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mix {
    pub pulses: [u8; 2],
    pub triangle: u8,
    pub noise: u8,
    pub dmc: u8,
    /// Indexed by [`SoundChip`](super::SoundChip).
    pub chips: [u8; SOUND_CHIPS],
    pub filter: Filter,
}

impl Default for Mix {
    fn default() -> Self {
        let full = dac::UNITY as u8;
        Self {
            pulses: [full; 2],
            triangle: full,
            noise: full,
            dmc: full,
            chips: [full; SOUND_CHIPS],
            filter: Filter::Nes,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Moment {
    name: Option<(u64, [i32; 3])>,
    levels: Levels,
    memory: Memory,
}

pub struct Custom {
    mix: Mix,
    levels: Levels,
    synth: Synth,
    moments: Box<[Moment]>,
    newest: usize,
}

impl Custom {
    pub fn new(mix: Mix, levels: Levels, standard: &Synth) -> Self {
        let mut synth = Synth::new(mix.filter);
        synth.restore(standard.memory());
        Self { mix, levels, synth, moments: vec![Moment::default(); REMEMBERED_FRAMES].into(), newest: 0 }
    }

    pub fn set_mix(&mut self, mix: Mix) {
        let memory = self.synth.memory();
        (self.mix, self.synth) = (mix, Synth::new(mix.filter));
        self.synth.restore(memory);
    }

    #[inline(never)]
    pub fn pulses(&mut self, position: u64, outputs: [u8; 2]) {
        self.synth.move_to(position, &mut self.levels.pulses, dac::scaled_pulses(outputs, self.mix.pulses));
    }

    #[inline(never)]
    pub fn others(&mut self, position: u64, outputs: [u8; 3]) {
        let level = dac::scaled_others(outputs, [self.mix.triangle, self.mix.noise, self.mix.dmc]);
        self.synth.move_to(position, &mut self.levels.others, level);
    }

    #[inline(never)]
    pub fn chip(&mut self, position: u64, chip: usize, level: i32) {
        let level = level * i32::from(self.mix.chips[chip]) / dac::UNITY as i32;
        self.synth.move_far_to(position, &mut self.levels.chips[chip], level);
    }

    pub fn render(&mut self, samples: &mut [[i16; 2]], gain_bits: u32, clock: u64, standard: &Synth) {
        self.synth.render(samples, gain_bits);
        self.newest = (self.newest + 1) % REMEMBERED_FRAMES;
        let name = Some((clock, standard.memory().signature()));
        self.moments[self.newest] = Moment { name, levels: self.levels, memory: self.synth.memory() };
    }

    pub fn resume(&mut self, clock: u64, levels: Levels, standard: &Synth) {
        let wanted = Moment { name: Some((clock, standard.memory().signature())), levels, memory: standard.memory() };
        let mut newest_first = (0..REMEMBERED_FRAMES).map(|age| self.newest.wrapping_sub(age) % REMEMBERED_FRAMES);
        let found = newest_first.find(|&index| self.moments[index].name == wanted.name);
        let moment = found.map_or(wanted, |index| self.moments[index]);
        self.newest = found.unwrap_or(self.newest);
        self.levels = moment.levels;
        self.synth.restore(moment.memory);
    }
}
