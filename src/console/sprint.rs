//! Running the CPU alone, while the deadline is far off.
//!
//! This bus reaches only plain memory and a `$2002` that cannot change. It needs no look at the clock within an
//! instruction, and makes no calls, so the 6502's registers stay in the host's. It refuses anything else, and the
//! exact bus runs that instruction from its start.

use std::cell::Cell;

use super::bus::SystemBus;
use crate::cartridge::PlainMemory;
use crate::cpu::{Bus, Interrupts, Registers};
use crate::ppu;
use crate::shortcuts::Shortcut;

const LONGEST_INSTRUCTION: u64 = 8;

/// What `$2002` gives, with no effect, on every cycle before `until`.
#[derive(Clone, Copy, Default)]
pub struct QuietStatus {
    pub until: u64,
    pub value: u8,
}

struct Refused;

/// The top of the latest loop. If the CPU gets back there with the same registers, having written nothing, it will go
/// round in the same way until something interrupts it.
struct LoopTop {
    /// `None` once anything has been written.
    pc: Option<u16>,
    registers: u64,
    budget: i32,
}

/// A store to a register ends the sprint, by taking its budget away, with only that cycle left for the exact bus.
#[derive(Clone, Copy)]
struct PendingStore {
    addr: u16,
    value: u8,
    budget: i32,
}

struct Sprint<'a> {
    memory: PlainMemory<'a>,
    instruction: &'a [Cell<u8>; 3],
    /// An instruction may start while this is positive.
    budget: i32,
    /// The cycles of the instruction in progress.
    spent: i32,
    data: u8,
    status: Option<u8>,
    irq_line: bool,
    top: LoopTop,
    store: Option<PendingStore>,
}

impl SystemBus {
    #[inline(always)]
    pub fn sprint(&mut self, registers: &mut Registers) {
        if self.can_sprint(registers) && !self.cheats.patches_system_ram() {
            self.run_sprints(registers);
        }
    }

    #[inline(always)]
    fn can_sprint(&self, registers: &Registers) -> bool {
        self.now + LONGEST_INSTRUCTION < self.schedule.deadline && !self.interrupts.wanted(registers.p.irq_masked())
    }

    #[inline(never)]
    fn run_sprints(&mut self, registers: &mut Registers) {
        let mut r = *registers;
        while let Some(PendingStore { addr, value, .. }) = self.run_sprint(&mut r) {
            self.attended_write(addr, value);
            if !self.can_sprint(&r) {
                break;
            }
        }
        *registers = r;
    }

    /// Returns the write that the last instruction still has to make, if it was a store to a register.
    #[inline(always)]
    fn run_sprint(&mut self, r: &mut Registers) -> Option<PendingStore> {
        Shortcut::Sprint.taken();
        let QuietStatus { until, value } = self.quiet_status;
        let status = (self.now + LONGEST_INSTRUCTION < until).then_some(value);
        let end = if status.is_some() { self.schedule.deadline.min(until) } else { self.schedule.deadline };
        // The PPU has an event every frame, so this is small.
        let budget = (end - LONGEST_INSTRUCTION - self.now) as i32;
        let memory = self.cartridge.memory.plain();
        let instruction = &Default::default();
        let top = LoopTop { pc: None, registers: 0, budget: 0 };
        let irq_line = self.interrupts.irq;
        let mut bus = Sprint { memory, instruction, budget, spent: 0, data: 0, status, irq_line, top, store: None };
        bus.run(r);
        let left = bus.budget + bus.store.map_or(0, |store| store.budget);
        if left != budget {
            self.now += (budget - left) as u64;
            (self.external_data, self.internal_data) = (bus.data, bus.data);
        }
        bus.store
    }
}

impl Sprint<'_> {
    /// An instruction that may cross from one window into another is left to the exact bus.
    #[inline(always)]
    fn run(&mut self, r: &mut Registers) {
        loop {
            let Some(code) = self.memory.window(r.pc) else { return };
            let Some(mut instruction) = code.get(r.pc) else { return };
            loop {
                (self.instruction, self.spent) = (instruction, 0);
                if r.try_instruction(self).is_err() {
                    return;
                }
                self.budget -= self.spent;
                if self.budget <= 0 {
                    return;
                }
                let Some(next) = code.get(r.pc) else { break };
                instruction = next;
            }
        }
    }

    #[inline(always)]
    fn cycle(&mut self, data: u8) -> u8 {
        self.spent += 1;
        self.data = data;
        data
    }
}

impl Bus for Sprint<'_> {
    type Refusal = Refused;

    #[inline(always)]
    fn code(&mut self, _pc: u16, index: u16) -> Result<u8, Refused> {
        Ok(self.cycle(self.instruction[usize::from(index)].get()))
    }

    #[inline(always)]
    fn read(&mut self, addr: u16) -> Result<u8, Refused> {
        let value = match self.memory.read(addr) {
            Some(value) => value,
            None if addr == 0x2000 | ppu::STATUS => {
                self.status.inspect(|_| Shortcut::QuietStatus.taken()).ok_or(Refused)?
            }
            None => return Err(Refused),
        };
        Ok(self.cycle(value))
    }

    #[inline(always)]
    fn write(&mut self, addr: u16, value: u8) -> Result<(), Refused> {
        self.memory.write(addr, value).ok_or(Refused)?;
        self.top.pc = None;
        self.cycle(value);
        Ok(())
    }

    #[inline(always)]
    fn store(&mut self, addr: u16, value: u8) -> Result<(), Refused> {
        if self.write(addr, value).is_err() {
            self.store = Some(PendingStore { addr, value, budget: std::mem::take(&mut self.budget) });
        }
        Ok(())
    }

    #[inline(always)]
    fn read_ram(&mut self, addr: u16) -> u8 {
        self.cycle(self.memory.ram[usize::from(addr)].get())
    }

    #[inline(always)]
    fn write_ram(&mut self, addr: u16, value: u8) {
        self.memory.ram[usize::from(addr)].set(value);
        self.top.pc = None;
        self.cycle(value);
    }

    #[inline(always)]
    fn polled(&self) -> Interrupts {
        Interrupts::default()
    }

    #[inline(always)]
    fn take_nmi(&mut self) -> bool {
        false
    }

    #[inline(always)]
    fn was_halted(&self) -> bool {
        false
    }

    #[inline(always)]
    fn may_unmask_irq(&mut self) -> Result<(), Refused> {
        if self.irq_line { Err(Refused) } else { Ok(()) }
    }

    #[inline(always)]
    fn special_instruction(&mut self) -> Result<(), Refused> {
        Err(Refused)
    }

    #[inline(always)]
    fn looped(&mut self, r: &Registers) {
        // The first time round only the address is noted, so that loops that write pay next to nothing.
        if self.top.pc.replace(r.pc) != Some(r.pc) {
            self.top.registers = u64::MAX;
            return;
        }
        let registers = u64::from(u32::from_le_bytes([r.a, r.x, r.y, r.s])) | u64::from(r.p.signature()) << 32;
        let mut left = self.budget - self.spent;
        if registers == self.top.registers && left > 0 {
            Shortcut::IdleLoop.taken();
            left %= self.top.budget - left;
            self.budget = left + self.spent;
        }
        (self.top.registers, self.top.budget) = (registers, left);
    }
}
