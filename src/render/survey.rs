//! Holding a back end against the reference, on a scene's own rays.

use glam::{DMat4, DVec2, DVec3};

use super::view_setup::ViewSetup;
use crate::camera::{Photon, four_vector, spatial};
use crate::error::Result;
use crate::trace::{Accuracy, Hit, Progress, Tracer};

/// The photons of `count` pixels, spread evenly over the picture without lining up with anything in it.
pub fn sample_photons(view: &ViewSetup, count: usize) -> Vec<Photon> {
    // The reciprocal powers of the plastic number make a sequence of low discrepancy in two dimensions.
    const STRIDE: DVec2 = DVec2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2);
    let eye = &view.eyes[0];
    let size = DVec2::new(eye.viewport.width.into(), eye.viewport.height.into());
    let centres = (0..).map(|i| ((0.5 + STRIDE * f64::from(i)).fract() * size).floor() + 0.5);
    centres.filter(|&centre| eye.viewport.covers(centre)).take(count).map(|centre| eye.photon(centre)).collect()
}

/// How far `tracer`'s rays are from the reference's.
pub fn ray_accuracy(tracer: &Tracer, view: &ViewSetup, count: usize, progress: Progress<'_>) -> Result<Accuracy> {
    let photons = sample_photons(view, count);
    let hits = tracer.prepare(&view.setup)?.trace_all(&photons)?;
    let mut reference: Vec<Hit> = bytemuck::zeroed_vec(count);
    Tracer::Reference.prepare(&view.setup)?.trace(&|i| photons[i], &mut reference, progress)?;
    Ok(Accuracy::new(&hits, &reference))
}

/// The largest absolute error of the metric and its Christoffel symbols, at points from the horizon to the fade's end.
pub fn connection_error(tracer: &Tracer, view: &ViewSetup) -> Result<f64> {
    let (spacetime, time) = (&view.setup.spacetime, *view.setup.tidal_span().end());
    let toward_camera = spatial(view.eyes[0].frame.event).normalize();
    let mut worst: f64 = 0.0;
    for (i, direction) in (0..12).zip([DVec3::Z, DVec3::new(0.48, -0.6, -0.64), toward_camera].into_iter().cycle()) {
        let event = four_vector(time, direction * 2.0 * (spacetime.fade().outer / 2.0).powf(f64::from(i) / 11.5));
        let (got, want) = (tracer.connection(spacetime, event)?, Tracer::Reference.connection(spacetime, event)?);
        let pairs = [(got.0, want.0)].into_iter().chain(got.1.into_iter().zip(want.1));
        let errors = pairs.flat_map(|(got, want): (DMat4, DMat4)| (got - want).abs().to_cols_array());
        worst = errors.fold(worst, |worst, error| if error.is_nan() { f64::INFINITY } else { worst.max(error) });
    }
    Ok(worst)
}
