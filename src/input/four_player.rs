//! The two ways to connect players 3 and 4.

use super::Port;
use super::shifter::Shifter;

/// The Four Score sends two pads on each port's D0, then a byte that tells the ports apart.
pub fn four_score_report(port: Port, near: u8, far: u8) -> Shifter {
    let signature = match port {
        Port::First => 1 << 3,
        Port::Second => 1 << 2,
    };
    Shifter::of(u32::from_le_bytes([near, far, signature, 0xFF]))
}

/// A Famicom adapter only wires one more pad to each port's D1.
pub fn famicom_adapter_bits(pad: &mut Shifter) -> u8 {
    pad.shift() << 1
}
