//! The metric in double precision, written to be read beside the paper. Units are G = c = M = 1.

pub mod background;
pub mod black_hole;
mod blame;
mod fade;
pub mod geometry;
#[cfg(test)]
mod harmonic_tests;
pub mod horizon;
pub mod potentials;
pub mod radial;
pub mod radial_table;
pub mod strain;
pub mod validity;

use crate::error::{Error, Result};
use crate::math::vector::{Matrix, dot};
use crate::math::{Dual, Real};
use crate::tide::{Moments, Tide, TideSettings};
use black_hole::{Perturbation, light_cone_metric, tidal_terms};
pub use fade::Fade;
use geometry::Christoffel;
use potentials::{Potentials, TidalTensors};
use radial::RadialValues;
use strain::Survey;

/// The radius of the horizon, which the paper's coordinates lock in place.
pub const HORIZON: f64 = 2.0;

/// The survey samples the sphere, so a tide is refused a little before it reaches a squeeze of 1.
const SQUEEZE_LIMIT: f64 = 0.9;

/// A black hole in a tide: Schwarzschild plus the paper's tidal terms, faded out far away.
#[derive(Clone, Debug)]
pub struct Spacetime {
    tide: Tide,
    fade: Fade,
}

impl Spacetime {
    /// Builds the tide, chooses the fade if the scene does not, and refuses a tide that breaks the signature.
    pub fn new(settings: &TideSettings) -> Result<Self> {
        let tide = Tide::new(settings)?;
        let (fade, squeeze, radius) = fade_and_squeeze(&tide, settings.fade);
        if squeeze < SQUEEZE_LIMIT {
            return Ok(Self { tide, fade });
        }
        let gain = largest_safe_gain(&tide, settings.fade);
        let other_remedy = if settings.fade.is_some() { ", or move tide.fade inward" } else { "" };
        let fault = format!("the tide is so strong near r = {radius:.1} that it breaks the metric's signature");
        // A table that would fail at a gain of 1 is at fault, whatever the gain.
        let unamplified = tide.with_gain(if gain.abs() < 1.0 { 1.0 } else { tide.gain() });
        Err(
            match blame::abrupt_table(&tide, radius).or_else(|| Some(blame::strong_table(&unamplified)? + other_remedy))
            {
                Some(cause) => Error::in_key("tide.file", format!("{fault}; {cause}")),
                None => Error::in_key(
                    "tide.gain",
                    format!("{fault}; lower it from {} to {gain:.1e}{other_remedy}", tide.gain()),
                ),
            },
        )
    }

    /// Refuses this tide for a `fault` that comes of its strength, and names the table or the gain as the cause.
    pub fn too_strong(&self, fault: &str) -> Error {
        match blame::abrupt_table(&self.tide, self.fade.inner).or_else(|| blame::strong_table(&self.tide)) {
            Some(cause) => Error::in_key("tide.file", format!("{fault}; {cause}")),
            None => Error::in_key("tide.gain", format!("{fault}; weaken it")),
        }
    }

    /// A tide with a fade, neither of them checked.
    #[cfg(test)]
    pub fn unchecked(tide: Tide, fade: Fade) -> Self {
        Self { tide, fade }
    }

    /// The hole with no tide.
    pub fn schwarzschild() -> Self {
        Self { tide: Tide::turning(Moments::zero(), 0.0, 2), fade: Fade { inner: 30.0, outer: 60.0 } }
    }

    pub fn tide(&self) -> &Tide {
        &self.tide
    }

    pub fn fade(&self) -> Fade {
        self.fade
    }

    /// Refuses an event at which the metric is not to be asked for.
    pub fn require_event(&self, [v, x, y, z]: [f64; 4]) -> Result<()> {
        let r = x.hypot(y).hypot(z);
        if !(0.1..=1e5).contains(&r) {
            return Err(Error::input(format!("r must be between 0.1 and 100000, not {r:?}")));
        }
        self.tide.require_known(v)
    }

    /// The paper's tidal terms, without the fade, in the direction of the unit vector `n`.
    pub fn perturbation<T: Real>(&self, v: T, r: T, n: [T; 3]) -> Perturbation<T> {
        let tensors = TidalTensors::new(&self.tide.history(v.value()), v, self.tide.order());
        tidal_terms(r, &Potentials::new(&tensors, n), &RadialValues::at(r))
    }

    /// g_μν at the event (v, x, y, z).
    pub fn metric<T: Real>(&self, [v, x, y, z]: [T; 4]) -> Matrix<T, 4> {
        let r = dot([x, y, z], [x, y, z]).sqrt();
        let n = [x, y, z].map(|coordinate| coordinate * r.recip());
        let schwarzschild = light_cone_metric(T::from(1.0) - r.recip() * HORIZON, n);
        if r.value() >= self.fade.outer || self.tide.is_zero() {
            return schwarzschild;
        }
        self.perturbation(v, r, n).added_to(schwarzschild, self.fade.weight(r))
    }

    /// Γᵃ_bc at the event (v, x, y, z).
    pub fn christoffel(&self, event: [f64; 4]) -> Christoffel<f64, 4> {
        geometry::christoffel(&self.metric(Dual::variables(event)))
    }

    /// R_μν at the event (v, x, y, z). Within the fade it vanishes to the order of the expansion.
    pub fn ricci(&self, event: [f64; 4]) -> Matrix<f64, 4> {
        geometry::ricci(&self.metric(geometry::twice_differentiable(event)))
    }
}

fn fade_and_squeeze(tide: &Tide, chosen: Option<[f64; 2]>) -> (Fade, f64, f64) {
    let times = if tide.is_zero() { Vec::new() } else { tide.extreme_times() };
    let survey = Survey::new(tide, &times);
    let fade =
        chosen.map_or_else(|| survey.automatic_fade(tide.closest_approach()), |[inner, outer]| Fade { inner, outer });
    let (squeeze, radius) = survey.worst_squeeze(fade);
    (fade, squeeze, radius)
}

/// A gain that keeps the signature, with room for its rounding to two digits.
fn largest_safe_gain(tide: &Tide, fade: Option<[f64; 2]>) -> f64 {
    let mut gain = tide.gain();
    loop {
        let squeeze = fade_and_squeeze(&tide.with_gain(1.06 * gain), fade).1;
        if squeeze < SQUEEZE_LIMIT {
            return gain;
        }
        // The squeeze grows at most as the gain squared, so this does not overshoot by much.
        gain *= (0.9 * (SQUEEZE_LIMIT / squeeze).sqrt()).max(1e-30);
    }
}

#[cfg(test)]
mod tests;
