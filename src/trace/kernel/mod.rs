//! What the fast kernel is given, in the layout that both the GPU and the SIMD lanes read.

pub mod constants;
mod variant;
mod windows;

use glam::{DMat4, DVec4, Vec3};

use super::setup::TraceSetup;
use crate::camera::{Photon, spatial};
use crate::gpu::wgsl::shared_struct;
use crate::math::tensor::{Component, Symmetric};
use crate::spacetime::HORIZON;
use crate::tide::{Moment, Tide};
pub use variant::Variant;
use variant::{Amplitude, Motion, WINDOW_DEGREES};
pub use windows::WINDOW_STRIDE;
use windows::Windows;

mod generated {
    pub struct Generated {
        pub operations: usize,
        pub wgsl: &'static str,
    }

    include!(concat!(env!("OUT_DIR"), "/kernels.rs"));
}

/// The error that one step aims at.
const TOLERANCE: f64 = 5e-5;

impl Variant {
    /// The cheapest variant that holds every term of this tide.
    pub fn of(tide: &Tide) -> Self {
        let order = if tide.is_zero() { 0 } else { tide.order() as usize };
        let (planar, rate) = (order == 0 || tide.is_planar(), if order == 0 { Some(0.0) } else { tide.rigid_rate() });
        let follows = |motion: Motion| match motion {
            Motion::Steady => rate == Some(0.0),
            Motion::Turning => rate.is_some(),
            Motion::Varying => rate.is_none(),
        };
        let serves = |v: &Self| follows(v.motion) && v.order == order && (planar || !v.planar);
        Self::ALL.into_iter().find(serves).expect("every order has a general variant, rigid and varying")
    }

    pub fn is_varying(self) -> bool {
        self.motion == Motion::Varying
    }

    /// Every number that the kernel knows of the tide at one v.
    fn all_amplitudes(self) -> impl Iterator<Item = (Moment, Amplitude)> {
        let of = move |moment: Moment| self.amplitudes(moment.rank(), moment.is_magnetic()).map(move |a| (moment, a));
        Moment::ALL.into_iter().flat_map(of)
    }

    /// How many numbers the kernel reads about the tide, in whole vectors of four: its constants, or one window.
    pub fn stride(self) -> usize {
        let terms =
            |(moment, _): (Moment, _)| if self.is_varying() { WINDOW_DEGREES[moment.rank() - 2] + 1 } else { 1 };
        (usize::from(self.is_varying()) + self.all_amplitudes().map(terms).sum::<usize>()).max(1).next_multiple_of(4)
    }

    pub fn index(self) -> usize {
        Self::ALL.iter().position(|variant| *variant == self).expect("variants come from the list")
    }

    /// Additions, multiplications and function calls in one evaluation.
    pub fn operations(self) -> usize {
        generated::GENERATED[self.index()].operations
    }

    pub fn wgsl(self) -> &'static str {
        generated::GENERATED[self.index()].wgsl
    }
}

shared_struct! {
    /// A photon in the kernel's variables, which keep the growing p_r apart from the angular momentum.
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

impl Ray {
    #[inline]
    pub fn new(photon: Photon, epoch: f64) -> Self {
        let (x, p) = (spatial(photon.event), spatial(photon.momentum));
        let r = x.length();
        let n = x * r.recip();
        Self {
            n: n.as_vec3(),
            height: (r - HORIZON) as f32,
            l: x.cross(p).as_vec3(),
            p_r: p.dot(n) as f32,
            v: (photon.event.x - epoch) as f32,
            p_v: photon.momentum.x as f32,
            padding: [0.0; 2],
        }
    }

    pub fn at(event: DVec4, epoch: f64) -> Self {
        Self::new(Photon { event, momentum: DVec4::ZERO }, epoch)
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

shared_struct! {
    pub struct Parameters {
        pub omega: f32,
        pub fade_inner: f32,
        pub fade_outer: f32,
        /// 1/(outer − inner)
        pub fade_scale: f32,
        pub exit_radius: f32,
        /// An inbound ray stops at this r − 2.
        pub capture_height: f32,
        /// Both are zero where there is no disk.
        pub disk_inner: f32,
        pub disk_outer: f32,
        pub tolerance: f32,
        pub first_step: f32,
        /// The longest step in the fade's shell.
        pub shell_step: f32,
        /// 1/(half a window's width)
        pub window_scale: f32,
        /// The v at which the first window begins. They run into the past.
        pub window_start: f32,
        pub window_count: f32,
        /// A step stays within its window, and sees a rigid tide turn only a little.
        pub longest_v_step: f32,
        pub padding: f32,
    }
}

/// A course, ready for the kernel.
#[derive(Clone, Debug)]
pub struct Kernel {
    pub variant: Variant,
    pub parameters: Parameters,
    /// A rigid tide's constants, or a varying one's windows. Each takes [`Variant::stride`] numbers.
    pub tide: Vec<f32>,
    pub epoch: f64,
}

impl Kernel {
    pub fn new(setup: &TraceSetup) -> Self {
        let (tide, epoch) = (setup.spacetime.tide(), setup.epoch());
        let (variant, fade) = (Variant::of(tide), setup.spacetime.fade());
        let [disk_inner, disk_outer] = setup.disk.unwrap_or_default().map(|radius| radius as f32);
        // With no tide there are no edges to step onto: they are put out of reach.
        let (inner, outer) = if variant.order == 0 { (1e8, 2e8) } else { (fade.inner, fade.outer) };
        let step_scale = setup.tolerance_scale.powf(0.2);
        let mut parameters = Parameters {
            omega: tide.rigid_rate().unwrap_or(0.0) as f32,
            fade_inner: inner as f32,
            fade_outer: outer as f32,
            fade_scale: (outer - inner).recip() as f32,
            exit_radius: setup.exit_radius() as f32,
            capture_height: if setup.horizon_points { super::setup::STRETCH as f32 } else { 0.5 },
            disk_inner,
            disk_outer,
            tolerance: (TOLERANCE * setup.tolerance_scale) as f32,
            first_step: (0.15 * step_scale) as f32,
            shell_step: (0.4 * step_scale * (outer / inner).min(2.0).ln()) as f32,
            longest_v_step: (0.3 / tide.rigid_rate().filter(|_| variant.order > 0).unwrap_or(0.0).abs().max(1e-9))
                as f32,
            ..Default::default()
        };
        let pieces = if variant.is_varying() {
            let windows = Windows::fit(setup, variant);
            parameters.window_scale = windows.half_width.recip() as f32;
            parameters.longest_v_step = (1.4 * windows.half_width) as f32;
            parameters.window_start = (windows.start - epoch) as f32;
            parameters.window_count = windows.coefficients.len() as f32;
            windows.coefficients
        } else {
            let moments = tide.history(epoch)[0];
            vec![variant.all_amplitudes().map(|(moment, amplitude)| amplitude.of(&moments[moment])).collect()]
        };
        let padded = |piece: Vec<f64>| piece.into_iter().chain(std::iter::repeat(0.0)).take(variant.stride());
        Self { variant, parameters, tide: pieces.into_iter().flat_map(padded).map(|x| x as f32).collect(), epoch }
    }
}

impl Amplitude {
    fn of(self, tensor: &Symmetric) -> f64 {
        // The binomial expansion of (x̂ + i ŷ)ᵐ.
        let term = |y: usize| {
            let binomial = (0..y).fold(1.0, |ways, i| ways * (self.m - i) as f64 / (i + 1) as f64);
            binomial * (-1f64).powi(y as i32 / 2) * tensor[Component { y, z: tensor.rank() - self.m }]
        };
        (usize::from(self.is_imaginary)..=self.m).step_by(2).map(term).sum::<f64>() / Self::scale(self.m)
    }
}
