//! Picture files.

mod exr;
mod jpeg;
mod metadata;
pub mod png;

use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use ::png::BitDepth;

pub use self::metadata::Metadata;
pub use self::png::embedded_scene;
use super::{FilmSettings, HdrImage};
use crate::error::{Error, Result};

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
    pub fn of(path: &Path, depth: Option<u8>) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let fault = match (extension.as_str(), depth) {
            ("png", None | Some(8)) => return Ok(Self::Png8),
            ("png", Some(16)) => return Ok(Self::Png16),
            ("jpg" | "jpeg", None | Some(8)) => return Ok(Self::Jpeg),
            ("exr", None | Some(32)) => return Ok(Self::Exr),
            ("png", Some(depth)) => format!("a PNG has a depth of 8 or 16 bits, not {depth}"),
            ("jpg" | "jpeg", Some(depth)) => format!("a JPEG has a depth of 8 bits, not {depth}; use .png or .exr"),
            ("exr", Some(depth)) => format!("an EXR is written with a depth of 32 bits, not {depth}"),
            _ => "the name must end in .png, .jpg, .jpeg or .exr, which chooses the format".into(),
        };
        Err(Error::input(fault).at(path.display()))
    }
}

impl HdrImage {
    /// Finishes the picture and writes it as a whole file. A PNG carries `scene`.
    pub fn encode(&self, film: &FilmSettings, format: Format, scene: &str, out: impl Write + Seek) -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        self.write(film, format, scene, &mut out).and_then(|()| out.flush()).map_err(Error::failure)
    }

    fn write(&self, film: &FilmSettings, format: Format, scene: &str, out: impl Write + Seek) -> io::Result<()> {
        let (size, metadata) = (self.size(), Metadata::new(scene, &self.viewport, self.eyes.len(), &self.annotations));
        match format {
            Format::Png8 => png::write(out, size, BitDepth::Eight, &self.levels(film), metadata),
            Format::Png16 => {
                let mut levels = self.levels::<u16>(film);
                levels.iter_mut().for_each(|level| *level = level.to_be());
                png::write(out, size, BitDepth::Sixteen, bytemuck::cast_slice(&levels), metadata)
            }
            Format::Jpeg => jpeg::write(out, size, &self.levels(film), metadata),
            Format::Exr => exr::write(out, size, &self.linear(film), metadata),
        }
    }
}
