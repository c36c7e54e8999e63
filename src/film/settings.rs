//! The `[film]` and `[overlay]` tables of a scene.

use serde::{Deserialize, Serialize};

use crate::error::Result;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FilmSettings {
    /// In stops.
    pub exposure: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OverlaySettings {
    /// The undeformed hole is shown to the left of this fraction of the width.
    pub split: Option<f64>,
    /// Draws the edge of the undeformed hole's shadow.
    pub outline: bool,
    /// Marks the companion's direction.
    pub companion: bool,
    /// Prints the tide's parameters and its gain.
    pub parameters: bool,
    /// A line or two of the user's own words.
    pub caption: String,
    pub legend: bool,
}

impl Default for OverlaySettings {
    fn default() -> Self {
        Self { split: None, outline: false, companion: false, parameters: false, caption: String::new(), legend: true }
    }
}

impl FilmSettings {
    pub fn validate(&self) -> Result<()> {
        Ok(())
    }
}

impl OverlaySettings {
    pub fn validate(&self) -> Result<()> {
        Ok(())
    }
}
