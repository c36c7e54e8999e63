//! Rendering, for other programs.

use std::fmt;
use std::path::Path;

use crate::error::Result;
use crate::platform::AtomicFile;
use crate::post::{Depth, Format};
use crate::progress::Progress;
use crate::render::{Rendered, Renderer, Request, Target};
use crate::scene::Scene;

/// A rendered picture.
pub struct Picture {
    rendered: Rendered,
    scene: Scene,
}

impl Renderer {
    /// Renders a scene at the size and quality of its `[picture]` table.
    pub fn render(&mut self, scene: &Scene) -> Result<Picture> {
        // A picture outlives its device, so it takes both depths that it can be read at.
        let (instants, targets) = (std::slice::from_ref(scene), &[Depth::Eight, Depth::Linear].map(Target::Pixels));
        let report = self.reporter();
        let rendered =
            self.render_frame(Request { instants, targets, ..Default::default() }, Progress::new(&*report))?;
        Ok(Picture { rendered, scene: scene.clone() })
    }
}

impl Picture {
    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.rendered.overlays.size()
    }

    /// The finished picture as 8-bit sRGB: red, green and blue for each pixel, row by row from the top left.
    pub fn to_srgb8(&self) -> Vec<u8> {
        self.rendered.pixels(Depth::Eight).bytes().to_vec()
    }

    /// The light in linear sRGB, as an `.exr` holds it: after exposure and bloom, with no tone map and no overlays.
    pub fn to_linear(&self) -> Vec<f32> {
        bytemuck::pod_collect_to_vec(self.rendered.pixels(Depth::Linear).bytes())
    }

    /// The bytes of the PNG file that [`save`](Self::save) would write.
    pub fn to_png(&self) -> Result<Vec<u8>> {
        let mut file = std::io::Cursor::new(Vec::new());
        self.rendered.encode(Format::Png8, &self.scene.to_toml(), &mut file).map(|()| file.into_inner())
    }

    /// Writes a `.png`, which carries the scene, a `.jpg` or an `.exr`. A file is replaced whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (format, mut file) = (Format::of(path.as_ref(), None)?, AtomicFile::create(path.as_ref())?);
        file.write_with(|file| self.rendered.encode(format, &self.scene.to_toml(), file))?;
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
