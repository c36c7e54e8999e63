//! Equirectangular panoramas, from their files to the cube.

mod cube;
mod decode;
mod decoded;
mod exr;
mod gamut;
mod jpeg;
mod placement;
#[cfg(test)]
mod tests;
mod tiff;

use std::path::Path;

use image::metadata::Orientation;

use crate::error::{Error, Result};
use crate::shade::cube::CubeMap;
pub use cube::resample;
use decoded::Decoded;
pub use placement::Placement;

const LARGEST: [u32; 2] = [16384, 8192];
/// A cube's side is a multiple of this, so that its first five levels halve exactly.
const SIDE_STEP: usize = 32;
/// A small picture is oversampled, up to this side.
const OVERSAMPLED_SIDE: usize = 1024;

/// Why a file cannot be read, in words that follow its name.
type Fault = Box<dyn std::error::Error>;

/// The light, and notes on what was assumed. A mirrored map shows the sphere from outside, as a globe does.
pub fn read(path: &Path, is_mirrored: bool) -> Result<(CubeMap, Vec<String>)> {
    let in_file = |sentence: &dyn std::fmt::Display| format!("{}: {sentence}", path.display());
    let Decoded { mut image, mut placement, notes } =
        decode::decode(path).map_err(|fault| Error::in_key("sky.panorama", in_file(&fault)))?;
    if is_mirrored {
        image.apply_orientation(Orientation::FlipHorizontal);
        placement = placement.mirrored(image.width());
    }
    // A quarter of the width keeps the equator's detail. A small picture gets more, as a second filtering blurs it.
    let width = (placement.sphere[0] as usize).min(LARGEST[0] as usize);
    let side = (width / 4).max((width / 2).clamp(SIDE_STEP, OVERSAMPLED_SIDE)).next_multiple_of(SIDE_STEP);
    Ok((resample(&image, placement, side), notes.iter().map(|note| in_file(note)).collect()))
}
