//! Hints for errors and warnings, when a tide is too strong because of its table.

use super::strain::SampledTide;
use crate::tide::{Moment, Tide};

/// A table is abrupt if its time derivatives raise the strain by more than this factor.
const ABRUPT_FACTOR: f64 = 2.0;

/// A hint, if the tide is a table's, and its rates of change and not its size make most of the strain at `r`.
pub fn abrupt_table(tide: &Tide, r: f64) -> Option<String> {
    let (name, times) = (tide.table_name()?, tide.extreme_times());
    if SampledTide::new(tide, &times).strain(r) <= ABRUPT_FACTOR * SampledTide::frozen(tide, &times).strain(r) {
        return None;
    }
    let abruptness = |v: &f64| {
        let history = tide.history(*v);
        let terms = Moment::ALL.into_iter().flat_map(|moment| {
            (1..=4 - moment.rank()).map(move |nth| history[nth][moment].norm() * r.powi((moment.rank() + nth) as i32))
        });
        terms.sum::<f64>()
    };
    let worst = times.into_iter().max_by(|a, b| abruptness(a).total_cmp(&abruptness(b)))?;
    Some(format!(
        "the table {name} changes too abruptly, most of all near v = {worst:.1}: correct any jump or stray row, \
         or smooth it with tide.smoothing, such as 0.01"
    ))
}

/// A hint, if the tide is a table's and no gain has made it stronger.
pub fn strong_table(tide: &Tide) -> Option<String> {
    let name = tide.table_name().filter(|_| tide.gain().abs() <= 1.0)?;
    Some(format!("check that the table {name} gives its moments and its time in units of the hole's mass"))
}
