//! The quantities that can be painted on the horizon, and the range that each covers.

use std::f64::consts::PI;

use glam::DVec3;

use super::Slice;
use crate::math::quadrature;
use crate::spacetime::Spacetime;

/// The compass search's first and last steps, in radians on the sphere, and its limit on iterations.
const FIRST_STEP: f64 = 0.125;
const LAST_STEP: f64 = 2e-4;
const MOST_ITERATIONS: usize = 60;

/// A quantity on the horizon. Each is a departure from the undeformed hole, so each is zero with no tide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// The Gaussian curvature, less 1/4M².
    Curvature,
    /// The surface gravity, less 1/4M.
    SurfaceGravity,
    /// σ_AB σ^AB / 8π: the mass gained in unit time by unit area.
    Heating,
}

impl Field {
    pub fn title(self) -> &'static str {
        match self {
            Self::Curvature => "Change of curvature",
            Self::SurfaceGravity => "Change of surface gravity",
            Self::Heating => "Tidal heating per area",
        }
    }

    /// The power of 1/M in its unit.
    pub fn dimension(self) -> i32 {
        if self == Self::SurfaceGravity { 1 } else { 2 }
    }

    pub fn unit(self) -> &'static str {
        match self {
            Self::Curvature | Self::Heating => "1/M²",
            Self::SurfaceGravity => "1/M",
        }
    }
}

impl Slice {
    pub fn field(&self, field: Field, n: DVec3) -> f64 {
        match field {
            Field::Curvature => self.curvature_change(n),
            Field::SurfaceGravity => self.surface_gravity_change(n),
            Field::Heating => self.expansion_and_shear_squared(n).1 / (8.0 * PI),
        }
    }
}

/// The [`colour_range`] that holds at all times.
pub fn field_range(spacetime: &Spacetime, field: Field) -> [f64; 2] {
    let tide = spacetime.tide();
    let mut times = tide.extreme_times();
    // A table's field may have its minimum or maximum at times when its moments are not at their largest.
    if let Some(span) = tide.known_span() {
        times.extend((0..=32).map(|i| span.start() + (span.end() - span.start()) * f64::from(i) / 32.0));
    }
    colour_range(field, extremes(spacetime, &times, |slice, n| slice.field(field, n)))
}

/// A field's lowest and highest values, widened to hold zero and never to be empty.
pub fn colour_range(field: Field, [low, high]: [f64; 2]) -> [f64; 2] {
    match (low.min(0.0), high.max(0.0)) {
        (low, high) if high - low > 1e-290 => [low, high],
        _ if field == Field::Heating => [0.0, 1.0],
        _ => [-1.0, 1.0],
    }
}

/// The lowest and highest of `value` over the sphere, from the first of `times` to the last.
pub fn extremes(spacetime: &Spacetime, times: &[f64], value: impl Fn(&Slice, DVec3) -> f64) -> [f64; 2] {
    let directions = quadrature::sphere(12);
    let sample = |&v: &f64| {
        let (slice, value) = (Slice::new(spacetime, v), &value);
        directions.iter().map(move |&(n, _)| Sample { v, n, height: value(&slice, n) })
    };
    let samples: Vec<Sample> = times.iter().flat_map(sample).collect();
    let span = times.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[first, last], &v| [first.min(v), last.max(v)]);
    [-1.0, 1.0].map(|sign| {
        let signed = samples.iter().map(|sample| Sample { height: sign * sample.height, ..*sample });
        let start = signed.max_by(|a, b| a.height.total_cmp(&b.height));
        start.map_or(0.0, |start| sign * compass_search(spacetime, start, span, |slice, n| sign * value(slice, n)))
    })
}

#[derive(Clone, Copy)]
struct Sample {
    v: f64,
    n: DVec3,
    height: f64,
}

/// The local maximum near `best`, over direction and time.
fn compass_search(
    spacetime: &Spacetime,
    mut best: Sample,
    [first, last]: [f64; 2],
    height: impl Fn(&Slice, DVec3) -> f64,
) -> f64 {
    let mut slice = Slice::new(spacetime, best.v);
    let mut step = FIRST_STEP;
    for _ in 0..MOST_ITERATIONS {
        let from = best;
        let (east, north) = from.n.any_orthonormal_pair();
        for n in [east, -east, north, -north].map(|side| (from.n + side * step).normalize()) {
            let height = height(&slice, n);
            if height > best.height {
                best = Sample { n, height, ..best };
            }
        }
        for v in [-0.5, 0.5].map(|side| (from.v + side * step * (last - first)).clamp(first, last)) {
            let Some(other) = (v != from.v).then(|| Slice::new(spacetime, v)) else { continue };
            let height = height(&other, best.n);
            if height > best.height {
                (best, slice) = (Sample { v, height, ..best }, other);
            }
        }
        if best.height == from.height {
            step /= 2.0;
        }
        if step < LAST_STEP {
            break;
        }
    }
    best.height
}
