//! OpenEXR files.

use std::io::{self, Seek, Write};

use exr::prelude::{Image, SpecificChannels, Text, Vec2, WritableImage};

use super::Metadata;

/// Writes linear light, three floats a pixel.
pub fn write(out: impl Write + Seek, size: [u32; 2], light: &[f32], metadata: Metadata) -> io::Result<()> {
    let ([width, height], pixels) = (size.map(|side| side as usize), light.as_chunks::<3>().0);
    let channels = SpecificChannels::rgb(|Vec2(x, y)| <(f32, f32, f32)>::from(pixels[y * width + x]));
    let mut image = Image::from_channels((width, height), channels);
    image.layer_data.attributes.owner = metadata.credit.and_then(|credit| Text::new_or_none(credit.notice()));
    // Threads would store the blocks in a different order each time.
    image.write().non_parallel().to_buffered(out).map_err(io::Error::other)
}
