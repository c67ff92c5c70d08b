//! The libretro C ABI: `exports.rs` is what a frontend calls, and `frontend.rs` is what we call back.

#![allow(unsafe_code)]

mod exports;
mod frontend;
mod game;
mod input;
mod options;
mod session;
mod video;
