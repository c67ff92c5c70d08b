//! The frontend's list of cheats.

use std::collections::BTreeMap;
use std::ffi::c_uint;

use super::frontend::{Frontend, Level};
use crate::cheats::{self, Patch};
use crate::console::Console;

/// How much of the bad codes fits in a message.
const MAX_QUOTED_CHARACTERS: usize = 100;

/// Each enabled cheat's patches, by its index.
#[derive(Default)]
pub struct CheatList(BTreeMap<c_uint, Vec<Patch>>);

impl CheatList {
    pub fn clear(&mut self, console: &mut Console) {
        self.0.clear();
        console.set_patches(&[]);
    }

    /// Replaces one cheat. An empty one has no effect.
    pub fn set(&mut self, index: c_uint, cheat: &str, console: &mut Console) {
        let (mut patches, mut bad) = (Vec::new(), Vec::new());
        for code in cheats::parse(cheat) {
            match code {
                Ok(patch) => patches.push(patch),
                Err(text) => bad.push(text),
            }
        }
        self.0.insert(index, patches);
        console.set_patches(&self.0.values().flatten().copied().collect::<Vec<_>>());
        if !bad.is_empty() {
            let bad: String = bad.join(", ").chars().take(MAX_QUOTED_CHARACTERS).collect();
            let text = format!("Cheat code ignored: {bad}. Use Game Genie, AAAA:VV, AAAA?CC:VV or Pro Action Rocky.");
            Frontend::get().show(Level::Warning, &text);
        }
    }
}
