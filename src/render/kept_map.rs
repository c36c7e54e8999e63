//! One view's lens map, band by band, cached from one frame to the next.

use std::time::Duration;

use super::stages::{Rays, Stages};
use super::view_setup::{MapKey, ViewSetup};
use crate::error::Result;
use crate::lens::{BandRows, Sampling, Tally};
use crate::progress::Progress;

/// The progress at which a coarse map is traced, and enlarging it begins.
const COARSE_DONE: f64 = 0.7;

pub struct KeptMap<Band> {
    key: Option<MapKey>,
    /// Each with its eye and its rows, and the rays behind it.
    bands: Vec<((usize, BandRows), Band, Tally)>,
    /// The coarse map of one eye.
    coarse: Option<(usize, Band)>,
}

impl<Band> Default for KeptMap<Band> {
    fn default() -> Self {
        Self { key: None, bands: Vec::new(), coarse: None }
    }
}

/// The tracing behind a frame.
#[derive(Clone, Copy, Default)]
pub struct Tracing {
    /// The rays behind its bands, kept or new.
    pub tally: Tally,
    /// How long the new rays took, if there were any.
    pub time: Option<Duration>,
    /// How long the whole frame took.
    pub frame_time: Duration,
}

impl<Band> KeptMap<Band> {
    /// Unless it `keeps` them all, only the last band is kept.
    pub async fn band<S: Stages<Band = Band>>(
        &mut self,
        stages: &mut S,
        view: &ViewSetup,
        place: (usize, BandRows),
        (keeps, tracing): (bool, &mut Tracing),
        progress: Progress<'_>,
    ) -> Result<&Band> {
        if self.key.as_ref() != Some(&view.key) {
            *self = Self { key: Some(view.key.clone()), ..Self::default() };
        }
        self.bands.retain(|band| keeps || band.0 == place);
        let index = self.bands.iter().position(|band| band.0 == place).unwrap_or(self.bands.len());
        if index == self.bands.len() {
            let (band, tally) = self.make(stages, view, place.clone(), tracing, progress).await?;
            self.bands.push((place, band, tally));
        }
        let (_, band, tally) = &self.bands[index];
        tracing.tally = tracing.tally.joined(*tally);
        view.require_tide_known(Some(*tally)).map(|()| band)
    }

    async fn make<S: Stages<Band = Band>>(
        &mut self,
        stages: &mut S,
        view: &ViewSetup,
        (eye, rows): (usize, BandRows),
        tracing: &mut Tracing,
        progress: Progress<'_>,
    ) -> Result<(Band, Tally)> {
        let mut trace = async |eye, rows, progress| {
            let (started, traced) =
                (stages.clock(), stages.lens_band(Rays::Traced(view, eye), view.sampling(), rows, progress).await);
            *tracing.time.get_or_insert_default() += stages.clock().saturating_duration_since(started);
            traced
        };
        let Some(coarse_eye) = view.coarse_eyes.get(eye) else { return trace(&view.eyes[eye], rows, progress).await };
        let (viewport, mut tally) = (&coarse_eye.viewport, Tally::default());
        let coarse = match self.coarse.take().filter(|coarse| coarse.0 == eye) {
            Some((_, coarse)) => coarse,
            None => {
                let traced =
                    trace(coarse_eye, BandRows::new(viewport, 0..viewport.height), progress.part(0.0, COARSE_DONE))
                        .await?;
                tally = traced.1;
                traced.0
            }
        };
        let rays = Rays::Enlarged(&self.coarse.insert((eye, coarse)).1, [viewport, &view.eyes[eye].viewport]);
        let (band, _) =
            stages.lens_band(rays, Sampling::enlarging(&view.setup), rows, progress.part(COARSE_DONE, 1.0)).await?;
        Ok((band, tally))
    }
}
