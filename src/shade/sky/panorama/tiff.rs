//! TIFF pictures. The `image` crate's own reader lacks grey floats, half floats and JPEG compression.

use std::io::{Read, Seek};

use image::metadata::Orientation;
use image::{DynamicImage, ImageBuffer};
use tiff::ColorType;
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::tags::Tag;

use super::Fault;
use super::decoded::{Decoded, MOST_BYTES};

const XMP_TAG: u16 = 700;
/// The value of `ExtraSamples` for colours that are already multiplied by their alpha.
const PREMULTIPLIED: u16 = 1;

/// Reads the file's first picture.
pub fn decode(file: impl Read + Seek) -> Result<Decoded, Fault> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = usize::try_from(MOST_BYTES).unwrap_or(usize::MAX);
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    let mut decoder = Decoder::new(file)?.with_limits(limits);
    let orientation = decoder.get_tag_unsigned(Tag::Orientation).ok().and_then(Orientation::from_exif);
    let xmp = decoder.get_tag_u8_vec(Tag::from_u16_exhaustive(XMP_TAG)).unwrap_or_default();
    let size = decoder.dimensions()?.into();
    Decoded::new(size, orientation.unwrap_or(Orientation::NoTransforms), &xmp, || pixels(&mut decoder, size))
}

fn pixels(decoder: &mut Decoder<impl Read + Seek>, [width, height]: [u32; 2]) -> Result<DynamicImage, Fault> {
    let colour = decoder.colortype()?;
    let unsupported = || format!("a TIFF of {colour:?} is not read; save it as RGB or grey, in 8 or 16 bits or floats");
    let (colours, has_alpha) = match colour {
        ColorType::Gray(8..) => (1, false),
        ColorType::GrayA(8..) | ColorType::Multiband { bit_depth: 8.., num_samples: 2 } => (1, true),
        ColorType::RGB(8..) | ColorType::YCbCr(8) => (3, false),
        ColorType::RGBA(8..) => (3, true),
        _ => return Err(unsupported().into()),
    };
    let extra = decoder.get_tag_u16_vec(Tag::ExtraSamples).unwrap_or_default();
    let fades = has_alpha && extra.first() != Some(&PREMULTIPLIED);
    let mut buffer = DecodingResult::U8(Vec::new());
    let is_planar = decoder.read_image_to_buffer(&mut buffer)?.planes > 1;
    let samples = Samples { count: width as usize * height as usize, colours, is_planar };
    let floats = |floats: Vec<f32>| ImageBuffer::from_raw(width, height, floats).map(DynamicImage::ImageRgb32F);
    let image = match buffer {
        DecodingResult::U8(bytes) if matches!(colour, ColorType::YCbCr(_)) => {
            let mut bytes = samples.rgb(&bytes, false, |byte| byte);
            bytes.as_chunks_mut().0.iter_mut().for_each(|pixel| *pixel = from_ycbcr(*pixel));
            ImageBuffer::from_raw(width, height, bytes).map(DynamicImage::ImageRgb8)
        }
        DecodingResult::U8(bytes) => match samples.rgb(&bytes, fades, |byte| byte) {
            rgba if fades => ImageBuffer::from_raw(width, height, rgba).map(DynamicImage::ImageRgba8),
            rgb => ImageBuffer::from_raw(width, height, rgb).map(DynamicImage::ImageRgb8),
        },
        DecodingResult::U16(words) if colour.bit_depth() == 16 => match samples.rgb(&words, fades, |word| word) {
            rgba if fades => ImageBuffer::from_raw(width, height, rgba).map(DynamicImage::ImageRgba16),
            rgb => ImageBuffer::from_raw(width, height, rgb).map(DynamicImage::ImageRgb16),
        },
        DecodingResult::F16(halves) => floats(samples.rgb(&halves, false, f32::from)),
        DecodingResult::F32(singles) => floats(samples.rgb(&singles, false, |single| single)),
        DecodingResult::F64(doubles) => floats(samples.rgb(&doubles, false, |double| double as f32)),
        _ => None,
    };
    image.ok_or_else(|| unsupported().into())
}

/// How a TIFF's samples are arranged.
struct Samples {
    /// Of pixels.
    count: usize,
    /// 1 or 3. Any alpha comes next.
    colours: usize,
    /// Each channel is stored whole, after the one before.
    is_planar: bool,
}

impl Samples {
    /// Red, green, blue and perhaps alpha, for each pixel in turn. It is empty if samples are lacking.
    fn rgb<T: Copy, U>(&self, stored: &[T], with_alpha: bool, convert: impl Fn(T) -> U) -> Vec<U> {
        let stored_channels = stored.len() / self.count;
        if stored_channels < self.colours + usize::from(with_alpha) {
            return Vec::new();
        }
        let (pixel_stride, channel_stride) = if self.is_planar { (1, self.count) } else { (stored_channels, 1) };
        let channels = [0, 1 % self.colours, 2 % self.colours, self.colours].map(|channel| channel * channel_stride);
        let channels = &channels[..3 + usize::from(with_alpha)];
        let mut samples = Vec::with_capacity(self.count * channels.len());
        for pixel in 0..self.count {
            samples.extend(channels.iter().map(|offset| convert(stored[pixel * pixel_stride + offset])));
        }
        samples
    }
}

/// JPEG's full-range YCbCr.
fn from_ycbcr(pixel: [u8; 3]) -> [u8; 3] {
    let (y, blue, red) = (f32::from(pixel[0]), f32::from(pixel[1]) - 128.0, f32::from(pixel[2]) - 128.0);
    [y + 1.402 * red, y - 0.344_136 * blue - 0.714_136 * red, y + 1.772 * blue].map(|code| code.round() as u8)
}
