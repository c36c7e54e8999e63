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
    stops: Vec<Stop>,
}

#[derive(Clone, Debug)]
pub struct Stop {
    pub at: f64,
    ease: Ease,
    value: Value,
    /// What is interpolated. A word, a switch or a whole number has none, and jumps.
    numbers: Vec<f64>,
    /// Where the keyframe is, for messages.
    pub place: String,
}

impl Stop {
    pub fn new(at: f64, ease: Ease, value: Value, place: String) -> Self {
        let items = value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice);
        let numbers = items.iter().map(Value::as_float).collect::<Option<_>>().unwrap_or_default();
        Self { at, ease, value, numbers, place }
    }
}

impl Track {
    /// There is at least one stop, and no two at one time.
    pub fn new(key: String, mut stops: Vec<Stop>) -> Self {
        stops.sort_by(|a, b| a.at.total_cmp(&b.at));
        let mut track = Self { key, stops };
        // Its words stand for numbers, so that the camera glides from one hole to the other.
        for stop in track.stops.iter_mut().filter(|_| track.key == "camera.frame") {
            stop.numbers.extend(stop.value.as_str().and_then(Anchor::named).map(|anchor| anchor.0));
        }
        if track.goes_round_the_hole() {
            to_spherical(&mut track.stops);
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
        let next = self.stops.partition_point(|stop| stop.at <= seconds + 1e-9);
        let from = &self.stops[next.saturating_sub(1)];
        let between = |to: &&Stop| seconds > from.at + 1e-9 && to.ease != Ease::Step && to.value != from.value;
        let Some(to) = self.stops.get(next).filter(between).filter(|to| !to.numbers.is_empty()) else {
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

    /// The rate at which a number glides through a stop. The harmonic mean of the slopes never overshoots.
    fn speed(&self, stop: usize, part: usize) -> f64 {
        let Some([before, here, after]) = stop.checked_sub(1).and_then(|first| self.stops.get(first..first + 3)) else {
            return 0.0;
        };
        let slope = |a: &Stop, b: &Stop| (b.numbers[part] - a.numbers[part]) / (b.at - a.at);
        let (arriving, leaving) = (slope(before, here), slope(here, after));
        let glides = here.ease == Ease::Smooth && after.ease == Ease::Smooth && arriving * leaving > 0.0;
        if glides { 2.0 * arriving * leaving / (arriving + leaving) } else { 0.0 }
    }
}

/// Turns positions into the logarithm of r, longitude and latitude. Each step takes the shorter way round.
fn to_spherical(stops: &mut [Stop]) {
    let longitude = |stop: &Stop| (stop.numbers[..2] != [0.0; 2]).then(|| stop.numbers[1].atan2(stop.numbers[0]));
    let mut last = stops.iter().find_map(longitude).unwrap_or(0.0);
    for stop in stops {
        let turn = longitude(stop).map_or(0.0, |longitude| longitude - last);
        last += turn - TAU * (turn / TAU - 1e-12).round();
        let position = DVec3::from_slice(&stop.numbers);
        stop.numbers = vec![position.length().max(1e-9).ln(), last, position.z.atan2(position.truncate().length())];
    }
}
