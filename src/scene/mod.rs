//! Scenes: everything that decides a picture, as a TOML file or a built-in preset.

mod animation;
mod disks;
#[cfg(any(test, feature = "viewer"))]
mod edit;
#[cfg_attr(not(feature = "viewer"), allow(dead_code, reason = "only the viewer writes links"))]
mod link;
mod open;
mod overrides;
mod paths;
mod picture;
mod presets;
mod warnings;
mod write;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::camera::CameraSettings;
use crate::error::{Error, Result};
use crate::files::Places;
use crate::post::{FilmSettings, OverlaySettings};
use crate::shade::{DiskSettings, HorizonSettings, LightSettings, Look, SkySettings};
use crate::spacetime::{Chart, Spacetime};
use crate::tide::TideSettings;
pub use animation::{AnimationSettings, Ease, FRAME_RATES, MOST_FRAMES, Move};
pub use link::Link;
#[cfg(feature = "viewer")]
pub use link::LinkedStep;
pub use picture::PictureSettings;
pub use presets::{PRESETS, Preset, STARTER};

/// The newest version of the scene format.
const VERSION: u32 = 1;

/// Everything that decides a picture: the tide, the camera, the sky and the film.
///
/// Its keys, and its form under serde, are those of a scene file. The default scene has every key at its default, and so no tide.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    version: Version,
    pub(crate) tide: TideSettings,
    pub(crate) camera: CameraSettings,
    pub(crate) sky: SkySettings,
    pub(crate) disk: Option<DiskSettings>,
    pub(crate) companion_disk: Option<DiskSettings>,
    pub(crate) horizon: HorizonSettings,
    pub(crate) light: LightSettings,
    pub(crate) film: FilmSettings,
    pub(crate) overlay: OverlaySettings,
    pub(crate) picture: PictureSettings,
    #[serde(skip_serializing_if = "AnimationSettings::is_default")]
    pub(crate) animation: AnimationSettings,
    #[serde(skip)]
    origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
struct Version(u32);

impl Default for Version {
    fn default() -> Self {
        Self(VERSION)
    }
}

/// How a scene came to be, for messages. It plays no part in whether two scenes are the same.
#[derive(Clone, Debug, Default)]
struct Origin {
    places: Arc<Places>,
    /// What was guessed while it was read.
    guesses: Vec<String>,
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Scene {
    /// Checks every value that can be checked without building the spacetime.
    pub(crate) fn validate(&self) -> Result<()> {
        let check = || {
            if self.version != Version::default() {
                return Err(Error::in_key("version", format!("must be {VERSION}")));
            }
            self.tide.validate()?;
            self.camera.validate(self.tide.pair_mass())?;
            self.validate_disks()?;
            self.look().validate()?;
            self.film.validate()?;
            self.overlay.validate()?;
            self.validate_comparison()?;
            self.picture.validate()?;
            self.validate_animation()?;
            self.require_files()
        };
        check().map_err(|error| self.locate(error))
    }

    /// Whether there is a lone hole to compare with. That of a pair's camera must be the one that it rides with.
    pub(crate) fn can_compare(&self) -> bool {
        self.tide.pair_mass().is_none() || self.camera.frame.chart() == Some(Chart::Hole)
    }

    fn validate_comparison(&self) -> Result<()> {
        let (overlay, displaces) = (&self.overlay, self.look().needs_undeformed());
        let asked = [
            ("overlay.split", overlay.split.is_some()),
            ("overlay.outline", overlay.outline),
            ("light.view", displaces),
        ];
        let Some((key, _)) = asked.into_iter().find(|(_, is_asked)| *is_asked && !self.can_compare()) else {
            return Ok(());
        };
        Err(Error::in_key(key, "compares the picture with that of the hole alone, so it needs camera.frame = \"hole\""))
    }

    /// The chart in which a probe's rows, or a program's events, are given.
    pub(crate) fn chart(&self) -> Result<Chart> {
        let fault = "must be \"hole\", \"centre\" or \"companion\" here, since only those are charts";
        let chart = if self.tide.pair_mass().is_some() { self.camera.frame.chart() } else { Some(Chart::Hole) };
        chart.ok_or_else(|| self.locate(Error::in_key("camera.frame", fault)))
    }

    /// Adds the file and line, or the `--set`, to an error that names a key.
    pub(crate) fn locate(&self, error: Error) -> Error {
        // Faults of a table are laid at the key that gives it.
        let is_held = self.tide.rows.is_some() && error.key() == Some("tide.file");
        self.origin.places.locate(if is_held { error.with_key("tide.rows") } else { error })
    }

    /// Says where `key` was given, such as by a flag, for later errors.
    pub(crate) fn attribute(&mut self, key: &str, place: impl std::fmt::Display) {
        Arc::make_mut(&mut self.origin.places).set(key, place);
    }

    pub(crate) fn spacetime(&self) -> Result<Spacetime> {
        Spacetime::new(&self.tide).map_err(|error| self.locate(error))
    }

    /// The picture's width and height: the scene's own, or the projection's usual.
    pub fn size(&self) -> [u32; 2] {
        self.picture.size(&self.camera)
    }

    pub(crate) fn look(&self) -> Look<'_> {
        Look { sky: &self.sky, disks: self.disks(), horizon: &self.horizon, light: &self.light }
    }
}

#[cfg(test)]
mod tests;
