//! Rendering, for other programs.

use std::fmt;
use std::path::Path;

use crate::error::Result;
use crate::files::AtomicFile;
use crate::post::Format;
use crate::render::{Rendered, Renderer};
use crate::scene::Scene;
use crate::trace::Progress;

/// A rendered picture, in linear light until it is read or saved.
pub struct Picture {
    rendered: Rendered,
    scene: Scene,
}

impl Renderer {
    /// Renders a scene at the size and quality of its `[picture]` table.
    pub fn render(&mut self, scene: &Scene) -> Result<Picture> {
        Ok(Picture { rendered: self.render_hdr(scene, None, Progress::ignored())?, scene: scene.clone() })
    }
}

impl Picture {
    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.rendered.hdr.size()
    }

    /// The finished picture as 8-bit sRGB: red, green and blue for each pixel, row by row from the top left.
    pub fn to_srgb8(&self) -> Vec<u8> {
        self.rendered.hdr.finish(&self.scene.film).into_raw()
    }

    /// Writes a `.png`, which carries the scene, a `.jpg` or an `.exr`. A file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (format, mut file) = (Format::of(path.as_ref(), None)?, AtomicFile::create(path.as_ref())?);
        file.write_with(|file| self.rendered.hdr.encode(&self.scene.film, format, &self.scene.to_toml(), file))?;
        file.commit()
    }

    /// What to know before trusting the picture: a strain beyond the approximation, a gain, failed rays.
    pub fn warnings(&self) -> Vec<String> {
        [self.scene.warnings(), self.rendered.warnings()].concat()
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
