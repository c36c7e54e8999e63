//! What a batch of rays travels through, and where it may stop.

use std::ops::RangeInclusive;

use glam::DVec4;

use super::extent::PairExtent;
use crate::camera::{Photon, spatial};
use crate::error::Result;
use crate::spacetime::{Chart, Spacetime};

/// A ray traced backward only approaches r = 2. It has met the horizon once it is this close.
pub const STRETCH: f64 = 0.02;

/// A ray whose squared impact parameter is above this turns round within the stretched horizon, or barely beyond.
pub const TRAPPED_IMPACT_SQUARED: f64 = 380.0;
/// A ray whose energy is below this share of its momentum is trapped too. That takes in the horizon's own generators,
/// which a camera at r = 2 sees.
pub const GENERATOR_MARGIN: f64 = 1e-7;

/// A strong tide can make the disk's motion outrun light. With this floor on both parts of its shift, it goes dark.
pub const DISK_SHIFT_FLOOR: f64 = 1e-6;

/// A ray within the first of these angles of the disk's plane is tilted by the second. It would otherwise never cross
/// the plane, or cross it at a place set by rounding. Tilted, it sees what its neighbours on both sides do.
pub const IN_PLANE: f64 = 1e-7;
pub const OUT_OF_PLANE: f64 = 1e-6;

/// No ray that can be resolved circles the hole for longer than this.
const LONGEST_ORBITING: f64 = 400.0;
/// The v that is allowed for a ray's way into the fade and out again, in the fade's outer radius.
const LONGEST_CROSSING: f64 = 6.0;

/// Rays exit no nearer than this, which the series for their last stretch needs, or than this multiple of a disk's rim.
const LEAST_EXIT_RADIUS: f64 = 12.0;
const BEYOND_RIM: f64 = 1.02;
/// A path runs out to so many times its observer's distance.
const PATH_REACH: f64 = 3.0;

#[derive(Clone, Debug)]
pub struct TraceSetup {
    /// In the chart in which the rays start.
    pub spacetime: Spacetime,
    /// For each hole, the radii of an opaque disk in the plane z = 0, in units of its mass.
    pub disks: [Option<[f64; 2]>; 2],
    /// Only for a pair.
    pub extent: Option<PairExtent>,
    /// Whether rays must run all the way to the stretched horizon. If not, they stop once capture is certain.
    pub horizon_points: bool,
    /// Events that span those at which the rays start. The hits count their v from the first.
    pub starts: Vec<DVec4>,
    /// Multiplies the integrator's usual tolerance.
    pub tolerance_scale: f64,
    /// Rays of a single hole are integrated out to here at least.
    pub least_exit_radius: f64,
}

impl TraceSetup {
    /// Rays from these events, to their very ends, with no disk.
    pub fn new(spacetime: &Spacetime, starts: Vec<DVec4>) -> Self {
        let extent = spacetime.matched().map(|matched| PairExtent::new(matched, spacetime.chart(), &starts));
        let spacetime = spacetime.clone();
        Self {
            spacetime,
            disks: [None; 2],
            extent,
            horizon_points: true,
            starts,
            tolerance_scale: 1.0,
            least_exit_radius: LEAST_EXIT_RADIUS,
        }
    }

    /// For a ray whose path is to be drawn, which should not end as soon as it heads outward.
    pub fn for_path(spacetime: &Spacetime, photon: Photon, disks: [Option<[f64; 2]>; 2]) -> Self {
        let least_exit_radius = (PATH_REACH * spatial(photon.event).length()).max(LEAST_EXIT_RADIUS);
        Self { disks, least_exit_radius, ..Self::new(&spacetime.in_chart(photon.chart), vec![photon.event]) }
    }

    pub fn require_within_reach(&self) -> Result<()> {
        self.extent
            .as_ref()
            .zip(self.spacetime.matched())
            .map_or(Ok(()), |(extent, pair)| extent.require_within_reach(pair))
    }

    pub fn has_disk(&self) -> bool {
        self.disks != [None; 2]
    }

    /// Multiplies the steps of fixed length, whose error goes as their fifth power.
    pub(super) fn step_scale(&self) -> f64 {
        self.tolerance_scale.powf(0.2)
    }

    pub fn epoch(&self) -> f64 {
        self.starts[0].x
    }

    /// For each chart, the time from which hits count theirs.
    pub fn epochs(&self) -> [f64; 3] {
        self.extent.as_ref().map_or([self.epoch(); 3], |extent| extent.epochs)
    }

    /// The photon with which a ray starts.
    pub fn launched(&self, photon: Photon) -> Photon {
        debug_assert_eq!(photon.chart, self.spacetime.chart());
        let (x, p) = (spatial(photon.event), spatial(photon.momentum));
        let (size, tilt, across) = if photon.chart == Chart::Centre {
            (1.0, p.z.abs(), p.length())
        } else {
            (x.length(), x.cross(p).truncate().abs().element_sum(), x.cross(p).z)
        };
        if !self.has_disk() || x.z.abs() >= IN_PLANE * size || tilt >= IN_PLANE * across.abs() {
            return photon;
        }
        Photon {
            event: photon.event.with_w(0.0),
            momentum: photon.momentum.with_w(OUT_OF_PLANE * across / size),
            ..photon
        }
    }

    /// Beyond this radius of a single hole an outgoing ray meets nothing more, and finishes in Schwarzschild's spacetime.
    pub fn exit_radius(&self) -> f64 {
        let fade = if self.spacetime.tide().is_zero() { 0.0 } else { self.spacetime.fade().outer };
        fade.max(self.disks[0].map_or(0.0, |[_, outer]| BEYOND_RIM * outer)).max(self.least_exit_radius)
    }

    /// The v at which these rays can be within the fade. Light that climbs out takes 2 in v for each 1 in r.
    pub fn tidal_span(&self) -> RangeInclusive<f64> {
        let outer = self.spacetime.fade().outer;
        let spans = self.starts.iter().map(|start| {
            let r = spatial(*start).length();
            let latest = start.x - 2.0 * (r - outer).max(0.0);
            (latest - LONGEST_CROSSING * outer - 4.0 * r.max(1.0).ln() - LONGEST_ORBITING, latest)
        });
        let (earliest, latest) = spans.fold((f64::MAX, f64::MIN), |all, span| (all.0.min(span.0), all.1.max(span.1)));
        earliest..=latest
    }
}
