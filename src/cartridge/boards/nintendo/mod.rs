//! Nintendo's boards.

mod discrete;
mod mmc1;
mod mmc3;

use super::{Entry, entry};

pub const BOARDS: &[Entry] = &[
    entry(0, "NROM", discrete::nrom),
    entry(1, "MMC1", mmc1::build),
    entry(2, "UxROM", discrete::uxrom),
    entry(3, "CNROM", discrete::cnrom),
    entry(4, "MMC3", mmc3::build),
    entry(7, "AxROM", discrete::axrom),
];
