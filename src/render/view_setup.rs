//! The part of a scene that decides its lens map.

use crate::camera::{CameraSettings, Eye, spatial};
use crate::error::{Error, Result};
use crate::lens::{Quality, Sampling, Tally};
use crate::scene::Scene;
use crate::spacetime::Spacetime;
use crate::tide::TideSettings;
use crate::trace::{Hit, TraceSetup};

/// The v that rays are taken to spend near the hole, where a refusal estimates how far back a table must go.
const TYPICAL_ORBITING: f64 = 80.0;

/// Two scenes with equal keys have the same lens map.
#[derive(Clone, Debug, PartialEq)]
pub struct MapKey {
    tide: TideSettings,
    camera: CameraSettings,
    disks: [Option<[f64; 2]>; 2],
    size: [u32; 2],
    quality: Quality,
    horizon_points: bool,
    lens_size: Option<[u32; 2]>,
}

pub struct ViewSetup {
    pub key: MapKey,
    pub eyes: Vec<Eye>,
    /// The eyes that are traced in their place, if the lens map is coarser than the picture.
    pub coarse_eyes: Vec<Eye>,
    pub setup: TraceSetup,
    /// The camera's v or t, in its chart.
    pub time: f64,
}

impl ViewSetup {
    /// `tide` are the settings that `spacetime` was built from.
    pub fn new(scene: &Scene, tide: &TideSettings, spacetime: &Spacetime, horizon_points: bool) -> Result<Self> {
        // A tide that never changes looks the same at all times, so one lens map serves them all.
        let is_steady = spacetime.tide().is_zero() || spacetime.tide().rigid_rate() == Some(0.0);
        let skipped = if is_steady { scene.camera.time } else { 0.0 };
        let camera = CameraSettings { time: scene.camera.time - skipped, ..scene.camera.clone() };
        let (size, quality) = (scene.size(), scene.picture.quality);
        let eyes = Eye::all(spacetime, &camera, size[0], size[1])?;
        let starts = [eyes[0].frame.event].into_iter().chain(eyes.iter().flat_map(Eye::events)).collect();
        let [disk, companion_disk] = scene.disk_radii();
        let disks = [disk, companion_disk.filter(|_| spacetime.matched().is_some())];
        let setup = TraceSetup {
            disks,
            horizon_points,
            tolerance_scale: quality.tolerance_scale(),
            ..TraceSetup::new(&spacetime.in_chart(eyes[0].frame.chart), starts)
        };
        setup.require_within_reach().map_err(|error| Error::in_key("camera.position", error))?;
        let key = MapKey { tide: tide.clone(), camera, disks, size, quality, horizon_points, lens_size: None };
        let view = Self { key, eyes, coarse_eyes: Vec::new(), time: setup.epoch() + skipped, setup };
        view.require_tide_known(None)?;
        Ok(view)
    }

    /// With a size, this becomes the view of a picture in motion, whose lens map is traced at that size.
    pub fn with_lens(mut self, lens_size: Option<[u32; 2]>) -> Result<Self> {
        if let Some([width, height]) = lens_size.filter(|&size| size != self.key.size) {
            self.coarse_eyes = Eye::all(&self.setup.spacetime, &self.key.camera, width, height)?;
        }
        self.key.lens_size = lens_size;
        Ok(self)
    }

    /// For each chart, the time from which the hits count theirs.
    pub fn epochs(&self) -> [f64; 3] {
        self.setup.extent.as_ref().map_or([self.time; 3], |extent| extent.epochs)
    }

    /// The v of a hit's source, in a scene's unit.
    pub fn v_of(&self, hit: &Hit) -> f64 {
        let chart = hit.fate().chart();
        let unit = self.setup.spacetime.matched().map_or(1.0, |matched| matched.unit(chart));
        (self.epochs()[chart as usize] + f64::from(hit.v)) * unit
    }

    pub fn sampling(&self) -> Sampling {
        if self.key.lens_size.is_some() {
            Sampling::in_motion(&self.setup)
        } else {
            Sampling::new(self.key.quality, &self.setup)
        }
    }

    /// Refuses a picture that needs the tide where its table has none. Before tracing, the range is an estimate.
    pub fn require_tide_known(&self, traced: Option<Tally>) -> Result<()> {
        let spacetime = &self.setup.spacetime;
        let Some(known) = spacetime.tide().known_span().filter(|_| !spacetime.tide().is_zero()) else { return Ok(()) };
        let (latest, start) = (*self.setup.tidal_span().end(), self.key.camera.time);
        let is_within_fade = spatial(self.eyes[0].frame.event).length() < spacetime.fade().outer;
        // A falling camera has felt the tide since it was let go.
        let camera = if is_within_fade { start.min(latest) } else { latest };
        let earliest = traced.map_or(camera, |tally| camera.min(self.time + f64::from(tally.earliest_v)));
        if known.contains(&earliest) && known.contains(&latest) {
            return Ok(());
        }
        let typical = camera - 2.0 * spacetime.fade().inner - TYPICAL_ORBITING;
        let from = if traced.is_some() { format!("{:.0}", earliest.floor()) } else { format!("about {typical:.0}") };
        let (first, last) = (known.start(), known.end());
        let needs = format!("this picture needs v from {from} to {latest:.1}, because its light left in the past");
        let message =
            format!("the table covers v from {first} to {last}, but {needs}. Extend it, or change camera.time");
        Err(Error::in_key("tide.file", message))
    }
}
