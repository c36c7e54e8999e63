//! One key's value through time, between its keyframes.

use std::f64::consts::TAU;

use glam::DVec3;
use toml::Value;

use crate::camera::Anchor;
use crate::scene::Ease;

#[derive(Clone, Debug)]
pub struct Track {
    pub key: String,
    /// In order of time.
    knots: Vec<Knot>,
}

#[derive(Clone, Debug)]
pub struct Knot {
    pub at: f64,
    ease: Ease,
    value: Value,
    /// What is interpolated. A word, a switch or a whole number has none, and jumps.
    numbers: Vec<f64>,
    /// Where the keyframe is, for messages.
    pub place: String,
}

impl Knot {
    pub fn new(at: f64, ease: Ease, value: Value, place: String) -> Self {
        let items = value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice);
        let numbers = items.iter().map(Value::as_float).collect::<Option<_>>().unwrap_or_default();
        Self { at, ease, value, numbers, place }
    }
}

impl Track {
    /// There is at least one knot, and no two at one time.
    pub fn new(key: String, mut knots: Vec<Knot>) -> Self {
        knots.sort_by(|a, b| a.at.total_cmp(&b.at));
        let mut track = Self { key, knots };
        // Its words stand for numbers, so that the camera glides from one hole to the other.
        for knot in track.knots.iter_mut().filter(|_| track.key == "camera.frame") {
            knot.numbers.extend(knot.value.as_str().and_then(Anchor::named).map(|anchor| anchor.0));
        }
        if track.goes_round_the_hole() {
            to_spherical(&mut track.knots);
        }
        track
    }

    /// A straight line between two views could lead through the hole.
    fn goes_round_the_hole(&self) -> bool {
        self.key == "camera.position"
    }

    /// The value, and the place of the keyframe that it is heading for.
    pub fn at(&self, seconds: f64) -> (Value, &str) {
        // A frame's time is a quotient, which may fall short of its keyframe by a rounding error.
        let next = self.knots.partition_point(|knot| knot.at <= seconds + 1e-9);
        let from = &self.knots[next.saturating_sub(1)];
        let between = |to: &&Knot| seconds > from.at + 1e-9 && to.ease != Ease::Step && to.value != from.value;
        let Some(to) = self.knots.get(next).filter(between).filter(|to| !to.numbers.is_empty()) else {
            return (from.value.clone(), &from.place);
        };
        let span = to.at - from.at;
        let s = (seconds - from.at) / span;
        let number = |part: usize| {
            let weight = match to.ease {
                Ease::Linear | Ease::Step => s,
                Ease::In => s * s,
                Ease::Out => s * (2.0 - s),
                Ease::Smooth | Ease::InOut => s * s * (3.0 - 2.0 * s),
            };
            let glide = span * s * (1.0 - s) * ((1.0 - s) * self.speed(next - 1, part) - s * self.speed(next, part));
            from.numbers[part] + weight * (to.numbers[part] - from.numbers[part]) + glide
        };
        let numbers: Vec<f64> = (0..to.numbers.len()).map(number).collect();
        let value = match numbers[..] {
            [log_r, longitude, latitude] if self.goes_round_the_hole() => {
                let ((y, x), (z, across)) = (longitude.sin_cos(), latitude.sin_cos());
                (DVec3::new(x * across, y * across, z) * log_r.exp()).to_array().to_vec().into()
            }
            [number] => number.into(),
            _ => numbers.into(),
        };
        (value, &to.place)
    }

    /// The rate at which a number glides through a knot. The harmonic mean of the slopes never overshoots.
    fn speed(&self, knot: usize, part: usize) -> f64 {
        let Some([before, here, after]) = knot.checked_sub(1).and_then(|first| self.knots.get(first..first + 3)) else {
            return 0.0;
        };
        let slope = |a: &Knot, b: &Knot| (b.numbers[part] - a.numbers[part]) / (b.at - a.at);
        let (arriving, leaving) = (slope(before, here), slope(here, after));
        let glides = here.ease == Ease::Smooth && after.ease == Ease::Smooth && arriving * leaving > 0.0;
        if glides { 2.0 * arriving * leaving / (arriving + leaving) } else { 0.0 }
    }
}

/// Turns positions into the logarithm of r, longitude and latitude. Each step takes the shorter way round.
fn to_spherical(knots: &mut [Knot]) {
    let longitude = |knot: &Knot| (knot.numbers[..2] != [0.0; 2]).then(|| knot.numbers[1].atan2(knot.numbers[0]));
    let mut last = knots.iter().find_map(longitude).unwrap_or(0.0);
    for knot in knots {
        let turn = longitude(knot).map_or(0.0, |longitude| longitude - last);
        last += turn - TAU * (turn / TAU - 1e-12).round();
        let position = DVec3::from_slice(&knot.numbers);
        knot.numbers = vec![position.length().max(1e-9).ln(), last, position.z.atan2(position.truncate().length())];
    }
}
