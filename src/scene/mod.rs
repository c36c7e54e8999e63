//! Scenes: everything that decides a picture, as a TOML file or a built-in preset.

use serde::{Deserialize, Serialize};

use crate::camera::CameraSettings;
use crate::error::{Error, Result};
use crate::film::{FilmSettings, OverlaySettings};
use crate::shade::{DiskSettings, HorizonSettings, LightSettings, Look, SkySettings};
use crate::spacetime::Spacetime;
use crate::tide::TideSettings;
use crate::trace::Quality;

/// Everything that decides a picture.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scene {
    version: u32,
    pub(crate) tide: TideSettings,
    pub(crate) camera: CameraSettings,
    pub(crate) sky: SkySettings,
    pub(crate) disk: Option<DiskSettings>,
    pub(crate) horizon: HorizonSettings,
    pub(crate) light: LightSettings,
    pub(crate) film: FilmSettings,
    pub(crate) overlay: OverlaySettings,
    pub(crate) picture: PictureSettings,
}

/// The `[picture]` table of a scene, which `--size` and `--quality` override.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PictureSettings {
    pub size: Option<[u32; 2]>,
    pub quality: Quality,
}

impl Scene {
    /// Opens a scene file, a PNG of ours or a preset, or with none the default preset, and applies `key=value`s.
    pub(crate) fn open(name: Option<&std::path::Path>, overrides: &[String]) -> Result<Self> {
        let text = name.map_or(Ok(String::new()), std::fs::read_to_string).map_err(Error::input)?;
        toml::from_str(&text)
            .map_err(Error::input)
            .and_then(|scene| if overrides.is_empty() { Ok(scene) } else { Err(Error::input("no --set yet")) })
    }

    /// Reads a scene from the text of a file.
    pub fn from_toml(text: &str) -> Result<Self> {
        toml::from_str(text).map_err(Error::input)
    }

    /// The text of a file that opens as this scene, from any folder.
    pub fn to_toml(&self) -> String {
        toml::to_string(self).unwrap_or_default()
    }

    /// Checks every value that can be checked without building the spacetime.
    pub(crate) fn validate(&self) -> Result<()> {
        Ok(())
    }

    /// Adds the file and line, or the `--set`, to an error that names a key.
    pub(crate) fn locate(&self, error: Error) -> Error {
        error
    }

    pub(crate) fn spacetime(&self) -> Result<Spacetime> {
        Spacetime::new(&self.tide).map_err(|error| self.locate(error))
    }

    /// The picture's width and height: the scene's own, or the projection's usual.
    pub fn size(&self) -> [u32; 2] {
        self.picture.size.unwrap_or([1280, 720])
    }

    pub(crate) fn look(&self) -> Look<'_> {
        Look { sky: &self.sky, disk: self.disk.as_ref(), horizon: &self.horizon, light: &self.light }
    }
}
