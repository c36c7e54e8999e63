//! Moments sampled in v, from a CSV.

use std::ops::RangeInclusive;
use std::path::Path;

use super::components::assemble;
use super::spline::{FEWEST_SAMPLES, Spline};
use super::{HISTORY_LENGTH, History, Moment, Moments};
use crate::error::{Error, Result};
use crate::files::{Column, Rows, Sheet, Text, suggestion};
use crate::math::Symmetric;
use crate::math::tensor::Component;

const MOST_MEGABYTES: u64 = 256;
const MOST_ROWS: usize = 200_000;
const TIME: Column<'static> = Column { names: &["v", "v/M", "v (M)", "time"], optional: false };

/// The name under which a scene finds the table of the `table` preset, and its text.
const BUILT_IN: (&str, &str) = ("builtin:pulse", include_str!("../../assets/presets/pulse.csv"));

/// Whether `tide.file` names a table inside the program, and not a file.
pub fn is_built_in(path: &Path) -> bool {
    path == Path::new(BUILT_IN.0)
}

#[derive(Clone, Debug)]
pub struct Table {
    times: Vec<f64>,
    /// The spline's quantities: the independent components that are not always zero, moment by moment.
    components: Vec<(Moment, Component)>,
    spline: Spline,
}

/// A column of the file.
struct Heading<'a> {
    name: &'a str,
    moment: Moment,
    component: Component,
}

impl Table {
    pub fn read(path: &Path) -> Result<Self> {
        let text = if is_built_in(path) { Text::from(BUILT_IN.1) } else { Text::read(path, MOST_MEGABYTES)? };
        Self::parse(&path.display().to_string(), &text.content)
    }

    fn parse(name: &str, text: &str) -> Result<Self> {
        let usual = usual_names();
        let usual: Vec<&str> = usual.iter().map(String::as_str).collect();
        let sheet = Sheet::new(name, text, &columns(&usual, true))?;
        let headings = headings(&sheet, &usual)?;
        let names: Vec<&str> = headings.iter().map(|heading| heading.name).collect();
        let rows = Rows::from_sheet(&sheet, &columns(&names, false), MOST_ROWS)?;
        let order = order_in_time(&rows, name)?;
        let cells: Vec<&[f64]> = rows.iter().collect();

        let mut components = Vec::new();
        for moment in Moment::ALL {
            let own: Vec<_> = (1..).zip(&headings).filter(|(_, heading)| heading.moment == moment).collect();
            let largest = |column: usize| cells.iter().fold(0.0, |largest, row| row[column].abs().max(largest));
            let scale = own.iter().fold(0.0, |scale, &(column, _)| largest(column).max(scale));
            for (index, row) in cells.iter().enumerate() {
                let refuse = |at: usize, why| Error::input(format!("{} {why}", own[at].1.name)).at(rows.place(index));
                let given: Vec<_> = own.iter().map(|&(column, heading)| (heading.component, row[column])).collect();
                if let Some(at) = given.iter().position(|entry| entry.1.abs() > 1e6) {
                    return Err(refuse(at, "is beyond the limit of 1e6; give it in units of the hole's mass".into()));
                }
                assemble(moment.rank(), &given, scale).map_err(|(at, why)| refuse(at, why))?;
            }
            for component in Component::independent(moment.rank()) {
                let column = own.iter().find(|(_, heading)| heading.component == component).map(|found| found.0);
                components.extend(column.filter(|&column| largest(column) > 0.0).map(|at| (at, (moment, component))));
            }
        }
        let times: Vec<f64> = order.iter().map(|&row| cells[row][0]).collect();
        let samples = order.iter().map(|&row| cells[row]).flat_map(|row| components.iter().map(move |own| row[own.0]));
        let spline = Spline::new(&times, samples.collect());
        Ok(Self { times, components: components.into_iter().map(|own| own.1).collect(), spline })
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
        self.components.iter().all(|(moment, component)| (component.z == 1) == moment.is_magnetic())
    }

    /// Beyond the span the moments continue smoothly and stay bounded; the caller reports that it went there.
    pub fn history(&self, v: f64) -> History {
        let (start, end) = self.span().into_inner();
        let within = v.clamp(start, end);
        let quantity = self.spline.at(within);
        let coasting = (v != within).then(|| Coasting::new(v - within, self.end_step(v < start)));
        let mut history = [Moments::zero(); HISTORY_LENGTH];
        for (index, &(moment, component)) in self.components.iter().enumerate() {
            let values = coasting.as_ref().map_or_else(|| quantity(index), |coasting| coasting.from(quantity(index)));
            history.iter_mut().zip(values).for_each(|(moments, value)| moments[moment][component] = value);
        }
        for moment in Moment::ALL.into_iter().filter(|&moment| self.components.iter().any(|own| own.0 == moment)) {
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
struct Coasting {
    /// Signed, like the distance.
    step: f64,
    s: f64,
}

impl Coasting {
    fn new(distance: f64, step: f64) -> Self {
        Self { step: step.copysign(distance), s: -(-distance.abs() / step).exp_m1() }
    }

    fn from(&self, at_end: [f64; HISTORY_LENGTH]) -> [f64; HISTORY_LENGTH] {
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

fn usual_names() -> Vec<String> {
    let names = |m: Moment| Component::all(m.rank()).map(move |c| format!("{}.{}", m.name(), c.name(m.rank())));
    Moment::ALL.into_iter().flat_map(names).collect()
}

fn columns<'a>(names: &'a [&'a str], optional: bool) -> Vec<Column<'a>> {
    std::iter::once(TIME).chain(names.chunks(1).map(|names| Column { names, optional })).collect()
}

/// The columns of moments. Any other that holds numbers is refused, since a misspelt one would silently be zero.
fn headings<'a>(sheet: &Sheet<'a>, usual: &[&str]) -> Result<Vec<Heading<'a>>> {
    let time = sheet.position(&TIME)?;
    let mut headings = Vec::new();
    for (position, &name) in sheet.headings().iter().enumerate() {
        if Some(position) == time || name.is_empty() || name.starts_with('_') {
            continue;
        }
        let letters: String = name.to_uppercase().chars().filter(|letter| letter.is_alphanumeric()).collect();
        let heading = Moment::ALL.into_iter().find_map(|moment| {
            let component = Component::parse(letters.strip_prefix(moment.name())?, moment.rank())?;
            Some(Heading { name, moment, component })
        });
        if heading.is_none() && !sheet.holds_numbers(position) {
            continue;
        }
        headings.push(heading.ok_or_else(|| {
            let hint = Some(suggestion(name, usual)).filter(|hint| hint.ends_with('?'));
            let hint = hint.unwrap_or("those are named like `E2.xx` and `B3.xyz`.".into());
            sheet.header_error(format!("`{name}` is no moment's component; {hint} To pass over it, name it `_{name}`"))
        })?);
    }
    if headings.is_empty() {
        return Err(sheet.header_error("the header names no moment, such as `E2.xx`".into()));
    }
    Ok(headings)
}

/// The rows from the earliest to the latest. A row that is repeated exactly, as after a restart, counts once.
fn order_in_time(rows: &Rows, name: &str) -> Result<Vec<usize>> {
    let cells: Vec<&[f64]> = rows.iter().collect();
    let refuse =
        |row: usize, why: String| Err(Error::input(format!("v = {} {why}", cells[row][0])).at(rows.place(row)));
    if let Some(row) = cells.iter().position(|row| row[0].abs() > 1e12) {
        return refuse(row, "is beyond the limit of 1e12".into());
    }
    let mut order: Vec<usize> = (0..cells.len()).collect();
    order.sort_by(|&a, &b| cells[a][0].total_cmp(&cells[b][0]));
    order.dedup_by_key(|row| cells[*row]);
    if let Some(pair) = order.windows(2).find(|pair| cells[pair[1]][0] - cells[pair[0]][0] < 1e-6) {
        return refuse(pair[1], format!("is within 1e-6 of the v of another row, {}; keep one", rows.place(pair[0])));
    }
    if order.len() < FEWEST_SAMPLES {
        let message = format!("has {} values of v, and a smooth tide needs at least {FEWEST_SAMPLES}", order.len());
        return Err(Error::input(message).at(name));
    }
    Ok(order)
}

#[cfg(test)]
mod tests;
