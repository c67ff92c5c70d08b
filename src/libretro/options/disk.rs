//! Options for the Famicom Disk System.

use super::{Category, Choices, Definition, enabled};

pub(super) const CATEGORY: Category = Category {
    key: "disk",
    name: "Disk System",
    info: "Changing sides and loading.",
    options: &[
        Definition {
            key: "ciram_disk_automatic_sides",
            name: "Change Disk Sides Automatically",
            info: "Inserts the side that a game asks for. Games with a disk routine of their own may still need the button.",
            choices: Choices::Switch,
            default: "disabled",
            apply: |settings, value| settings.disk.automatic_sides = enabled(value),
        },
        Definition {
            key: "ciram_disk_fast_loading",
            name: "Fast Disk Loading",
            info: "Runs the whole console eight times as fast while the drive works. The game cannot tell.",
            choices: Choices::Switch,
            default: "disabled",
            apply: |settings, value| settings.disk.fast_loading = enabled(value),
        },
    ],
};
