//! Paint on the horizon: the grid of its generators, or a tabulated field.

use std::f32::consts::TAU;

use glam::{Vec3A, Vec4};

use super::footprint::Footprint;
use super::grid::grid_cover;
use super::horizon_table::{HorizonSlices, LATITUDES, LONGITUDES};
use super::legend::palette_colour;
use super::numerics::{clamp, floor, longitude_and_latitude};
use super::uniforms::{HoleUniforms, SliceRange, Uniforms};
use crate::trace::Hit;

/// The colours of the horizon's grid: its background and its lines.
pub const GLOBE: [Vec3A; 2] = [Vec3A::new(0.004, 0.006, 0.012), Vec3A::new(0.30, 0.55, 0.80)];
/// The thickness of the lines on the globe, and over a field.
pub const HORIZON_LINES: [f32; 2] = [0.05, 0.035];
/// A factor and an offset, by which the lines over a field darken a light colour and lighten a dark one.
pub const LINE_TINT: [f32; 2] = [0.5, 0.02];

pub fn horizon_grid(uniforms: &Uniforms, footprint: Footprint) -> Vec3A {
    GLOBE[0].lerp(GLOBE[1], grid_cover(uniforms, footprint, HORIZON_LINES[0]))
}

/// The weights of the samples at −1, 0, 1 and 2 in the cubic through them.
fn cubic_weights(t: f32) -> Vec4 {
    let (a, c, d) = (t + 1.0, t - 1.0, t - 2.0);
    Vec4::new(-t * c * d, 3.0 * a * c * d, -3.0 * a * t * d, a * t * c) / 6.0
}

/// The field at the direction `n` and the time `v`, as a fraction of the legend's range.
fn horizon_field(hole: &HoleUniforms, slices: &HorizonSlices, n: Vec3A, v: f32) -> f32 {
    let angles = longitude_and_latitude(n) / TAU;
    let x = (angles.x - hole.horizon_turns - hole.horizon_rate * v) * LONGITUDES as f32;
    let y = clamp((angles.y + 0.25) * LONGITUDES as f32, 0.0, LATITUDES as f32 - 3.001);
    let (across, up) = (cubic_weights(x - floor(x) as f32), cubic_weights(y - floor(y) as f32));
    let corner = floor(y) as usize * LONGITUDES + (floor(x) as usize & (LONGITUDES - 1));
    let in_slice = |slice: usize| {
        let row = |row: usize| slices.values[corner + (slice * LATITUDES + row) * LONGITUDES];
        across.dot(row(0) * up.x + row(1) * up.y + row(2) * up.z + row(3) * up.w)
    };
    let SliceRange { offset, now, rate, count } = slices.range;
    if rate == 0.0 {
        return in_slice(0);
    }
    let t = clamp(now + rate * v, (1 - offset) as f32, 1e9);
    let first = ((floor(t) + offset - 1).max(0) as usize).min(count as usize - 4);
    cubic_weights(t - floor(t) as f32).dot(Vec4::from_array([0, 1, 2, 3].map(|i| in_slice(first + i))))
}

pub fn horizon_paint(
    uniforms: &Uniforms,
    slices: &[HorizonSlices; 2],
    palette: &[Vec4],
    footprint: Footprint,
    hit: &Hit,
) -> Vec3A {
    let fraction =
        horizon_field(&uniforms.holes[hit.hole()], &slices[hit.hole()], footprint.centre, hit.v * uniforms.travel_time);
    let colour = Vec3A::from_vec4(palette_colour(palette, fraction));
    colour.lerp(
        colour * LINE_TINT[0] + LINE_TINT[1],
        uniforms.horizon_lines * grid_cover(uniforms, footprint, HORIZON_LINES[1]),
    )
}
