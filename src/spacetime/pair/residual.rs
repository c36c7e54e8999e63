//! How far a pair's spacetime is from vacuum: the Ricci tensor over the Riemann tensor, as a static observer finds them.

use std::fmt;

use glam::{DMat4, DVec3, DVec4};
use rayon::prelude::*;

use super::Matched;
use crate::math::{array, sum};
use crate::spacetime::{Chart, Spacetime};

/// The residual over one region, at points that are spread evenly in radius and direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub struct Residual {
    pub rms: f64,
    pub worst: f64,
}

impl Residual {
    /// In each chart at the time t: over a hole's buffer, or over the exterior within 1.5 separations of a hole.
    pub fn measure(spacetime: &Spacetime, matched: &Matched, t: f64, points: u32) -> [Self; 3] {
        Chart::ALL.map(|chart| {
            let events: Vec<DVec4> = (1..).filter_map(|i| sample(matched, chart, t, i)).take(points as usize).collect();
            let spacetime = spacetime.in_chart(chart);
            let ratios: Vec<f64> = events.into_par_iter().map(|event| ricci_over_riemann(&spacetime, event)).collect();
            let rms = (ratios.iter().map(|ratio| ratio * ratio).sum::<f64>() / f64::from(points)).sqrt();
            Self { rms, worst: ratios.into_iter().fold(0.0, f64::max) }
        })
    }
}

impl fmt::Display for Residual {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = (1.0 - (100.0 * self.rms).log10().floor()).clamp(0.0, 4.0) as usize;
        write!(out, "{:.digits$}% (worst {:.digits$}%)", 100.0 * self.rms, 100.0 * self.worst)
    }
}

fn sample(matched: &Matched, chart: Chart, t: f64, index: u32) -> Option<DVec4> {
    // The reciprocal powers of the root of x⁴ = x + 1 make a sequence of low discrepancy in three dimensions.
    const STRIDE: DVec3 = DVec3::new(0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_3);
    let [outward, height, turn] = (STRIDE * f64::from(index)).fract().to_array();
    let z = 2.0 * height - 1.0;
    let n = (glam::DVec2::from_angle(std::f64::consts::TAU * turn) * (1.0 - z * z).sqrt()).extend(z);
    let Some(hole) = chart.hole() else {
        let about = matched.pair.places(t)[index as usize % 2];
        let event = DVec4::from((t, about + n * (1.5 * matched.pair.separation(t) * outward)));
        return matched.hole_within(event, 1.0).is_none().then_some(event);
    };
    let (buffer, v) = (matched.buffers[hole], matched.pair.proper_time(hole, t) / matched.unit(chart));
    Some(DVec4::from((v, n * (buffer.inner + (buffer.outer - buffer.inner) * outward))))
}

/// The sizes are root sums of squares.
fn ricci_over_riemann(spacetime: &Spacetime, event: DVec4) -> f64 {
    let tensor = spacetime.riemann(event);
    // Rᵃ_bcd, as a matrix in a and b for each c and d.
    let riemann: [[DMat4; 4]; 4] =
        array(|c| array(|d| DMat4::from_cols_array_2d(&array(|b| array(|a| tensor[a][b][c][d])))));

    let frame = static_frame(DMat4::from_cols_array_2d(&spacetime.metric(event.into())));
    let in_frame: [[DMat4; 4]; 4] = array(|i| {
        array(|j| {
            let terms = (0..16).map(|n| riemann[n / 4][n % 4] * (frame.col(i)[n / 4] * frame.col(j)[n % 4]));
            frame.inverse() * terms.sum::<DMat4>() * frame
        })
    });
    let ricci = (0..16).map(|n| sum(4, |a| in_frame[a][n % 4].col(n / 4)[a]).powi(2));
    let whole = in_frame.as_flattened().iter().flat_map(DMat4::to_cols_array).map(|entry| entry * entry);
    (ricci.sum::<f64>() / whole.sum::<f64>()).sqrt()
}

/// Gram–Schmidt on the coordinate axes, time first.
fn static_frame(metric: DMat4) -> DMat4 {
    let mut axes = DVec4::AXES;
    for i in 0..4 {
        let along = |done: &DVec4| *done * (axes[i].dot(metric * *done) / done.dot(metric * *done));
        let rest = axes[i] - axes[..i].iter().map(along).sum::<DVec4>();
        axes[i] = rest / rest.dot(metric * rest).abs().sqrt();
    }
    DMat4::from_cols_array_2d(&axes.map(Into::into))
}
