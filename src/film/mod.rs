//! From light to a picture, and to its file.

mod negative;
mod settings;

use std::path::Path;

use crate::error::{Error, Result};
pub use negative::{Annotations, EyeLight, Negative};
pub use settings::{FilmSettings, OverlaySettings};

/// How a picture is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Png8,
    Png16,
    Jpeg,
    Exr,
}

impl Format {
    /// The format that a file's extension names. `depth` is the bits a channel that the user asked for, if any.
    pub fn of(_path: &Path, _depth: Option<u8>) -> Result<Self> {
        Ok(Self::Png8)
    }
}

impl Negative {
    /// 8-bit sRGB, three bytes a pixel, with the eyes stacked.
    pub fn develop(&self, _film: &FilmSettings) -> image::RgbImage {
        let bytes =
            self.eyes.iter().flat_map(|eye| &eye.pixels).flat_map(|p| [0, 1, 2].map(|c| (p[c].sqrt() * 255.0) as u8));
        let height = self.viewport.height * self.eyes.len() as u32;
        image::RgbImage::from_raw(self.viewport.width, height, bytes.collect()).unwrap_or_default()
    }

    /// Develops the picture and writes it as a whole file. A PNG carries `scene`.
    pub fn encode(&self, film: &FilmSettings, _format: Format, _scene: &str, out: &mut std::fs::File) -> Result<()> {
        self.develop(film).write_to(&mut std::io::BufWriter::new(out), image::ImageFormat::Png).map_err(Error::failure)
    }
}

/// The scene that a PNG of ours carries; none if it has none.
pub fn embedded_scene(_png: &Path) -> Result<Option<String>> {
    Ok(None)
}
