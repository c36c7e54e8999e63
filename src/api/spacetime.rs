//! The metric and single rays, for other programs.

use glam::DVec4;

use crate::camera::Photon;
use crate::error::Result;
use crate::scene::Scene;
use crate::spacetime;
use crate::trace::{Fate, TraceSetup, reference};

/// A scene's spacetime, in double precision.
///
/// An event is `[v, x, y, z]` in the paper's light-cone coordinates, with G = c = M = 1, and tensors have their
/// components in that order. Every method refuses an event with r outside 0.1 to 100,000, or with a v that the tide's
/// table does not cover.
#[derive(Clone, Debug)]
pub struct Spacetime {
    inner: spacetime::Spacetime,
    disk: Option<[f64; 2]>,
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
    pub path: Vec<[f64; 4]>,
}

impl Spacetime {
    /// Builds the scene's tide and its fade. Fails if the tide is too strong, or its table cannot be read.
    pub fn new(scene: &Scene) -> Result<Self> {
        Ok(Self { inner: scene.spacetime()?, disk: scene.disk_radii() })
    }

    /// The radii between which the tide fades out. Within the first, the metric is exactly the paper's.
    pub fn fade(&self) -> [f64; 2] {
        [self.inner.fade().inner, self.inner.fade().outer]
    }

    /// The metric g_ab.
    pub fn metric(&self, event: [f64; 4]) -> Result<[[f64; 4]; 4]> {
        self.inner.require_event(event).map(|()| self.inner.metric(event))
    }

    /// The metric of the same tide without the hole, and without the fade.
    pub fn background_metric(&self, event: [f64; 4]) -> Result<[[f64; 4]; 4]> {
        self.inner.require_event(event).map(|()| spacetime::background::metric(self.inner.tide(), event))
    }

    /// The Christoffel symbols Γᵃ_bc, as `[a][b][c]`.
    pub fn christoffel(&self, event: [f64; 4]) -> Result<[[[f64; 4]; 4]; 4]> {
        self.inner.require_event(event).map(|()| self.inner.christoffel(event))
    }

    /// Follows the ray that a static observer at `event` sees along a coordinate direction, of any length.
    pub fn trace(&self, event: [f64; 4], direction: [f64; 3]) -> Result<Ray> {
        self.inner.require_event(event)?;
        let photon = Photon::seen_at_rest(&self.inner, event.into(), direction.into())?;
        let setup = TraceSetup { disk: self.disk, ..TraceSetup::new(&self.inner, vec![DVec4::from(event)]) };
        let (ending, path) = reference::trace_path(&setup, photon, 0.1);
        self.inner.tide().require_known(ending.v)?;
        Ok(Ray {
            fate: ending.fate,
            direction: ending.direction.into(),
            shift: matches!(ending.fate, Fate::Sky | Fate::Disk).then_some(ending.shift),
            v: ending.v,
            path: path.iter().map(|photon| photon.event.into()).collect(),
        })
    }
}
