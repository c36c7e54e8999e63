//! Where a ray came from: one entry of the lens map.

use glam::Vec3;

use crate::gpu::wgsl::{constants, files, shared_struct};
use crate::spacetime::Chart;

/// What a ray met when followed backward. The numbers are those of a `--map` file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It came from infinity.
    Sky = 0,
    /// It came from the stretched horizon, within 0.02 of r = 2.
    Horizon = 1,
    /// It came from the disk.
    Disk = 2,
    /// It could not be followed to its end.
    Failed = 3,
    /// There is no ray: the pixel is outside the projection.
    Outside = 4,
    /// It came from the stretched horizon of a pair's second hole.
    Companion = 5,
    /// It came from that hole's disk.
    CompanionDisk = 6,
}

impl Fate {
    /// `sky`, `horizon`, `disk`, `failed`, `outside`, `companion` or `companion_disk`.
    pub fn name(self) -> &'static str {
        ["sky", "horizon", "disk", "failed", "outside", "companion", "companion_disk"][self as usize]
    }

    /// The same fate, whichever hole it was met at.
    #[inline]
    pub(crate) fn surface(self) -> Self {
        match self {
            Self::Companion => Self::Horizon,
            Self::CompanionDisk => Self::Disk,
            other => other,
        }
    }

    pub(crate) fn of_hole(self, hole: usize) -> Self {
        match (self, hole) {
            (Self::Horizon, 1) => Self::Companion,
            (Self::Disk, 1) => Self::CompanionDisk,
            (other, _) => other,
        }
    }

    /// In a pair, the chart of the source's direction and v.
    #[inline]
    pub(crate) fn chart(self) -> Chart {
        match self {
            Self::Horizon | Self::Disk => Chart::Hole,
            Self::Companion | Self::CompanionDisk => Chart::Companion,
            Self::Sky | Self::Failed | Self::Outside => Chart::Centre,
        }
    }
}

shared_struct! {
    pub struct Hit {
        /// A unit vector: toward the source in the sky, or from the hole's centre to the point on the horizon or disk.
        pub direction: Vec3,
        /// From the lowest bit: fate + 1 (3 bits), sheet (7), evaluations (14), constraint error (8). Never zero, so a
        /// buffer that the GPU did not write is recognised.
        pub tag: u32,
        /// The frequency observed over the frequency emitted, at rest at infinity or in the disk. Zero for the horizon.
        pub shift: f32,
        /// The source's v, counted from its chart's epoch. It and the radius are in units of the source's hole.
        pub v: f32,
        /// Where the ray met the disk; otherwise zero.
        pub radius: f32,
        /// The angle that the ray wound round the hole. In a pair it is π, plus about how far both holes bent the ray.
        pub sweep: f32,
    }
}

/// The fields of a tag.
const FATE_MASK: u32 = 7;
/// The companion's fates are the hole's, with this bit.
const OF_COMPANION: u32 = 4;
pub(super) const SHEET_SHIFT: u32 = 3;
const MOST_SHEETS: u32 = 127;
const BRANCH_MASK: u32 = MOST_SHEETS << SHEET_SHIFT | FATE_MASK;
const EVALUATIONS_SHIFT: u32 = 10;
const MOST_EVALUATIONS: u32 = 16383;
const ERROR_SHIFT: u32 = 24;
/// The error is a float's exponent and two bits of its mantissa: quarter octaves, from 2⁻⁵⁰ up.
const ERROR_DROPPED_BITS: u32 = 21;
const ERROR_BIAS: u32 = 4 * 77;

impl Hit {
    /// This struct and its methods, for a shader that declares `hits`.
    pub fn wgsl() -> String {
        let [sky, horizon, disk, failed] = [Fate::Sky, Fate::Horizon, Fate::Disk, Fate::Failed].map(|fate| fate as u32);
        let fates = constants!(FATE_SKY = sky, FATE_HORIZON = horizon, FATE_DISK = disk, FATE_FAILED = failed);
        let fields = constants!(FATE_MASK, SHEET_SHIFT, MOST_SHEETS, BRANCH_MASK, EVALUATIONS_SHIFT, MOST_EVALUATIONS);
        let error = constants!(OF_COMPANION, ERROR_SHIFT, ERROR_DROPPED_BITS, ERROR_BIAS);
        [&Self::declaration(), &fates, &fields, &error, files!("trace/hit")].concat()
    }

    /// A hit with no source.
    pub const fn empty(fate: Fate) -> Self {
        Self { direction: Vec3::ZERO, shift: 0.0, v: 0.0, radius: 0.0, sweep: 0.0, tag: fate as u32 + 1 }
    }

    pub fn tag(fate: Fate, sheet: u32, evaluations: u32, constraint_error: f32) -> u32 {
        let error = (constraint_error.abs().to_bits() >> ERROR_DROPPED_BITS).saturating_sub(ERROR_BIAS).min(255);
        (fate as u32 + 1)
            | sheet.min(MOST_SHEETS) << SHEET_SHIFT
            | evaluations.min(MOST_EVALUATIONS) << EVALUATIONS_SHIFT
            | error << ERROR_SHIFT
    }

    #[inline]
    pub fn fate(&self) -> Fate {
        match self.tag & FATE_MASK {
            1 => Fate::Sky,
            2 => Fate::Horizon,
            3 => Fate::Disk,
            5 => Fate::Outside,
            6 => Fate::Companion,
            7 => Fate::CompanionDisk,
            _ => Fate::Failed,
        }
    }

    #[inline]
    pub fn surface(&self) -> Fate {
        self.fate().surface()
    }

    /// The number of the hole whose horizon or disk it is on.
    #[inline]
    pub fn hole(&self) -> usize {
        usize::from(self.fate().chart() == Chart::Companion)
    }

    /// The fate, with how the ray passed the disk on its way. Between two rays that differ in this lies an edge.
    #[inline]
    pub fn branch(&self) -> u32 {
        self.tag & BRANCH_MASK
    }

    /// The point on the disk, or the direction of any other source.
    #[inline]
    pub fn source(&self) -> Vec3 {
        self.direction * self.radius.max(1.0)
    }

    /// How often the metric was evaluated for this ray. Zero where the hit is interpolated.
    pub fn evaluations(&self) -> u32 {
        self.tag >> EVALUATIONS_SHIFT & MOST_EVALUATIONS
    }

    /// The ray's largest departure from being null, relative to the terms of g(k, k).
    pub fn constraint_error(&self) -> f32 {
        f32::from_bits(((self.tag >> ERROR_SHIFT) + ERROR_BIAS) << ERROR_DROPPED_BITS)
    }

    /// This hit's tag, for one that counts as traced.
    pub fn traced_tag(&self) -> u32 {
        self.tag | u32::from(self.evaluations() == 0) << EVALUATIONS_SHIFT
    }

    /// The tag for a hit that is interpolated beside this one.
    #[inline]
    pub fn interpolated_tag(&self) -> u32 {
        self.tag & !(MOST_EVALUATIONS << EVALUATIONS_SHIFT)
    }
}

/// How a ray passed the disk. A thin image of the disk can fall between two rays, but then their sheets differ.
pub mod sheet {
    /// For each crossing of the plane in the disk's central gap. Those within the photon sphere do not count,
    /// because a captured ray may stop before them.
    pub const GAP: u32 = 2;
    pub const PHOTON_SPHERE: f64 = 3.0;
    /// For a crossing beyond the disk's rim, on the way in. On the way out a ray may stop before it.
    pub const RIM: u32 = 1;

    /// Crossings are counted round both holes of a pair, so one with no disk has this empty one.
    pub const NO_DISK: [f64; 2] = [PHOTON_SPHERE, PHOTON_SPHERE - 1e-4];

    pub fn of_miss(r: f64, [inner, outer]: [f64; 2], outbound: bool) -> u32 {
        GAP * u32::from((PHOTON_SPHERE..inner).contains(&r)) + RIM * u32::from(r > outer && !outbound)
    }
}
