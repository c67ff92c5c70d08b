//! Address decoding: what an access reaches when it is not plain memory.

use super::bus::SystemBus;
use super::sprint::QuietStatus;
use crate::apu::{self, is_get_cycle};
use crate::cartridge::{Cartridge, Write};
use crate::input::{PORT_OPEN_BITS, Port};
use crate::ppu;
use crate::state::{Fields, fields};

pub const OAM_DATA: u16 = 0x2004;
const OAM_DMA: u16 = 0x4014;
const PORT_1: u16 = 0x4016;
const PORT_2: u16 = 0x4017;

/// The 2A03's side of the controller ports.
#[derive(Clone, Copy, Default)]
pub struct PortLatches {
    /// A value written to `$4016`, which reaches the pins at the end of a get cycle.
    output: Option<u8>,
    /// For each port, the cycle after its latest read and what that gave. A port's clock stays low across reads in
    /// adjacent cycles, so they count as one.
    read_until: [u64; 2],
    read_bits: [u8; 2],
}

impl PortLatches {
    #[inline(always)]
    pub fn output_is_waiting(&self) -> bool {
        self.output.is_some()
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, output, read_until, read_bits);
    }
}

#[inline(always)]
pub fn is_2a03_register(addr: u16) -> bool {
    addr & 0xFFE0 == 0x4000
}

impl SystemBus {
    /// A read by the 6502 core itself.
    #[inline]
    pub fn cpu_read(&mut self, addr: u16) -> u8 {
        self.internal_data = match is_2a03_register(addr) {
            true => self.read_2a03(addr, self.internal_data),
            false => self.read_outside(addr),
        };
        self.internal_data
    }

    /// A read of anything outside the 2A03.
    #[inline]
    pub fn read_outside(&mut self, addr: u16) -> u8 {
        let open_bus = self.external_data;
        let value = match (self.cartridge.memory.plain().read(addr), addr) {
            (Some(value), _) => value,
            (_, 0x2000..0x4000) => self.read_ppu(addr),
            (_, 0x4000..0x4020) => open_bus,
            _ if self.cartridge.board_sees_read(addr) => {
                let value = self.access_board(addr, false, |cartridge| cartridge.read(addr, open_bus));
                self.cheats.apply(addr, value)
            }
            _ => self.cheats.apply(addr, self.cartridge.read(addr, open_bus)),
        };
        self.external_data = value;
        value
    }

    /// The 2A03's readable registers, chosen by the low five bits of `addr`. `$4015` takes its open bit from
    /// `undriven` and never reaches the pins.
    pub fn read_2a03(&mut self, addr: u16, undriven: u8) -> u8 {
        match addr & 0x1F | 0x4000 {
            apu::STATUS => {
                self.touch_apu();
                return self.apu.read_status() | undriven & apu::STATUS_OPEN_BITS;
            }
            PORT_1 => self.read_port(Port::First),
            PORT_2 => self.read_port(Port::Second),
            unused @ 0x4018.. if self.cartridge.wiring().console_registers => {
                let open_bus = self.external_data;
                self.external_data = self.access_board(unused, false, |cartridge| cartridge.answer(unused, open_bus));
            }
            _ => {}
        }
        self.external_data
    }

    fn read_port(&mut self, port: Port) {
        let index = port as usize;
        if self.port_latches.read_until[index] != self.now {
            if self.ports.watches_screen() {
                self.sync_ppu();
                self.ppu.paint_so_far();
            }
            self.port_latches.read_bits[index] = self.ports.read(port, &self.ppu);
        }
        self.port_latches.read_until[index] = self.now + 1;
        let open_bits = PORT_OPEN_BITS & !self.ports.extra_driven_bits(port);
        self.external_data = self.external_data & open_bits | self.port_latches.read_bits[index] & !open_bits;
    }

    #[inline(always)]
    pub fn drive_port_outputs(&mut self) {
        if let Some(value) = self.port_latches.output.take() {
            self.ports.write(value);
        }
    }

    #[inline]
    fn touch_apu(&mut self) {
        self.sync_apu();
        self.schedule.apu_due = 0;
        self.look_again();
    }

    #[inline]
    fn read_ppu(&mut self, addr: u16) -> u8 {
        self.touch_ppu(addr);
        self.quiet_status.until = 0;
        let value = self.ppu.read(addr, self.region.dots_before(self.now + 1), &mut self.cartridge);
        if addr % 8 == ppu::STATUS && value & ppu::STATUS_VBLANK == 0 && !self.reference {
            let dots = self.ppu.dots_of_quiet_status();
            self.quiet_status = QuietStatus { until: self.cycle_after_dots(dots), value };
        }
        value
    }

    #[inline(always)]
    fn touch_ppu(&mut self, addr: u16) {
        self.sync_ppu();
        // Any access can move A12. Otherwise only the first three registers matter: they hold the NMI's two inputs.
        if self.schedule.board_awaits_ppu {
            self.schedule.board_due = 0;
            self.look_again();
        } else if addr % 8 <= ppu::STATUS {
            self.look_again();
        }
    }

    #[inline(always)]
    pub fn write_anywhere(&mut self, addr: u16, value: u8) {
        (self.external_data, self.internal_data) = (value, value);
        if self.cartridge.memory.plain().write(addr, value).is_some() {
            return;
        }
        match addr {
            0x2000..0x4000 => {
                let lag = self.region.dots_before_access(self.now) - self.ppu.clock();
                if self.reference || !self.ppu.write_can_overtake(addr, value, lag) {
                    self.touch_ppu(addr);
                }
                self.quiet_status.until = 0;
                self.ppu.write(addr, value, &mut self.cartridge);
            }
            OAM_DMA => {
                self.oam_dma_page = Some(value);
                self.look_again();
            }
            PORT_1 => {
                self.port_latches.output = Some(value);
                if is_get_cycle(self.now) { self.drive_port_outputs() } else { self.look_again() }
            }
            0x4000..0x4020 => {
                self.touch_apu();
                self.apu.write(addr, value, self.now);
            }
            _ => {
                let write = Write { addr, value, back_to_back: self.after_write == self.now };
                return self.access_board(addr, false, |cartridge| cartridge.write(write));
            }
        }
        if self.cartridge.wiring().console_registers {
            self.access_board(addr, false, |cartridge| cartridge.snoop(addr, value));
        }
    }

    /// Lets the board act at the right moment. If it changes what the PPU sees, the PPU first finishes the past with
    /// the old banks; a switch of program banks alone does not disturb it.
    #[inline(never)]
    pub fn access_board<T>(&mut self, addr: u16, between_cycles: bool, access: impl FnOnce(&mut Cartridge) -> T) -> T {
        let (cycle, dots) = match between_cycles {
            true => (self.now, self.region.dots_before(self.now)),
            false => (self.now + 1, self.region.dots_before_access(self.now)),
        };
        self.run_board(cycle);
        let (wiring, involves_ppu) = (self.cartridge.wiring(), self.cartridge.involves_ppu(addr));
        if wiring.ppu_bus || involves_ppu && self.ppu.a12_may_rise_before(dots, &self.cartridge) {
            self.run_ppu(dots);
        }
        let before = self.cartridge.memory.ppu_pages();
        let result = access(&mut self.cartridge);
        let after = self.cartridge.memory.ppu_pages();
        if before != after && self.ppu.clock() < dots {
            self.cartridge.memory.set_ppu_pages(before);
            self.run_ppu(dots);
            self.cartridge.memory.set_ppu_pages(after);
        }
        if involves_ppu || wiring.cpu_clock || !wiring.a12 {
            self.schedule.board_due = 0;
            self.look_again();
        }
        result
    }
}
