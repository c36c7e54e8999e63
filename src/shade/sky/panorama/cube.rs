//! Resampling an equirectangular picture onto the cube.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3A};
use image::DynamicImage;

use super::Placement;
use crate::shade::cube::{BRIGHTEST, CubeMap};
use crate::shade::cube_faces::{from_face, unbend};
use crate::shade::numerics::{clamp, decode_srgb, floor, longitude_and_latitude};

/// Integer samples are sRGB, and their alpha fades them to black. Floating-point ones are linear and premultiplied.
pub fn resample(image: &DynamicImage, placement: Placement, side: usize) -> CubeMap {
    let channels = usize::from(image.color().channel_count());
    let size = [image.width(), image.height()].map(|side| side as i32);
    if let Some(floats) = image.as_flat_samples_f32() {
        let light =
            |index: usize| Vec3A::from_slice(&floats.samples[index * channels..]).map(|x| clamp(x, 0.0, BRIGHTEST));
        return onto_cube(size, placement, side, light);
    }
    match image.as_flat_samples_u16() {
        Some(words) => onto_cube(size, placement, side, integer_light(words.samples, channels, u16::MAX)),
        None => onto_cube(size, placement, side, integer_light(image.as_bytes(), channels, u8::MAX)),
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

/// What the picture does not cover is black.
fn onto_cube(size: [i32; 2], placement: Placement, side: usize, light: impl Fn(usize) -> Vec3A + Sync) -> CubeMap {
    let Placement { sphere: [width, height], corner: [left, top] } = placement;
    let pixel = |column: i32, row: i32| {
        // Beyond a pole lies the same row, half a turn away.
        let column = if (0..height).contains(&row) { column } else { column + width / 2 } - left;
        let column = if (0..width).contains(&column) { column } else { column.rem_euclid(width) };
        let row = row.clamp(0, height - 1) - top;
        let is_covered = column < size[0] && (0..size[1]).contains(&row);
        if is_covered { light((row * size[0] + column) as usize) } else { Vec3A::ZERO }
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
