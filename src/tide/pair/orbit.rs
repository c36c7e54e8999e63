//! A pair's orbit and clocks, integrated once as a chain of Taylor series. So they have smooth derivatives of high order.

use std::array::from_fn;

use super::frames::{holes, precession_rate};
use super::motion::{Masses, Motion};
use crate::math::{Real, Series};

/// Below this eccentricity an orbit is a circle, since rounding would hide its turning points.
pub const LEAST_ECCENTRICITY: f64 = 1e-10;
const TERMS: usize = 16;
/// A piece's length in timescales. The nearest singularity is at least five times as far.
const PIECE: f64 = 0.125;
/// Later than any camera's time. From here on the holes keep their velocities.
const LATEST: f64 = 2e10;

/// The tabulated numbers: b, the velocity's two components, the longitude, then each hole's τ and precession.
const NUMBERS: usize = 8;
const SEPARATION: usize = 0;
const RADIAL: usize = 1;
const ACROSS: usize = 2;
const LONGITUDE: usize = 3;
const PROPER_TIME: usize = 4;
const PRECESSION: usize = 6;

type Piece = [Series<TERMS>; NUMBERS];

/// It is tabulated from the closest approach, t = 0, to the farthest. The rest follows by symmetry.
#[derive(Debug)]
pub struct Orbit {
    starts: Vec<f64>,
    pieces: Vec<Piece>,
    pub radial_period: Option<f64>,
    /// What each number gains in that period.
    gains: [f64; NUMBERS],
}

impl Orbit {
    pub fn new(masses: Masses, closest: f64, eccentricity: f64) -> Self {
        let mut orbit = Self { starts: Vec::new(), pieces: Vec::new(), radial_period: None, gains: [0.0; NUMBERS] };
        let (mut t, mut state) = (0.0, [0.0; NUMBERS]);
        (state[SEPARATION], state[ACROSS]) = (closest, masses.fastest_speed(closest, eccentricity));
        loop {
            let is_last = eccentricity < LEAST_ECCENTRICITY || t > LATEST;
            let piece = piece(masses, state, if is_last { 0 } else { TERMS });
            let length = PIECE * motion(state).timescale(masses);
            orbit.starts.push(t);
            orbit.pieces.push(piece);
            (t, state) = (t + length, piece.map(|series| series.at(length)));
            if is_last {
                return orbit;
            }
            if state[RADIAL] < 0.0 {
                let farthest = last_zero(piece[RADIAL], length);
                orbit.radial_period = Some(2.0 * (t - length + farthest));
                orbit.gains = from_fn(|number| if number < LONGITUDE { 0.0 } else { 2.0 * piece[number].at(farthest) });
                return orbit;
            }
        }
    }

    fn number<T: Real>(&self, number: usize, t: T) -> T {
        let (periods, period) = self.radial_period.map_or((0.0, 0.0), |period| ((t.value() / period).round(), period));
        let t = t - T::from(periods * period);
        let side = t.value().signum();
        let index = self.starts.partition_point(|&start| start <= t.value().abs()).max(1) - 1;
        let value = self.pieces[index][number].at(t * side - T::from(self.starts[index]));
        let is_even = number == SEPARATION || number == ACROSS;
        value * if is_even { 1.0 } else { side } + T::from(periods * self.gains[number])
    }

    pub fn motion<T: Real>(&self, t: T) -> Motion<T> {
        Motion { separation: self.number(SEPARATION, t), velocity: [RADIAL, ACROSS].map(|part| self.number(part, t)) }
    }

    pub fn longitude<T: Real>(&self, t: T) -> T {
        self.number(LONGITUDE, t)
    }

    pub fn proper_time<T: Real>(&self, hole: usize, t: T) -> T {
        self.number(PROPER_TIME + hole, t)
    }

    pub fn precession<T: Real>(&self, hole: usize, t: T) -> T {
        self.number(PRECESSION + hole, t)
    }

    /// The inverse of [`Self::proper_time`], by Newton's method. Once the value is right, each round gains a derivative.
    pub fn time<T: Real>(&self, hole: usize, proper_time: T) -> T {
        let (mut t, mut rate) = (proper_time.value(), 1.0);
        for _ in 0..40 {
            let [shown, slope] = self.proper_time(hole, Series::variable(t)).0;
            let change = (proper_time.value() - shown) / slope;
            (t, rate) = (t + change, slope);
            if change.abs() <= 1e-14 * t.abs().max(1.0) {
                break;
            }
        }
        (0..T::DERIVATIVES).fold(T::from(t), |t, _| t + (proper_time - self.proper_time(hole, t)) * rate.recip())
    }
}

fn motion<T: Copy>(numbers: [T; NUMBERS]) -> Motion<T> {
    Motion { separation: numbers[SEPARATION], velocity: [numbers[RADIAL], numbers[ACROSS]] }
}

/// The series that start from this state. Each round of Picard's iteration gains a term; with none, the velocity holds.
fn piece(masses: Masses, start: [f64; NUMBERS], rounds: usize) -> Piece {
    let mut piece = start.map(Series::from);
    for _ in 0..rounds {
        let now = motion(piece);
        let ([outward, sideways], turning) = (now.acceleration(masses), now.angular_velocity());
        piece[RADIAL] = (outward + turning * piece[ACROSS]).integral(start[RADIAL]);
        piece[ACROSS] = (sideways - turning * now.velocity[0]).integral(start[ACROSS]);
        piece[SEPARATION] = piece[RADIAL].integral(start[SEPARATION]);
    }
    let now = motion(piece);
    let holes = holes(masses, &now, [1.0, 0.0].map(Series::from));
    piece[SEPARATION] = piece[RADIAL].integral(start[SEPARATION]);
    piece[LONGITUDE] = now.angular_velocity().integral(start[LONGITUDE]);
    for hole in 0..2 {
        piece[PROPER_TIME + hole] = holes[hole].clock_rate.integral(start[PROPER_TIME + hole]);
        piece[PRECESSION + hole] = precession_rate(masses, &holes, hole).integral(start[PRECESSION + hole]);
    }
    piece
}

/// The zero of a series that turns negative before `end`, by bisection.
fn last_zero(series: Series<TERMS>, end: f64) -> f64 {
    let (mut low, mut high) = (0.0, end);
    for _ in 0..60 {
        let middle = f64::midpoint(low, high);
        *(if series.at(middle) < 0.0 { &mut high } else { &mut low }) = middle;
    }
    low
}
