//! Rendering, for other programs.

use std::fmt;
use std::path::Path;

use crate::error::Result;
use crate::files::AtomicFile;
use crate::film::Format;
use crate::render::{Exposure, Renderer};
use crate::scene::Scene;
use crate::trace::Progress;

/// A rendered picture, in linear light until it is read or saved.
pub struct Picture {
    exposure: Exposure,
    scene: Scene,
}

impl Renderer {
    /// Renders a scene at the size and quality of its `[picture]` table.
    pub fn render(&mut self, scene: &Scene) -> Result<Picture> {
        Ok(Picture { exposure: self.expose(scene, None, Progress::ignored())?, scene: scene.clone() })
    }
}

impl Picture {
    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.exposure.negative.size()
    }

    /// The developed picture as 8-bit sRGB: red, green and blue for each pixel, row by row from the top left.
    pub fn to_srgb8(&self) -> Vec<u8> {
        self.exposure.negative.develop(&self.scene.film).into_raw()
    }

    /// Writes a `.png`, which carries the scene, a `.jpg` or an `.exr`. A file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (format, mut file) = (Format::of(path.as_ref(), None)?, AtomicFile::create(path.as_ref())?);
        file.write_with(|file| self.exposure.negative.encode(&self.scene.film, format, &self.scene.to_toml(), file))?;
        file.commit()
    }

    /// What to know before trusting the picture: a strain beyond the approximation, a gain, failed rays.
    pub fn warnings(&self) -> Vec<String> {
        [self.scene.warnings(), self.exposure.warnings()].concat()
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Picture").field("size", &self.size()).finish_non_exhaustive()
    }
}

impl fmt::Debug for Renderer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Renderer").field(&self.description()).finish()
    }
}
