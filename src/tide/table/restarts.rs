//! Putting a table's rows in order of time. Where a simulation was restarted the time goes back, and the later run wins.

use super::differences::roughness;
use crate::error::{Error, Result};
use crate::files::Rows;
use crate::tide::spline::FEWEST_SAMPLES;

/// Rows that are closer than this are at the same time.
const LEAST_STEP: f64 = 1e-6;
/// Interleaved runs disagree if merging them multiplies the roughness by more than this.
const ZIGZAG_FACTOR: f64 = 4.0;

pub struct RowOrder {
    /// From the earliest to the latest.
    pub rows: Vec<usize>,
    /// Each v at which a later run takes over.
    pub restarts: Vec<f64>,
    pub note: Option<String>,
}

impl RowOrder {
    /// A row's first cell is its time. A row that is repeated exactly counts once.
    pub fn new(rows: &Rows, name: &str) -> Result<Self> {
        let cells: Vec<&[f64]> = rows.iter().collect();
        let refuse =
            |row: usize, why: String| Err(Error::input(format!("v = {} {why}", cells[row][0])).at(rows.place(row)));
        if let Some(row) = cells.iter().position(|row| row[0].abs() > 1e12) {
            return refuse(row, "is beyond the limit of 1e12".into());
        }
        let mut sorted: Vec<usize> = (0..cells.len()).collect();
        sorted.sort_by(|&a, &b| cells[a][0].total_cmp(&cells[b][0]));
        sorted.dedup_by_key(|row| cells[*row]);
        let clash = sorted.windows(2).find(|pair| cells[pair[1]][0] - cells[pair[0]][0] < LEAST_STEP);
        // Runs that interleave without a clash may be one table in another order. They are not if they zigzag.
        let restarted = Self::restarted(rows, &cells, if clash.is_some() { 2 } else { FEWEST_SAMPLES });
        let order = match (restarted, clash) {
            (Some(order), _) if clash.is_some() || zigzags(&cells, &sorted, &order.rows) => order,
            (_, Some(pair)) => {
                let why = format!("is within 1e-6 of the v of another row, {}; keep one", rows.place(pair[0]));
                return refuse(pair[1], why);
            }
            _ => Self { rows: sorted, restarts: Vec::new(), note: None },
        };
        if order.rows.len() < FEWEST_SAMPLES {
            let count = order.rows.len();
            let message = format!("has {count} values of v, and a smooth tide needs at least {FEWEST_SAMPLES}");
            return Err(Error::input(message).at(name));
        }
        Ok(order)
    }

    /// None if no row is replaced, or if a later run is shorter than `shortest`, as in a table that is merely unsorted.
    fn restarted(rows: &Rows, cells: &[&[f64]], shortest: usize) -> Option<Self> {
        let (all, time): (Vec<usize>, _) = ((0..cells.len()).collect(), |row: usize| cells[row][0]);
        let (mut kept, mut restarts, mut first_line): (Vec<usize>, _, _) = (Vec::new(), Vec::new(), None);
        for run in all.chunk_by(|&a, &b| time(b) > time(a) - LEAST_STEP) {
            if run.len() < shortest && !kept.is_empty() {
                return None;
            }
            let (start, end) = (time(run[0]), time(run[run.len() - 1]));
            let from = kept.partition_point(|&row| time(row) <= start - LEAST_STEP);
            // A run that starts before all the others was joined out of turn, and replaces only what it covers.
            let is_out_of_turn = kept.first().is_some_and(|&row| start <= time(row) - LEAST_STEP);
            let to =
                if is_out_of_turn { kept.partition_point(|&row| time(row) < end + LEAST_STEP) } else { kept.len() };
            if from < to {
                restarts.push(if is_out_of_turn { end } else { start });
                first_line.get_or_insert(rows.line(run[0]));
            }
            let mut own = Vec::new();
            for same_time in run.chunk_by(|&a, &b| time(b) - time(a) < LEAST_STEP) {
                let last = same_time[same_time.len() - 1];
                if cells[last] != cells[same_time[0]] {
                    restarts.push(time(last));
                    first_line.get_or_insert(rows.line(last));
                }
                own.push(last);
            }
            kept.splice(from..to, own);
        }
        let (first_line, dropped) = (first_line?, cells.len() - kept.len());
        let place = match restarts.len() {
            1 => format!("on line {first_line}"),
            count => format!("{count} times, first on line {first_line}"),
        };
        let note = format!(
            "the time goes back or repeats {place}, as at a restart; the later run wins, and replaces {dropped} of \
             the {} rows",
            cells.len()
        );
        restarts.sort_unstable_by(f64::total_cmp);
        Some(Self { rows: kept, restarts, note: Some(note) })
    }
}

/// Whether some column is clearly rougher through all the `sorted` rows than through those that a restart keeps.
fn zigzags(cells: &[&[f64]], sorted: &[usize], kept: &[usize]) -> bool {
    let column = |rows: &[usize], at: usize| rows.iter().map(|&row| cells[row][at]).collect::<Vec<_>>();
    let of = |rows: &[usize]| {
        let times = column(rows, 0);
        (1..cells[0].len()).map(|at| roughness(&times, &column(rows, at))).sum::<Option<f64>>()
    };
    // Double precision's own rounding is no evidence.
    let floor = 1e-24 * cells.iter().flat_map(|row| &row[1..]).map(|value| value * value).sum::<f64>();
    let end = cells[kept[kept.len() - 1]][0];
    let sorted = &sorted[..sorted.partition_point(|&row| cells[row][0] <= end)];
    of(sorted).zip(of(kept)).is_some_and(|(sorted, kept)| sorted > ZIGZAG_FACTOR * kept + floor)
}
