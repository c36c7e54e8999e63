//! The twin of `shaders/trace/state.wgsl`: a ray's variables, and the tide as the kernel reads it.

use fearless_simd::prelude::*;

use super::lanes::{Mask, Real, Vector, add_scaled, choose, dot, splat};
use crate::trace::kernel::{Kernel, Parameters, Ray, WINDOW_STRIDE};
use crate::trace::setup::TRAPPED_IMPACT_SQUARED;

#[derive(Clone, Copy)]
pub struct State<S: Simd> {
    pub n: Vector<S>,
    pub height: Real<S>,
    pub l: Vector<S>,
    pub p_r: Real<S>,
    pub v: Real<S>,
    pub p_v: Real<S>,
}

impl<S: Simd> State<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        Self { n: [zero; 3], height: zero, l: [zero; 3], p_r: zero, v: zero, p_v: zero }
    }

    /// One ray in each lane. Spare lanes repeat the last ray.
    #[inline(always)]
    pub fn load(simd: S, rays: &[Ray]) -> Self {
        let mut y = Self::zero(simd);
        for lane in 0..Real::<S>::LEN {
            let ray = &rays[lane.min(rays.len() - 1)];
            for axis in 0..3 {
                y.n[axis].as_mut_slice()[lane] = ray.n[axis];
                y.l[axis].as_mut_slice()[lane] = ray.l[axis];
            }
            y.height.as_mut_slice()[lane] = ray.height;
            y.p_r.as_mut_slice()[lane] = ray.p_r;
            y.v.as_mut_slice()[lane] = ray.v;
            y.p_v.as_mut_slice()[lane] = ray.p_v;
        }
        y
    }

    /// self + h · slope
    #[inline(always)]
    pub fn advanced(&self, h: Real<S>, slope: &Self) -> Self {
        Self {
            n: add_scaled::<S>(self.n, h, slope.n),
            height: h.mul_add(slope.height, self.height),
            l: add_scaled::<S>(self.l, h, slope.l),
            p_r: h.mul_add(slope.p_r, self.p_r),
            v: h.mul_add(slope.v, self.v),
            p_v: h.mul_add(slope.p_v, self.p_v),
        }
    }

    /// Whether a ray that comes within the stretched horizon stays there. The margin takes in the horizon's own
    /// generators, which a camera at r = 2 sees.
    #[inline(always)]
    pub fn is_trapped(&self) -> Mask<S> {
        let turns_back = dot::<S>(self.l, self.l).simd_gt(self.p_v * self.p_v * TRAPPED_IMPACT_SQUARED as f32);
        turns_back | self.p_v.simd_gt(self.p_r * -1e-7)
    }

    #[inline(always)]
    pub fn replace_where(&mut self, mask: Mask<S>, other: &Self) {
        *self = Self {
            n: choose::<S>(mask, other.n, self.n),
            height: mask.select(other.height, self.height),
            l: choose::<S>(mask, other.l, self.l),
            p_r: mask.select(other.p_r, self.p_r),
            v: mask.select(other.v, self.v),
            p_v: mask.select(other.p_v, self.p_v),
        };
    }
}

/// What one evaluation of the metric gives.
#[derive(Clone, Copy)]
pub struct Flow<S: Simd> {
    /// The rates of change, backward in time, with respect to σ.
    pub slope: State<S>,
    pub hamiltonian: Real<S>,
    /// dλ/dσ
    pub pace: Real<S>,
    pub h_vv: Real<S>,
    pub h_v_phi: Real<S>,
    pub h_phi_phi: Real<S>,
}

impl<S: Simd> Flow<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        Self { slope: State::zero(simd), hamiltonian: zero, pace: zero, h_vv: zero, h_v_phi: zero, h_phi_phi: zero }
    }
}

/// Room for the longest variant's numbers, so that generated code indexes without checks.
const ROOM: usize = 276;

pub struct Tide<'a, S: Simd> {
    pub scene: Parameters,
    pub rigid: [f32; ROOM],
    /// For a varying tide, each lane's window.
    pub window: [Real<S>; ROOM],
    loaded: Real<S>,
    kernel: &'a Kernel,
    flow: FlowFunction<S>,
}

pub type FlowFunction<S> = fn(S, &State<S>, &Tide<'_, S>, &mut Flow<S>);

impl<'a, S: Simd> Tide<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, kernel: &'a Kernel, flow: FlowFunction<S>) -> Self {
        let (mut rigid, stride) = ([0.0; ROOM], kernel.variant.stride());
        rigid[..stride].copy_from_slice(&kernel.tide[..stride]);
        Self {
            scene: kernel.parameters,
            rigid,
            window: [splat(simd, 0.0); ROOM],
            loaded: splat(simd, -1.0),
            kernel,
            flow,
        }
    }

    pub fn is_varying(&self) -> bool {
        self.kernel.variant.is_varying()
    }

    #[inline(always)]
    pub fn flow(&self, simd: S, y: &State<S>, out: &mut Flow<S>) {
        (self.flow)(simd, y, self, out);
    }

    /// How many windows into the past `v` lies.
    #[inline(always)]
    pub fn window_place(&self, simd: S, v: Real<S>) -> Real<S> {
        (splat(simd, self.scene.window_start) - v) * (self.scene.window_scale / WINDOW_STRIDE as f32)
    }

    /// Gives each of these lanes the window for a step that starts at its `v`. Neighbouring rays mostly want the same
    /// one, so each window is broadcast once and no lane gathers.
    #[inline(always)]
    pub fn load_window(&mut self, simd: S, v: Real<S>, lanes: Mask<S>) {
        if !self.is_varying() {
            return;
        }
        let wanted = self.window_place(simd, v).floor().max_precise(0.0).min(self.scene.window_count - 1.0);
        let mut stale = lanes & !wanted.simd_eq(self.loaded);
        self.loaded = lanes.select(wanted, self.loaded);
        let stride = self.kernel.variant.stride();
        while stale.any_true() {
            let index = wanted.as_slice()[stale.to_bitmask().trailing_zeros() as usize];
            let these = stale & wanted.simd_eq(index);
            for (slot, &number) in self.window.iter_mut().zip(&self.kernel.tide[index as usize * stride..][..stride]) {
                *slot = these.select(splat(simd, number), *slot);
            }
            stale &= !these;
        }
    }
}
