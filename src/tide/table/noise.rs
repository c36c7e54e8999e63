//! How far a column's samples scatter about the smooth function behind them.

use super::differences::{Differences, Stencil, is_plateau, mean_sizes, median, rms, typical_sizes};
use super::digits::Digits;
use crate::tide::components::largest_magnitude;

/// The tide enters the metric out to about this radius, whose nth power weights its nth derivative.
/// Rows that are further apart cannot make it rough, and their scatter may be all signal.
pub const TIDE_RADIUS: f64 = 10.0;
/// Variation that rows this far apart in v cannot resolve is too fast to be part of a tide.
const SHORTEST_TIMESCALE: f64 = 2.0;
/// The share of a jump that the differences beside it show.
const JUMP_SHOWN: f64 = 0.3;
/// A difference of more than this many standard errors is a jump.
const JUMP_ERRORS: f64 = 6.0;
/// Scatter is reported as noise only if it is more than this many times the rounding error.
const NOISE_OVER_ROUNDING: f64 = 3.0;
/// A column counts as rounded only if its differences are at least this fraction of the error that its digits imply.
const LEAST_ROUNDING_SEEN: f64 = 0.1;
/// Rounded times do not explain differences of this many times the error that they imply.
const MOST_TIME_ROUNDING_SEEN: f64 = 5.0;
/// Values whose rounding error would reach this fraction of the largest are taken to be exact.
const COARSEST_ROUNDING: f64 = 0.02;
/// Noise is correlated if thinned rows show more than this many times the scatter of adjacent ones.
const CORRELATED_EXCESS: f64 = 1.15;
/// Thinned rows are used where their step is less than this.
const LONGEST_THINNED_STEP: f64 = 1.6 * SHORTEST_TIMESCALE;
/// Scatter of thinned rows that reaches this fraction of the tide is taken to be signal.
const MOST_CORRELATED_NOISE: f64 = 0.1;

/// The standard errors of one sample.
#[derive(Clone, Copy, Debug, Default)]
pub struct Uncertainty {
    /// This averages out over many samples.
    pub noise: f64,
    /// This may not: rounding can follow a slow sawtooth, and noise can be correlated.
    pub bias: f64,
}

/// A table's times, and whether they look rounded.
pub struct Times<'a> {
    pub values: &'a [f64],
    pub digits: Option<Digits>,
}

impl<'a> Times<'a> {
    /// Rounding makes the steps uneven. Times with under four digits were chosen to be round.
    pub fn new(values: &'a [f64]) -> Self {
        let changes_step = |three: &&[f64]| (three[2] - 2.0 * three[1] + three[0]).abs() > 1e-6 * (three[2] - three[0]);
        let is_uneven = values.windows(3).filter(changes_step).count() >= 3;
        Self { values, digits: Some(Digits::of(values)).filter(|digits| is_uneven && digits.significant >= 4) }
    }
}

/// What was found in one column. Each size is the largest anywhere, and zero if there is none.
#[derive(Default)]
pub struct Scatter {
    pub rows: Vec<Uncertainty>,
    /// Noise that rounding does not account for.
    pub noise: f64,
    pub value_rounding: f64,
    pub time_rounding: f64,
    /// A jump or a stray row, well beyond the rest.
    pub jump: f64,
    /// Roughly the most that all these add to REACH³ times the third derivative, the highest that a ray feels.
    pub effect: f64,
    pub significant_digits: i32,
}

impl Scatter {
    /// `restarts` are the times at which a later run takes over, and `tide` is the size of the whole tide.
    pub fn new(times: &Times<'_>, values: &[f64], restarts: &[f64], tide: f64) -> Self {
        let (rows, digits) = (vec![Uncertainty::default(); values.len()], Digits::of(values));
        let mut scatter = Self { rows, significant_digits: digits.significant, ..Self::default() };
        let differences = Differences::new(times.values, values, TIDE_RADIUS);
        if !differences.0.is_empty() {
            scatter.measure(times, values, digits, &differences);
            scatter.allow_correlation(times.values, values, tide);
            scatter.allow_jumps(times.values, &differences.0, restarts);
        }
        scatter
    }

    /// Finds the rounding, and the noise from one row to the next.
    fn measure(&mut self, times: &Times<'_>, values: &[f64], digits: Digits, differences: &Differences) {
        let value_error = |stencil: &Stencil| digits.error_at(values[stencil.row]);
        let time_error =
            |stencil: &Stencil| times.digits.map_or(0.0, |digits| stencil.slope.abs() * digits.error_at(stencil.v));
        // Digits only bound the rounding: short numbers may be exact, and then the differences show none.
        let all = &differences.0;
        let sizes = mean_sizes(all);
        let largest = largest_magnitude(values);
        let has_rounded_values = sizes[1] > LEAST_ROUNDING_SEEN * rms(all, value_error)
            && digits.error_at(largest) < COARSEST_ROUNDING * largest;
        let has_rounded_times = (LEAST_ROUNDING_SEEN..MOST_TIME_ROUNDING_SEEN)
            .contains(&(sizes[1] / rms(all, time_error)))
            && is_plateau(sizes);

        let mut levels = Vec::new();
        for (block, window) in differences.blocks() {
            let of_values = if has_rounded_values { rms(block, value_error) } else { 0.0 };
            let of_times = if has_rounded_times { rms(window, time_error) } else { 0.0 };
            let sizes = typical_sizes(window);
            let (bias, noise) = (of_values.hypot(of_times), if is_plateau(sizes) { sizes[1] } else { 0.0 });
            if noise > NOISE_OVER_ROUNDING * bias.max(rms(window, value_error)) {
                self.noise = self.noise.max(noise);
            }
            self.value_rounding = self.value_rounding.max(of_values);
            self.time_rounding = self.time_rounding.max(of_times);
            self.effect = self.effect.max(effect(noise.max(bias), median(window, |stencil| stencil.step)));
            // Where the signal hides the noise, this is the error of interpolation, and so harmless to allow.
            levels.push(Uncertainty { noise: sizes[1], bias });
        }
        for (uncertainty, &v) in self.rows.iter_mut().zip(times.values) {
            let index = differences.block_at(v);
            *uncertainty = Uncertainty { noise: largest_near(&levels, index, |level| level.noise), ..levels[index] };
        }
    }

    /// Neighbouring rows share much of a simulation's noise, so only rows that are further apart show all of it.
    fn allow_correlation(&mut self, times: &[f64], values: &[f64], tide: f64) {
        let mut rows: Vec<usize> = (0..times.len()).collect();
        rows.dedup_by(|row, kept| times[*row] - times[*kept] < SHORTEST_TIMESCALE);
        let [sparse_times, sparse_values] =
            [times, values].map(|all| rows.iter().map(|&row| all[row]).collect::<Vec<_>>());
        let differences = Differences::new(&sparse_times, &sparse_values, LONGEST_THINNED_STEP);
        let all = &differences.0;
        if all.is_empty() {
            return;
        }
        let levels: Vec<f64> = differences.blocks().map(|(_, window)| typical_sizes(window)[1]).collect();
        // One stretch alone is too short to decide by.
        let excess = median(all, |stencil| {
            let own = self.rows[rows[stencil.row]];
            levels[differences.block_at(stencil.v)] / own.noise.max(own.bias)
        });
        let sizes = typical_sizes(all);
        if !(excess > CORRELATED_EXCESS && is_plateau(sizes) && sizes[1] < MOST_CORRELATED_NOISE * tide) {
            return;
        }
        let rounding = self.value_rounding.hypot(self.time_rounding);
        for (own, &v) in self.rows.iter_mut().zip(times) {
            let noise = largest_near(&levels, differences.block_at(v), |&level| level);
            own.bias = own.bias.max(noise);
            self.noise = self.noise.max(if noise > NOISE_OVER_ROUNDING * rounding { noise } else { 0.0 });
        }
    }

    /// Widens the errors round each jump, so that a fit crosses it smoothly. Only a jump at a restart causes a column
    /// to be fitted, since any other may be intended.
    fn allow_jumps(&mut self, times: &[f64], stencils: &[Stencil], restarts: &[f64]) {
        let mut jumps: Vec<(f64, f64)> = Vec::new();
        for (index, stencil) in stencils.iter().enumerate() {
            let (own, jump) = (self.rows[stencil.row], stencil.sizes[1] / JUMP_SHOWN);
            let next_restart = restarts.get(restarts.partition_point(|&restart| restart <= times[stencil.row - 1]));
            let is_restart = next_restart.is_some_and(|&restart| restart <= stencil.v);
            // One difference alone may be small by chance.
            let near = &stencils[index.saturating_sub(3)..(index + 4).min(stencils.len())];
            let is_glitch = is_plateau(mean_sizes(near)) && stencil.step <= SHORTEST_TIMESCALE;
            if (is_restart || is_glitch) && stencil.sizes[1] > JUMP_ERRORS * own.noise.max(own.bias) {
                self.jump = self.jump.max(jump);
                self.effect = self.effect.max(if is_restart { effect(jump, stencil.step) } else { 0.0 });
                match jumps.last_mut().filter(|last| stencil.v - last.0 < SHORTEST_TIMESCALE) {
                    Some(last) => last.1 = last.1.max(jump),
                    None => jumps.push((stencil.v, jump)),
                }
            }
        }
        for (v, jump) in jumps {
            let [from, to] =
                [v - 2.0 * TIDE_RADIUS, v + 2.0 * TIDE_RADIUS].map(|end| times.partition_point(|&own| own < end));
            self.rows[from..to].iter_mut().for_each(|own| own.bias = own.bias.max(jump));
        }
    }

    pub fn largest(&self) -> f64 {
        self.noise.max(self.value_rounding).max(self.time_rounding)
    }
}

/// Of a block and its neighbours, so that noise that sets in abruptly is not missed at its edge.
fn largest_near<T>(blocks: &[T], index: usize, size: impl Fn(&T) -> f64) -> f64 {
    blocks[index.saturating_sub(1)..(index + 2).min(blocks.len())].iter().map(size).fold(0.0, f64::max)
}

fn effect(error: f64, step: f64) -> f64 {
    error * (TIDE_RADIUS / step).powi(3)
}
