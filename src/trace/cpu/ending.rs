//! The twin of `shaders/trace/ending.wgsl`: where a ray meets the disk, the horizon or the sky.

use fearless_simd::prelude::*;

use super::lanes::{Mask, Real, add_scaled, cross, dot, log, normalised, polynomial, scaled, splat};
use super::state::{Flow, State};
use crate::trace::kernel::constants::*;
use crate::trace::setup::{DISK_SHIFT_FLOOR, STRETCH};

/// The state where a step from `start` to `end` crosses z = 0, from the cubic that matches both ends' slopes.
#[inline(always)]
pub fn plane_crossing<S: Simd>(simd: S, [start, end]: [&State<S>; 2], slopes: [&State<S>; 2], h: Real<S>) -> State<S> {
    let (z, rise) = (start.n[2], end.n[2] - start.n[2]);
    let (first, last) = (h * slopes[0].n[2], h * slopes[1].n[2]);
    let (square, cube) = (rise * 3.0 - first * 2.0 - last, first + last - rise * 2.0);
    let mut t = -z / rise.abs().max(1e-30).copysign(rise);
    for _ in 0..3 {
        let value = cube.mul_add(t, square).mul_add(t, first).mul_add(t, z);
        let rate = (cube * 3.0).mul_add(t, square * 2.0).mul_add(t, first);
        t = (t - value / rate.abs().max(1e-30).copysign(rate)).max(0.0).min(1.0);
    }
    let rest = splat(simd, 1.0) - t;
    let change = end.advanced(splat(simd, -1.0), start);
    let bent = start.advanced(h * t * rest * rest, slopes[0]).advanced(-h * t * t * rest, slopes[1]);
    let crossing = bent.advanced(t * t * (rest * 2.0 + 1.0), &change);
    State { n: normalised::<S>([crossing.n[0], crossing.n[1], splat(simd, 0.0)]), ..crossing }
}

/// The shift of light from a disk that circles at Kepler's rate, normalised in the full metric.
#[inline(always)]
pub fn disk_shift<S: Simd>(y: &State<S>, flow: &Flow<S>) -> Real<S> {
    let u = (y.height + 2.0).recip();
    let speed = u.sqrt();
    let tidal = flow.h_vv + speed * (flow.h_v_phi * 2.0 + speed * flow.h_phi_phi);
    let norm_squared = (y.height - 1.0) * u - tidal;
    norm_squared.max(DISK_SHIFT_FLOOR as f32).sqrt() / (-y.p_v - u * speed * y.l[2]).max(DISK_SHIFT_FLOOR as f32)
}

/// Corrects a ray that landed near the stretched horizon onto it: n is linear in r there, and v in log(r − 2).
#[inline(always)]
pub fn onto_stretched_horizon<S: Simd>(simd: S, y: &State<S>, slope: &State<S>, has_moved: Mask<S>) -> State<S> {
    let ratio = splat(simd, STRETCH as f32) / y.height.abs().max(1e-9);
    let landed = ratio.simd_gt(CORRECTED_RATIOS[0])
        & (ratio.simd_lt(1.0) | has_moved & ratio.simd_lt(CORRECTED_RATIOS[1]))
        & slope.height.abs().simd_gt(LEAST_RADIAL_RATE);
    let e_fold =
        landed.select(y.height / slope.height.abs().max(LEAST_RADIAL_RATE).copysign(slope.height), splat(simd, 0.0));
    let n = normalised::<S>(add_scaled::<S>(y.n, e_fold * (ratio - 1.0), slope.n));
    State { n, v: (e_fold * log::<S>(ratio)).mul_add(slope.v, y.v), ..*y }
}

#[inline(always)]
fn sine<S: Simd>(simd: S, x: Real<S>) -> Real<S> {
    x * polynomial(simd, x * x, SINE)
}

/// The rest of an outbound ray's way to infinity, through Schwarzschild's spacetime: its state there, and the angle
/// that it sweeps. In the angle χ between the ray and the radius, dφ = (du/dy) dχ is smooth even at the turning point.
#[inline(always)]
pub fn escape<S: Simd>(simd: S, y: &State<S>) -> (State<S>, Real<S>) {
    let (u, energy) = ((y.height + 2.0).recip(), (-y.p_v).max(1e-20));
    let (f, impact) = (y.height * u, dot::<S>(y.l, y.l).sqrt() / energy);
    let start = u * f.max(0.0).sqrt();
    let (across, along) = (impact * start, (energy - f * y.p_r).max(0.0) / energy);
    let length = across.mul_add(across, along * along).sqrt().max(1e-20);
    let half = across / (length + along);
    let quarter = half / (half.mul_add(half, 1.0).sqrt() + 1.0);
    let chi = quarter * 4.0 * polynomial(simd, quarter * quarter, ARCTANGENT);
    let y_per_sine = start * length / across.max(1e-20);

    let (mut angle, mut delay) = (splat(simd, 0.0), splat(simd, 0.0));
    for [node, weight] in QUADRATURE {
        let sin = sine(simd, chi * node);
        let swept = polynomial(simd, (sin * y_per_sine).min(ESCAPE_SERIES_CAP), ESCAPE_SERIES) * (chi * weight);
        angle += swept;
        delay += swept / ((-sin).mul_add(sin, 1.0).max(0.0).sqrt() + 1.0);
    }
    let sin = sine(simd, angle * 0.5);
    let cos = (-sin).mul_add(sin, 1.0).max(0.0).sqrt();
    let onward = normalised::<S>(cross::<S>(y.n, y.l));
    let n = add_scaled::<S>(scaled::<S>(y.n, cos * cos - sin * sin), sin * cos * 2.0, onward);
    (State { n, v: y.v - impact * delay, ..*y }, angle)
}
