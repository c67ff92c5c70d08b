//! Holds the layout of every released version of every part, and of each board's save file, to
//! `tests/fixtures/state-layout.txt`.
//!
//! A line there is never changed or removed. For a new board or a new version, the failure prints the line to add.

use std::collections::BTreeMap;

use super::power_on;
use crate::cartridge::boards::{registry, rig};
use crate::cartridge::{Chip, Header, Image, K1};
use crate::console::Timing;

const RELEASED: &str = include_str!("../../../tests/fixtures/state-layout.txt");

/// Each part's name and version, with its fields and their sizes.
fn layouts(header: Header) -> BTreeMap<String, String> {
    let image = Image { header, prg_rom: vec![0; 128 * K1], ..Image::default() };
    let mut console = power_on(&image, Timing::default());
    let board = format!("mapper {}.{}", header.mapper, header.submapper);
    let mut parts = BTreeMap::<String, String>::new();
    for field in console.layout().iter().filter(|field| !["tag", "version", "bytes"].contains(&field.name)) {
        let part = if field.part == "BORD" { &board } else { field.part };
        let fields = parts.entry(format!("{part} v{}", field.version)).or_default();
        // An array of structs would list the same names many times over.
        let text = format!(" {}={}", field.name, field.bytes.len());
        if !fields.contains(&format!("{text} ")) && !fields.ends_with(&text) {
            *fields += &text;
        }
    }
    let memory = &console.cartridge().memory;
    let place = |chip| (memory.chip(chip).as_ptr_range().contains(&memory.saved().as_ptr())).then_some(chip);
    let chip = [Chip::ChrRam, Chip::PrgRam, Chip::BoardRam, Chip::PrgRom].into_iter().find_map(place);
    parts.insert(format!("{board} save"), format!(" {} bytes from {chip:?}", memory.saved().len()));
    parts
}

#[test]
#[ignore = "the layouts are not released yet"]
fn no_layout_changes_without_a_new_version() {
    let released: BTreeMap<&str, &str> = RELEASED.lines().filter_map(|line| line.split_once(':')).collect();
    let mut current = BTreeMap::new();
    for board in registry() {
        let with_submapper = |submapper| layouts(Header { battery: true, ..rig::header(board.mapper, submapper) });
        let plain = with_submapper(0);
        for submapper in 1..16 {
            let differs = |(name, fields): &(String, String)| {
                released.contains_key(name.as_str()) || plain.values().all(|plain| plain != fields)
            };
            current.extend(with_submapper(submapper).into_iter().filter(differs));
        }
        current.extend(plain);
    }
    let mut missing = String::new();
    for (name, fields) in &current {
        match released.get(name.as_str()) {
            Some(released) => assert_eq!(fields, released, "{name} changed, so what was stored with it would not load"),
            None => missing += &format!("{name}:{fields}\n"),
        }
    }
    assert!(missing.is_empty(), "add to tests/fixtures/state-layout.txt:\n{missing}");
}
