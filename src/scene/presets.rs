//! The scenes that are built in.

use crate::error::{Error, Result};
use crate::files::suggestion;

/// A built-in scene: a commented file from `assets/presets`, whose first line describes it.
#[derive(Clone, Copy, Debug)]
pub struct Preset {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! presets {
    ($($name:literal),* $(,)?) => {
        &[$(Preset { name: $name, text: include_str!(concat!("../../assets/presets/", $name, ".toml")) }),*]
    };
}

/// In the order in which a newcomer should meet them.
pub const PRESETS: &[Preset] = presets![
    "default",
    "schwarzschild",
    "pair",
    "eclipse",
    "beside",
    "disks",
    "giant",
    "encounter",
    "grid",
    "moments",
    "binary",
    "eccentric",
    "flyby",
    "orbit",
    "table",
    "disk",
    "plunge",
    "dome",
    "pair_dome",
    "panorama360",
    "dense",
    "quadrupole",
];

/// The commented scene that `tidelens new` writes.
pub const STARTER: &str = include_str!("../../assets/presets/starter.toml");

impl Preset {
    pub fn named(name: &str) -> Option<Self> {
        PRESETS.iter().copied().find(|preset| preset.name.eq_ignore_ascii_case(name))
    }

    /// As [`Self::named`], with a suggestion if there is none.
    pub fn find(name: &str) -> Result<Self> {
        let unknown = || Error::input(format!("there is no preset `{name}`; {}", suggestion(name, &Self::names())));
        Self::named(name).ok_or_else(unknown)
    }

    pub fn names() -> Vec<&'static str> {
        PRESETS.iter().map(|preset| preset.name).collect()
    }

    pub fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches('#').trim()
    }
}
