//! Addressing modes, with the dummy accesses that each makes on the way.

use super::alu::{Consume, Modify};
use super::{Bus, Core, Outcome, Registers};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Zp,
    ZpX,
    ZpY,
    Abs,
    AbsX,
    AbsY,
    /// `(zp,X)`
    IndX,
    /// `(zp),Y`
    IndY,
}

impl Mode {
    #[inline(always)]
    fn in_zero_page(self) -> bool {
        matches!(self, Self::Zp | Self::ZpX | Self::ZpY)
    }
}

/// Indexing first reads with the high byte not yet carried into.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fixup {
    /// A load keeps that read when it was right.
    IfPageCrossed,
    Always,
}

impl<B: Bus> Core<'_, B> {
    /// The second cycle of a one-byte instruction reads the next opcode and drops it.
    #[inline(always)]
    pub(super) fn no_operand(&mut self) -> Outcome<B> {
        self.bus.code(self.r.pc, 1)?;
        self.r.pc = self.r.pc.wrapping_add(1);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn byte_operand(&mut self) -> Outcome<B, u8> {
        let byte = self.bus.code(self.r.pc, 1)?;
        self.r.pc = self.r.pc.wrapping_add(2);
        Ok(byte)
    }

    #[inline(always)]
    pub(super) fn word_operand(&mut self) -> Outcome<B, u16> {
        let word = u16::from_le_bytes([self.bus.code(self.r.pc, 1)?, self.bus.code(self.r.pc, 2)?]);
        self.r.pc = self.r.pc.wrapping_add(3);
        Ok(word)
    }

    #[inline(always)]
    fn zero_page_indexed(&mut self, index: u8) -> Outcome<B, u8> {
        let base = self.byte_operand()?;
        self.bus.read_ram(base.into());
        Ok(base.wrapping_add(index))
    }

    #[inline(always)]
    fn pointer_at(&mut self, zp: u8) -> u16 {
        u16::from_le_bytes([self.bus.read_ram(zp.into()), self.bus.read_ram(zp.wrapping_add(1).into())])
    }

    /// The unindexed address and the index of `AbsX`, `AbsY` or `IndY`.
    #[inline(always)]
    fn base_and_index(&mut self, mode: Mode) -> Outcome<B, (u16, u8)> {
        let base = match mode {
            Mode::IndY => {
                let zp = self.byte_operand()?;
                self.pointer_at(zp)
            }
            _ => self.word_operand()?,
        };
        Ok((base, if mode == Mode::AbsX { self.r.x } else { self.r.y }))
    }

    #[inline(always)]
    fn indexed(&mut self, base: u16, index: u8, fixup: Fixup) -> Outcome<B, u16> {
        let (low, crossed) = (base as u8).overflowing_add(index);
        if crossed || fixup == Fixup::Always {
            self.bus.read(base & 0xFF00 | u16::from(low))?;
        }
        Ok(base.wrapping_add(index.into()))
    }

    #[inline(always)]
    fn address(&mut self, mode: Mode, fixup: Fixup) -> Outcome<B, u16> {
        Ok(match mode {
            Mode::Zp => self.byte_operand()?.into(),
            Mode::ZpX => self.zero_page_indexed(self.r.x)?.into(),
            Mode::ZpY => self.zero_page_indexed(self.r.y)?.into(),
            Mode::Abs => self.word_operand()?,
            Mode::IndX => {
                let zp = self.zero_page_indexed(self.r.x)?;
                self.pointer_at(zp)
            }
            Mode::AbsX | Mode::AbsY | Mode::IndY => {
                let (base, index) = self.base_and_index(mode)?;
                self.indexed(base, index, fixup)?
            }
        })
    }

    #[inline(always)]
    fn read(&mut self, mode: Mode, addr: u16) -> Outcome<B, u8> {
        if mode.in_zero_page() { Ok(self.bus.read_ram(addr)) } else { self.bus.read(addr) }
    }

    #[inline(always)]
    fn write(&mut self, mode: Mode, addr: u16, value: u8) -> Outcome<B> {
        if !mode.in_zero_page() {
            return self.bus.write(addr, value);
        }
        self.bus.write_ram(addr, value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn implied(&mut self, operation: impl FnOnce(&mut Registers)) -> Outcome<B> {
        self.no_operand()?;
        operation(self.r);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn immediate(&mut self, operation: Consume) -> Outcome<B> {
        let value = self.byte_operand()?;
        operation(self.r, value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn load(&mut self, mode: Mode, operation: Consume) -> Outcome<B> {
        let addr = self.address(mode, Fixup::IfPageCrossed)?;
        let value = self.read(mode, addr)?;
        operation(self.r, value);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn store(&mut self, mode: Mode, value: u8) -> Outcome<B> {
        let addr = self.address(mode, Fixup::Always)?;
        if mode.in_zero_page() { self.write(mode, addr, value) } else { self.bus.store(addr, value) }
    }

    /// Read-modify-write: the old value is written back while the new one is worked out.
    #[inline(always)]
    pub(super) fn modify(&mut self, mode: Mode, operation: Modify) -> Outcome<B> {
        let addr = self.address(mode, Fixup::Always)?;
        let old = self.read(mode, addr)?;
        self.write(mode, addr, old)?;
        let new = operation(self.r, old);
        self.write(mode, addr, new)
    }

    /// `SHA`, `SHS`, `SHX` and `SHY`. The value shares an internal bus with the address's carried high byte, so each
    /// masks the other, unless DMA gave the high byte time to leave.
    #[inline(always)]
    pub(super) fn store_masked_by_address(&mut self, mode: Mode, value: u8) -> Outcome<B> {
        let (base, index) = self.base_and_index(mode)?;
        let [low, high] = self.indexed(base, index, Fixup::Always)?.to_le_bytes();
        let base_high = (base >> 8) as u8;
        let data = if self.bus.was_halted() { value } else { value & base_high.wrapping_add(1) };
        let high = if high == base_high { high } else { high & value };
        self.bus.write(u16::from_le_bytes([low, high]), data)
    }
}
