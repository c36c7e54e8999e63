//! The light of a thin disk. Its profile and its turbulence are only for show: no fluid is solved.
//!
//! A pattern carried by Keplerian shear would wind up without end. So the disk is cut into overlapping rings, each of
//! which turns rigidly at its own rate with its own pattern, drawn already sheared into trailing wisps.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3A};

use super::black_body::{black_body, shift_of, shifted_light};
use super::footprint::{Footprint, extent};
use super::numerics::{INDEX_MARGIN, angle_of, clamp, ease, floor, hash, log2};
use super::settings::{DISK_RADII, DiskSettings};
use super::uniforms::{HoleUniforms, Uniforms};
use crate::trace::Hit;

pub const RINGS_PER_OCTAVE: f32 = 5.0;
/// Enough for the largest disk.
pub const RINGS: usize =
    (*DISK_RADII.end() as usize).next_power_of_two().ilog2() as usize * RINGS_PER_OCTAVE as usize + 2;
/// The coarsest noise has this many cells in a turn, and in a doubling of the radius.
pub const CELLS_AROUND: i32 = 7;
pub const CELLS_OUTWARD: f32 = 7.0;
/// The turns by which a wisp trails over a doubling of the radius.
pub const TRAIL: f32 = 0.55;
pub const NOISE_OCTAVES: u32 = 5;
/// The strength of each octave against the last.
pub const PERSISTENCE: f32 = 0.72;
/// How far, in cells, the coarser octaves displace the finer ones.
pub const DOMAIN_WARP: f32 = 0.45;
/// Each octave is moved outward by so many cells, so that their lattices do not line up.
pub const STAGGER: f32 = 0.37;
/// An octave's weight is the first less the second times the footprint in its cells: whole up to ⅓ cell, none from ⅔.
pub const OCTAVE_FADE: [f32; 2] = [2.0, 3.0];
/// Over this share of the disk's width the flux tapers to `RIM_FLUX`, and over the last `RIM_WIDTH` it fades to nothing.
pub const TAPER_WIDTH: f32 = 0.45;
pub const RIM_FLUX: f32 = 0.3;
pub const RIM_WIDTH: f32 = 1.0 / 12.0;
/// The floor on the factor that vanishes at the inner edge, which keeps its logarithm finite.
pub const INNER_FLUX: f32 = 1e-4;
/// With settings of 1: the luminance of the hottest ring, and the octaves of luminance for a unit of the pattern.
const UNIT_BRIGHTNESS: f32 = 1.35;
const UNIT_TURBULENCE: f32 = 3.1;
/// The hottest ring is sought in so many steps from the inner edge to the outer.
const PEAK_SEARCH_STEPS: i32 = 256;

/// Sets the disk's hole. Returns each ring's turns at the epoch, `time`, and its turns in unit time.
pub fn set_up(hole: &mut HoleUniforms, disk: &DiskSettings, time: f64) -> Vec<Vec2> {
    [hole.disk_inner, hole.disk_outer] = [disk.inner as f32, disk.outer as f32];
    let radii = (1..PEAK_SEARCH_STEPS)
        .map(|step| disk.inner * (disk.outer / disk.inner).powf(f64::from(step) / f64::from(PEAK_SEARCH_STEPS)));
    let hottest = radii.map(|radius| profile(hole, radius as f32)).fold(f32::MIN, f32::max);
    let log2_temperature = disk.temperature.log2() as f32;
    hole.disk_log2_temperature = log2_temperature - hottest;
    hole.disk_reference = black_body(log2_temperature).w;
    hole.disk_brightness = UNIT_BRIGHTNESS * disk.brightness as f32;
    // A cool body's light depends far more steeply on its temperature. This gives every disk the same contrast.
    let steepness = (black_body(log2_temperature + 0.125).w - black_body(log2_temperature - 0.125).w) * 4.0;
    hole.disk_turbulence = UNIT_TURBULENCE * disk.turbulence as f32 / steepness;

    let ring = |index: i32| {
        let radius = (f64::from(index) / f64::from(RINGS_PER_OCTAVE)).exp2();
        let rate = radius.powf(-1.5) / std::f64::consts::TAU;
        // Whole turns are dropped in double precision, so that a late time is as sharp as an early one.
        Vec2::new((rate * time).rem_euclid(1.0) as f32, rate as f32)
    };
    (0..RINGS as i32).map(ring).collect()
}

/// log₂ T, less a constant: T⁴ = r⁻³ (1 − √(inner/r)), as in a Newtonian thin disk, tapered at the outer edge.
#[inline]
fn profile(hole: &HoleUniforms, radius: f32) -> f32 {
    let inner = hole.disk_inner / radius;
    let taper = ease((hole.disk_outer - radius) / (TAPER_WIDTH * (hole.disk_outer - hole.disk_inner)));
    0.25 * log2(inner.powi(3) * (1.0 - inner.sqrt()).max(INNER_FLUX) * (RIM_FLUX + (1.0 - RIM_FLUX) * taper))
}

/// Gradient noise that repeats after `period` cells in x, which must be within one period.
#[inline]
fn noise(at: Vec2, period: i32, seed: u32) -> f32 {
    let (column, row) = (floor(at.x), floor(at.y));
    let offset = at - Vec2::new(column as f32, row as f32);
    let corner = |right: i32, up: i32| {
        let column = if column + right >= period { column + right - period } else { column + right };
        let bits = hash(seed.wrapping_add(column as u32).wrapping_add((row.wrapping_add(up) as u32) << 9));
        let slope = Vec2::new((bits & 0xffff) as f32, (bits >> 16) as f32) / 32768.0 - 1.0;
        slope.dot(offset - Vec2::new(right as f32, up as f32))
    };
    let weight = offset * offset * (3.0 - 2.0 * offset);
    let (below, above) = (Vec2::new(corner(0, 0), corner(1, 0)), Vec2::new(corner(0, 1), corner(1, 1)));
    let sides = below + (above - below) * weight.y;
    sides.x + (sides.y - sides.x) * weight.x
}

/// One ring's pattern. `blur` is the footprint's size in the coarsest cells; finer octaves fade before they alias.
#[inline]
fn ring_pattern(ring: u32, turns: f32, outward: f32, blur: f32) -> f32 {
    let around = turns - floor(turns) as f32;
    let (mut sum, mut strength) = (0.0, 1.0);
    for octave in 0..NOISE_OCTAVES {
        let (period, scale) = (CELLS_AROUND << octave, (1 << octave) as f32);
        let visible = clamp(OCTAVE_FADE[0] - OCTAVE_FADE[1] * blur * scale, 0.0, 1.0);
        if visible == 0.0 {
            break;
        }
        let at = Vec2::new(
            around * period as f32,
            (outward * CELLS_OUTWARD + DOMAIN_WARP * sum) * scale + STAGGER * octave as f32,
        );
        sum += strength * visible * noise(at, period, (ring * 8 + octave) << 22);
        strength *= PERSISTENCE;
    }
    sum
}

/// The rings are numbered on from the first hole's to the second's, so that their patterns differ.
#[inline]
fn turbulence((rings, first): (&[Vec2], u32), footprint: Footprint, radius: f32, v: f32) -> f32 {
    let outward = footprint.centre / radius;
    let per_octave = outward * (std::f32::consts::LOG2_E / radius);
    let per_turn = Vec3A::new(-outward.y, outward.x, 0.0) / (TAU * radius) + per_octave * TRAIL;
    let blur = extent(footprint, per_octave * CELLS_OUTWARD).max(extent(footprint, per_turn * CELLS_AROUND as f32));

    let octaves = log2(radius);
    let turns = angle_of(outward.x, outward.y) / TAU + TRAIL * octaves;
    let at = clamp(octaves * RINGS_PER_OCTAVE, 0.0, rings.len() as f32 - INDEX_MARGIN);
    let pattern = |ring: u32| {
        let Vec2 { x: turned, y: rate } = rings[ring as usize];
        ring_pattern(first + ring, turns - turned - rate * v, octaves, blur)
    };
    let outer = ease(at - at as u32 as f32);
    // Weights of unit length keep the contrast where two unrelated patterns mix.
    Vec2::new(1.0 - outer, outer).normalize().dot(Vec2::new(pattern(at as u32), pattern(at as u32 + 1)))
}

#[inline]
pub fn disk_light(uniforms: &Uniforms, rings: &[Vec<Vec2>; 2], hit: &Hit, footprint: Footprint) -> Vec3A {
    let (hole, rings) = (&uniforms.holes[hit.hole()], (&rings[hit.hole()][..], (hit.hole() * RINGS) as u32));
    let radius = clamp(hit.radius, hole.disk_inner, hole.disk_outer);
    let mut log2_temperature = hole.disk_log2_temperature + profile(hole, radius);
    let rim = (hole.disk_outer - radius) / (hole.disk_outer - hole.disk_inner);
    if hole.disk_turbulence > 0.0 {
        log2_temperature +=
            hole.disk_turbulence * turbulence(rings, footprint, radius, hit.v * uniforms.travel_time) * (2.0 - rim);
    }
    let light = shifted_light(log2_temperature, shift_of(uniforms, hit.shift), hole.disk_reference);
    light * (hole.disk_brightness * ease(rim / RIM_WIDTH))
}
