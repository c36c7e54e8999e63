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
        let (light, tracing) = match self.light.take().filter(|kept| Some(&kept.0) == work.light_key.as_ref()) {
            Some((_, light, tracing)) => (light, Tracing { time: None, ..tracing }),
            None => self.light(work, map, progress.part(0.0, 0.95)).await?,
        };
        if !work.keeps_maps {
            self.forget();
        }
        let mut images = Vec::new();
        for (index, &target) in work.targets.iter().enumerate() {
            let progress = progress.part(0.95, 1.0).share(index, work.targets.len());
            images.push(self.stages.finish(&light, work.film, target, progress).await?);
        }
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
        let places = (0..eyes.len()).flat_map(|eye| work.bands.iter().map(move |rows| (eye, rows)));
        for (index, (eye, rows)) in places.enumerate() {
            let mut band_light = stages.band_light(rows);
            for (number, InstantSetup { view, shading, plain, split }) in work.instants.iter().enumerate() {
                let progress = progress.share(index, eyes.len() * work.bands.len()).share(number, work.instants.len());
                let (place, keeps) = ((eye, rows.clone()), work.keeps_maps);
                let band =
                    deformed.band(stages, view, place.clone(), (keeps, &mut tracing), progress.part(0.0, 0.7)).await?;
                let plain_band = match plain {
                    Some(plain) => Some(
                        undeformed.band(stages, plain, place, (keeps, &mut tracing), progress.part(0.7, 0.8)).await?,
                    ),
                    None => None,
                };
                let blend = |columns| Blend { columns, weight, adds: number > 0 };
                let left = split.as_ref().map_or(0, |split| split.0);
                if let Some(((_, shading), band)) = split.as_ref().zip(plain_band).filter(|_| left > 0) {
                    stages
                        .shade(shading, (band, Some(band)), &blend(0..left), &mut band_light, progress.part(0.8, 0.85))
                        .await?;
                }
                if left < rows.width {
                    stages
                        .shade(
                            shading,
                            (band, plain_band),
                            &blend(left..rows.width),
                            &mut band_light,
                            progress.part(0.85, 1.0),
                        )
                        .await?;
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
