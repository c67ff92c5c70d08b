//! From what the PPU emits to the pixels that a frontend shows.

pub mod paint;
