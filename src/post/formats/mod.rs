//! Picture files.

mod deflate;
mod exr;
mod jpeg;
mod metadata;
pub mod png;

use std::io::{BufWriter, Seek, Write};
use std::path::Path;

use ::png::BitDepth;

pub use self::metadata::Metadata;
pub use self::png::embedded_scene;
use super::{Depth, Overlays, Pixels};
use crate::error::{Error, Result};

/// A file, or memory. Behind this trait, each encoder is compiled once.
pub trait Output: Write + Seek {}

impl<T: Write + Seek> Output for T {}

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

    pub fn depth(self) -> Depth {
        match self {
            Self::Png8 | Self::Jpeg => Depth::Eight,
            Self::Png16 => Depth::Sixteen,
            Self::Exr => Depth::Linear,
        }
    }

    /// Writes pixels of this format's depth as a whole file. A PNG carries `scene`.
    pub fn encode(self, pixels: &Pixels, overlays: &Overlays, scene: &str, out: &mut dyn Output) -> Result<()> {
        let (size, mut out) = (overlays.size(), BufWriter::with_capacity(1 << 16, out));
        let metadata = Metadata::new(scene, &overlays.viewport, overlays.outlines.len(), &overlays.annotations);
        let written = match pixels {
            Pixels::Eight(levels) if self == Self::Jpeg => jpeg::write(&mut out, size, levels, metadata),
            Pixels::Eight(levels) => png::write(&mut out, size, BitDepth::Eight, levels, metadata),
            Pixels::Sixteen(levels) => {
                let bytes: Vec<[u8; 2]> = levels.iter().map(|level| level.to_be_bytes()).collect();
                png::write(&mut out, size, BitDepth::Sixteen, bytes.as_flattened(), metadata)
            }
            Pixels::Linear(light) => exr::write(&mut out, size, light, metadata),
        };
        written.and_then(|()| out.flush()).map_err(Error::failure)
    }
}
