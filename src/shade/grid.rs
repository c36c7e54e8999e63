//! Grids of longitude and latitude, for the teaching sky and the horizon. They are filtered exactly, not sampled.

use std::f32::consts::PI;

use glam::{Vec2, Vec3A};

use super::cube::CubeMap;
use super::footprint::{Footprint, axes_of, extent};
use super::numerics::{clamp, floor, longitude_and_latitude};
use super::starlight::on_sky_axes;
use super::uniforms::Uniforms;

pub const GRID_SPACING: f32 = PI / 12.0;
/// The lines are filtered over so many footprints, and magnified ones are a pixel wide for so many rows of the picture.
pub const LINE_BLUR: f32 = 1.3;
pub const ROWS_PER_LINE: f32 = 600.0;
/// The narrowest and the widest box filter, in spacings of the grid.
pub const FILTER_WIDTHS: [f32; 2] = [2e-5, 16.0];
/// Meridians keep their thickness on the sphere down to a circle of latitude of this radius, and then taper.
pub const POLAR_CAP: f32 = 0.25;
/// The sky's quadrants: above on the right and left, then below.
pub const QUADRANTS: [Vec3A; 4] = [
    Vec3A::new(0.03, 0.30, 0.15),
    Vec3A::new(0.52, 0.06, 0.05),
    Vec3A::new(0.66, 0.38, 0.03),
    Vec3A::new(0.03, 0.14, 0.48),
];
/// The colour of the sky's lines and letters, and the lines' thickness.
pub const SKY_INK: Vec3A = Vec3A::splat(0.85);
pub const SKY_LINES: f32 = 0.02;
/// Magnified letters would be blurred, so their contrast is raised by this times the pixels that a texel spans.
pub const LABEL_SHARPNESS: f32 = 1.5;
pub const MOST_SHARPNESS: f32 = 8.0;
/// For that, a footprint's width counts as at least this share of its length.
pub const LEAST_ASPECT: f32 = 0.3;

/// The share of a box of `width`, centred on `x`, that lines of `thickness` at the whole numbers cover.
fn line_cover(x: f32, width: f32, thickness: f32) -> f32 {
    let covered_up_to = |x: f32| {
        let whole = floor(x) as f32;
        whole * thickness + (x - whole).min(thickness)
    };
    let (x, width) = (x - floor(x) as f32 + 0.5 * thickness, clamp(width, FILTER_WIDTHS[0], FILTER_WIDTHS[1]));
    (covered_up_to(x + 0.5 * width) - covered_up_to(x - 0.5 * width)) / width
}

/// The share of a footprint on the unit sphere that the grid covers. `thickness` is a fraction of the spacing.
pub fn grid_cover(uniforms: &Uniforms, footprint: Footprint, thickness: f32) -> f32 {
    let n = footprint.centre;
    let circle = n.truncate().length().max(1e-6);
    let east = Vec3A::new(-n.y, n.x, 0.0) / circle;
    let at = longitude_and_latitude(n) / GRID_SPACING;
    let width =
        Vec2::new(extent(footprint, east) / circle, extent(footprint, n.cross(east))) * (LINE_BLUR / GRID_SPACING);
    // Magnified lines keep their width in the picture, or they would swell into blots.
    let widest = width * (uniforms.height as f32 / ROWS_PER_LINE).max(1.0);
    let thickness = Vec2::new(thickness / circle.max(POLAR_CAP), thickness).min(widest);
    1.0 - (1.0 - line_cover(at.x, width.x, thickness.x)) * (1.0 - line_cover(at.y, width.y, thickness.y))
}

/// Red and green above, blue and yellow below, from left to right.
pub fn grid_sky(uniforms: &Uniforms, labels: &CubeMap, footprint: Footprint) -> Vec3A {
    let footprint = on_sky_axes(uniforms, footprint);
    let side = |axis: Vec3A| clamp(0.5 + footprint.centre.dot(axis) / extent(footprint, axis).max(1e-9), 0.0, 1.0);
    let left = side(Vec3A::Y);
    let above = QUADRANTS[0].lerp(QUADRANTS[1], left);
    let below = QUADRANTS[2].lerp(QUADRANTS[3], left);
    let colour = below.lerp(above, side(Vec3A::Z));

    let axes = axes_of(footprint);
    let sharpness =
        clamp(LABEL_SHARPNESS * labels.texel_angle() / axes.width.max(LEAST_ASPECT * axes.length), 1.0, MOST_SHARPNESS);
    let ink = clamp(0.5 + (labels.anisotropic(footprint.centre, &labels.taps_of(axes)).x - 0.5) * sharpness, 0.0, 1.0);
    colour.lerp(SKY_INK, ink.max(grid_cover(uniforms, footprint, SKY_LINES)))
}
