//! The source tarball, which builds with no network and no git.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::archive::{self, Files};
use super::{VERSION, output, read};
use crate::commands::project;

const USE_VENDORED: &str = r#"
[source.crates-io]
replace-with = "vendored"

[source.vendored]
directory = "vendor"
"#;

/// The files that git tracks, as they stand, and every crate in `Cargo.lock`.
pub fn tarball() -> Result<Vec<u8>> {
    ensure!(project::root().join(".git").exists(), "a source tarball is made from a git checkout, and this is not one");
    let tracked = output(Command::new("git").args(["ls-files", "-z"]).current_dir(project::root()))?;
    let mut files =
        tracked.split_terminator('\0').map(|path| Ok((path.into(), read(path)?))).collect::<Result<Files>>()?;
    files.entry(".cargo/config.toml".into()).or_default().extend(USE_VENDORED.bytes());

    let vendor = project::target()?.join("vendor");
    output(
        project::cargo()
            .args(["vendor", "--quiet", "--locked", "--versioned-dirs", "--respect-source-config"])
            .arg(&vendor),
    )?;
    add_folder(&mut files, &vendor, "vendor")?;
    archive::tar_gz(&files.into_iter().map(|(path, bytes)| (format!("ciram-{VERSION}/{path}"), bytes)).collect())
}

fn add_folder(files: &mut Files, folder: &Path, name: &str) -> Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{name}/{}", entry.file_name().to_str().context("a crate has a name that is not UTF-8")?);
        if entry.file_type()?.is_dir() {
            add_folder(files, &entry.path(), &name)?;
        } else {
            files.insert(name, fs::read(entry.path())?);
        }
    }
    Ok(())
}
