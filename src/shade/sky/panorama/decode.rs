//! From a picture file of any format to its pixels, upright.

use std::io::{BufRead, BufReader, Seek};
use std::path::Path;

use image::codecs::hdr::HdrDecoder;
use image::{ImageError, ImageFormat, ImageReader};

use super::decoded::{Decoded, MOST_BYTES};
use super::{Fault, exr, jpeg, tiff};
use crate::platform::{self, File};

const CUT_SHORT: &str = "this file is cut short: it ends before its picture does";

/// A file's first bytes tell its format, whatever its name.
pub fn decode(path: &Path) -> Result<Decoded, Fault> {
    let mut file = BufReader::new(platform::open(path)?);
    let (length, start) = (platform::stamp(path).map_or(0, |stamp| stamp.bytes), file.fill_buf()?.to_vec());
    let outcome = match (start.as_slice(), image::guess_format(&start)) {
        ([], _) => return Err("this file is empty".into()),
        // After `#?` comes the name of the program that wrote it: RADIANCE, RGBE or another.
        ([b'#', b'?', ..], _) => {
            HdrDecoder::new_nonstrict(&mut file).map_err(Fault::from).and_then(Decoded::from_decoder)
        }
        ([b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..], _) => tiff::decode(&mut file),
        (_, Ok(ImageFormat::OpenExr)) => exr::decode(&mut file),
        // These two decoders paint what is missing grey, and say nothing.
        (_, Ok(ImageFormat::Jpeg)) if !jpeg::is_whole(&mut file)? => return Err(CUT_SHORT.into()),
        (&[_, _, _, _, a, b, c, d, ..], Ok(ImageFormat::WebP))
            if length < u64::from(u32::from_le_bytes([a, b, c, d])) + 8 =>
        {
            return Err(CUT_SHORT.into());
        }
        (_, Ok(format)) if format.reading_enabled() => decode_as(format, &mut file),
        _ => return Err("this is not a PNG, JPEG, TIFF, WebP, HDR or EXR picture".into()),
    };
    outcome.map_err(|fault| {
        let is_at_end = file.fill_buf().is_ok_and(|rest| rest.is_empty());
        if is_at_end && is_damage(&fault) && !start.starts_with(&[0xFF, 0xD8]) { CUT_SHORT.into() } else { fault }
    })
}

fn decode_as(format: ImageFormat, file: &mut BufReader<File>) -> Result<Decoded, Fault> {
    file.rewind()?;
    let (mut reader, mut limits) = (ImageReader::with_format(file, format), image::Limits::no_limits());
    limits.max_alloc = Some(MOST_BYTES);
    reader.limits(limits);
    Decoded::from_decoder(reader.into_decoder()?)
}

/// Whether the bytes are corrupt, as against having a feature or a size that the decoder does not support.
fn is_damage(fault: &Fault) -> bool {
    use ::exr::error::Error as ExrError;
    use ::tiff::TiffError;
    matches!(fault.downcast_ref(), Some(ImageError::IoError(_) | ImageError::Decoding(_)))
        || matches!(fault.downcast_ref(), Some(ExrError::Io(_) | ExrError::Invalid(_)))
        || matches!(fault.downcast_ref(), Some(TiffError::IoError(_) | TiffError::FormatError(_)))
}
