//! The horizon's numbers, for a person or a program.

use std::fmt;

use glam::DVec3;
use rayon::prelude::*;
use serde::Serialize;

use crate::error::{Error, Result};
use crate::math::significant;
use crate::spacetime::Spacetime;
use crate::spacetime::horizon::{
    Field, Heating, MassGain, ROUND_AREA, ROUND_CURVATURE, ROUND_SURFACE_GRAVITY, Slice, extremes, flux,
};
use crate::spacetime::validity::Validity;

/// The fields' names are the keys of the JSON. A pair is the lowest and the highest value over the sphere.
#[derive(Serialize)]
pub struct Report {
    /// For a pair, whose horizon it is: the hole's or the companion's.
    #[serde(skip_serializing_if = "Option::is_none")]
    of: Option<&'static str>,
    pub v: f64,
    pub order: u32,
    pub gain: f64,
    area: f64,
    /// Less the round horizon's, as are the other changes.
    area_change: f64,
    curvature_integral: f64,
    flux: f64,
    /// The integral of σ²/8π, which is the flux to the paper's order.
    shear_integral: f64,
    curvature_change: [f64; 2],
    surface_gravity_change: [f64; 2],
    shear_squared: [f64; 2],
    expansion: [f64; 2],
    /// As a fraction of the radius.
    pub radius_change: [f64; 2],
    pub span: [f64; 2],
    #[serde(flatten)]
    growth: Growth,
    pub validity: Validity,
    /// The mesh's, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exaggeration: Option<f64>,
    pub history: Vec<HistoryRow>,
}

/// The growth since the span's start.
#[derive(Serialize)]
struct Growth {
    mass_gain_plain: f64,
    mass_gain_renormalised: f64,
    area_gain_plain: f64,
    area_gain_renormalised: f64,
}

/// One row of the heating's history.
#[derive(Serialize)]
pub struct HistoryRow {
    pub v: f64,
    pub mass_rate_plain: f64,
    pub mass_rate_renormalised: f64,
    pub mass_gain_plain: f64,
    pub mass_gain_renormalised: f64,
}

impl Report {
    pub fn new(spacetime: &Spacetime, [x, y, z]: [f64; 3], v: f64, span: [f64; 2]) -> Self {
        let slice = Slice::new(spacetime, v);
        // Adding zero turns −0 into 0.
        let range = |value: fn(&Slice, DVec3) -> f64| extremes(spacetime, &[v], value).map(|end| end + 0.0);
        let gain = Heating::new(spacetime).between(span[0], span[1]);
        let area_change = slice.area_change();
        Self {
            of: spacetime.matched().map(|_| spacetime.chart().name()),
            v,
            order: spacetime.tide().order(),
            gain: spacetime.tide().gain(),
            area: ROUND_AREA + area_change,
            area_change,
            curvature_integral: slice.integral(|n| ROUND_CURVATURE + slice.curvature_change(n)),
            flux: flux(spacetime, v),
            shear_integral: slice.integral(|n| slice.field(Field::Heating, n)),
            curvature_change: range(Slice::curvature_change),
            surface_gravity_change: range(Slice::surface_gravity_change),
            shear_squared: range(|slice, n| slice.expansion_and_shear_squared(n).1),
            expansion: range(|slice, n| slice.expansion_and_shear_squared(n).0),
            radius_change: range(Slice::shape),
            span,
            growth: Growth {
                mass_gain_plain: gain.plain,
                mass_gain_renormalised: gain.renormalised,
                area_gain_plain: gain.plain * MassGain::AREA_PER_MASS,
                area_gain_renormalised: gain.renormalised * MassGain::AREA_PER_MASS,
            },
            validity: Validity::new(spacetime, [v, x, y, z]),
            exaggeration: None,
            history: Vec::new(),
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let gain = self.growth.mass_gain_renormalised;
        let grows = || format!("the hole gains {} M in this span, but the formulas hold its mass fixed", short(gain));
        self.validity.warnings().into_iter().chain((gain > 0.01).then(grows)).collect()
    }

    /// Follows the heating through the span, at two or more evenly spaced times.
    pub fn add_history(&mut self, spacetime: &Spacetime, samples: u32) {
        let (heating, [start, end]) = (Heating::new(spacetime), self.span);
        let time =
            |i: u32| if i + 1 == samples { end } else { start + (end - start) * f64::from(i) / f64::from(samples - 1) };
        let step = |i: u32| (time(i), heating.rate(time(i)), heating.between(time(i.saturating_sub(1)), time(i)));
        let steps: Vec<_> = (0..samples).into_par_iter().map(step).collect();
        let mut total = MassGain::default();
        let instants = steps.into_iter().map(|(v, rate, gain)| {
            total = MassGain { plain: total.plain + gain.plain, renormalised: total.renormalised + gain.renormalised };
            HistoryRow {
                v,
                mass_rate_plain: rate.plain,
                mass_rate_renormalised: rate.renormalised,
                mass_gain_plain: total.plain,
                mass_gain_renormalised: total.renormalised,
            }
        });
        self.history = instants.collect();
    }

    pub fn history_as_csv(&self) -> Result<String> {
        let mut table = csv::Writer::from_writer(Vec::new());
        self.history.iter().try_for_each(|row| table.serialize(row)).map_err(Error::failure)?;
        String::from_utf8(table.into_inner().map_err(Error::failure)?).map_err(Error::failure)
    }
}

/// At most six significant digits, with an exponent only where it helps.
pub fn short(value: f64) -> String {
    let rounded = significant(value, 6);
    if rounded == 0.0 || (1e-3..1e7).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

fn figure(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.5e}") }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { order, growth, .. } = self;
        let [v, gain, start, end] = [self.v, self.gain, self.span[0], self.span[1]].map(short);
        match self.of {
            Some(hole) => {
                writeln!(out, "The {hole}'s horizon at v = {v}, in units of G = c = M = 1, where M is its own mass\n")?
            }
            None => writeln!(
                out,
                "The horizon at v = {v}, to order {order} and with gain {gain}, in units of G = c = M = 1\n"
            )?,
        }
        let sign = if self.area_change < 0.0 { '−' } else { '+' };
        let turns = self.curvature_integral / (4.0 * std::f64::consts::PI);
        for (name, value) in [
            ("Area", format!("{:.9} = 16π {sign} {}", self.area, figure(self.area_change.abs()))),
            ("Integral of curvature", format!("{turns:.9} × 4π")),
            ("Flux function", figure(self.flux)),
            ("Integral of shear²/8π", figure(self.shear_integral)),
        ] {
            writeln!(out, "  {name:<32}{value}")?;
        }
        let mut table = |heading: &str, columns: [&str; 2], rows: &[(&str, [f64; 2])]| {
            writeln!(out, "\n{heading:<32}{:>14}{:>16}", columns[0], columns[1])?;
            rows.iter().try_for_each(|(name, [a, b])| writeln!(out, "  {name:<30}{:>14}{:>16}", figure(*a), figure(*b)))
        };
        let over_sphere = [
            (&*format!("Gaussian curvature − {ROUND_CURVATURE}"), self.curvature_change),
            (&format!("Surface gravity − {ROUND_SURFACE_GRAVITY}"), self.surface_gravity_change),
            ("Shear²", self.shear_squared),
            ("Expansion", self.expansion),
            ("Fractional change of radius", self.radius_change),
        ];
        table("Over the sphere", ["lowest", "highest"], &over_sphere)?;
        let gains = [
            ("Mass gained", [growth.mass_gain_plain, growth.mass_gain_renormalised]),
            ("Area gained", [growth.area_gain_plain, growth.area_gain_renormalised]),
        ];
        table(&format!("Heating, v = {start} to {end}"), ["plain", "renormalised"], &gains)?;
        if let Some(factor) = self.exaggeration {
            write!(out, "\nThe mesh's departure from a sphere is exaggerated by a factor of {}.", short(factor))?;
        }
        write!(out, "\nValidity, for the scene's camera: {}.", self.validity)
    }
}
