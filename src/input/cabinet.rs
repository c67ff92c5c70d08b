//! The Vs. System's cabinet: coin slots, a service button and eight DIP switches, on the ports' upper bits.

use super::Port;
use super::pad::button::{SELECT, START};
use crate::state::{Fields, fields};

/// A falling coin closes its switch for 40 to 70 ms, and some games take a longer pulse for a jam.
const COIN_FRAMES: u8 = 4;

#[derive(Clone, Copy, Default)]
pub struct Cabinet {
    /// For each slot, the frames left of a coin's pulse.
    coins: [u8; 2],
    /// The buttons that drop coins, as they were in the last frame.
    coin_buttons: [bool; 2],
    service: bool,
}

impl Cabinet {
    pub fn hold(&mut self, coin_buttons: [bool; 2], service: bool) {
        for (slot, frames) in self.coins.iter_mut().enumerate() {
            let dropped = coin_buttons[slot] && !self.coin_buttons[slot];
            *frames = if dropped { COIN_FRAMES } else { frames.saturating_sub(1) };
        }
        (self.coin_buttons, self.service) = (coin_buttons, service);
    }

    /// Everything but D0. Switch 1 is bit 0 of `dip_switches`. D7 of `$4016` is low on the primary CPU.
    pub fn bits(&self, port: Port, dip_switches: u8) -> u8 {
        let coin = |slot: usize| u8::from(self.coins[slot] != 0);
        match port {
            Port::First => u8::from(self.service) << 2 | (dip_switches & 3) << 3 | coin(0) << 5 | coin(1) << 6,
            Port::Second => dip_switches & !3,
        }
    }

    pub fn state(&mut self, s: &mut Fields) {
        fields!(s, self, coins <= COIN_FRAMES, coin_buttons);
    }
}

/// One port's report, from the pad that works its stick and the pad that works its numbered buttons. Buttons 1 and 2
/// start a game and are read where a pad has Select, so Start presses them, and Select presses 3 and 4.
pub fn panel_report(stick: u8, numbers: u8) -> u8 {
    stick & !(SELECT | START) | (numbers & START) >> 1 | (numbers & SELECT) << 1
}
