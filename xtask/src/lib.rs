//! Development tools for Ciram, shared by its tests and by the `cargo xtask` commands.

pub mod asm;
pub mod demo;
pub mod host;
pub mod replay;
pub mod script;
