//! Which devices there are, where they fit, and which a game expects.

use crate::state::enum_field;

/// The places for a device: two controller ports, players 3 and 4 behind an adapter, and the expansion port.
pub const SLOTS: usize = 5;
pub const EXPANSION: usize = 4;

/// A device, and what the player works it with: that is in the state too, so netplay peers ask for the same input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Device {
    #[default]
    Nothing,
    Pad,
    FourScorePad,
    /// A pad on a simple adapter in the Famicom's expansion port.
    FamicomPad,
    Zapper,
    ZapperByMouse,
    ZapperByTouch,
    Paddle,
    PaddleByStick,
    /// The Power Pad, or in the expansion port the Family Trainer.
    MatSideA,
    MatSideB,
    SnesMouse,
    Keyboard,
}
enum_field!(Device {
    Nothing,
    Pad,
    FourScorePad,
    FamicomPad,
    Zapper,
    ZapperByMouse,
    ZapperByTouch,
    Paddle,
    PaddleByStick,
    MatSideA,
    MatSideB,
    SnesMouse,
    Keyboard,
});

impl Device {
    pub fn is_pad(self) -> bool {
        matches!(self, Self::Pad | Self::FourScorePad | Self::FamicomPad)
    }

    pub fn is_zapper(self) -> bool {
        matches!(self, Self::Zapper | Self::ZapperByMouse | Self::ZapperByTouch)
    }

    pub fn fits(self, slot: usize) -> bool {
        match self {
            Self::Nothing => slot < SLOTS,
            Self::Pad | Self::SnesMouse => slot < 2,
            Self::FourScorePad | Self::FamicomPad => slot == 2 || slot == 3,
            Self::Keyboard => slot == EXPANSION,
            _ => slot < 2 || slot == EXPANSION,
        }
    }

    /// What each slot holds for an NES 2.0 "default expansion device".
    pub fn expected(expansion_device: u8) -> [Self; SLOTS] {
        use Device::*;
        let ports = |first, second| [first, second, Nothing, Nothing, Nothing];
        let expansion = |device| [Pad, Pad, Nothing, Nothing, device];
        match expansion_device {
            0x02 | 0x1C => [Pad, Pad, FourScorePad, FourScorePad, Nothing],
            0x03 => [Pad, Pad, FamicomPad, FamicomPad, Nothing],
            0x07 => ports(Zapper, Pad),
            0x08 => ports(Pad, Zapper),
            0x09 => ports(Zapper, Zapper),
            0x0B => ports(Pad, MatSideA),
            0x0C => ports(Pad, MatSideB),
            0x0D => expansion(MatSideA),
            0x0E => expansion(MatSideB),
            0x0F => ports(Pad, Paddle),
            0x10 => expansion(Paddle),
            // A paddle chained to another answers on the same bits as an NES paddle in the second port.
            0x11 => [Pad, Paddle, Nothing, Nothing, Paddle],
            0x23 => expansion(Keyboard),
            0x29 => ports(Pad, SnesMouse),
            0x2A => expansion(Zapper),
            _ => ports(Pad, Pad),
        }
    }
}
