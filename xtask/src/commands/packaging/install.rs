//! `cargo xtask install`: puts the core and its `.info` where RetroArch looks.

use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::{ArgMatches, Command};

use super::folders::{Folders, User};
use super::linkage::Linkage;
use super::target::Target;
use super::toolchain::Builder;
use super::{INFO_NAME, crates, read};
use crate::commands::project;

const NOT_ALLOWED: &str = "Either install the package that `cargo xtask package` makes, or choose folders of your own \
    for Cores and Core Info in RetroArch's Settings > Directory, quit it, and run this again.";

pub fn command() -> Command {
    Command::new("install")
        .about("Build the core and put it where RetroArch looks")
        .after_help("DESTDIR, if it is set, goes before every path.")
        .args([
            project::path_arg("prefix", "FOLDER", "Install under a system prefix, such as /usr, instead"),
            project::path_arg(
                "libdir",
                "FOLDER",
                "The prefix's library folder [default: lib, or Debian's lib/TRIPLET]",
            )
            .requires("prefix"),
            project::path_arg("config", "FILE", "Use the folders that this retroarch.cfg names")
                .conflicts_with("prefix"),
            Target::arg().requires("prefix"),
            project::path_arg("core", "CORE", "Install this build of Ciram instead of making one"),
            project::flag("uninstall", "Remove what the same command would install"),
        ])
}

pub fn run(arguments: &ArgMatches) -> Result<()> {
    let target = Target::chosen(arguments)?;
    let prefix = arguments.get_one::<PathBuf>("prefix").map(std::path::absolute).transpose()?;
    let all = match (&prefix, arguments.get_one::<PathBuf>("config")) {
        (Some(prefix), _) => vec![under_prefix(prefix, arguments.get_one("libdir"), &target)],
        (None, Some(config)) => vec![User::current(target.system())?.folders_of(config)?],
        (None, None) => User::current(target.system())?.all_folders()?,
    };
    let uninstall = arguments.get_flag("uninstall");
    let library = if uninstall { Vec::new() } else { library(arguments, &target)? };

    // One RetroArch whose folders are closed must not keep the core from another.
    let mut failures = 0;
    for folders in all {
        let mut files = vec![
            (folders.cores.join(target.installed_name()), library.clone()),
            (folders.info.join(INFO_NAME), read(&format!("info/{INFO_NAME}"))?),
        ];
        if let Some(prefix) = &prefix {
            files.extend(
                crates::licences(&target)?.map(|(name, text)| (prefix.join("share/doc/ciram").join(name), text)),
            );
        }
        match files.iter().try_for_each(|(path, bytes)| apply(&staged(path), (!uninstall).then_some(bytes))) {
            Ok(()) => {
                refresh_cache(&staged(&folders.info));
                folders.advice.iter().filter(|_| !uninstall).for_each(|advice| println!("{advice}"));
            }
            Err(error) => {
                failures += 1;
                eprintln!("{error:#}");
                let is_denied = error.downcast_ref().map(io::Error::kind) == Some(ErrorKind::PermissionDenied);
                if is_denied && prefix.is_none() && !uninstall {
                    eprintln!("{NOT_ALLOWED}");
                }
            }
        }
    }
    ensure!(failures == 0, "not every file was {}", if uninstall { "removed" } else { "installed" });
    Ok(())
}

fn library(arguments: &ArgMatches, target: &Target) -> Result<Vec<u8>> {
    let path = match arguments.contains_id("core") {
        true => project::core(arguments)?,
        false => Builder::new(target.clone())?.core()?,
    };
    let library = fs::read(&path)?;
    Linkage::checked(&library).with_context(|| format!("{} is not fit to install", path.display()))?;
    Ok(library)
}

fn under_prefix(prefix: &Path, libdir: Option<&PathBuf>, target: &Target) -> Folders {
    let multiarch = target.debian().map(|debian| Path::new("lib").join(debian.multiarch));
    let libdir = libdir.cloned().or(multiarch.filter(|folder| prefix.join(folder).is_dir())).unwrap_or("lib".into());
    Folders { cores: prefix.join(libdir).join("libretro"), info: prefix.join("share/libretro/info"), advice: None }
}

fn staged(path: &Path) -> PathBuf {
    let Some(stage) = env::var_os("DESTDIR").filter(|stage| !stage.is_empty()) else { return path.into() };
    let relative = path.components().filter(|part| !matches!(part, Component::Prefix(_) | Component::RootDir));
    Path::new(&stage).join(relative.collect::<PathBuf>())
}

/// Writes a file, or with no bytes removes it.
fn apply(path: &Path, bytes: Option<&Vec<u8>>) -> Result<()> {
    match bytes {
        Some(bytes) => {
            replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
            println!("Installed {}", path.display());
        }
        None if path.exists() => {
            fs::remove_file(path).with_context(|| format!("cannot remove {}", path.display()))?;
            println!("Removed {}", path.display());
        }
        None => println!("There is no {}", path.display()),
    }
    Ok(())
}

/// Renames a new file over the old, since writing into a library would crash a RetroArch that has it loaded.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let new = path.with_extension("new");
    fs::write(&new, bytes).and_then(|()| fs::rename(&new, path)).inspect_err(|_| _ = fs::remove_file(&new))
}

/// RetroArch caches the `.info` files, and reads them again when it finds this marker.
fn refresh_cache(info: &Path) {
    if info.join("core_info.cache").exists() {
        let _ = fs::write(info.join("core_info.refresh"), [0]);
    }
}
