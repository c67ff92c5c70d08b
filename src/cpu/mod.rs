//! The 2A03's 6502 core: no decimal mode, all 256 opcodes, and a bus access on every cycle.
//!
//! The CPU knows nothing of time. It is generic over a [`Bus`] whose every call is one cycle, and the console gives it
//! two: one that attends to every chip, and one that only reaches plain memory and backs out of anything else.

mod addressing;
mod alu;
mod control;
mod opcodes;
mod status;

pub use status::Status;

use crate::state::{Fields, enum_field, fields};

pub const NMI_VECTOR: u16 = 0xFFFA;
const RESET_VECTOR: u16 = 0xFFFC;
const IRQ_VECTOR: u16 = 0xFFFE;
const STACK_PAGE: u16 = 0x0100;

/// The CPU's interrupt inputs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interrupts {
    /// An edge was seen on /NMI and has not been served.
    pub nmi: bool,
    /// /IRQ is held low.
    pub irq: bool,
}

impl Interrupts {
    #[inline(always)]
    pub fn wanted(self, irq_masked: bool) -> bool {
        self.nmi || self.irq && !irq_masked
    }
}

pub trait Bus {
    /// The bus's way of refusing an instruction. The caller then runs it again elsewhere, which is sound because an
    /// instruction changes only PC and S before an access that can be refused.
    type Refusal;

    /// Reads byte `index` (0, 1 or 2) of the instruction at `pc`.
    fn code(&mut self, pc: u16, index: u16) -> Result<u8, Self::Refusal>;
    fn read(&mut self, addr: u16) -> Result<u8, Self::Refusal>;
    fn write(&mut self, addr: u16, value: u8) -> Result<(), Self::Refusal>;
    /// A write that is its instruction's only one, and its last cycle.
    #[inline(always)]
    fn store(&mut self, addr: u16, value: u8) -> Result<(), Self::Refusal> {
        self.write(addr, value)
    }
    /// Reads the zero page or the stack.
    fn read_ram(&mut self, addr: u16) -> u8;
    fn write_ram(&mut self, addr: u16, value: u8);

    /// The inputs as they stood when the latest cycle began.
    fn polled(&self) -> Interrupts;
    /// Whether an NMI is waiting, which this serves.
    fn take_nmi(&mut self) -> bool;
    /// Whether DMA held up the latest read.
    fn was_halted(&self) -> bool;

    /// Announces an instruction that may clear the I flag.
    fn may_unmask_irq(&mut self) -> Result<(), Self::Refusal> {
        Ok(())
    }

    /// Announces an instruction that does more than compute: `BRK`, or one that jams.
    fn special_instruction(&mut self) -> Result<(), Self::Refusal> {
        Ok(())
    }

    /// A jump or branch has gone backwards, closing a loop.
    fn looped(&mut self, _registers: &Registers) {}
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Registers {
    pub pc: u16,
    pub a: u8,
    pub x: u8,
    pub y: u8,
    pub s: u8,
    pub p: Status,
}

/// What the CPU does next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Next {
    Instruction,
    Interrupt,
    #[default]
    Reset,
    /// Nothing, until a reset.
    Jammed,
}
enum_field!(Next { Instruction, Interrupt, Reset, Jammed });

#[derive(Clone, Copy, Debug, Default)]
pub struct Cpu {
    pub registers: Registers,
    pub next: Next,
}

impl Cpu {
    /// Runs one instruction or interrupt sequence.
    pub fn step<B: Bus<Refusal = std::convert::Infallible>>(&mut self, bus: &mut B) {
        let mut core = Core { r: &mut self.registers, bus };
        let Ok(next) = match self.next {
            Next::Instruction => core.instruction(),
            Next::Interrupt => core.interrupt(),
            Next::Reset => core.reset(),
            Next::Jammed => core.bus.read(0xFFFF).map(|_| Next::Jammed),
        };
        self.next = next;
    }

    pub fn state(&mut self, s: &mut Fields) {
        s.part("CPU", 1, |s| {
            fields!(s, self.registers, pc, a, x, y, s, p);
            fields!(s, self, next);
        });
    }
}

impl Registers {
    /// Runs one instruction on a bus where nothing can interrupt. A refusal leaves the registers as they were.
    #[inline(always)]
    pub fn try_instruction<B: Bus>(&mut self, bus: &mut B) -> Result<(), B::Refusal> {
        let (pc, s) = (self.pc, self.s);
        Core { r: self, bus }.instruction().map(drop).inspect_err(|_| (self.pc, self.s) = (pc, s))
    }
}

/// The CPU in the middle of an instruction. `pc` stays on the opcode until the operands have been read.
struct Core<'a, B> {
    r: &'a mut Registers,
    bus: &'a mut B,
}

type Outcome<B, T = ()> = Result<T, <B as Bus>::Refusal>;
