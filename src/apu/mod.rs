//! The 2A03's sound hardware: two pulse channels, a triangle, noise, the DMC and the frame counter.
//!
//! [`Apu::tick`] defines one cycle. Between the moments when the frame counter or a register write does something,
//! only the channels' timers run, and [`Apu::run`] goes straight from one change of output to the next.

mod dmc;
mod frame_counter;
mod noise;
mod pulse;
mod triangle;

use crate::audio::Mixer;
use crate::audio::units::LengthCounter;
use crate::region::Region;
use crate::shortcuts::Shortcut;
use crate::state::{Fields, fields};
use dmc::Dmc;
use frame_counter::{FrameClock, FrameCounter};
use noise::Noise;
use pulse::Pulse;
use triangle::Triangle;

pub const STATUS: u16 = 0x4015;
const FRAME_COUNTER: u16 = 0x4017;
/// Bit 5 of `$4015` is not driven.
pub const STATUS_OPEN_BITS: u8 = 0x20;

/// An APU cycle is two CPU cycles. DMA reads on the first, a *get*, and writes on the second, a *put*.
#[inline(always)]
pub fn is_get_cycle(cycle: u64) -> bool {
    cycle.is_multiple_of(2)
}

pub struct Apu {
    /// Run one cycle at a time.
    pub reference: bool,
    /// The next CPU cycle to run.
    clock: u64,
    /// The cycle that the mixer counts this frame's time from.
    origin: u64,
    /// A register was written, and the next cycle must be run in full.
    unsettled: bool,
    pulses: [Pulse; 2],
    triangle: Triangle,
    noise: Noise,
    pub dmc: Dmc,
    frame_counter: FrameCounter,
}

impl Apu {
    pub fn new(region: Region) -> Self {
        let mut apu = Self {
            reference: false,
            clock: 0,
            origin: 0,
            unsettled: false,
            pulses: [Pulse::first(), Pulse::second()],
            triangle: Triangle::default(),
            noise: Noise::new(),
            dmc: Dmc::new(),
            frame_counter: FrameCounter::default(),
        };
        apu.set_region(region);
        apu
    }

    /// Famiclones keep the NTSC tables.
    pub fn set_region(&mut self, region: Region) {
        let pal = region == Region::Pal;
        (self.noise.pal, self.dmc.pal) = (pal, pal);
        self.frame_counter.set_pal(pal);
    }

    /// The reset button silences every channel and restarts the frame counter in its last mode.
    pub fn reset(&mut self, cycle: u64) {
        self.write(STATUS, 0, cycle);
        self.triangle.reset();
        self.dmc.reset();
        self.frame_counter.reset(cycle);
    }

    /// Starts a frame at `cycle`. The APU stands still through any cycles before that, of which there must be an even
    /// number.
    pub fn begin_frame(&mut self, cycle: u64, mixer: &mut Mixer) {
        (self.clock, self.origin) = (cycle, cycle);
        self.emit(mixer);
    }

    /// Runs every cycle before `target`.
    #[inline]
    pub fn run(&mut self, target: u64, mixer: &mut Mixer) {
        if self.clock < target {
            self.catch_up(target, mixer);
        }
    }

    #[inline(never)]
    fn catch_up(&mut self, target: u64, mixer: &mut Mixer) {
        while self.clock < target {
            let busy = self.reference || self.unsettled || self.dmc.is_switching();
            match if busy { 0 } else { self.frame_counter.quiet_cycles().min((target - self.clock) as u32) } {
                0 => self.tick(mixer),
                cycles => self.run_timers(cycles, mixer),
            }
        }
    }

    fn tick(&mut self, mixer: &mut Mixer) {
        let get = is_get_cycle(self.clock);
        let frame_clock = self.frame_counter.tick(get);
        if frame_clock >= FrameClock::Quarter {
            self.pulses.iter_mut().for_each(|pulse| pulse.envelope.clock());
            self.noise.envelope.clock();
            self.triangle.clock_linear_counter();
        }
        if frame_clock == FrameClock::Half {
            self.lengths().into_iter().for_each(LengthCounter::clock);
            self.pulses.iter_mut().for_each(Pulse::clock_sweep);
        }
        if std::mem::take(&mut self.unsettled) {
            self.lengths().into_iter().for_each(LengthCounter::settle);
        }
        if get {
            self.dmc.follow_enable();
        }
        self.advance_tones(1);
        self.dmc.advance(1);
        self.emit(mixer);
        self.clock += 1;
    }

    #[inline(always)]
    fn advance_tones(&mut self, cycles: u32) {
        self.pulses.iter_mut().for_each(|pulse| pulse.advance(cycles));
        self.triangle.advance(cycles);
        self.noise.advance(cycles);
    }

    #[inline(always)]
    fn lengths(&mut self) -> [&mut LengthCounter; 4] {
        let [first, second] = &mut self.pulses;
        [&mut first.length, &mut second.length, &mut self.triangle.length, &mut self.noise.length]
    }

    #[inline]
    fn emit(&self, mixer: &mut Mixer) {
        let time = (self.clock - self.origin) as u32;
        mixer.pulses(time, [self.pulses[0].output(), self.pulses[1].output()]);
        mixer.others(time, [self.triangle.output(), self.noise.output(), self.dmc.output()]);
    }

    /// Cycles in which nothing but the timers runs.
    fn run_timers(&mut self, cycles: u32, mixer: &mut Mixer) {
        Shortcut::QuietApu.taken();
        // A timer with 1 remaining fires on the first cycle.
        let before_start = ((self.clock - self.origin) as u32).wrapping_sub(1);
        let time = |at: u32| before_start.wrapping_add(at);

        let [mut first, mut second] = [self.pulses[0].edges(), self.pulses[1].edges()];
        loop {
            let at = first.at.min(second.at);
            if at > cycles {
                break;
            }
            if first.at == at {
                first.pass()
            } else {
                second.pass()
            }
            mixer.pulses(time(at), [first.output, second.output]);
        }

        let (mut triangle, mut noise, mut dmc_done) = (self.triangle.edges(), self.noise.edges(), 0);
        loop {
            let dmc_at = self.dmc.cycles_to_output_change().saturating_add(dmc_done);
            let at = triangle.at.min(dmc_at);
            if noise.at <= at.min(cycles) {
                let loudest = [triangle.output(), noise.volume, self.dmc.output()];
                mixer.noise(loudest, noise.until(at.min(cycles)).map(|(at, on)| (time(at), on)));
            }
            if at > cycles {
                break;
            } else if at == triangle.at {
                triangle.pass();
            } else {
                self.dmc.advance(at - dmc_done);
                dmc_done = at;
            }
            mixer.others(time(at), [triangle.output(), noise.output(), self.dmc.output()]);
        }

        self.dmc.advance(cycles - dmc_done);
        self.advance_tones(cycles);
        self.frame_counter.advance(cycles);
        self.clock += u64::from(cycles);
    }

    /// Whether the APU is pulling /IRQ low.
    #[inline]
    pub fn irq(&self) -> bool {
        self.frame_counter.irq() || self.dmc.irq
    }

    /// The earliest cycle in which the APU may change /IRQ or ask for DMA.
    #[inline]
    pub fn next_event(&self) -> u64 {
        self.clock + u64::from(self.frame_counter.cycles_to_irq_change().min(self.dmc.cycles_to_dma()))
    }

    /// `$4015`, but for [`STATUS_OPEN_BITS`].
    pub fn read_status(&mut self) -> u8 {
        let tones = self.lengths().into_iter().rev().fold(0, |bits, length| bits << 1 | u8::from(length.is_running()));
        tones
            | u8::from(self.dmc.is_playing()) << 4
            | u8::from(self.frame_counter.read_flag()) << 6
            | u8::from(self.dmc.irq) << 7
    }

    /// A write to `$4000-$4017` in `cycle`, which has been run.
    pub fn write(&mut self, addr: u16, value: u8, cycle: u64) {
        self.unsettled = true;
        let register = addr % 4;
        match addr {
            0x4000..=0x4003 => self.pulses[0].write(register, value),
            0x4004..=0x4007 => self.pulses[1].write(register, value),
            0x4008..=0x400B => self.triangle.write(register, value),
            0x400C..=0x400F => self.noise.write(register, value),
            0x4010..=0x4013 => self.dmc.write(register, value),
            STATUS => {
                for (bit, length) in self.lengths().into_iter().enumerate() {
                    length.set_enabled(value >> bit & 1 != 0);
                }
                self.dmc.set_enabled(value & 0x10 != 0);
            }
            FRAME_COUNTER => self.frame_counter.write(value, cycle),
            _ => {}
        }
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.part("APU", 1, |s| {
            fields!(s, self, unsettled);
            self.frame_counter.state(s);
        });
        s.part("PUL1", 1, |s| self.pulses[0].state(s));
        s.part("PUL2", 1, |s| self.pulses[1].state(s));
        s.part("TRI", 1, |s| self.triangle.state(s));
        s.part("NOIS", 1, |s| self.noise.state(s));
        s.part("DMC", 1, |s| self.dmc.state(s));
    }
}
