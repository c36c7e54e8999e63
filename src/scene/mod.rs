//! Scenes: everything that decides a picture, as a TOML file or a built-in preset.

mod animation;
#[cfg(any(test, feature = "viewer"))]
mod edit;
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
use crate::spacetime::Spacetime;
use crate::tide::TideSettings;
pub use animation::{AnimationSettings, Ease, FRAME_RATES, MOST_FRAMES, Move};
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
            self.camera.validate()?;
            self.look().validate()?;
            self.film.validate()?;
            self.overlay.validate()?;
            self.picture.validate()?;
            self.validate_animation()?;
            self.require_files()
        };
        check().map_err(|error| self.locate(error))
    }

    /// Adds the file and line, or the `--set`, to an error that names a key.
    pub(crate) fn locate(&self, error: Error) -> Error {
        self.origin.places.locate(error)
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

    pub(crate) fn disk_radii(&self) -> Option<[f64; 2]> {
        self.disk.as_ref().map(|disk| [disk.inner, disk.outer])
    }

    pub(crate) fn look(&self) -> Look<'_> {
        Look { sky: &self.sky, disk: self.disk.as_ref(), horizon: &self.horizon, light: &self.light }
    }
}

#[cfg(test)]
mod tests;
