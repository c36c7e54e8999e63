//! The light of the sky. Stars are points: each is spread over a few pixels of the picture, not over a patch of sky,
//! so it stays sharp and round, and its brightness follows the magnification.

use std::f32::consts::PI;

use glam::{Mat3A, Vec2, Vec3A};

use super::black_body::{Shift, WHITE_HEAT, black_body, shift_of, shifted_light};
use super::cube::{face_of, to_face};
use super::footprint::{Footprint, axes_of, scaled};
use super::numerics::{clamp, log2};
use super::sky::Sky;
use super::star_field::{REACH, STAR_LEVELS, StarField, grid_side, in_cells};
use super::uniforms::Uniforms;

/// A star's image is (1 − d²/R²)⁴. With R of two pixels, its sum over the pixels hardly depends on where it falls.
pub const STAR_RADIUS: f32 = 2.0;
/// A star's own radius, in unlensed pixels. It keeps the light finite on a caustic, where a point's is not.
pub const SOURCE_RADIUS: f32 = 0.02;

#[inline]
pub fn on_sky_axes(uniforms: &Uniforms, footprint: Footprint) -> Footprint {
    let [x, y, z] = uniforms.to_sky.map(Vec3A::from_vec4);
    let turn = Mat3A::from_cols(x, y, z);
    Footprint { centre: turn * footprint.centre, across: turn * footprint.across, down: turn * footprint.down }
}

/// `spacing` is the share of the pixel's width that this ray stands for.
#[inline]
pub fn sky_light(uniforms: &Uniforms, sky: &Sky, footprint: Footprint, spacing: f32, shift: f32) -> Vec3A {
    let footprint = on_sky_axes(uniforms, footprint);
    let (axes, shift) = (axes_of(scaled(footprint, spacing)), shift_of(uniforms, shift));
    let mut diffuse = sky.panorama.anisotropic(footprint.centre, axes) * uniforms.sky_brightness;

    let reach = axes.length / spacing * uniforms.star_radius;
    let level = if reach > REACH { log2(reach / REACH) } else { 0.0 };
    let mut brightness = uniforms.star_brightness;
    if uniforms.magnification == 0.0 {
        brightness *= demagnification(uniforms, axes.length / spacing, axes.width / spacing);
    }
    if level > 0.0 || uniforms.crowded != 0 {
        diffuse += sky.stars.haze.trilinear(footprint.centre, level) * brightness;
    }
    let points = if level < STAR_LEVELS as f32 {
        point_stars(uniforms, &sky.stars, footprint, level, shift)
    } else {
        Vec3A::ZERO
    };
    // Diffuse light has no one temperature. It is shifted as white light that has passed a coloured filter.
    diffuse * shifted_light(WHITE_HEAT, shift, 0.0) + points * brightness
}

/// The solid angle from which a pixel gathers stars, over that of an unlensed pixel.
fn demagnification(uniforms: &Uniforms, length: f32, width: f32) -> f32 {
    let blur = SOURCE_RADIUS / uniforms.star_radius;
    let side = |angle: f32| Vec2::new(angle / uniforms.pixel_angle, blur).length();
    (side(length) * side(width)).min(1e3)
}

#[inline]
fn point_stars(uniforms: &Uniforms, field: &StarField, footprint: Footprint, level: f32, shift: Shift) -> Vec3A {
    // On a face's plane, the stars that reach this pixel lie in an ellipse with the matrix a aᵀ + b bᵀ + blur.
    let face = face_of(footprint.centre);
    let centre = to_face(face, footprint.centre);
    let place = centre / centre.z;
    let project = |step: Vec3A| {
        let step = to_face(face, step);
        ((step - place * step.z) * (uniforms.star_radius / centre.z)).truncate()
    };
    let (a, b, place) = (project(footprint.across), project(footprint.down), place.truncate());
    let blur = (SOURCE_RADIUS * uniforms.pixel_angle).max(3e-7).powi(2);
    let squares = a * a + b * b + blur;
    let area = (a.perp_dot(b).powi(2) + blur * (squares.x + squares.y - blur)).sqrt();
    let half = Vec2::new(squares.x.sqrt(), squares.y.sqrt());
    // These rows map the ellipse to the unit circle.
    let (first, second) = (1.0 / half.x, Vec2::new(-(a.x * a.y + b.x * b.y), squares.x) / (half.x * area));

    let whole = level as i32 as usize;
    let (side, fading) = (grid_side(whole), whole as i32 as f32 + 1.0 - level);
    let cell = |place: Vec2| {
        in_cells(place, whole).to_array().map(|x| clamp(x, 0.0, side as i32 as f32 - 1.0) as i32 as usize)
    };
    let ([left, top], [right, bottom]) = (cell(place - half), cell(place + half));
    let mut light = Vec3A::ZERO;
    for row in top..bottom + 1 {
        let cells = &field.cells[field.cells[whole] as usize + (face * side + row) * side..];
        for star in &field.stars[cells[left] as usize..cells[right + 1].max(cells[left]) as usize] {
            let offset = star.place - place;
            let inside = 1.0 - (offset.x * first).powi(2) - offset.dot(second).powi(2);
            if inside > 0.0 {
                let flux = if star.flux < 0.0 { -star.flux * fading } else { star.flux };
                light += shifted_light(star.heat, shift, black_body(star.heat).w) * (flux * inside.powi(4));
            }
        }
    }
    light * (5.0 / PI / (area * centre.z.powi(3)))
}
