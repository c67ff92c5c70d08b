//! The list of shortcuts: everything that reference mode turns off.
//!
//! Each one calls [`Shortcut::taken`], which costs nothing outside tests. The equivalence test reads the tally to
//! show that it exercised them all.

#[derive(Clone, Copy, Debug)]
pub enum Shortcut {
    /// Whole instructions run on plain memory, with no look at the deadline between their cycles.
    Sprint,
    IdleLoop,
    /// `$2002` is answered with no catch-up.
    QuietStatus,
    /// A write to the scroll latch is made with no catch-up.
    EarlyScrollWrite,
    BulkOamDma,
    BlankStretch,
    /// Whole lines are drawn from memory, bypassing the pipeline.
    Lines,
    /// The same with video off: only the flags are worked out.
    HiddenLines,
    Tiles,
    SpriteSlots,
    /// A line's sprites come from the buckets instead of a scan of OAM.
    BucketEvaluation,
    /// A scan that was disturbed passes over the sprites that are out of range.
    ScanStretch,
    /// The CPU runs ahead of a PPU that is counting towards a cartridge IRQ.
    ScanlineIrqForecast,
    /// The APU jumps from one output change to the next.
    QuietApu,
}

#[cfg(not(test))]
impl Shortcut {
    #[inline(always)]
    pub fn taken(self) {}
}

#[cfg(test)]
thread_local!(static TALLY: [std::cell::Cell<u64>; Shortcut::ALL.len()] = Default::default());

#[cfg(test)]
impl Shortcut {
    pub const ALL: [Self; 14] = [
        Self::Sprint,
        Self::IdleLoop,
        Self::QuietStatus,
        Self::EarlyScrollWrite,
        Self::BulkOamDma,
        Self::BlankStretch,
        Self::Lines,
        Self::HiddenLines,
        Self::Tiles,
        Self::SpriteSlots,
        Self::BucketEvaluation,
        Self::ScanStretch,
        Self::ScanlineIrqForecast,
        Self::QuietApu,
    ];

    pub fn taken(self) {
        TALLY.with(|tally| tally[self as usize].set(tally[self as usize].get() + 1));
    }

    /// How often this thread has taken the shortcut.
    pub fn count(self) -> u64 {
        TALLY.with(|tally| tally[self as usize].get())
    }
}
