//! The crates that are linked into the core, and their licence notices.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::target::Target;
use super::{output, read};
use crate::commands::project;

pub struct Crate {
    name: String,
    version: String,
    licence: String,
    authors: Vec<String>,
    #[cfg(test)]
    rust_version: Option<String>,
    pub folder: PathBuf,
}

impl Crate {
    fn new(package: &Value) -> Option<Self> {
        let text = |value: &Value| value.as_str().map(String::from);
        Some(Self {
            name: text(&package["name"])?,
            version: text(&package["version"])?,
            licence: text(&package["license"])?,
            authors: package["authors"].as_array()?.iter().filter_map(text).collect(),
            #[cfg(test)]
            rust_version: text(&package["rust_version"]),
            folder: Path::new(package["manifest_path"].as_str()?).parent()?.into(),
        })
    }

    /// Its MIT licence where it offers one, since that names the copyright holders. Otherwise all its licences.
    fn notice(&self) -> Result<String> {
        let mut names = Vec::new();
        for entry in fs::read_dir(&self.folder)? {
            names.extend(entry?.file_name().into_string());
        }
        let starts_with = |name: &str, starts: &[&str]| starts.iter().any(|it| name.to_uppercase().starts_with(it));
        let may_choose = !self.licence.contains("AND");
        let licences: &[&str] = match names.iter().any(|name| name == "LICENSE-MIT") && may_choose {
            true => &["LICENSE-MIT"],
            false => &["LICENSE", "LICENCE", "COPYING"],
        };
        names.retain(|name| starts_with(name, licences) || starts_with(name, &["NOTICE", "COPYRIGHT"]));
        names.sort();
        let mut notice = format!("\n== {} {} ({})\n", self.name, self.version, self.licence);
        if !self.authors.is_empty() {
            notice += &format!("By {}\n", self.authors.join(", "));
        }
        if names.is_empty() {
            ensure!(may_choose && self.licence.contains("Apache-2.0"), "{} has no licence file", self.name);
            notice += "\nUsed under the Apache License 2.0, whose text is in LICENSE-APACHE.\n";
        }
        for name in names {
            notice += &format!("\n{}\n", fs::read_to_string(self.folder.join(name))?.trim_end());
        }
        Ok(notice)
    }
}

/// The core's dependencies on a target, direct or not, in order of name.
pub fn linked(target: &Target) -> Result<Vec<Crate>> {
    let cargo = |arguments: &str| output(project::cargo().args(arguments.split(' ')).arg(&target.0));
    let tree = cargo("tree --locked --quiet --package ciram --edges normal --prefix none --target")?;
    let is_linked = |package: &&Value| {
        let [name, version] = ["name", "version"].map(|key| package[key].as_str().unwrap_or_default());
        name != "ciram" && tree.lines().any(|line| line.split(' ').take(2).eq([name, &format!("v{version}")]))
    };
    let metadata: Value = cargo("metadata --locked --quiet --format-version 1 --filter-platform")?.parse()?;
    let packages = metadata["packages"].as_array().context("cargo listed no packages")?.iter().filter(is_linked);
    let describe = |package| Crate::new(package).with_context(|| format!("{} names no licence", package["name"]));
    let mut crates = packages.map(describe).collect::<Result<Vec<_>>>()?;
    crates.sort_by(|a, b| (&a.name, &a.version).cmp(&(&b.name, &b.version)));
    Ok(crates)
}

/// The licence files that go with the library, by name.
pub fn licences(target: &Target) -> Result<[(&'static str, Vec<u8>); 3]> {
    let mut notices = read("info/notices.txt")?;
    for linked in linked(target)? {
        notices.extend(linked.notice()?.bytes());
    }
    Ok([("LICENSE-APACHE", read("LICENSE-APACHE")?), ("LICENSE-MIT", read("LICENSE-MIT")?), ("NOTICES", notices)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_notices_name_linked_crates_and_no_tools() {
        let [.., (_, notices)] = licences(&Target::host().unwrap()).unwrap();
        let notices = String::from_utf8(notices).unwrap();
        for name in ["bytemuck", "crc32fast", "libretro-rs", "once_cell"] {
            assert!(notices.contains(&format!("== {name} ")), "{name}");
        }
        assert!(!notices.contains("== clap") && !notices.contains("== proptest"));
    }

    #[test]
    fn no_linked_crate_asks_for_a_newer_rust_than_the_core() {
        let numbers = |version: &str| version.split('.').take(2).map(|it| it.parse().unwrap()).collect::<Vec<u32>>();
        let manifest = String::from_utf8(read("Cargo.toml").unwrap()).unwrap();
        let ours = manifest.lines().find_map(|line| line.strip_prefix("rust-version = ")).unwrap().trim_matches('"');
        for linked in linked(&Target::host().unwrap()).unwrap() {
            assert!(linked.rust_version.is_none_or(|it| numbers(&it) <= numbers(ours)), "{}", linked.name);
        }
    }
}
