//! A pixel's footprint: the patch of sky, disk or horizon that it sees, from the differences between neighbouring hits.

use std::f64::consts::{PI, TAU};

use glam::{Vec2, Vec3A};

use super::uniforms::Uniforms;
use crate::camera::Viewport;
use crate::gpu::wgsl::shared_struct;
use crate::trace::Hit;

/// The angle taken for the footprint of a ray that has no neighbour on its branch.
pub const LONE_FOOTPRINT: f32 = 0.25;
/// (θ/sin θ − 1)/θ² is well matched, as far as a dome's rim, by the first plus the second times θ² up to the third.
pub const DOME_EXCESS: [f32; 3] = [1.0 / 6.0, 0.026, 5.0];
/// A panorama's row is at least so many strides long, so that neighbours are at most 45° of longitude away.
const FEWEST_STRIDES: f64 = 8.0;

/// A hit, and the pixel whose footprint it takes: its own, unless it is a sample of an edge. Then that pixel's two
/// neighbours across and two down. A missing neighbour is replaced by the pixel itself.
pub struct Neighbourhood<'a> {
    pub hit: &'a Hit,
    pub middle: &'a Hit,
    pub across: [&'a Hit; 2],
    pub down: [&'a Hit; 2],
}

/// The point that a ray hits, and how it changes over two perpendicular steps of a pixel's size.
#[derive(Clone, Copy)]
pub struct Footprint {
    pub centre: Vec3A,
    pub across: Vec3A,
    pub down: Vec3A,
}

shared_struct! {
    /// What makes a row's pixels square on the camera's sphere, so that stars are round when a panorama is wrapped on it.
    pub struct RowShape {
        /// How many columns away a pixel's neighbours are taken. Near a pole, the next ones differ by little but rounding.
        pub stride: u32,
        /// These multiply the differences between neighbours.
        pub across: f32,
        pub down: f32,
    }
}

impl RowShape {
    pub fn of(viewport: &Viewport, row: u32) -> Self {
        if !viewport.wraps() {
            return Self { stride: 1, across: 1.0, down: 1.0 };
        }
        let [width, height] = [viewport.width, viewport.height].map(f64::from);
        let (side, column) = (square_pixel_angle(viewport), TAU / width);
        let circle = ((f64::from(row) + 0.5) * PI / height).sin();
        let stride = (1.0 / circle).min(width / FEWEST_STRIDES).max(1.0).floor();
        Self {
            stride: stride as u32,
            across: (side / (circle * (stride * column).min(1.0).sin())) as f32,
            down: (side * height / PI) as f32,
        }
    }
}

/// The angle that a footprint spans where nothing is lensed.
pub fn square_pixel_angle(viewport: &Viewport) -> f64 {
    viewport.pixel_angle().max(if viewport.wraps() { PI / f64::from(viewport.height) } else { 0.0 })
}

#[inline]
fn source_point(hit: &Hit) -> Vec3A {
    Vec3A::from(hit.direction) * if hit.radius > 0.0 { hit.radius } else { 1.0 }
}

/// The change from one hit to the next, from the neighbours that are on the same branch. Zero if neither is.
#[inline]
fn difference(hit: &Hit, [before, after]: [&Hit; 2]) -> Vec3A {
    let usable = |other: &Hit| other.branch() == hit.branch() && !std::ptr::eq(other, hit);
    match (usable(before), usable(after)) {
        (true, true) => (source_point(after) - source_point(before)) * 0.5,
        (true, false) => source_point(hit) - source_point(before),
        (false, true) => source_point(after) - source_point(hit),
        (false, false) => Vec3A::ZERO,
    }
}

#[inline(always)]
pub fn footprint_of(uniforms: &Uniforms, near: &Neighbourhood<'_>, shape: RowShape, pixel: Vec2) -> Footprint {
    let centre = source_point(near.hit);
    let mut across = difference(near.middle, near.across) * shape.across;
    let mut down = difference(near.middle, near.down) * shape.down;
    if across == Vec3A::ZERO && down == Vec3A::ZERO {
        let other = if centre.z.abs() > centre.x.abs() { Vec3A::X } else { Vec3A::Z };
        across = centre.cross(other) * LONE_FOOTPRINT;
    }
    if across == Vec3A::ZERO {
        across = down.cross(near.hit.direction.into());
    } else if down == Vec3A::ZERO {
        down = across.cross(near.hit.direction.into());
    }
    let footprint = Footprint { centre, across, down };
    if uniforms.fisheye_scale > 0.0 { round_on_dome(uniforms, footprint, pixel) } else { footprint }
}

/// A fisheye stretches circles about its axis by θ/sin θ, so a round patch of the dome is that much wider in pixels.
fn round_on_dome(uniforms: &Uniforms, footprint: Footprint, pixel: Vec2) -> Footprint {
    let middle = Vec2::new(uniforms.width as f32, uniforms.height as f32) * 0.5;
    let offset = (pixel + 0.5 - middle) * uniforms.fisheye_scale;
    let square = offset.length_squared();
    let excess = DOME_EXCESS[0] + square.min(DOME_EXCESS[2]) * DOME_EXCESS[1];
    let around = (footprint.down * offset.x - footprint.across * offset.y) * excess;
    Footprint { across: footprint.across - around * offset.y, down: footprint.down + around * offset.x, ..footprint }
}

/// A footprint as an ellipse.
#[derive(Clone, Copy)]
pub struct Axes {
    pub major: Vec3A,
    pub length: f32,
    pub width: f32,
}

#[inline]
pub fn axes_of(Footprint { across, down, .. }: Footprint) -> Axes {
    let (a, b, c) = (across.length_squared(), across.dot(down), down.length_squared());
    // Dividing by the trace keeps the fourth powers of small angles from vanishing.
    let trace = a + c + 1e-24;
    let (skew, shear) = (0.5 * (a - c) / trace, b / trace);
    let spread = (skew * skew + shear * shear).sqrt();
    let along =
        if skew >= 0.0 { Vec2::new(spread + skew + 1e-6, shear) } else { Vec2::new(shear, spread - skew + 1e-6) };
    let along = along / along.length();
    let minor = down * along.x - across * along.y;
    Axes { major: across * along.x + down * along.y, length: (trace * (0.5 + spread)).sqrt(), width: minor.length() }
}

/// How much the component along `axis` varies over the footprint.
#[inline]
pub fn extent(footprint: Footprint, axis: Vec3A) -> f32 {
    Vec2::new(footprint.across.dot(axis), footprint.down.dot(axis)).length()
}
