//! `cargo xtask package`: a zip file under libretro's names, and for Linux a `.deb`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use clap::{ArgMatches, Command};

use super::archive::{self, Files};
use super::linkage::Linkage;
use super::target::Target;
use super::toolchain::Builder;
use super::{INFO_NAME, VERSION, crates, deb, read, source};
use crate::commands::project;

pub fn command() -> Command {
    Command::new("package").about("Make a zip file of the core, and for Linux a .deb").args([
        Target::arg(),
        project::flag("source", "Make a source tarball with vendored crates instead").conflicts_with("target"),
        project::path_arg("out", "FOLDER", "Where the files go [default: target/packages]"),
    ])
}

pub fn run(arguments: &ArgMatches) -> Result<()> {
    let folder = project::output_folder(arguments, "packages")?;
    if arguments.get_flag("source") {
        return write(&folder.join(format!("ciram-{VERSION}.tar.gz")), &source::tarball()?);
    }
    let target = Target::chosen(arguments)?;
    let library = fs::read(Builder::new(target.clone())?.core()?)?;
    let linkage = Linkage::checked(&library).context("the library is not fit to ship")?;
    let licences = crates::licences(&target)?;

    let mut files = Files::from(licences.clone().map(|(name, text)| (name.into(), text)));
    files.insert(target.installed_name().into(), library.clone());
    files.insert(INFO_NAME.into(), read(&format!("info/{INFO_NAME}"))?);
    write(&folder.join(format!("ciram-{VERSION}-{target}.zip")), &archive::zip(&files)?)?;
    if let Some(debian) = target.debian() {
        write(&folder.join(deb::file_name(&debian)), &deb::build(&debian, &library, &linkage, &licences)?)?;
    }
    Ok(())
}

fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    fs::write(path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
    println!("Wrote {}", path.display());
    Ok(())
}
