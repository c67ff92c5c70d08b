//! When each chip must next be looked at, and catching it up then.
//!
//! Every time here is a lower bound, and none is part of a state: each frame starts with all of them due.

use super::bus::SystemBus;
use crate::apu::is_get_cycle;

#[derive(Clone, Copy, Default)]
pub struct Schedule {
    /// The earliest of the times below, or sooner if an access may have moved an interrupt line.
    pub deadline: u64,
    /// The first cycle in which each chip may do something that the CPU can notice.
    pub ppu_due: u64,
    pub apu_due: u64,
    pub board_due: u64,
    /// The next cycle that the board has to run.
    board_clock: u64,
    /// The cycle from which this frame's sound is timed.
    pub origin: u64,
    board_irq: bool,
    /// The board's forecast depends on the PPU.
    pub board_awaits_ppu: bool,
}

impl Schedule {
    pub fn starting_at(origin: u64) -> Self {
        Self { origin, board_clock: origin, board_awaits_ppu: true, ..Self::default() }
    }
}

impl SystemBus {
    #[inline(always)]
    pub fn run_ppu(&mut self, dots: u64) {
        self.ppu.run(dots, &mut self.cartridge);
    }

    /// Up to the moment of this cycle's access.
    #[inline(always)]
    pub fn sync_ppu(&mut self) {
        self.ppu.run_to_access(self.region.dots_before_access(self.now), &mut self.cartridge);
    }

    #[inline(always)]
    pub fn sync_apu(&mut self) {
        self.apu.run(self.now + 1, &mut self.mixer);
    }

    /// Runs every cycle before `target`.
    #[inline]
    pub fn run_board(&mut self, target: u64) {
        let Schedule { board_clock, origin, .. } = self.schedule;
        if self.cartridge.wiring().cpu_clock && board_clock < target {
            self.schedule.board_clock = target;
            self.cartridge
                .run((target - board_clock) as u32, &mut self.mixer.sound_from((board_clock - origin) as u32));
        }
    }

    /// The end of this cycle must sample the lines and set a new deadline.
    #[inline(always)]
    pub fn look_again(&mut self) {
        self.schedule.deadline = 0;
    }

    #[inline(always)]
    pub fn begin_cycle(&mut self) {
        if self.now >= self.schedule.apu_due {
            self.sync_apu();
        }
        if self.now >= self.schedule.board_due {
            self.run_board(self.now + 1);
        }
    }

    #[inline(always)]
    pub fn end_cycle(&mut self) {
        if self.now >= self.schedule.deadline {
            self.attend();
        }
        self.now += 1;
    }

    fn attend(&mut self) {
        if self.reference {
            // Every chip stays due.
            self.run_ppu(self.region.dots_before(self.now + 1));
            self.schedule.board_irq = self.cartridge.irq();
        } else {
            self.renew_forecasts();
        }
        if is_get_cycle(self.now) {
            self.drive_port_outputs();
        }

        let nmi_line = self.ppu.nmi();
        self.interrupts.nmi |= nmi_line && !self.nmi_line;
        self.nmi_line = nmi_line;
        self.interrupts.irq = self.apu.irq() || self.schedule.board_irq;

        let waiting = self.dma_is_wanted() || self.port_latches.output_is_waiting();
        let schedule = &mut self.schedule;
        schedule.deadline = if waiting { 0 } else { schedule.ppu_due.min(schedule.apu_due).min(schedule.board_due) };
    }

    /// Brings each chip that is due to the end of this cycle, and asks it when it is next due.
    #[inline]
    fn renew_forecasts(&mut self) {
        let (mut ppu_due, listens) = (self.now >= self.schedule.ppu_due, self.cartridge.wiring().listens_to_ppu());
        if self.now >= self.schedule.board_due {
            self.run_board(self.now + 1);
            // A forecast made from a PPU that lags is as good as any, unless it has already come due.
            self.forecast_board();
            ppu_due |= listens && self.now >= self.schedule.board_due;
        }
        if ppu_due {
            if listens {
                self.run_board(self.now + 1);
            }
            self.run_ppu(self.region.dots_before(self.now + 1));
            self.schedule.ppu_due = self.cycle_after_dots(self.ppu.dots_to_frame_event());
            if listens {
                self.forecast_board();
            }
        }
        if self.now >= self.schedule.apu_due {
            self.schedule.apu_due = self.apu.next_event();
        }
    }

    fn forecast_board(&mut self) {
        let forecast = self.cartridge.forecast(self.ppu.beam());
        let board_clock = self.schedule.board_clock;
        let mut due = forecast.cycles.map_or(u64::MAX, |cycles| board_clock + u64::from(cycles.saturating_sub(1)));
        let counts_ppu = forecast.a12_rises.is_some() || forecast.dots.is_some();
        self.schedule.board_awaits_ppu = counts_ppu || self.cartridge.wiring().ppu_bus;
        if counts_ppu {
            let dots = self.ppu.dots_to_irq(forecast.a12_rises, forecast.dots, &self.cartridge);
            due = due.min(self.cycle_after_dots(dots));
        }
        (self.schedule.board_due, self.schedule.board_irq) = (due, self.cartridge.irq());
    }

    /// The cycle that holds the first dot after the PPU's next `dots`.
    #[inline(always)]
    pub fn cycle_after_dots(&self, dots: u32) -> u64 {
        self.region.cycle_of_dot(self.ppu.clock() + u64::from(dots))
    }
}
