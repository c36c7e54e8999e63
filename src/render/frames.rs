//! The order of a frame's work, which is the same on every back end, and what is kept from one frame to the next.

use super::instant::InstantSetup;
use super::kept_map::{KeptMap, Tracing};
use super::map_file::MapSink;
use super::stages::{Image, Stages, Target};
use crate::error::Result;
use crate::lens::BandRows;
use crate::post::FilmSettings;
use crate::progress::Progress;
use crate::scene::Scene;
use crate::shade::Blend;

/// The progress at which a frame's light is done, and post-processing begins.
const LIGHT_DONE: f64 = 0.95;
/// Within a band, that at which its lens map is done, the undeformed hole's, and the shading left of a split.
const BAND_DONE: [f64; 3] = [0.7, 0.8, 0.85];

pub struct Frames<S: Stages> {
    /// With the tide, and without it.
    maps: [KeptMap<S::Band>; 2],
    /// The last frame's light, with what it was made of.
    light: Option<(LightKey, S::Light, Tracing)>,
    pub stages: S,
}

/// A scene with its film at the defaults, since the light does not depend on that, and the size of its lens map.
pub type LightKey = (Scene, Option<[u32; 2]>);

/// An image for each target, and the tracing behind them.
pub type Frame = (Vec<Image>, Tracing);

/// One frame's work.
pub struct Work<'a> {
    pub instants: &'a [InstantSetup],
    pub bands: Vec<BandRows>,
    pub film: &'a FilmSettings,
    pub targets: &'a [Target],
    pub keeps_maps: bool,
    /// The light is kept under this key, if there is one.
    pub light_key: Option<LightKey>,
}

impl<S: Stages> Frames<S> {
    pub fn new(stages: S) -> Self {
        Self { maps: Default::default(), light: None, stages }
    }

    pub fn forget(&mut self) {
        (self.maps, self.light) = (Default::default(), None);
    }

    pub async fn render(
        &mut self,
        work: &Work<'_>,
        map: Option<&mut (dyn MapSink + 'static)>,
        progress: Progress<'_>,
    ) -> Result<Frame> {
        let started = self.stages.clock();
        let (light, mut tracing) = match self.light.take().filter(|kept| Some(&kept.0) == work.light_key.as_ref()) {
            Some((_, light, tracing)) => (light, Tracing { time: None, ..tracing }),
            None => self.light(work, map, progress.part(0.0, LIGHT_DONE)).await?,
        };
        if !work.keeps_maps {
            self.forget();
        }
        let mut images = Vec::new();
        for (index, &target) in work.targets.iter().enumerate() {
            let progress = progress.part(LIGHT_DONE, 1.0).share(index, work.targets.len());
            images.push(self.stages.finish(&light, work.film, target, progress).await?);
        }
        tracing.frame_time = self.stages.clock().saturating_duration_since(started);
        self.light = work.light_key.clone().map(|key| (key, light, tracing));
        Ok((images, tracing))
    }

    /// Each band is shaded for all the instants before the next is begun, so that only one is being added to.
    async fn light(
        &mut self,
        work: &Work<'_>,
        mut map: Option<&mut (dyn MapSink + 'static)>,
        progress: Progress<'_>,
    ) -> Result<(S::Light, Tracing)> {
        let Self { maps: [deformed, undeformed], stages, .. } = self;
        let (eyes, weight) = (&work.instants[0].view.eyes, (work.instants.len() as f32).recip());
        let (mut light, mut tracing) = (stages.no_light(eyes[0].viewport, eyes.len()), Tracing::default());
        let [traced, both_traced, left_shaded] = BAND_DONE;
        let places = (0..eyes.len()).flat_map(|eye| work.bands.iter().map(move |rows| (eye, rows)));
        for (index, (eye, rows)) in places.enumerate() {
            let mut band_light = stages.band_light(rows);
            for (number, InstantSetup { view, shading, plain, split }) in work.instants.iter().enumerate() {
                let progress = progress.share(index, eyes.len() * work.bands.len()).share(number, work.instants.len());
                let (place, keeps) = ((eye, rows.clone()), work.keeps_maps);
                let band = deformed
                    .band(stages, view, place.clone(), (keeps, &mut tracing), progress.part(0.0, traced))
                    .await?;
                let plain_band = match plain {
                    Some(plain) => Some(
                        undeformed
                            .band(stages, plain, place, (keeps, &mut tracing), progress.part(traced, both_traced))
                            .await?,
                    ),
                    None => None,
                };
                let blend = |columns| Blend { columns, weight, adds: number > 0 };
                let left = split.as_ref().map_or(0, |split| split.0);
                if let Some(((_, shading), band)) = split.as_ref().zip(plain_band).filter(|_| left > 0) {
                    let progress = progress.part(both_traced, left_shaded);
                    stages.shade(shading, (band, Some(band)), &blend(0..left), &mut band_light, progress).await?;
                }
                if left < rows.width {
                    let (blend, progress) = (blend(left..rows.width), progress.part(left_shaded, 1.0));
                    stages.shade(shading, (band, plain_band), &blend, &mut band_light, progress).await?;
                }
                if let Some(map) = &mut map {
                    map.write(view, (eye, rows), &stages.own_hits(band).await?)?;
                }
            }
            stages.push(&mut light, eye, rows, band_light).await?;
        }
        Ok((light, tracing))
    }
}
