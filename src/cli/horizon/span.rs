//! The instant and the span of v that a report covers.

use crate::error::{Error, Result};
use crate::tide::Tide;

const LATEST: f64 = 1e15;

pub fn parse_time(text: &str) -> Result<f64, String> {
    let time = text.trim().parse().ok().filter(|time: &f64| time.abs() <= LATEST);
    time.ok_or_else(|| format!("expected a number between -{LATEST:e} and {LATEST:e}"))
}

pub fn parse(text: &str) -> Result<[f64; 2], String> {
    // "0...5" could end at 5 or at .5.
    let ends = text.split_once("..").filter(|_| !text.contains("..."));
    let (start, end) = ends.ok_or("expected two times such as -100..250")?;
    let span = [parse_time(start)?, parse_time(end)?];
    if span[0] < span[1] { Ok(span) } else { Err("the span must end after it starts".into()) }
}

/// The instant and the span, from the flags or else the scene. A table must cover both.
pub fn choose(tide: &Tide, time: Option<f64>, camera_time: f64, span: Option<[f64; 2]>) -> Result<(f64, [f64; 2])> {
    let instant = time.unwrap_or(camera_time);
    let [start, end] = span.unwrap_or_else(|| natural_span(tide));
    if let Some(known) = tide.known_span() {
        let fault = |asked: String| {
            format!("the table in tide.file covers v from {} to {}, and not {asked}", known.start(), known.end())
        };
        if !known.contains(&instant) {
            let fault = fault(format!("v = {instant}; choose a --time within it"));
            return Err(if time.is_some() { Error::input(fault) } else { Error::in_key("camera.time", fault) });
        }
        if !(known.contains(&start) && known.contains(&end)) {
            return Err(Error::input(fault(format!("all of {start}..{end}; choose a --span within it"))));
        }
    }
    Ok((instant, [start, end]))
}

/// The whole of a table, one period about the closest approach, or a flyby until its heating has died away.
fn natural_span(tide: &Tide) -> [f64; 2] {
    if let Some(known) = tide.known_span() {
        return known.into_inner().into();
    }
    let flyby = || {
        let far = 3.0 * tide.closest_approach()?;
        let mut round_times = (1..30).flat_map(|power| [1.0, 2.0, 3.0, 5.0].map(|digit| digit * 10f64.powi(power)));
        round_times.find(|&v| tide.companion(v).is_some_and(|place| place.length() >= far))
    };
    let half_period = tide.period().map(|period| period / 2.0).filter(|&half| half < 1e100);
    let half = half_period.or_else(flyby).unwrap_or(100.0);
    [-half, half]
}
