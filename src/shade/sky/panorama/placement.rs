//! Where a picture lies on the sphere: all over it, or where its Photo Sphere (GPano) metadata says.

use super::{Fault, LARGEST};

/// A size may be off by a pixel, and by one part in so many.
const SIZE_TOLERANCE: u32 = 100;
/// Metadata that gives a greater length is not believed.
const MOST_PIXELS: f64 = 1e7;

/// In the picture's own pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// The width and the height of the whole sphere's map.
    pub sphere: [i32; 2],
    /// The picture's top left corner in that map.
    pub corner: [i32; 2],
}

impl Placement {
    pub fn whole(size: [u32; 2]) -> Self {
        Self { sphere: size.map(|side| side as i32), corner: [0; 2] }
    }

    /// Refuses a picture that is too large, or whose place is not known. `xmp` may be empty.
    pub fn new([width, height]: [u32; 2], xmp: &str) -> Result<Self, Fault> {
        let [widest, highest] = LARGEST;
        if width > widest || height > highest {
            return Err(format!("a panorama may be at most {widest}×{highest}, and this is {width}×{height}").into());
        }
        if let Some(cropped) = Self::cropped([width, height], xmp) {
            return Ok(cropped);
        }
        if height > 0 && width.abs_diff(2 * height) <= 1 + width / SIZE_TOLERANCE {
            return Ok(Self::whole([width, height]));
        }
        let metadata = if xmp.contains("GPano:") { "that fits it" } else { "to place a part of the sphere" };
        Err(format!(
            "an equirectangular panorama is twice as wide as it is high, and this is {width}×{height}, \
             with no Photo Sphere metadata {metadata}"
        )
        .into())
    }

    /// An editor keeps the metadata when it scales a picture, which still fits then, and when it crops one, which does not.
    fn cropped(size: [u32; 2], xmp: &str) -> Option<Self> {
        if property(xmp, "ProjectionType").is_some_and(|kind| !kind.eq_ignore_ascii_case("equirectangular")) {
            return None;
        }
        let number = |name: &str| property(xmp, name)?.parse().ok().filter(|pixels: &f64| pixels.abs() < MOST_PIXELS);
        let [width, height] = size.map(f64::from);
        let scale = width / number("CroppedAreaImageWidthPixels").unwrap_or(width);
        let stated_height = number("CroppedAreaImageHeightPixels").map_or(height, |stated| scale * stated);
        let around = scale * number("FullPanoWidthPixels")?;
        let full_height = number("FullPanoHeightPixels").map_or(around / 2.0, |stated| scale * stated);
        let left = scale * number("CroppedAreaLeftPixels").unwrap_or(0.0);
        // Some cameras give a full height that is less than pole to pole. The horizon is still in its middle.
        let top = scale * number("CroppedAreaTopPixels")? + (around / 2.0 - full_height) / 2.0;
        let tolerance = 1.0 + height / f64::from(SIZE_TOLERANCE);
        let fits = (height - stated_height).abs() <= tolerance
            && (width - 1.0..MOST_PIXELS).contains(&around)
            && (-tolerance..=around / 2.0 - height + tolerance).contains(&top);
        let is_part = around > width + 1.0 || around / 2.0 > height + tolerance;
        let pixels = |pair: [f64; 2]| pair.map(|length| length.round() as i32);
        (fits && is_part && width.min(height) > 0.0)
            .then(|| Self { sphere: pixels([around, around / 2.0]), corner: pixels([left.rem_euclid(around), top]) })
    }

    pub fn mirrored(self, width: u32) -> Self {
        let left = (self.sphere[0] - self.corner[0] - width as i32).rem_euclid(self.sphere[0]);
        Self { corner: [left, self.corner[1]], ..self }
    }
}

/// XMP gives a property as an attribute or as an element.
fn property<'a>(xmp: &'a str, name: &str) -> Option<&'a str> {
    let rest = xmp.split_once(&format!("GPano:{name}"))?.1;
    let value = rest.trim_start_matches(|letter: char| letter.is_whitespace() || "=>\"'".contains(letter));
    Some(value.split(['<', '"', '\'']).next()?.trim())
}
