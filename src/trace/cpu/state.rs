//! The twin of `shaders/trace/state.wgsl`: a ray's variables, and what the generated routines give back.

use fearless_simd::prelude::*;

use super::lanes::{Mask, Real, Vector, add_scaled, choose, dot, splat};
use crate::trace::kernel::Ray;
use crate::trace::setup::{GENERATOR_MARGIN, TRAPPED_IMPACT_SQUARED};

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

    #[inline(always)]
    pub fn ray(&self, lane: usize) -> Ray {
        let at = |lanes: &Real<S>| lanes.as_slice()[lane];
        let [n, l] = [&self.n, &self.l].map(|vector| vector.each_ref().map(at).into());
        Ray {
            n,
            height: at(&self.height),
            l,
            p_r: at(&self.p_r),
            v: at(&self.v),
            p_v: at(&self.p_v),
            padding: [0.0; 2],
        }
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

    /// Whether a ray that comes within the stretched horizon stays there.
    #[inline(always)]
    pub fn is_trapped(&self) -> Mask<S> {
        let turns_back = dot::<S>(self.l, self.l).simd_gt(self.p_v * self.p_v * TRAPPED_IMPACT_SQUARED as f32);
        turns_back | self.p_v.simd_gt(self.p_r * -(GENERATOR_MARGIN as f32))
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

/// How a ray nears each hole. After a further length s, its squared distance is about
/// distance² − 2 closing s + speed_squared s².
#[derive(Clone, Copy)]
pub struct Outlook<S: Simd> {
    pub distance: [Real<S>; 2],
    pub closing: [Real<S>; 2],
    pub speed_squared: [Real<S>; 2],
    /// About the v that the hole's chart would give it.
    pub v: [Real<S>; 2],
}

impl<S: Simd> Outlook<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        let zero = [splat(simd, 0.0); 2];
        Self { distance: zero, closing: zero, speed_squared: zero, v: zero }
    }
}
