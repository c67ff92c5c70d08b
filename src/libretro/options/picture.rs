//! Options that change what is seen. None of them touches the state.

use super::{Category, Choices, Definition, enabled};

#[derive(Clone, Default)]
pub struct Settings {
    pub sprite_limit: bool,
}

pub(super) const CATEGORY: Category = Category {
    key: "picture",
    name: "Picture",
    info: "How the picture is drawn.",
    options: &[Definition {
        key: "ciram_sprite_limit",
        name: "Sprite Limit",
        info: "Shows only eight sprites on a line, as the console does. Turning it off reduces flicker.",
        choices: Choices::Switch,
        default: "enabled",
        apply: |settings, value| settings.picture.sprite_limit = enabled(value),
    }],
};
