//! High divided differences, scaled to have the variance of white noise.
//!
//! Those of a well-sampled function fall quickly with the order, and those of noise do not. This is Moré and Wild's
//! test for computational noise.

/// The two orders that are compared.
const ORDERS: [usize; 2] = [6, 8];
/// Noise keeps at least this share of its size from the one order to the other. So would a wave of under four rows.
const PLATEAU: f64 = 0.6;
/// Noise is estimated for each block of this many rows, from it and its two neighbours.
const BLOCK: usize = 32;
/// Fewer differences than this cannot tell noise from signal.
const FEWEST: usize = 16;
/// The median size of a normal variable, in standard deviations.
const NORMAL_MEDIAN: f64 = 0.6745;

/// The differences that are centred on one row.
pub struct Stencil {
    pub row: usize,
    pub v: f64,
    pub step: f64,
    pub slope: f64,
    /// The sizes of the differences of the two orders.
    pub sizes: [f64; 2],
}

/// A column's stencils in order of time: none, or at least [`FEWEST`].
pub struct Differences(pub Vec<Stencil>);

impl Differences {
    /// Only where the rows are less than `longest_step` apart.
    pub fn new(times: &[f64], values: &[f64], longest_step: f64) -> Self {
        let half = ORDERS[1] / 2;
        let stencil = |row: usize| {
            let span = times[row + half] - times[row - half];
            let around = |order: usize| row - order / 2..=row + order / 2;
            Stencil {
                row,
                v: times[row],
                step: span / ORDERS[1] as f64,
                slope: (values[row + half] - values[row - half]) / span,
                sizes: ORDERS.map(|order| difference(&times[around(order)], &values[around(order)]).abs()),
            }
        };
        let all = (half..times.len().saturating_sub(half)).map(stencil);
        let stencils: Vec<Stencil> = all.filter(|stencil| stencil.step < longest_step).collect();
        Self(if stencils.len() < FEWEST { Vec::new() } else { stencils })
    }

    /// Each block, and the wider window round it.
    pub fn blocks(&self) -> impl Iterator<Item = (&[Stencil], &[Stencil])> {
        let window = |index: usize| &self.0[index.saturating_sub(1) * BLOCK..((index + 2) * BLOCK).min(self.0.len())];
        self.0.chunks(BLOCK).enumerate().map(move |(index, block)| (block, window(index)))
    }

    /// The index of the block that is nearest to `v`.
    pub fn block_at(&self, v: f64) -> usize {
        self.0.partition_point(|stencil| stencil.v < v).min(self.0.len().saturating_sub(1)) / BLOCK
    }
}

/// The standard deviation of the white noise that would give these differences, at each order. Glitches do not count.
pub fn typical_sizes(stencils: &[Stencil]) -> [f64; 2] {
    [0, 1].map(|order| median(stencils, |stencil| stencil.sizes[order]) / NORMAL_MEDIAN)
}

/// As [`typical_sizes`], but glitches count.
pub fn mean_sizes(stencils: &[Stencil]) -> [f64; 2] {
    [0, 1].map(|order| rms(stencils, |stencil| stencil.sizes[order]))
}

pub fn is_plateau([low, high]: [f64; 2]) -> bool {
    high > PLATEAU * low
}

/// The sum of the squares of a column's high differences, if it has enough rows for one.
pub fn roughness(times: &[f64], values: &[f64]) -> Option<f64> {
    let pairs = times.windows(ORDERS[1] + 1).zip(values.windows(ORDERS[1] + 1));
    pairs.map(|(times, values)| difference(times, values).powi(2)).reduce(|sum, square| sum + square)
}

/// The divided difference through these samples, scaled so that its weights' squares add up to 1.
fn difference(times: &[f64], values: &[f64]) -> f64 {
    let (mut sum, mut squares) = (0.0, 0.0);
    for (i, (own, value)) in times.iter().zip(values).enumerate() {
        let weight = (0..times.len()).filter(|&j| j != i).map(|j| own - times[j]).product::<f64>().recip();
        sum += weight * (value - values[0]);
        squares += weight * weight;
    }
    sum / squares.sqrt()
}

pub fn rms(stencils: &[Stencil], value: impl Fn(&Stencil) -> f64) -> f64 {
    (stencils.iter().map(|stencil| value(stencil).powi(2)).sum::<f64>() / stencils.len() as f64).sqrt()
}

pub fn median(stencils: &[Stencil], value: impl Fn(&Stencil) -> f64) -> f64 {
    let mut values: Vec<f64> = stencils.iter().map(value).collect();
    *values.select_nth_unstable_by(stencils.len() / 2, f64::total_cmp).1
}
