//! The two DMA units, which halt the CPU on a read cycle and borrow its bus.
//!
//! OAM DMA alternates 256 gets and puts. DMC DMA idles for two cycles, then makes one get, ahead of OAM's. On a cycle
//! that neither uses, the halted CPU repeats its read, with whatever side effects that has.

use super::bus::SystemBus;
use super::io::{OAM_DATA, is_2a03_register};
use crate::apu::is_get_cycle;
use crate::region::Region;
use crate::shortcuts::Shortcut;

/// The halt cycle and the dummy cycle.
const DMC_SETUP_CYCLES: u8 = 2;

struct OamTransfer {
    page: u8,
    /// Bytes written so far.
    done: u16,
    /// The byte between its get and its put.
    byte: Option<u8>,
}

impl OamTransfer {
    fn address(&self) -> u16 {
        u16::from(self.page) << 8 | self.done
    }
}

impl SystemBus {
    #[inline(always)]
    pub fn dma_is_wanted(&self) -> bool {
        self.oam_dma_page.is_some() || self.apu.dmc.wants_dma()
    }

    /// Runs, from a cycle that has begun, until the one in which the CPU can make its read of `cpu_addr`.
    #[inline(never)]
    pub fn run_dma(&mut self, cpu_addr: u16) {
        let mut oam = self.oam_dma_page.take().map(|page| OamTransfer { page, done: 0, byte: None });
        // The cycles that DMC DMA has spent.
        let mut dmc: Option<u8> = None;
        let mut halting = true;
        loop {
            // A request that is withdrawn during the halt cycle is dropped; after that it runs to its end.
            if matches!(dmc, None | Some(1)) {
                dmc = self.apu.dmc.wants_dma().then(|| dmc.unwrap_or(0));
            }
            let get = is_get_cycle(self.now);
            match (&mut oam, dmc) {
                (None, None) => return,
                (_, Some(DMC_SETUP_CYCLES..)) if get => {
                    dmc = None;
                    self.fetch_sample(cpu_addr);
                }
                (Some(transfer), _) if get && !halting => {
                    if dmc.is_none() {
                        self.copy_in_bulk(transfer, cpu_addr);
                    }
                    transfer.byte = Some(self.dma_read(transfer.address(), cpu_addr));
                }
                (Some(transfer @ OamTransfer { byte: Some(_), .. }), _) => {
                    self.write_anywhere(OAM_DATA, transfer.byte.take().unwrap_or(0));
                    transfer.done += 1;
                    oam.take_if(|transfer| transfer.done == 256);
                }
                // The 2A07 has no repeated reads of registers.
                _ if self.region == Region::Pal && (0x2000..0x4020).contains(&cpu_addr) => {}
                _ => _ = self.cpu_read(cpu_addr),
            }
            (halting, dmc) = (false, dmc.map(|spent| spent + 1));
            self.end_cycle();
            self.begin_cycle();
        }
    }

    fn fetch_sample(&mut self, cpu_addr: u16) {
        let byte = self.dma_read(self.apu.dmc.dma_address(), cpu_addr);
        self.sync_apu();
        self.apu.dmc.deliver(byte);
        self.schedule.apu_due = 0;
        self.look_again();
    }

    /// The 2A03 selects its own registers by the top of the halted core's address and the bottom of the DMA's.
    #[inline]
    fn dma_read(&mut self, addr: u16, cpu_addr: u16) -> u8 {
        let value = self.read_outside(addr);
        if is_2a03_register(cpu_addr) && self.region != Region::Pal { self.read_2a03(addr, value) } else { value }
    }

    /// On a get cycle: copies the bytes that nothing can disturb, but for the last, and lands on a later get cycle.
    fn copy_in_bulk(&mut self, transfer: &mut OamTransfer, cpu_addr: u16) {
        if self.now + 4 >= self.schedule.deadline || is_2a03_register(cpu_addr) {
            return;
        }
        self.sync_ppu();
        let until = self.schedule.deadline.min(self.cycle_after_dots(self.ppu.oam_free_for()));
        let count = (until.saturating_sub(self.now + 2) / 2).min((255 - transfer.done).into()) as u16;
        let start = u16::from(transfer.page) << 8;
        let Some(page) = self.cartridge.memory.plain().window(start).and_then(|run| run.get::<256>(start)) else {
            return;
        };
        if count > 0 {
            Shortcut::BulkOamDma.taken();
            self.ppu.write_oam(&page[usize::from(transfer.done)..][..usize::from(count)]);
            self.quiet_status.until = 0;
            transfer.done += count;
            self.now += 2 * u64::from(count);
        }
    }
}
