//! The mark that shows where a gun points. It is drawn after the gun has seen the picture.

use crate::ppu::{HEIGHT, WIDTH};

const ARM: usize = 4;
const INK: u32 = 0xFFFFFF;
const EDGE: u32 = 0x000000;

/// Draws a white cross with a black edge at a PPU pixel, on a canvas with `scale` pixels across for each of those.
pub fn draw<const PITCH: usize>(canvas: &mut [[u32; PITCH]], (x, y): (usize, usize), scale: usize) {
    let mut bar = |across: usize, down: usize, colour: u32| {
        let columns = x.saturating_sub(across) * scale..(x + across + 1).min(WIDTH) * scale;
        for row in &mut canvas[y.saturating_sub(down)..(y + down + 1).min(HEIGHT)] {
            row[columns.clone()].fill(colour);
        }
    };
    bar(ARM + 1, 1, EDGE);
    bar(1, ARM + 1, EDGE);
    bar(ARM, 0, INK);
    bar(0, ARM, INK);
}
