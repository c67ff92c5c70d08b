//! The frame counter, which clocks envelopes, sweeps and lengths about 240 times a second, and can interrupt.

use super::is_get_cycle;
use crate::state::{Fields, fields};

// `$4017` is `MI-- ----`.
const FIVE_STEP: u8 = 0x80;
const IRQ_INHIBIT: u8 = 0x40;

/// The cycles of the first three steps, then the last step of the four-step and of the five-step sequence. A sequence
/// restarts one cycle after its last step.
const NTSC_STEPS: [u16; 5] = [7457, 14_913, 22_371, 29_829, 37_281];
const PAL_STEPS: [u16; 5] = [8313, 16_627, 24_939, 33_253, 41_565];

/// A half frame is also a quarter frame.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FrameClock {
    None,
    Quarter,
    Half,
}

#[derive(Clone, Copy, Default)]
pub struct FrameCounter {
    pal: bool,
    /// `$4017` as written.
    control: u8,
    /// The mode in force, which follows `control` at the restart.
    five_step: bool,
    /// The position that the next cycle will have in the sequence.
    position: u16,
    /// A write restarts the sequence on this cycle from now; 0 if none is waiting.
    restart_in: u8,
    flag: bool,
    /// `$4015` was read, which clears the flag on the next get cycle.
    acknowledged: bool,
}

impl FrameCounter {
    pub fn set_pal(&mut self, pal: bool) {
        self.pal = pal;
    }

    /// Restarts on the first get cycle from `cycle` on.
    pub fn reset(&mut self, cycle: u64) {
        self.flag = false;
        self.restart_in = if is_get_cycle(cycle) { 1 } else { 2 };
    }

    pub fn write(&mut self, value: u8, cycle: u64) {
        self.control = value;
        self.flag &= !self.is_inhibited();
        self.restart_in = if is_get_cycle(cycle) { 4 } else { 3 };
    }

    pub fn read_flag(&mut self) -> bool {
        self.acknowledged = true;
        self.flag
    }

    #[inline(always)]
    fn is_inhibited(&self) -> bool {
        self.control & IRQ_INHIBIT != 0
    }

    #[inline(always)]
    pub fn irq(&self) -> bool {
        self.flag && !self.is_inhibited()
    }

    /// This mode's four steps.
    #[inline(always)]
    fn steps(&self) -> [u16; 4] {
        let [first, second, third, fourth, fifth] = if self.pal { PAL_STEPS } else { NTSC_STEPS };
        [first, second, third, if self.five_step { fifth } else { fourth }]
    }

    #[inline]
    pub fn tick(&mut self, get: bool) -> FrameClock {
        if get && std::mem::take(&mut self.acknowledged) {
            self.flag = false;
        }
        let ([first, second, third, last], position) = (self.steps(), self.position);
        let mut clock = match position {
            _ if position == first || position == third => FrameClock::Quarter,
            _ if position == second || position == last => FrameClock::Half,
            _ => FrameClock::None,
        };
        // The flag is set on three cycles in a row. Inhibiting it takes hold only on the last.
        if !self.five_step && position >= last - 1 {
            self.flag = position <= last || !self.is_inhibited();
        }
        self.position = if position > last { 1 } else { position + 1 };
        if self.restart_in > 0 {
            self.restart_in -= 1;
            if self.restart_in == 0 {
                // A step on the cycle before has the same pulse as the restart, so the two count once.
                let just_clocked = position == second + 1 || position == last + 1;
                (self.five_step, self.position) = (self.control & FIVE_STEP != 0, 1);
                if self.five_step && !just_clocked {
                    clock = FrameClock::Half;
                }
            }
        }
        clock
    }

    /// How many cycles will only count.
    #[inline(always)]
    pub fn quiet_cycles(&self) -> u32 {
        if self.restart_in > 0 || self.acknowledged {
            return 0;
        }
        let [first, second, third, last] = self.steps();
        let next = [first, second, third].into_iter().find(|&step| step >= self.position).unwrap_or(last - 1);
        next.saturating_sub(self.position).into()
    }

    /// At most [`quiet_cycles`](Self::quiet_cycles).
    #[inline(always)]
    pub fn advance(&mut self, cycles: u32) {
        self.position += cycles as u16;
    }

    /// How many cycles may pass before the one in which /IRQ changes.
    #[inline]
    pub fn cycles_to_irq_change(&self) -> u32 {
        if self.is_inhibited() {
            u32::MAX
        } else if self.restart_in > 0 || self.acknowledged && self.flag {
            0
        } else if self.five_step || self.flag {
            u32::MAX
        } else {
            (self.steps()[3] - 1).saturating_sub(self.position).into()
        }
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, control, five_step, position <= PAL_STEPS[4] + 1, restart_in <= 4, flag, acknowledged);
    }
}
