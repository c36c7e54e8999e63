//! The `[film]` and `[overlay]` tables of a scene.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, require_within};

/// The most characters in a caption.
const LONGEST_CAPTION: usize = 500;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FilmSettings {
    /// In stops.
    pub exposure: f64,
    /// Spreads a little of all light into a wide glow, as a lens or an eye does.
    pub bloom: bool,
    /// The share of the light that the bloom spreads.
    pub bloom_strength: f64,
    /// Rolls highlights off toward white. Without it they clip.
    pub tone_map: bool,
    /// Hides the steps between neighbouring levels of a smooth gradient.
    pub dither: bool,
}

impl Default for FilmSettings {
    fn default() -> Self {
        Self { exposure: 0.0, bloom: true, bloom_strength: 0.15, tone_map: true, dither: true }
    }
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
    /// Prints the built-in Milky Way's credit and licence, if the picture shows it.
    pub credit: bool,
}

impl Default for OverlaySettings {
    fn default() -> Self {
        Self {
            split: None,
            outline: false,
            companion: false,
            parameters: false,
            caption: String::new(),
            legend: true,
            credit: false,
        }
    }
}

impl FilmSettings {
    pub fn validate(&self) -> Result<()> {
        require_within("film.exposure", self.exposure, -30.0..=30.0)?;
        require_within("film.bloom_strength", self.bloom_strength, 0.0..=1.0)
    }
}

impl OverlaySettings {
    pub fn validate(&self) -> Result<()> {
        let length = self.caption.chars().count();
        if length > LONGEST_CAPTION {
            let message = format!("has {length} characters, and at most {LONGEST_CAPTION} fit on a picture");
            return Err(Error::in_key("overlay.caption", message));
        }
        self.split.map_or(Ok(()), |split| require_within("overlay.split", split, 0.0..=1.0))
    }
}
