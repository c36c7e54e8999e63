//! The light of the sky. Stars are points: each is spread over a few pixels of the picture, not over a patch of sky,
//! so it stays sharp and round, and its brightness follows the magnification.

use std::f32::consts::PI;
use std::iter::zip;

use glam::{Mat3A, Vec2, Vec3A};

use super::black_body::{LOG2_WHITE, Shift, black_body, shift_of, shifted_light};
use super::cube_faces::{face_of, to_face};
use super::footprint::{Axes, Footprint, axes_of};
use super::numerics::{clamp, rough_log2, split};
use super::sky::Sky;
use super::star_field::{REACH, STAR_LEVELS, StarField, grid_side, in_cells};
use super::uniforms::Uniforms;

/// A star's image is (1 − d²/R²)⁴. With R of two pixels, its sum over the pixels hardly depends on where it falls.
pub const STAR_RADIUS: f32 = 2.0;
/// A star's own radius, in unlensed pixels. It keeps the light finite on a caustic, and keeps an image beside the
/// Einstein ring from being pinched to less than a pixel, where it would blink.
pub const SOURCE_RADIUS: f32 = 0.06;
/// The floor on that radius, in radians: a few rounding errors of a direction in single precision.
pub const LEAST_SOURCE_ANGLE: f32 = 3e-7;
/// The largest factor by which stars are brightened when magnification is switched off.
pub const MOST_DEMAGNIFICATION: f32 = 1e3;

#[inline]
pub fn on_sky_axes(uniforms: &Uniforms, footprint: Footprint) -> Footprint {
    let [x, y, z] = uniforms.to_sky.map(Vec3A::from_vec4);
    let turn = Mat3A::from_cols(x, y, z);
    Footprint { centre: turn * footprint.centre, across: turn * footprint.across, down: turn * footprint.down }
}

/// A ray from the sky, with its footprint on the sky's axes.
pub struct SkyRay {
    pub footprint: Footprint,
    pub shift: f32,
}

/// One ray's work is a long chain of roots, quotients and reads from memory. Taking many rays through each stage in
/// turn lets the processor overlap them.
pub fn sky_light(uniforms: &Uniforms, sky: &Sky, rays: &[SkyRay]) -> Vec<Vec3A> {
    let axes: Vec<_> = rays.iter().map(|ray| axes_of(ray.footprint)).collect();
    let taps: Vec<_> = axes.iter().map(|&axes| sky.panorama.taps_of(axes)).collect();
    let windows: Vec<_> = zip(rays, &axes).map(|(ray, &axes)| window_of(uniforms, ray.footprint, axes)).collect();
    let shifts: Vec<_> = rays.iter().map(|ray| shift_of(uniforms, ray.shift)).collect();

    let mut light: Vec<_> = zip(rays, &taps)
        .map(|(ray, taps)| sky.panorama.anisotropic(ray.footprint.centre, taps) * uniforms.sky_brightness)
        .collect();
    for (light, (ray, window)) in zip(&mut light, zip(rays, &windows)) {
        if window.level > 0.0 || uniforms.crowded != 0 {
            *light += sky.stars.haze.trilinear(ray.footprint.centre, window.level) * window.brightness;
        }
    }
    // Diffuse light has no one temperature. It is shifted as white light that has passed a coloured filter.
    zip(&mut light, &shifts).for_each(|(light, &shift)| *light *= shifted_light(LOG2_WHITE, shift, 0.0));
    for (light, (window, &shift)) in zip(&mut light, zip(&windows, &shifts)) {
        if window.level < STAR_LEVELS as f32 {
            *light += point_stars(&sky.stars, window, shift);
        }
    }
    light
}

/// The ellipse, on a face's plane, in which stars reach a pixel.
struct Window {
    face: usize,
    place: Vec2,
    /// Half of its bounding box.
    extents: Vec2,
    /// The rows, (first, 0) and second, of the map from the ellipse to the unit circle.
    first: f32,
    second: Vec2,
    /// The light of a unit of flux at its centre.
    peak: f32,
    /// The fractional level of the star field, and the factor on all starlight.
    level: f32,
    brightness: f32,
}

#[inline]
fn window_of(uniforms: &Uniforms, footprint: Footprint, axes: Axes) -> Window {
    let face = face_of(footprint.centre);
    let centre = to_face(face, footprint.centre);
    let place = centre / centre.z;
    let project = |step: Vec3A| {
        let step = to_face(face, step);
        ((step - place * step.z) * (uniforms.star_radius / centre.z)).truncate()
    };
    // The ellipse has the matrix a aᵀ + b bᵀ + blur. Its determinant is written so that nothing cancels.
    let (a, b) = (project(footprint.across), project(footprint.down));
    let blur = (SOURCE_RADIUS * uniforms.pixel_angle).max(LEAST_SOURCE_ANGLE).powi(2);
    let squares = a * a + b * b + blur;
    let area = (a.perp_dot(b).powi(2) + blur * (squares.x + squares.y - blur)).sqrt();
    let extents = Vec2::new(squares.x.sqrt(), squares.y.sqrt());
    let brightness =
        uniforms.star_brightness * if uniforms.magnification == 0.0 { demagnification(uniforms, axes) } else { 1.0 };
    Window {
        face,
        place: place.truncate(),
        extents,
        first: 1.0 / extents.x,
        second: Vec2::new(-(a.x * a.y + b.x * b.y), squares.x) / (extents.x * area),
        peak: brightness * 5.0 / (PI * area * centre.z.powi(3)),
        level: clamp(rough_log2(axes.length * (uniforms.star_radius / REACH)), 0.0, STAR_LEVELS as f32),
        brightness,
    }
}

/// The solid angle from which a pixel gathers stars, over that of an unlensed pixel.
fn demagnification(uniforms: &Uniforms, axes: Axes) -> f32 {
    (axes.length * axes.width / uniforms.pixel_angle.powi(2)).min(MOST_DEMAGNIFICATION)
}

#[inline]
fn point_stars(field: &StarField, window: &Window, shift: Shift) -> Vec3A {
    let (level, faded) = split(window.level);
    let side = grid_side(level);
    let cell = |place: Vec2| {
        let at = in_cells(place, level);
        [split(clamp(at.x, 0.5, side as i32 as f32 - 0.5)).0, split(clamp(at.y, 0.5, side as i32 as f32 - 0.5)).0]
    };
    let ([left, top], [right, bottom]) = (cell(window.place - window.extents), cell(window.place + window.extents));
    let mut light = Vec3A::ZERO;
    for row in top..bottom + 1 {
        let cells = &field.cells[field.cells[level] as usize + (window.face * side + row) * side..];
        for star in &field.stars[cells[left] as usize..cells[right + 1].max(cells[left]) as usize] {
            let offset = star.place - window.place;
            let inside = 1.0 - (offset.x * window.first).powi(2) - offset.dot(window.second).powi(2);
            if inside > 0.0 {
                let flux = if star.flux < 0.0 { star.flux * (faded - 1.0) } else { star.flux };
                light += shifted_light(star.log2_temperature, shift, black_body(star.log2_temperature).w)
                    * (flux * inside.powi(4));
            }
        }
    }
    light * window.peak
}
