//! Which of a table's columns are fitted and not interpolated, and how to tell the user.

use rayon::prelude::*;

use super::fit::fit;
use super::noise::{Scatter, TIDE_RADIUS, Times, Uncertainty};
use crate::tide::components::largest_magnitude;
use crate::tide::spline::Spline;
use crate::tide::{Moment, Smoothing};

/// Scatter whose effect on a ray is below this share of the tide is left alone, so exact tables are interpolated.
const NEGLIGIBLE: f64 = 1e-5;
/// No fit is asked to be closer than this share of the tide, which keeps its weights finite.
const CLOSEST_FIT: f64 = 1e-10;

pub struct Samples<'a> {
    pub name: &'a str,
    pub moment: Moment,
    pub values: Vec<f64>,
}

impl Samples<'_> {
    fn largest(&self) -> f64 {
        largest_magnitude(&self.values)
    }
}

pub struct Smoothed {
    /// For each column its fit, or none where it is to be interpolated.
    pub fits: Vec<Option<Spline>>,
    /// For each column the largest standard error that its samples have, or that the scene allows them.
    pub errors: Vec<f64>,
    pub note: Option<String>,
}

impl Smoothed {
    pub fn new(times: &[f64], columns: &[Samples<'_>], restarts: &[f64], smoothing: Smoothing) -> Self {
        let times = Times::new(times);
        // The whole tide's size, in the units of one moment. A column may hold nothing but noise.
        let in_units_of = |moment: Moment, other: &Samples<'_>| {
            other.largest() * TIDE_RADIUS.powi(other.moment.rank() as i32 - moment.rank() as i32)
        };
        let tide = Moment::ALL.map(|moment| columns.iter().map(|other| in_units_of(moment, other)).fold(0.0, f64::max));
        let own = Moment::ALL.map(|moment| {
            columns.iter().filter(|other| other.moment == moment).map(Samples::largest).fold(0.0, f64::max)
        });
        let treat = |column: &Samples<'_>| {
            let tide = tide[column.moment as usize];
            let scatter = Scatter::new(&times, &column.values, restarts, tide);
            let (is_fitted, allowed) = match smoothing {
                Smoothing::Off => (false, 0.0),
                Smoothing::Auto => (scatter.effect > NEGLIGIBLE * tide, 0.0),
                Smoothing::Within(share) => (true, share * own[column.moment as usize]),
            };
            let widen = |row: &Uncertainty| Uncertainty { bias: row.bias.max(allowed).max(CLOSEST_FIT * tide), ..*row };
            let spline = is_fitted
                .then(|| fit(times.values, &column.values, &scatter.rows.iter().map(widen).collect::<Vec<_>>()));
            (spline, (scatter.largest().max(allowed), scatter))
        };
        let (fits, (errors, scatters)): (Vec<_>, (Vec<_>, Vec<_>)) = columns.par_iter().map(treat).unzip();
        let fitted = columns.iter().zip(&scatters).zip(&fits).filter(|(_, fit)| fit.is_some());
        let fitted: Vec<_> =
            fitted.map(|((column, scatter), _)| (column, scatter, own[column.moment as usize])).collect();
        let note = (!fitted.is_empty()).then(|| describe(&fitted, &times, smoothing));
        Self { fits, errors, note }
    }
}

/// Each fitted column comes with its scatter, and the largest value of its moment.
fn describe(fitted: &[(&Samples<'_>, &Scatter, f64)], times: &Times<'_>, smoothing: Smoothing) -> String {
    let names: Vec<&str> = fitted.iter().map(|own| own.0.name).collect();
    let names = if names.len() > 4 { format!("{} columns", names.len()) } else { names.join(", ") };
    let worst = |size: fn(&Scatter) -> f64| {
        let shares = fitted.iter().map(|&(column, scatter, scale)| (size(scatter) / scale, column.name, scatter));
        shares.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|worst| worst.0 > 0.0)
    };
    let noise = worst(|scatter| scatter.noise);
    // Rounding that is lost in the noise is not worth a mention.
    let notable = |size| worst(size).filter(|own| noise.is_none_or(|noise| own.0 > noise.0 / 3.0));
    let asked = if let Smoothing::Within(share) = smoothing { Some(share) } else { None };
    let causes = [
        asked.map(|share| format!("{share:e} of each moment's largest value, as asked")),
        noise.map(|(share, name, _)| format!("noise of up to {share:.0e} of the moment's size, in {name}")),
        notable(|scatter| scatter.value_rounding)
            .map(|(_, _, scatter)| format!("the rounding of values to {} digits", scatter.significant_digits)),
        notable(|scatter| scatter.time_rounding).zip(times.digits).map(|((share, ..), digits)| {
            format!("the rounding of v to {} digits, which is {share:.0e} of the moment's size", digits.significant)
        }),
        worst(|scatter| scatter.jump).map(|(share, ..)| format!("a jump of about {share:.0e} of the moment's size")),
    ];
    let causes: Vec<String> = causes.into_iter().flatten().collect();
    let causes = if causes.is_empty() { "their rounding".to_owned() } else { causes.join(", and ") };
    format!("smoothed {names} to within {causes}; tide.smoothing = \"off\" follows every row exactly")
}
