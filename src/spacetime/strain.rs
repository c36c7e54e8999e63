//! How strong the tide is at each radius, and what follows: the automatic fade, and the limit of the signature.

use std::f64::consts::PI;

use glam::DVec3;

use super::black_hole::{Perturbation, tidal_terms};
use super::fade::Fade;
use super::potentials::{Potentials, TidalTensors};
use super::radial::RadialValues;
use crate::math::sum;
use crate::tide::{HISTORY_LENGTH, Moments, Tide};

/// The strain beyond which the expansion is no longer trusted.
pub const STRAIN_LIMIT: f64 = 0.3;
/// The automatic fade starts between these radii.
const INNERMOST_FADE: f64 = 4.0;
const OUTERMOST_FADE: f64 = 30.0;

/// The tide's potentials all over the sphere, at some instants.
pub struct SampledTide(Vec<Potentials<f64>>);

impl SampledTide {
    pub fn new(tide: &Tide, times: &[f64]) -> Self {
        Self::with_derivatives(tide, times, HISTORY_LENGTH - 1)
    }

    /// As if the tide stood still at each instant.
    pub fn frozen(tide: &Tide, times: &[f64]) -> Self {
        Self::with_derivatives(tide, times, 0)
    }

    fn with_derivatives(tide: &Tide, times: &[f64], highest: usize) -> Self {
        let at = |&v: &f64| {
            let mut history = tide.history(v);
            history[highest + 1..].fill(Moments::zero());
            let tensors = TidalTensors::new(&history, v, tide.order());
            directions().map(move |n| Potentials::new(&tensors, n.to_array()))
        };
        Self(times.iter().flat_map(at).collect())
    }

    fn largest(&self, r: f64, measure: impl Fn(&Perturbation<f64>) -> f64) -> f64 {
        let radial = RadialValues::at(r);
        self.0.iter().map(|potentials| measure(&tidal_terms(r, potentials, &radial))).fold(0.0, f64::max)
    }

    /// The largest of |h_vv|, |h_va| and the spectral norm of h_ab on the sphere of radius `r`, before the fade.
    pub fn strain(&self, r: f64) -> f64 {
        self.largest(r, |h| {
            let (low, high) = transverse_eigenvalues(h);
            h.vv.abs().max(DVec3::from(h.va).length()).max(-low).max(high)
        })
    }

    /// The default fade: it starts where the strain reaches its limit, or halfway to the companion if that is nearer.
    pub fn automatic_fade(&self, closest_approach: Option<f64>) -> Fade {
        let mut low = INNERMOST_FADE;
        let mut high = closest_approach.map_or(OUTERMOST_FADE, |b| (b / 2.0).clamp(INNERMOST_FADE, OUTERMOST_FADE));
        if self.strain(high) > STRAIN_LIMIT {
            for _ in 0..16 {
                let middle = (low + high) / 2.0;
                *(if self.strain(middle) > STRAIN_LIMIT { &mut high } else { &mut low }) = middle;
            }
            high = low;
        }
        Fade { inner: high, outer: 2.0 * high }
    }

    /// The most that the faded tide shortens a transverse length squared, as a fraction, and the radius where it does.
    /// The determinant of the metric is minus that of its transverse block, so the signature is lost at 1.
    pub fn worst_compression(&self, fade: Fade) -> (f64, f64) {
        let within = (0..4).map(|i| 2.0 + (fade.inner - 2.0) * f64::from(i) / 4.0);
        let shell = (0..16).map(|i| fade.inner + (fade.outer - fade.inner) * f64::from(i) / 18.0);
        let compression = |r: f64| (fade.weight(r) * self.largest(r, |h| -transverse_eigenvalues(h).0), r);
        within.chain(shell).map(compression).fold((0.0, 2.0), |worst, next| if next.0 > worst.0 { next } else { worst })
    }
}

fn transverse_eigenvalues(h: &Perturbation<f64>) -> (f64, f64) {
    let mean = sum(3, |a| h.ab[a][a]) / 2.0;
    let squares = sum(3, |a| sum(3, |b| h.ab[a][b] * h.ab[a][b]));
    let spread = (squares / 2.0 - mean * mean).max(0.0).sqrt();
    (mean - spread, mean + spread)
}

/// Rings about 11° apart. They include the axes, along which simple tides peak.
fn directions() -> impl Iterator<Item = DVec3> {
    (0..=16).flat_map(|ring| {
        let (sin, cos) = (PI * f64::from(ring) / 16.0).sin_cos();
        let count = (4 * (8.0 * sin).round() as u32).max(1);
        (0..count).map(move |i| (glam::DVec2::from_angle(2.0 * PI * f64::from(i) / f64::from(count)) * sin).extend(cos))
    })
}
