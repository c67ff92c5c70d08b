//! Options for controllers.

use super::{Category, Choices, Definition, enabled};

#[derive(Clone, Default)]
pub struct Settings {
    pub opposite_directions: bool,
}

pub(super) const CATEGORY: Category = Category {
    key: "input",
    name: "Input",
    info: "How controllers behave.",
    options: &[Definition {
        key: "ciram_opposite_directions",
        name: "Allow Opposite Directions",
        info: "Lets Left and Right, or Up and Down, be held together. A real pad cannot, and some games glitch.",
        choices: Choices::Switch,
        default: "disabled",
        apply: |settings, value| settings.input.opposite_directions = enabled(value),
    }],
};
