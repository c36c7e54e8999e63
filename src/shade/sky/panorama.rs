//! Equirectangular panoramas, resampled onto the cube.

use std::f32::consts::{PI, TAU};
use std::path::Path;

use glam::{Vec2, Vec3A};
use image::{DynamicImage, ImageDecoder, ImageReader};

use crate::error::{Error, Result};
use crate::shade::cube::{BRIGHTEST, CubeMap, from_face, unbend};
use crate::shade::numerics::{clamp, decode_srgb, floor, longitude_and_latitude};

const LARGEST: [u32; 2] = [16384, 8192];

pub fn read(path: &Path) -> Result<CubeMap> {
    let image = decode(path).map_err(|cause| Error::in_key("sky.panorama", format!("{}: {cause}", path.display())))?;
    // A quarter of the width keeps the equator's detail. A small picture gets more, as a second filtering blurs it.
    let width = image.width() as usize;
    Ok(resample(&image, (width / 4).max((width / 2).clamp(32, 1024)).next_multiple_of(32)))
}

fn decode(path: &Path) -> Result<DynamicImage, Box<dyn std::error::Error>> {
    let mut reader = ImageReader::open(path)?.with_guessed_format()?;
    if !reader.format().is_some_and(|format| format.reading_enabled()) {
        return Err("this is not a PNG, JPEG, HDR or EXR picture".into());
    }
    let mut limits = image::Limits::no_limits();
    limits.max_alloc = Some(2 * 16 * u64::from(LARGEST[0]) * u64::from(LARGEST[1]));
    reader.limits(limits);
    let decoder = reader.into_decoder()?;
    let ((width, height), [widest, highest]) = (decoder.dimensions(), LARGEST);
    if width > widest || height > highest {
        return Err(format!("a panorama may be at most {widest}×{highest}, and this is {width}×{height}").into());
    }
    if height == 0 || width.abs_diff(2 * height) > 1 + width / 100 {
        return Err(format!(
            "an equirectangular panorama is twice as wide as it is high, and this is {width}×{height}"
        )
        .into());
    }
    Ok(DynamicImage::from_decoder(decoder)?)
}

/// Integer samples are sRGB, and their alpha fades them to black. Floating-point ones are linear and premultiplied.
pub fn resample(image: &DynamicImage, side: usize) -> CubeMap {
    let channels = usize::from(image.color().channel_count());
    let size = [image.width(), image.height()].map(|side| side as i32);
    if let Some(floats) = image.as_flat_samples_f32() {
        let light =
            |index: usize| Vec3A::from_slice(&floats.samples[index * channels..]).map(|x| clamp(x, 0.0, BRIGHTEST));
        return onto_cube(size, side, light);
    }
    match image.as_flat_samples_u16() {
        Some(words) => onto_cube(size, side, integer_light(words.samples, channels, u16::MAX)),
        None => onto_cube(size, side, integer_light(image.as_bytes(), channels, u8::MAX)),
    }
}

fn integer_light<T: Copy + Into<usize> + Sync>(
    samples: &[T],
    channels: usize,
    white: T,
) -> impl Fn(usize) -> Vec3A + Sync {
    let white: usize = white.into();
    let linear: Vec<f32> = (0..=white).map(|code| decode_srgb(code as f32 / white as f32)).collect();
    move |index| {
        let pixel = &samples[index * channels..][..channels];
        let channel = |channel: usize| linear[pixel[if channels < 3 { 0 } else { channel }].into()];
        let alpha = if channels.is_multiple_of(2) { pixel[channels - 1].into() as f32 / white as f32 } else { 1.0 };
        Vec3A::new(channel(0), channel(1), channel(2)) * alpha
    }
}

fn onto_cube([width, height]: [i32; 2], side: usize, light: impl Fn(usize) -> Vec3A + Sync) -> CubeMap {
    let pixel = |column: i32, row: i32| {
        // Beyond a pole lies the same row, half a turn away.
        let column = if (0..height).contains(&row) { column } else { column + width / 2 };
        let column = if (0..width).contains(&column) { column } else { column.rem_euclid(width) };
        light((row.clamp(0, height - 1) * width + column) as usize)
    };
    let plane: Vec<f32> = (0..side).map(|texel| unbend((texel as f32 + 0.5) / side as f32)).collect();
    CubeMap::new([side; 6], |face, column, row| {
        let angles = longitude_and_latitude(from_face(face, plane[column], plane[row]));
        let at = (0.5 - angles / Vec2::new(TAU, PI)) * Vec2::new(width as f32, height as f32) - 0.5;
        let (x, y) = (floor(at.x), floor(at.y));
        let along = |y| pixel(x, y).lerp(pixel(x + 1, y), at.x - x as f32);
        along(y).lerp(along(y + 1), at.y - y as f32)
    })
}
