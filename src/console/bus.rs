//! The exact bus. Within a CPU cycle the APU and the board tick, then DMA may halt the CPU, then the access is made,
//! then the PPU finishes its dots, and last the interrupt lines are sampled.

use std::convert::Infallible;

use super::Timing;
use super::io::PortLatches;
use super::schedule::Schedule;
use super::sprint::QuietStatus;
use crate::apu::Apu;
use crate::audio::Mixer;
use crate::cartridge::Cartridge;
use crate::cheats::Cheats;
use crate::cpu::{Bus, Interrupts};
use crate::input::Ports;
use crate::ppu::Ppu;
use crate::region::Region;

pub struct SystemBus {
    pub region: Region,
    pub reference: bool,
    /// The cycle in progress, counted from power-on.
    pub now: u64,
    pub schedule: Schedule,

    pub interrupts: Interrupts,
    /// /NMI at the last sample, for finding its edge.
    pub nmi_line: bool,
    polled: Interrupts,
    /// The data pins keep their last value, which is what an unanswered read gets.
    pub external_data: u8,
    /// So does the bus inside the 2A03, which `$4015` drives and DMA does not.
    pub internal_data: u8,
    /// The page that OAM DMA is about to copy.
    pub oam_dma_page: Option<u8>,
    /// The cycle after the latest write.
    pub after_write: u64,
    halted: bool,
    pub quiet_status: QuietStatus,
    pub port_latches: PortLatches,

    pub cartridge: Cartridge,
    pub ppu: Ppu,
    pub apu: Apu,
    pub mixer: Mixer,
    pub ports: Ports,
    pub cheats: Cheats,
}

impl SystemBus {
    pub fn new(cartridge: Cartridge, region: Region) -> Self {
        Self {
            region,
            reference: false,
            now: 0,
            schedule: Schedule::default(),
            interrupts: Interrupts::default(),
            nmi_line: false,
            polled: Interrupts::default(),
            external_data: 0,
            internal_data: 0,
            oam_dma_page: None,
            after_write: 0,
            halted: false,
            quiet_status: QuietStatus::default(),
            port_latches: PortLatches::default(),
            ppu: Ppu::new(region, cartridge.header().ppu),
            apu: Apu::new(region),
            mixer: Mixer::new(region).with_headroom(cartridge.is_loud()),
            ports: Ports::new(cartridge.header()),
            cheats: Cheats::default(),
            cartridge,
        }
    }

    pub fn set_timing(&mut self, Timing { region, extra_lines }: Timing) {
        let (old_clock, clock) = (self.ppu.clock(), region.dots_before(self.now));
        self.region = region;
        self.ppu.set_timing(region, extra_lines, clock);
        self.cartridge.shift_dots(clock.wrapping_sub(old_clock));
        self.apu.set_region(region);
        self.mixer.set_region(region);
    }

    pub fn reset(&mut self) {
        self.oam_dma_page = None;
        self.ppu.reset();
        self.apu.reset(self.now);
        self.cartridge.reset();
    }

    /// The APU and the board stand still for the first `pause` cycles.
    pub fn begin_frame(&mut self, shown: bool, pause: u64) {
        // The frame that starts at power-on starts below the extra lines.
        let origin = self.now + if self.now == 0 { 0 } else { pause };
        self.schedule = Schedule::starting_at(origin);
        self.quiet_status = QuietStatus::default();
        // No instruction starts with a write, so this may be forgotten.
        self.after_write = 0;
        self.ppu.screen.shown = shown || self.ports.watches_screen();
        self.mixer.begin_frame();
        self.apu.begin_frame(origin, &mut self.mixer);
        self.cheats.poke(&self.cartridge.memory);
    }

    pub fn end_frame(&mut self) {
        self.run_ppu(self.region.dots_before(self.now));
        self.apu.run(self.now, &mut self.mixer);
        self.run_board(self.now);
        self.mixer.end_frame(self.now.saturating_sub(self.schedule.origin) as u32, self.now);
        self.ports.end_frame(&self.ppu);
        self.ppu.end_frame();
        self.cheats.poke(&self.cartridge.memory);
    }

    /// A read cycle with everything in it.
    #[inline(never)]
    fn attended_read(&mut self, addr: u16) -> u8 {
        self.begin_cycle();
        self.halted = self.dma_is_wanted();
        if self.halted {
            self.run_dma(addr);
        }
        self.polled = self.interrupts;
        let value = self.cpu_read(addr);
        self.end_cycle();
        value
    }

    #[inline(never)]
    pub fn attended_write(&mut self, addr: u16, value: u8) {
        self.begin_cycle();
        self.polled = self.interrupts;
        self.write_anywhere(addr, value);
        self.end_cycle();
        self.after_write = self.now;
    }

    /// A cycle in which nothing happened but an access to plain memory.
    #[inline(always)]
    fn plain_cycle(&mut self, data: u8) {
        (self.external_data, self.internal_data, self.polled) = (data, data, self.interrupts);
        self.now += 1;
    }

    #[inline]
    fn read_cycle(&mut self, addr: u16) -> u8 {
        match self.cartridge.memory.plain().read(addr) {
            Some(value) if self.now < self.schedule.deadline => {
                self.halted = false;
                self.plain_cycle(value);
                value
            }
            _ => self.attended_read(addr),
        }
    }

    #[inline]
    fn write_cycle(&mut self, addr: u16, value: u8) {
        if self.now < self.schedule.deadline && self.cartridge.memory.plain().write(addr, value).is_some() {
            self.plain_cycle(value);
            self.after_write = self.now;
        } else {
            self.attended_write(addr, value);
        }
    }
}

impl Bus for SystemBus {
    type Refusal = Infallible;

    #[inline(always)]
    fn code(&mut self, pc: u16, index: u16) -> Result<u8, Infallible> {
        self.read(pc.wrapping_add(index))
    }

    #[inline(always)]
    fn read(&mut self, addr: u16) -> Result<u8, Infallible> {
        Ok(self.read_cycle(addr))
    }

    #[inline(always)]
    fn write(&mut self, addr: u16, value: u8) -> Result<(), Infallible> {
        self.write_cycle(addr, value);
        Ok(())
    }

    #[inline(always)]
    fn read_ram(&mut self, addr: u16) -> u8 {
        self.read_cycle(addr)
    }

    #[inline(always)]
    fn write_ram(&mut self, addr: u16, value: u8) {
        self.write_cycle(addr, value);
    }

    #[inline(always)]
    fn polled(&self) -> Interrupts {
        self.polled
    }

    fn take_nmi(&mut self) -> bool {
        let nmi = std::mem::take(&mut self.interrupts.nmi);
        if nmi && self.cartridge.wiring().console_registers {
            self.access_board(crate::cpu::NMI_VECTOR, true, |cartridge| cartridge.nmi_vector_read());
        }
        nmi
    }

    #[inline(always)]
    fn was_halted(&self) -> bool {
        self.halted
    }
}
