//! What `cargo xtask cross` runs on other processors: plays a replay and writes its outcomes to standard output.

use std::io::Write;

use xtask::replay::{self, Replay};

fn main() -> anyhow::Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let (replay, library) = Replay::from_arguments(&arguments)?;
    Ok(std::io::stdout().write_all(&replay::encode(&replay.play(library)?))?)
}
