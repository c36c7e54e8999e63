//! The `[picture]` table of a scene.

use serde::{Deserialize, Serialize};

use crate::camera::CameraSettings;
use crate::error::{Error, Result};
use crate::lens::Quality;

const LONGEST_SIDE: u32 = 16384;

/// The `[picture]` table of a scene, which `--size` and `--quality` override.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PictureSettings {
    pub size: Option<[u32; 2]>,
    pub quality: Quality,
}

impl PictureSettings {
    pub fn size(&self, camera: &CameraSettings) -> [u32; 2] {
        self.size.unwrap_or(camera.usual_sizes()[0])
    }

    pub fn validate(&self) -> Result<()> {
        match self.size {
            Some([width, height]) if width.min(height) == 0 || width.max(height) > LONGEST_SIDE => {
                let rule = format!("each side must be between 1 and {LONGEST_SIDE} pixels");
                Err(Error::in_key("picture.size", format!("cannot be {width}x{height}: {rule}")))
            }
            _ => Ok(()),
        }
    }
}
