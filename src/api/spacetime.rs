//! The metric and single rays, for other programs.

use crate::camera::Photon;
use crate::error::{Error, Result};
use crate::scene::Scene;
use crate::spacetime::{self, Chart};
use crate::trace::{Fate, TraceSetup, reference};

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
    inner: spacetime::Spacetime,
    disks: [Option<[f64; 2]>; 2],
}

/// Where a ray came from.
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
    /// Events along the ray, from the observer back to the source, or to where only Schwarzschild's field is left.
    /// A pair's are in the centre's chart, whichever the observer's is, and leave out any within a horizon.
    pub path: Vec<[f64; 4]>,
}

impl Spacetime {
    /// Builds the scene's tide and its fade. Fails if the tide is too strong, or its table cannot be read.
    pub fn new(scene: &Scene) -> Result<Self> {
        Ok(Self { inner: scene.spacetime()?.in_chart(scene.chart()?), disks: scene.disk_radii() })
    }

    /// The radii between which the tide fades out. Within the first, the metric is exactly the paper's.
    /// For a pair they are the buffer's: the companion's in its own chart, and otherwise the hole's.
    pub fn fade(&self) -> [f64; 2] {
        [self.inner.fade().inner, self.inner.fade().outer].map(|radius| radius * self.inner.unit())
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

    /// Follows the ray that a static observer at `event` sees along a coordinate direction, of any length.
    pub fn trace(&self, event: [f64; 4], direction: [f64; 3]) -> Result<Ray> {
        let photon = Photon::seen_at_rest(&self.inner, self.inner.event(event)?, direction.into())?;
        let setup =
            TraceSetup { disks: self.disks, ..TraceSetup::new(&self.inner.in_chart(photon.chart), vec![photon.event]) };
        setup.require_within_reach()?;
        let (ending, path) = reference::trace_path(&setup, photon, 0.1);
        self.inner.tide().require_known(ending.v)?;
        Ok(Ray {
            fate: ending.fate,
            direction: ending.direction.into(),
            shift: matches!(ending.fate.surface(), Fate::Sky | Fate::Disk).then_some(ending.shift),
            v: ending.v * self.inner.in_chart(ending.fate.chart()).unit(),
            path: path.iter().filter_map(|photon| photon.outer_event(&self.inner)).map(Into::into).collect(),
        })
    }
}
