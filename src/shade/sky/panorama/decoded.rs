//! A panorama's pixels, upright, with their place on the sphere.

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder};

use super::{Fault, LARGEST, Placement};

/// Twice the largest panorama in four floats.
pub const MOST_BYTES: u64 = 2 * 16 * LARGEST[0] as u64 * LARGEST[1] as u64;

pub struct Decoded {
    pub image: DynamicImage,
    pub placement: Placement,
    pub notes: Vec<String>,
}

impl Decoded {
    /// Checks the `size` before `pixels` takes the memory for it, and turns the picture as its EXIF tag says.
    pub fn new(
        size: [u32; 2],
        orientation: Orientation,
        xmp: &[u8],
        pixels: impl FnOnce() -> Result<DynamicImage, Fault>,
    ) -> Result<Self, Fault> {
        use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
        let is_sideways = matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH);
        let xmp = String::from_utf8_lossy(xmp);
        let (placement, stale_tag) = match Placement::new(if is_sideways { [size[1], size[0]] } else { size }, &xmp) {
            Ok(placement) => (placement, None),
            // A stitcher may copy the tag from one of the photographs that it joined.
            Err(fault) => (
                Placement::new(size, &xmp).map_err(|_| fault)?,
                Some("its EXIF orientation would stand it on end, and is ignored".to_owned()),
            ),
        };
        let mut image = pixels()?;
        if stale_tag.is_none() {
            image.apply_orientation(orientation);
        }
        Ok(Self { image, placement, notes: stale_tag.into_iter().collect() })
    }

    /// Damaged metadata is no reason to refuse the pixels.
    pub fn from_decoder(mut decoder: impl ImageDecoder) -> Result<Self, Fault> {
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let xmp = decoder.xmp_metadata().ok().flatten().unwrap_or_default();
        Self::new(decoder.dimensions().into(), orientation, &xmp, || Ok(DynamicImage::from_decoder(decoder)?))
    }
}
