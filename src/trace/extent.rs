//! When and where a batch of rays runs through a pair's spacetime.

use glam::{DVec3, DVec4};

use crate::camera::{four_vector, spatial};
use crate::error::{Error, Result};
use crate::spacetime::Chart;
use crate::spacetime::pair::Matched;

/// Rays end on a sphere of so many times the closest approach, or a larger one that holds the camera and the holes.
const SPHERE: f64 = 20.0;
/// It is at least these multiples of the farthest start or hole, and of the holes' distance when the light reaches it.
/// The second depends on the sphere, so it is iterated.
const SPHERE_MARGINS: [f64; 2] = [2.0, 1.5];
const SPHERE_ROUNDS: usize = 30;
/// A hole's windows begin later than its retarded time by so many of its buffer's radii, and so many times its mass.
const LATE_MARGINS: [f64; 2] = [4.0, 25.0];
/// No ray that can be resolved stays near the pair for more than so many separations, and so many times the total mass.
const LONGEST_STAY: [f64; 2] = [8.0, 200.0];
/// A window's half-width in the orbit's timescale, for a hole's chart and for the exterior.
const HALF_WIDTHS: [f64; 2] = [0.16, 0.5];
/// A hole moves during a window, so a half-width above so many of its buffer's radii would lose precision.
const WIDEST_NEAR_HOLE: f64 = 40.0;
/// A ray takes a step for every third window of the exterior, and must be left enough for the holes.
const MOST_WINDOWS: usize = 2048;
/// The distance that a refusal suggests, as a share of the sphere that those windows would cover.
const SUGGESTED_REACH: f64 = 0.4;

/// Windows begin this far apart, in half-widths. The rest of a window is room for the step.
pub const WINDOW_STRIDE: f64 = 0.5;

#[derive(Clone, Debug)]
pub struct PairExtent {
    /// Each chart's time at the start, in its own unit. Single precision counts from these.
    pub epochs: [f64; 3],
    /// The exterior's positions count from here: the hole that is nearest to the start.
    pub origin: DVec3,
    pub sphere: f64,
    /// For each chart, the earliest and the latest t at which a ray may be in it.
    spans: [[f64; 2]; 3],
}

impl PairExtent {
    pub fn new(matched: &Matched, chart: Chart, starts: &[DVec4]) -> Self {
        let pair = &matched.pair;
        // A start in a hole's chart is taken to be at the hole, and as late as it can be.
        let roughly = |start: &DVec4| {
            let t = |hole: usize| pair.time(hole, start.x * matched.unit(chart));
            chart.hole().map_or(*start, |hole| four_vector(t(hole), pair.places(t(hole))[hole]))
        };
        let events: Vec<DVec4> = starts.iter().map(roughly).collect();
        let (now, retarded) = (events[0].x, events.iter().map(|&event| matched.retarded(event)).collect::<Vec<_>>());
        let mut epochs =
            Chart::ALL.map(|chart| chart.hole().map_or(now, |hole| pair.proper_time(hole, now) / matched.unit(chart)));
        epochs[chart as usize] = starts[0].x;

        let sent = |hole: usize| extremes(retarded.iter().map(|holes| holes[hole].1));
        let (first_sent, farthest) =
            (sent(0)[0].min(sent(1)[0]), extremes(events.iter().map(|&e| spatial(e).length()))[1]);
        let spread = |t: f64| pair.places(t).map(DVec3::length).into_iter().fold(0.0, f64::max);
        let least = (SPHERE * pair.closest).max(SPHERE_MARGINS[0] * farthest.max(spread(now)));
        let sphere =
            (0..SPHERE_ROUNDS).fold(least, |sphere, _| sphere.max(SPHERE_MARGINS[1] * spread(first_sent - sphere)));
        let earliest =
            first_sent - LONGEST_STAY[0] * pair.separation(first_sent) - LONGEST_STAY[1] * pair.masses.total();

        let latest = extremes(events.iter().map(|event| event.x))[1];
        let near_hole = |hole: usize| {
            [earliest, sent(hole)[1] + LATE_MARGINS[0] * matched.outer(hole) + LATE_MARGINS[1] * pair.masses.0[hole]]
        };
        let places = pair.places(now).map(|place| (place.distance(spatial(events[0])), place));
        let origin = places[usize::from(places[1].0 < places[0].0)].1;
        Self { epochs, origin, sphere, spans: [near_hole(0), near_hole(1), [earliest - 2.0 * sphere, latest]] }
    }

    /// For each of a chart's windows, from the present into the past: its latest t, and its half-width.
    pub fn windows(&self, matched: &Matched, chart: Chart) -> Vec<[f64; 2]> {
        let ([earliest, start], share) = (self.spans[chart as usize], HALF_WIDTHS[usize::from(chart == Chart::Centre)]);
        let window = |latest: f64| {
            let near_hole = |hole| (WIDEST_NEAR_HOLE * matched.outer(hole)).max((start - latest) / 4.0);
            let widest = chart.hole().map_or(start - earliest, near_hole);
            let within =
                |half_width: f64| half_width.min(share * matched.pair.timescale([latest - 2.0 * half_width, latest]));
            // A window that reaches toward a closest approach must narrow. Half the width may avoid that.
            let widest = widest.min(share * matched.pair.timescale([latest; 2]));
            [latest, within(widest).max(within(widest / 2.0))]
        };
        let next =
            |&[latest, half_width]: &[f64; 2]| Some(latest - WINDOW_STRIDE * half_width).filter(|&t| t > earliest);
        std::iter::successors(Some(window(start)), |last| next(last).map(window)).take(MOST_WINDOWS + 1).collect()
    }

    /// Refuses a start from which the rays would see the pair go round too often.
    pub fn require_within_reach(&self, matched: &Matched) -> Result<()> {
        let windows = self.windows(matched, Chart::Centre);
        let Some(last) = windows.get(MOST_WINDOWS) else { return Ok(()) };
        let [earliest, latest] = self.spans[Chart::Centre as usize];
        let reach = SUGGESTED_REACH * self.sphere * (latest - last[0]) / (latest - earliest);
        Err(Error::input(format!(
            "the observer is too far from this pair to follow its changing field; come within about {reach:.0}"
        )))
    }
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
}
