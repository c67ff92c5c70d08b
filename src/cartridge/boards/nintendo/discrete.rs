//! Boards that are one latch at `$8000-$FFFF`, or less.

use crate::cartridge::{Board, Image, K8, K16, K32, Layout, Memory, Mirroring, Write};
use crate::state::{Fields, fields};

struct Latch {
    value: u8,
    map: fn(&mut Memory, u8),
}

impl Board for Latch {
    fn map(&self, memory: &mut Memory) {
        (self.map)(memory, self.value);
    }

    fn write(&mut self, _memory: &mut Memory, Write { addr, value, .. }: Write) {
        if addr >= 0x8000 {
            self.value = value;
        }
    }

    fn state(&mut self, s: &mut Fields) {
        fields!(s, self, value);
    }
}

fn latch(map: fn(&mut Memory, u8)) -> Box<dyn Board> {
    Box::new(Latch { value: 0, map })
}

pub fn nrom(_: &Image, _: &mut Layout) -> Box<dyn Board> {
    latch(|_, _| {})
}

pub fn uxrom(_: &Image, _: &mut Layout) -> Box<dyn Board> {
    latch(|memory, value| memory.prg(0x8000, K16, value))
}

pub fn cnrom(_: &Image, _: &mut Layout) -> Box<dyn Board> {
    latch(|memory, value| memory.chr(0x0000, K8, value))
}

pub fn axrom(_: &Image, _: &mut Layout) -> Box<dyn Board> {
    latch(|memory, value| {
        memory.prg(0x8000, K32, value & 0x0F);
        memory.mirror(if value & 0x10 == 0 { Mirroring::SingleLower } else { Mirroring::SingleUpper });
    })
}

#[cfg(test)]
mod tests {
    use crate::cartridge::K16;
    use crate::cartridge::boards::rig::Rig;

    #[test]
    fn uxrom_switches_the_first_bank_and_fixes_the_last() {
        assert_eq!(Rig::new(2, 128, 0).write(0x8000, 5).prg_banks(K16), [5, 7]);
    }
}
