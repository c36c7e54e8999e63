//! The metric and single rays, for other programs.

use super::Source;
use crate::camera::StaticObserver;
use crate::error::{Error, Result};
use crate::math::tensor::Component;
use crate::scene::Scene;
use crate::spacetime::{self, Chart};
use crate::tide::Moment;
use crate::trace::reference::{self, Ending};
use crate::trace::{Fate, TraceSetup};

/// The metric holds two derivatives of the moments.
const MOST_DERIVATIVES: usize = 2;

/// A scene's spacetime, in double precision.
///
/// An event is `[v, x, y, z]` in the paper's light-cone coordinates, with G = c = M = 1, and tensors have their
/// components in that order. Every method refuses an event with r outside 0.1 to 100,000, or with a v that the tide's
/// table does not cover.
///
/// For a pair, events are in the chart that the scene's `camera.frame` names, still with M as the unit. A hole's chart
/// ends at 1.25 times the second of its [`fade`](Self::fade) radii. The centre's has t in place of v, and holds the
/// exterior's metric alone.
#[derive(Clone, Debug)]
pub struct Spacetime {
    pub(super) inner: spacetime::Spacetime,
    pub(super) disks: [Option<[f64; 2]>; 2],
}

/// Where a ray came from, and its path.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ray {
    /// What the ray met.
    pub fate: Fate,
    /// A unit vector: toward the source in the sky, or from the hole's centre to the point on the horizon or disk.
    /// Zero for a failed ray.
    pub direction: [f64; 3],
    /// The frequency observed over the frequency emitted, for the sky and the disk.
    pub shift: Option<f64>,
    /// The source's v.
    pub v: f64,
    /// Events along the ray, from the observer back to the source, or to beyond both the fade and the observer.
    /// A pair's are in the centre's chart, whichever the observer's is, and leave out any within a horizon.
    pub path: Vec<[f64; 4]>,
}

impl Spacetime {
    /// Builds the scene's tide and its fade. Fails if the tide is too strong, or its table cannot be read.
    pub fn new(scene: &Scene) -> Result<Self> {
        Ok(Self { inner: scene.spacetime()?.in_chart(scene.chart()?), disks: scene.disk_radii() })
    }

    /// As [`new`](Self::new), in the chart `"hole"`, `"companion"` or `"centre"`, wherever the camera is.
    pub fn in_chart(scene: &Scene, chart: &str) -> Result<Self> {
        let (inner, named) = (scene.spacetime()?, Chart::ALL.into_iter().find(|known| known.name() == chart));
        match named.filter(|&chart| chart == Chart::Hole || inner.matched().is_some()) {
            Some(chart) => Ok(Self { inner: inner.in_chart(chart), disks: scene.disk_radii() }),
            None => Err(Error::input(format!(
                "there is no chart `{chart}`: a pair has hole, companion and centre, and a single hole the first"
            ))),
        }
    }

    /// The radii between which the tide fades out. Within the first, the metric is exactly the paper's.
    /// For a pair they are the buffer's: the companion's in its own chart, and otherwise the hole's.
    pub fn fade(&self) -> [f64; 2] {
        [self.inner.fade().inner, self.inner.fade().outer].map(|radius| radius * self.inner.unit())
    }

    /// What to know before trusting its numbers: a gain, and what was done to the rows of the tide's table.
    pub fn warnings(&self) -> Vec<String> {
        let (tide, gain) = (self.inner.tide(), self.inner.tide().gain());
        let exaggerated =
            (gain != 1.0).then(|| format!("tide.gain is {gain}, so the tide is not at its true strength"));
        tide.notes().iter().cloned().chain(exaggerated).collect()
    }

    /// The metric g_ab.
    pub fn metric(&self, event: [f64; 4]) -> Result<[[f64; 4]; 4]> {
        self.inner.event(event).map(|event| self.inner.metric(event.into()))
    }

    /// The metric of the same tide without the hole, and without the fade. A pair's centre has none.
    pub fn background_metric(&self, event: [f64; 4]) -> Result<[[f64; 4]; 4]> {
        if self.inner.chart() == Chart::Centre {
            return Err(Error::in_key("camera.frame", "must name a hole, since the background is that hole's tide"));
        }
        self.inner.event(event).map(|event| spacetime::background::metric(self.inner.tide(), event.into()))
    }

    /// The Christoffel symbols Γᵃ_bc, as `[a][b][c]`.
    pub fn christoffel(&self, event: [f64; 4]) -> Result<[[[f64; 4]; 4]; 4]> {
        let symbols = self.inner.christoffel(self.inner.event(event)?.into());
        Ok(symbols.map(|matrix| matrix.map(|row| row.map(|symbol| symbol / self.inner.unit()))))
    }

    /// The Riemann tensor Rᵃ_bcd, as `[a][b][c][d]`. It is exact where the metric is the paper's or is faded, and good to
    /// about seven digits in a pair's buffers and exterior.
    pub fn riemann(&self, event: [f64; 4]) -> Result<[[[[f64; 4]; 4]; 4]; 4]> {
        let mut tensor = self.inner.riemann(self.inner.event(event)?);
        tensor
            .as_flattened_mut()
            .as_flattened_mut()
            .as_flattened_mut()
            .iter_mut()
            .for_each(|entry| *entry /= self.inner.unit().powi(2));
        Ok(tensor)
    }

    /// The tidal moments E2, B2, E3, B3, E4 and B4 at `v`, with the gain, or their first or second derivatives. Each has
    /// all its 9, 27 or 81 Cartesian components, with the last index running fastest. A pair's are those of the chart's
    /// hole, and in the centre's chart the first hole's.
    pub fn moments(&self, v: f64, derivative: usize) -> Result<[Vec<f64>; 6]> {
        if derivative > MOST_DERIVATIVES {
            return Err(Error::input(format!("the derivative must be 0, 1 or 2, not {derivative}")));
        }
        let moments = self.inner.tide().history(self.own_time(v)?)[derivative];
        Ok(Moment::ALL.map(|moment| {
            let (rank, unit) = (moment.rank() as u32, self.inner.unit().powi((moment.rank() + derivative) as i32));
            let count = |entry: usize, axis| (0..rank).filter(|&place| entry / 3usize.pow(place) % 3 == axis).count();
            (0..3usize.pow(rank))
                .map(|entry| moments[moment][Component { y: count(entry, 1), z: count(entry, 2) }] / unit)
                .collect()
        }))
    }

    /// Follows the ray that a static observer at `event` sees along a coordinate direction, of any length.
    pub fn trace(&self, event: [f64; 4], direction: [f64; 3]) -> Result<Ray> {
        let photon = StaticObserver::new(&self.inner, self.inner.event(event)?)?.photon(direction.into())?;
        let setup = TraceSetup::for_path(&self.inner, photon, self.disks);
        setup.require_within_reach()?;
        let (ending, path) = reference::trace_path(&setup, photon, 0.1);
        self.inner.tide().require_known(ending.v)?;
        let Source { fate, direction, shift, v } = self.source(&ending);
        let path = path.iter().filter_map(|photon| photon.outer_event(&self.inner)).map(Into::into).collect();
        Ok(Ray { fate, direction, shift, v, path })
    }

    pub(super) fn source(&self, ending: &Ending) -> Source {
        let unit = self.inner.matched().map_or(1.0, |matched| matched.unit(ending.fate.chart()));
        Source::new(ending.fate, ending.direction, ending.shift, ending.v * unit)
    }

    /// A v in units of the chart's hole, if the tide is known then.
    pub(super) fn own_time(&self, v: f64) -> Result<f64> {
        self.inner.tide().require_known(v).map(|()| v / self.inner.unit())
    }
}
