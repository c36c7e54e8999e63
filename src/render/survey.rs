//! Measuring a back end on a scene's own rays and pictures, for `check` and `bench`.

use glam::{DMat4, DVec2, DVec3};

use super::view_setup::ViewSetup;
use crate::camera::{Photon, four_vector, spatial};
use crate::error::Result;
use crate::gpu::{Engine, Recording, SLICE};
use crate::lens::{BandRows, DeviceLens, LensBand, RaySource, Tally, trace_band};
use crate::progress::Progress;
use crate::spacetime::Chart;
use crate::trace::{Accuracy, Hit, PreparedTracer, Tracer};

/// The photons of `count` pixels, spread evenly over the picture without lining up with anything in it.
fn sample_photons(view: &ViewSetup, count: usize) -> Vec<Photon> {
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
    let hits = tracer.prepare(&view.setup).trace_all(&photons)?;
    let mut reference: Vec<Hit> = bytemuck::zeroed_vec(count);
    Tracer::Reference.prepare(&view.setup).trace(&|i| photons[i], &mut reference, progress)?;
    Ok(Accuracy::new(&hits, &reference))
}

/// The largest absolute error of the metric and its Christoffel symbols, at points from each horizon to the end of the
/// fade or the buffer, and in a pair's exterior.
pub fn connection_error(tracer: &Tracer, view: &ViewSetup) -> Result<f64> {
    let (spacetime, toward_camera) = (&view.setup.spacetime, spatial(view.eyes[0].frame.event).normalize_or(DVec3::Y));
    let directions = [DVec3::Z, DVec3::new(0.48, -0.6, -0.64), toward_camera];
    let times = spacetime.matched().map_or([*view.setup.tidal_span().end(); 3], |_| view.setup.epochs());
    let mut places = Vec::new();
    for (hole, time) in spacetime.holes().zip(times) {
        let radius = |i: usize| 2.0 * (hole.fade().outer / 2.0).powf(i as f64 / 11.5);
        places.extend((0..12).map(|i| (hole.clone(), four_vector(time, directions[i % 3] * radius(i)))));
    }
    for distance in spacetime.matched().into_iter().flat_map(|matched| [0.8, 3.0].map(|b| b * matched.pair.closest)) {
        places.push((spacetime.in_chart(Chart::Centre), four_vector(times[2], DVec3::new(0.0, 0.28, 0.96) * distance)));
    }
    let mut worst: f64 = 0.0;
    for (spacetime, event) in places {
        let (got, want) = (tracer.connection(&spacetime, event)?, Tracer::Reference.connection(&spacetime, event)?);
        let pairs = [(got.0, want.0)].into_iter().chain(got.1.into_iter().zip(want.1));
        let errors = pairs.flat_map(|(got, want): (DMat4, DMat4)| (got - want).abs().to_cols_array());
        worst = errors.fold(worst, |worst, error| if error.is_nan() { f64::INFINITY } else { worst.max(error) });
    }
    Ok(worst)
}

/// Traces the first eye's lens map. With `take`, each band is downloaded and passed to it, without its spans.
pub fn lens_map(tracer: &Tracer, view: &ViewSetup, mut take: Option<&mut dyn FnMut(LensBand)>) -> Result<Tally> {
    let (eye, mut total) = (&view.eyes[0], Tally::default());
    let mut device = tracer.gpu().map(|gpu| (Engine::new(gpu.clone(), SLICE), DeviceLens::default()));
    for rows in BandRows::all(&eye.viewport, None) {
        let (band, tally) = match (tracer.prepare(&view.setup), &mut device) {
            (PreparedTracer::Gpu(gpu, _, kernel), Some((engine, lens))) => gpu.block_on(async {
                let source = RaySource::Traced(&kernel, eye);
                let (band, tally) =
                    lens.trace_band(engine, source, view.sampling(), rows.clone(), Progress::ignored()).await?;
                let wanted = if take.is_some() { rows.stored_pixels() } else { 1 };
                let hits = engine.fetch(Recording::default(), &band.hits, 0..wanted).await?;
                Ok((LensBand { rows, hits, spans: Vec::new() }, tally))
            })?,
            (prepared, _) => trace_band(&(&prepared, eye), view.sampling(), rows, Progress::ignored())?,
        };
        total = total.joined(tally);
        if let Some(take) = &mut take {
            take(band);
        }
    }
    Ok(total)
}

/// How far two finished pictures are apart, in 8-bit levels.
#[derive(Clone, Copy, Debug)]
pub struct PictureError {
    pub mean: f64,
    /// The share of the pixels in which a channel is off by more than [`Self::VISIBLE`].
    pub visible: f64,
    pub worst: u8,
}

impl PictureError {
    pub const VISIBLE: u8 = 8;
    /// Stars beside a caustic, and slivers of an edge, magnify the rounding in a ray's direction.
    pub const MEAN_ALLOWED: f64 = 0.25;
    pub const VISIBLE_ALLOWED: f64 = 0.002;

    pub fn new(got: &[u8], want: &[u8]) -> Self {
        let gaps: Vec<u8> = got.iter().zip(want).map(|(got, want)| got.abs_diff(*want)).collect();
        let visible = gaps.chunks(3).filter(|pixel| pixel.iter().any(|&gap| gap > Self::VISIBLE)).count();
        let (sum, count) = (gaps.iter().copied().map(f64::from).sum::<f64>(), gaps.len() as f64);
        Self { mean: sum / count, visible: 3.0 * visible as f64 / count, worst: gaps.into_iter().max().unwrap_or(0) }
    }

    pub fn is_acceptable(self) -> bool {
        self.mean <= Self::MEAN_ALLOWED && self.visible <= Self::VISIBLE_ALLOWED
    }
}
