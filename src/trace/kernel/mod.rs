//! What the fast kernel is given, in the layout that both the GPU and the SIMD lanes read.

mod chart;
pub mod constants;
mod form;
#[expect(dead_code, reason = "the host writes a window in order, and needs few of its places")]
pub mod layout;
mod pair;
mod variant;
mod windows;

use glam::{DMat4, DVec3, Vec3};

use super::setup::TraceSetup;
use crate::camera::{Photon, spatial};
use crate::gpu::wgsl::shared_struct;
use crate::spacetime::{Chart, HORIZON};
pub use chart::{ChartKernel, Parameters};
pub use form::Form;
pub use pair::Exterior;
use pair::PairFit;
pub use variant::Variant;

shared_struct! {
    /// A photon in the kernel's variables, which keep the growing p_r apart from the angular momentum. In a
    /// pair's exterior, `n` is its position, `l` its spatial momentum, and `v` and `p_v` are t and p_t.
    pub struct Ray {
        pub n: Vec3,
        /// r − 2, which keeps its precision at the horizon.
        pub height: f32,
        pub l: Vec3,
        pub p_r: f32,
        /// Counted from the epoch.
        pub v: f32,
        pub p_v: f32,
        pub padding: [f32; 2],
    }
}

shared_struct! {
    /// The metric and its Christoffel symbols at one event, as the kernel sees them.
    pub struct Connection {
        pub metric: glam::Mat4,
        /// Γᵃ_bc is the matrix `christoffel[a]`.
        pub christoffel: [glam::Mat4; 4],
    }
}

impl Connection {
    pub fn widened(&self) -> (DMat4, [DMat4; 4]) {
        (self.metric.as_dmat4(), self.christoffel.map(|matrix| matrix.as_dmat4()))
    }
}

/// A setup, ready for the kernel.
#[derive(Clone, Debug, Default)]
pub struct Kernel {
    /// One for a single hole, and for a pair one for each of [`Chart::ALL`], with what lies between the holes.
    pub charts: Vec<ChartKernel>,
    pub world: Option<Exterior>,
    pub start: Chart,
    /// A ray's time counts from the first, and in the exterior its position from the second.
    pub epoch: f64,
    pub origin: DVec3,
}

impl Kernel {
    pub fn new(setup: &TraceSetup) -> Self {
        let empty = Self { start: setup.spacetime.chart(), epoch: setup.epoch(), ..Self::default() };
        let Some((matched, extent)) = setup.spacetime.matched().zip(setup.extent.as_ref()) else {
            return Self { charts: vec![ChartKernel::faded(setup)], ..empty };
        };
        let fit = PairFit { setup, matched, extent };
        let mut charts = Chart::ALL.map(|chart| fit.chart(chart));
        charts[1].parameters.first_window = charts[0].parameters.window_count as u32;
        Self { charts: charts.into(), world: Some(fit.exterior()), origin: extent.origin, ..empty }
    }

    /// It is linear in the photon's momentum.
    #[inline]
    pub fn ray(&self, photon: Photon) -> Ray {
        let (x, p) = (spatial(photon.event), spatial(photon.momentum));
        let time = Ray { v: (photon.event.x - self.epoch) as f32, p_v: photon.momentum.x as f32, ..Ray::default() };
        if self.start == Chart::Centre {
            return Ray { n: (x - self.origin).as_vec3(), l: p.as_vec3(), ..time };
        }
        let r = x.length();
        let n = x * r.recip();
        Ray { n: n.as_vec3(), height: (r - HORIZON) as f32, l: x.cross(p).as_vec3(), p_r: p.dot(n) as f32, ..time }
    }
}
