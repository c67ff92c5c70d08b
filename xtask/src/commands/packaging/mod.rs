//! Building the core for any target, and getting it to users.

mod archive;
mod crates;
mod deb;
mod folders;
pub mod install;
pub mod linkage;
pub mod package;
mod source;
pub mod target;
pub mod toolchain;

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const INFO_NAME: &str = "ciram_libretro.info";

/// What a program prints. Its errors go to the terminal.
fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.stderr(Stdio::inherit()).output().with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program} failed ({})", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// A file of the project.
fn read(path: &str) -> Result<Vec<u8>> {
    std::fs::read(super::project::root().join(path)).with_context(|| format!("cannot read {path}"))
}

pub fn is_installed(program: &str) -> bool {
    Command::new(program).arg("--version").output().is_ok_and(|output| output.status.success())
}
