//! PNG files, and the scene that they carry.

use std::io::{self, BufReader, Read, Seek, Write};
use std::path::Path;

use png::chunk::IDAT;
use png::{BitDepth, DecodingError};

use super::Metadata;
use super::deflate::{Counts, Deflater};
use crate::error::{Error, Result};

/// The keyword of the text chunk that holds the scene. Every later release must still read it.
const SCENE_KEYWORD: &str = "tidelens scene";
const XMP_KEYWORD: &str = "XML:com.adobe.xmp";
const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const AVERAGE_FILTER: u8 = 3;
/// The Huffman code is fitted to one row in so many.
const SAMPLED_ROWS: usize = 23;
/// Compressed rows are gathered until they fill a chunk of at least this size.
const CHUNK_BYTES: usize = 1 << 17;

/// Writes sRGB levels, high byte first.
pub fn write(
    out: impl Write,
    [width, height]: [u32; 2],
    depth: BitDepth,
    bytes: &[u8],
    metadata: Metadata,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_depth(depth);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder.add_text_chunk("Software".into(), concat!("tidelens ", env!("CARGO_PKG_VERSION")).into())?;
    if let Some(credit) = metadata.credit {
        encoder.add_text_chunk("Copyright".into(), credit.notice())?;
    }
    for (keyword, text) in [(SCENE_KEYWORD, Some(metadata.scene)), (XMP_KEYWORD, metadata.xmp().as_deref())] {
        if let Some(text) = text.filter(|text| !text.is_empty()) {
            encoder.add_itxt_chunk(keyword.into(), text.into())?;
        }
    }
    let mut writer = encoder.write_header()?;
    let rows =
        Rows { bytes, length: bytes.len() / height as usize, pixel: if depth == BitDepth::Sixteen { 6 } else { 3 } };
    let (mut filtered, mut counts) = (vec![0; 1 + rows.length], Counts::new());
    (0..height as usize).rev().step_by(SAMPLED_ROWS).for_each(|row| counts.add(rows.filter(row, &mut filtered)));
    let mut deflater = Deflater::new(&counts);
    for row in 0..height as usize {
        deflater.write(rows.filter(row, &mut filtered));
        deflater.take(CHUNK_BYTES).map(|data| writer.write_chunk(IDAT, data)).transpose()?;
    }
    writer.write_chunk(IDAT, &deflater.finish())?;
    Ok(writer.finish()?)
}

/// `length` and `pixel` are in bytes.
struct Rows<'a> {
    bytes: &'a [u8],
    length: usize,
    pixel: usize,
}

impl Rows<'_> {
    /// Each byte less the mean of those to its left and above it, which suits a dithered picture best.
    fn filter<'a>(&self, row: usize, filtered: &'a mut [u8]) -> &'a [u8] {
        let own = &self.bytes[row * self.length..][..self.length];
        let above =
            if row == 0 { &vec![0; self.length] } else { &self.bytes[(row - 1) * self.length..][..self.length] };
        filtered[0] = AVERAGE_FILTER;
        let (first, rest) = filtered[1..].split_at_mut(self.pixel);
        for (out, (own, above)) in first.iter_mut().zip(own.iter().zip(above)) {
            *out = own.wrapping_sub(above / 2);
        }
        for ((out, &left), (own, &above)) in
            rest.iter_mut().zip(own).zip(own[self.pixel..].iter().zip(&above[self.pixel..]))
        {
            *out = own.wrapping_sub(left.midpoint(above));
        }
        filtered
    }
}

/// The scene that a PNG of ours carries; none if it has none.
pub fn embedded_scene(path: &Path) -> Result<Option<String>> {
    let explain = |error| match error {
        DecodingError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => "the PNG is cut short".into(),
        DecodingError::IoError(error) => format!("cannot be read: {error}"),
        DecodingError::LimitsExceeded => "the PNG is too large to search for a scene".into(),
        error => format!("the PNG is damaged: {error}"),
    };
    read_scene(path).map_err(|error| Error::input(explain(error)).at(path.display()))
}

fn read_scene(path: &Path) -> Result<Option<String>, DecodingError> {
    let mut file = crate::platform::open(path)?;
    let mut start = Vec::new();
    (&mut file).take(SIGNATURE.len() as u64).read_to_end(&mut start)?;
    if start != SIGNATURE {
        return Err(io::Error::other("it is not a PNG").into());
    }
    file.rewind()?;
    let mut options = png::DecodeOptions::default();
    // Otherwise a damaged scene would pass for none.
    options.set_skip_ancillary_crc_failures(false);
    let mut reader = png::Decoder::new_with_options(BufReader::new(file), options).read_info()?;
    if let Some(scene) = find_scene(reader.info())? {
        return Ok(Some(scene));
    }
    // Editors and optimisers may move text behind the pixels, or store it in another kind of chunk.
    reader.finish()?;
    find_scene(reader.info())
}

fn find_scene(info: &png::Info) -> Result<Option<String>, DecodingError> {
    if let Some(mut chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == SCENE_KEYWORD).cloned() {
        chunk.decompress_text()?;
        return chunk.get_text().map(Some);
    }
    if let Some(mut chunk) = info.compressed_latin1_text.iter().find(|chunk| chunk.keyword == SCENE_KEYWORD).cloned() {
        chunk.decompress_text()?;
        return chunk.get_text().map(|text| Some(as_utf8(text)));
    }
    let plain = info.uncompressed_latin1_text.iter().find(|chunk| chunk.keyword == SCENE_KEYWORD);
    Ok(plain.map(|chunk| as_utf8(chunk.text.clone())))
}

/// Undoes the copying of UTF-8 bytes into a Latin-1 chunk.
fn as_utf8(latin1: String) -> String {
    String::from_utf8(latin1.chars().map(|letter| letter as u8).collect()).unwrap_or(latin1)
}
