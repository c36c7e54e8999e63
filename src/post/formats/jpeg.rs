//! JPEG files.

use std::io::{self, Write};

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;

use super::Metadata;

const QUALITY: u8 = 95;

/// Writes 8-bit sRGB levels.
pub fn write(mut out: impl Write, [width, height]: [u32; 2], levels: &[u8], metadata: Metadata) -> io::Result<()> {
    let mut jpeg = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut jpeg, QUALITY);
    encoder.encode(levels, width, height, ExtendedColorType::Rgb8).map_err(io::Error::other)?;
    // XMP goes in an APP1 segment after the JFIF header, which must stay first.
    let (header, rest) = jpeg.split_at(4 + usize::from(u16::from_be_bytes([jpeg[4], jpeg[5]])));
    out.write_all(header)?;
    if let Some(xmp) = metadata.xmp() {
        let segment = format!("http://ns.adobe.com/xap/1.0/\0{xmp}");
        out.write_all(&[0xFF, 0xE1])?;
        out.write_all(&(segment.len() as u16 + 2).to_be_bytes())?;
        out.write_all(segment.as_bytes())?;
    }
    out.write_all(rest)
}
