//! The edge of the undeformed hole's shadow. It is known in closed form, so it needs no rays.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use crate::camera::{Eye, four_vector, spatial};
use crate::spacetime::HORIZON;

/// The edge starts as so many arcs, and each is halved until its ends are within so many pixels.
const FIRST_ARCS: u32 = 4096;
const WIDEST_GAP: f64 = 0.7;
/// The arc across an equirectangular seam never gets short in the picture, so halving stops at this angle.
const SHORTEST_ARC: f64 = 1e-9;

/// Points on the edge, less than a pixel apart, for an eye in Schwarzschild's spacetime.
pub fn shadow_outline(eye: &Eye) -> Vec<[f32; 2]> {
    let (frame, viewport) = (&eye.frame, &eye.viewport);
    let (r, n) = (spatial(frame.event).length(), spatial(frame.event).normalize());
    // The photons of unit energy that have just left the photon sphere, outward or inward. They have L² = 27.
    let (f, across) = (1.0 - HORIZON / r, 27f64.sqrt() / r);
    let speed = (1.0 - f * across * across).max(0.0).sqrt();
    let p_r = if r > 3.0 { (1.0 + speed) / f } else { across * across / (1.0 + speed) };
    let (first, second) = n.any_orthonormal_pair();
    let direction = |angle: f64| {
        let momentum = four_vector(-1.0, n * p_r + (first * angle.cos() + second * angle.sin()) * across);
        DVec3::from(frame.axes.map(|axis| -momentum.dot(axis))).normalize()
    };

    let size = DVec2::new(viewport.width.into(), viewport.height.into());
    let mut points = Vec::new();
    let count = f64::from(FIRST_ARCS);
    let mut arcs: Vec<(f64, f64)> = (0..FIRST_ARCS).map(|i| (TAU * f64::from(i) / count, TAU / count)).collect();
    while let Some((start, length)) = arcs.pop() {
        let [Some(a), Some(b)] = [start, start + length].map(|angle| viewport.point(direction(angle))) else {
            continue;
        };
        let gap = a.distance(b);
        if a.distance(a.clamp(DVec2::ZERO, size)) > gap {
            continue;
        }
        if gap > WIDEST_GAP && length > SHORTEST_ARC {
            arcs.extend([(start, length / 2.0), (start + length / 2.0, length / 2.0)]);
        } else if a == a.clamp(DVec2::ZERO, size) && viewport.covers(a) {
            points.push(a.as_vec2().to_array());
        }
    }
    points
}
