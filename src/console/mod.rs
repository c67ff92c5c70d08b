//! The console: the chips on their buses, run a frame at a time.
//!
//! The CPU leads, and the other chips catch up when it touches them or when the *deadline* comes: the earliest cycle
//! in which any of them could interrupt it. `bus.rs` is the exact bus, and `sprint.rs` runs the CPU while the deadline
//! is far off. In reference mode every cycle is a deadline.

mod bus;
mod dma;
mod io;
mod saves;
mod schedule;
mod sprint;
#[cfg(test)]
pub mod tests;

use crate::audio::Mix;
use crate::cartridge::{Cartridge, Chip};
use crate::cheats::Patch;
use crate::cpu::{Cpu, Next};
use crate::input::Ports;
use crate::ppu::{Ppu, Screen};
use crate::region::{DOTS_PER_LINE, Region};
use bus::SystemBus;

pub const MAX_EXTRA_LINES: u16 = 1000;

/// The options that change what the machine does. They travel in its state, so a load replaces them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Timing {
    pub region: Region,
    /// Overclocking: lines added before the NMI, up to [`MAX_EXTRA_LINES`]. The APU and the cartridge's clock stand
    /// still meanwhile, so sound keeps its pitch.
    pub extra_lines: u16,
}

/// What system RAM holds at power-on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PowerOnRam {
    #[default]
    Zeros,
    Ones,
    /// Four bytes of `$00`, then four of `$FF`, as many consoles show.
    Stripes,
    /// Noise that depends only on the seed.
    Random(u64),
}

pub struct Console {
    cpu: Cpu,
    bus: SystemBus,
    timing: Timing,
    /// Holds the chips' registers while a load is checked.
    undo: Vec<u8>,
    state_size: usize,
}

impl Console {
    pub fn new(cartridge: Cartridge, timing: Timing, ram: PowerOnRam) -> Box<Self> {
        for (index, cell) in cartridge.memory.chip(Chip::SystemRam).iter().enumerate() {
            cell.set(ram.byte(index));
        }
        let bus = SystemBus::new(cartridge, timing.region);
        let mut console = Box::new(Self { cpu: Cpu::default(), bus, timing, undo: Vec::new(), state_size: 0 });
        console.set_timing(timing);
        console.prepare_for_states();
        console
    }

    /// Runs from just below one picture to just below the next, so that what the NMI handler does with the input is
    /// in this frame's picture. With `shown` false the picture is not drawn, and nothing else differs.
    pub fn run_frame(&mut self, shown: bool) {
        self.bus.begin_frame(shown, self.pause());
        while !self.bus.ppu.frame_ready() {
            if self.cpu.next == Next::Instruction {
                self.bus.sprint(&mut self.cpu.registers);
            }
            self.cpu.step(&mut self.bus);
        }
        self.bus.end_frame();
    }

    /// The CPU cycles of this frame's extra lines, made even to keep the APU's phase.
    fn pause(&self) -> u64 {
        self.timing.region.cycle_of_dot(u64::from(self.timing.extra_lines) * u64::from(DOTS_PER_LINE)) & !1
    }

    /// The reset button.
    pub fn reset(&mut self) {
        self.cpu.next = Next::Reset;
        self.bus.reset();
    }

    /// Before each frame of a music file: `pad` chooses the track.
    pub fn steer_player(&mut self, pad: u8) {
        if self.bus.cartridge.steer_player(pad, self.timing.region) {
            self.reset();
        }
    }

    pub fn timing(&self) -> Timing {
        self.timing
    }

    pub fn set_timing(&mut self, timing: Timing) {
        self.timing = Timing { extra_lines: timing.extra_lines.min(MAX_EXTRA_LINES), ..timing };
        self.bus.set_timing(self.timing);
    }

    /// Turns every shortcut off. Only the speed changes.
    pub fn set_reference_mode(&mut self, on: bool) {
        (self.bus.reference, self.bus.ppu.reference, self.bus.apu.reference) = (on, on, on);
    }

    /// Replaces the cheats.
    pub fn set_patches(&mut self, patches: &[Patch]) {
        self.bus.cheats.set(patches, &mut self.bus.cartridge.memory);
    }

    pub fn set_mix(&mut self, mix: Mix) {
        self.bus.mixer.set_mix(mix);
    }

    /// The last frame's sound.
    pub fn samples(&self) -> &[[i16; 2]] {
        self.bus.mixer.samples()
    }

    pub fn ppu(&self) -> &Ppu {
        &self.bus.ppu
    }

    pub fn screen_mut(&mut self) -> &mut Screen {
        &mut self.bus.ppu.screen
    }

    pub fn cartridge(&self) -> &Cartridge {
        &self.bus.cartridge
    }

    pub fn cartridge_mut(&mut self) -> &mut Cartridge {
        &mut self.bus.cartridge
    }

    pub fn ports(&self) -> &Ports {
        &self.bus.ports
    }

    pub fn ports_mut(&mut self) -> &mut Ports {
        &mut self.bus.ports
    }
}

impl PowerOnRam {
    fn byte(self, index: usize) -> u8 {
        match self {
            Self::Zeros => 0x00,
            Self::Ones => 0xFF,
            Self::Stripes => [0x00, 0xFF][index / 4 % 2],
            Self::Random(seed) => {
                let mix = |x: u64| (x ^ x >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
                (mix(mix(mix(seed).wrapping_add(index as u64))) >> 56) as u8
            }
        }
    }
}
