//! Moments sampled in v, from a CSV.

mod columns;
mod differences;
mod digits;
mod fit;
mod noise;
mod restarts;
mod smoothing;

use std::ops::RangeInclusive;
use std::path::Path;

use super::components::{ROUNDING, assemble, largest_magnitude};
use super::spline::Spline;
use super::{HISTORY_LENGTH, History, Moment, Moments, Smoothing};
use crate::error::{Error, Result};
use crate::files::Text;
use crate::math::Symmetric;
use crate::math::tensor::Component;
use restarts::RowOrder;
use smoothing::{Samples, Smoothed};

const MOST_MEGABYTES: u64 = 256;
/// A trace sums up to four components, so it may be off by this many of one component's standard errors.
const TRACE_ERRORS: f64 = 20.0;

/// The name under which a scene finds the table of the `table` preset, and its text.
const BUILT_IN: (&str, &str) = ("builtin:pulse", include_str!("../../../assets/presets/pulse.csv"));

/// Whether `tide.file` names a table inside the program, and not a file.
pub fn is_built_in(path: &Path) -> bool {
    path == Path::new(BUILT_IN.0)
}

/// Whether this file is meant as a table of moments, even if it has faults: its head names a component.
#[cfg(feature = "viewer")]
pub fn is_table(path: &Path) -> bool {
    let Ok(text) = Text::read(path, MOST_MEGABYTES) else { return false };
    let words = text.content.lines().take(2000).flat_map(|line| line.split([' ', '\t', ',', ';', ':', '=', '|']));
    words
        .filter(|word| word.contains(['x', 'y', 'z', 'X', 'Y', 'Z']))
        .any(|word| columns::component_named(word).is_some())
}

#[derive(Clone, Debug)]
pub struct Table {
    pub name: String,
    /// What was done to the rows: restarts joined, and columns smoothed.
    pub notes: Vec<String>,
    times: Vec<f64>,
    /// The columns that are interpolated share one curve, and each that is fitted has its own.
    curves: Vec<Curve>,
}

#[derive(Clone, Debug)]
struct Curve {
    /// The spline's quantities: independent components that are not always zero.
    components: Vec<(Moment, Component)>,
    spline: Spline,
}

impl Table {
    pub fn read(path: &Path, smoothing: Smoothing) -> Result<Self> {
        let text = if is_built_in(path) { Text::from(BUILT_IN.1) } else { Text::read(path, MOST_MEGABYTES)? };
        Self::parse(&path.display().to_string(), &text.content, smoothing)
    }

    pub fn parse(name: &str, text: &str, smoothing: Smoothing) -> Result<Self> {
        let (columns, rows) = columns::read(name, text)?;
        let order = RowOrder::new(&rows, name)?;
        let cells: Vec<&[f64]> = rows.iter().collect();
        let column = |at: usize| order.rows.iter().map(|&row| cells[row][at]).collect::<Vec<_>>();
        let refuse = |row: usize, at: usize, why: &str| {
            Error::input(format!("{} {why}", columns[at - 1].name)).at(rows.place(row))
        };
        for &row in &order.rows {
            if let Some(at) = (1..=columns.len()).find(|&at| cells[row][at].abs() > 1e6) {
                return Err(refuse(row, at, "is beyond the limit of 1e6; give it in units of the hole's mass"));
            }
        }

        let (times, mut components, mut samples) = (column(0), Vec::new(), Vec::new());
        for (at, own) in (1..).zip(&columns) {
            let (key, values) = ((own.moment, own.component), column(at));
            let is_first = !columns[..at - 1].iter().any(|other| (other.moment, other.component) == key);
            if own.component.z < 2 && is_first && values.iter().any(|&value| value != 0.0) {
                components.push(key);
                samples.push(Samples { name: &own.name, moment: own.moment, values });
            }
        }
        let Smoothed { fits, errors, note } = Smoothed::new(&times, &samples, &order.restarts, smoothing);

        for moment in Moment::ALL {
            let own: Vec<usize> = (1..=columns.len()).filter(|at| columns[at - 1].moment == moment).collect();
            let largest = own.iter().map(|&at| largest_magnitude(&column(at))).fold(0.0, f64::max);
            let errors = samples.iter().zip(&errors).filter(|(samples, _)| samples.moment == moment);
            let tolerance = errors.fold(ROUNDING * largest, |most, (_, error)| most.max(TRACE_ERRORS * error));
            for &row in &order.rows {
                let given: Vec<_> = own.iter().map(|&at| (columns[at - 1].component, cells[row][at])).collect();
                assemble(moment.rank(), &given, tolerance).map_err(|(index, why)| refuse(row, own[index], &why))?;
            }
        }

        let exact: Vec<usize> = (0..fits.len()).filter(|&index| fits[index].is_none()).collect();
        let by_row = (0..times.len()).flat_map(|row| exact.iter().map(move |&index| (index, row)));
        let spline = Spline::new(&times, by_row.map(|(index, row)| samples[index].values[row]).collect());
        let mut curves = vec![Curve { components: exact.iter().map(|&index| components[index]).collect(), spline }];
        let fitted = |(fit, key): (Option<Spline>, _)| Some(Curve { components: vec![key], spline: fit? });
        curves.extend(fits.into_iter().zip(components).filter_map(fitted));
        let notes = order.note.into_iter().chain(note).map(|note| format!("{name}: {note}")).collect();
        Ok(Self { name: name.to_owned(), notes, times, curves })
    }

    fn components(&self) -> impl Iterator<Item = &(Moment, Component)> {
        self.curves.iter().flat_map(|curve| &curve.components)
    }

    /// The samples' v, increasing.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    pub fn span(&self) -> RangeInclusive<f64> {
        self.times[0]..=self.times[self.times.len() - 1]
    }

    /// Whether the tide is its own mirror image in the plane z = 0 at every sample.
    pub fn is_planar(&self) -> bool {
        self.components().all(|(moment, component)| moment.is_kept_by_mirror(*component))
    }

    /// Beyond the span the moments continue smoothly and stay bounded; the caller reports that it went there.
    pub fn history(&self, v: f64) -> History {
        let (start, end) = self.span().into_inner();
        let within = v.clamp(start, end);
        let beyond = (v != within).then(|| Extrapolation::new(v - within, self.end_step(v < start)));
        let mut history = [Moments::zero(); HISTORY_LENGTH];
        for curve in &self.curves {
            let quantity = curve.spline.at(within);
            for (index, &(moment, component)) in curve.components.iter().enumerate() {
                let values = beyond.as_ref().map_or_else(|| quantity(index), |beyond| beyond.apply(quantity(index)));
                history.iter_mut().zip(values).for_each(|(moments, value)| moments[moment][component] = value);
            }
        }
        for moment in Moment::ALL.into_iter().filter(|&moment| self.components().any(|own| own.0 == moment)) {
            for moments in &mut history {
                moments[moment] = Symmetric::from_independent(moment.rank(), |component| moments[moment][component]);
            }
        }
        history
    }

    fn end_step(&self, at_start: bool) -> f64 {
        let first = if at_start { 0 } else { self.times.len() - 2 };
        self.times[first + 1] - self.times[first]
    }
}

/// Brings a quantity to rest beyond the table's end, within a few steps, with no jump in any derivative.
///
/// It is continued as a quartic in s = 1 − exp(−distance/step), which is bounded because s is.
struct Extrapolation {
    /// Signed, like the distance.
    step: f64,
    s: f64,
}

impl Extrapolation {
    fn new(distance: f64, step: f64) -> Self {
        Self { step: step.copysign(distance), s: -(-distance.abs() / step).exp_m1() }
    }

    fn apply(&self, at_end: [f64; HISTORY_LENGTH]) -> [f64; HISTORY_LENGTH] {
        let [value, a, b, c, d] = std::array::from_fn(|nth| at_end[nth] * self.step.powi(nth as i32));
        // The Taylor series at the end, with distance/step = s + s²/2 + s³/3 + s⁴/4.
        let mut terms =
            [value, a, (a + b) / 2.0, (2.0 * a + 3.0 * b + c) / 6.0, (6.0 * a + 11.0 * b + 6.0 * c + d) / 24.0];
        std::array::from_fn(|_| {
            let sum = terms.iter().rev().fold(0.0, |sum, term| sum * self.s + term);
            // d/dv = (1 − s)/step d/ds.
            let slope = |k: usize| terms.get(k).map_or(0.0, |term| k as f64 * term);
            terms = std::array::from_fn(|k| (slope(k + 1) - slope(k)) / self.step);
            sum
        })
    }
}

#[cfg(test)]
mod simulation_tests;
#[cfg(test)]
mod tests;
