//! Gauss–Legendre quadrature, on a line and on the sphere.

use std::f64::consts::{PI, TAU};

use glam::DVec3;

/// Nodes in (−1, 1) with their weights: exact for polynomials below degree 2 `count`.
pub fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    let legendre_with_slope = |x: f64| {
        let (mut previous, mut current) = (1.0, x);
        for k in (2..=count).map(|k| k as f64) {
            (previous, current) = (current, ((2.0 * k - 1.0) * x * current - (k - 1.0) * previous) / k);
        }
        (current, count as f64 * (x * current - previous) / (x * x - 1.0))
    };
    let node = |i: usize| {
        let mut x = -(PI * (i as f64 + 0.75) / (count as f64 + 0.5)).cos();
        for _ in 0..6 {
            let (value, slope) = legendre_with_slope(x);
            x -= value / slope;
        }
        (x, 2.0 / ((1.0 - x * x) * legendre_with_slope(x).1.powi(2)))
    };
    (0..count).map(node).collect()
}

/// Unit vectors with weights that sum to 4π: exact for harmonics below degree 2 `rings`.
pub fn sphere(rings: usize) -> Vec<(DVec3, f64)> {
    let step = TAU / (2 * rings) as f64;
    let ring = |(z, weight): (f64, f64)| {
        (0..2 * rings).map(move |i| {
            let (sin, cos) = (i as f64 * step).sin_cos();
            let radius = (1.0 - z * z).sqrt();
            (DVec3::new(radius * cos, radius * sin, z), weight * step)
        })
    };
    gauss_legendre(rings).into_iter().flat_map(ring).collect()
}
