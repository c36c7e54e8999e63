//! The twin of `shaders/trace/state.wgsl`: a ray's variables, and the tide as the kernel reads it.

use fearless_simd::prelude::*;

use super::generated;
use super::lanes::{Mask, Real, Vector, add_scaled, choose, dot, splat};
use crate::trace::kernel::constants::WINDOW_ROOM;
use crate::trace::kernel::layout::{SCALE, UNTIL, matched};
use crate::trace::kernel::{ChartKernel, Form, Parameters, Ray};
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

/// Room for the longest form's numbers, so that generated code indexes without checks.
const ROOM: usize = matched::STRIDE;

/// One chart, as the generated code reads it.
pub struct Tide<'a, S: Simd> {
    pub scene: Parameters,
    pub rigid: [f32; ROOM],
    /// Where there are windows, each lane's.
    pub window: [Real<S>; ROOM],
    loaded: Real<S>,
    /// For each of a pair's windows but the last, the time before which the next serves.
    untils: Vec<f32>,
    kernel: &'a ChartKernel,
    flow: FlowFunction<S>,
}

pub type FlowFunction<S> = fn(S, &State<S>, &Tide<'_, S>, &mut Flow<S>);

/// The paper's flow, blended with the exterior's for the rays that are in the buffer.
fn matched_flow<S: Simd>(simd: S, y: &State<S>, tide: &Tide<'_, S>, out: &mut Flow<S>) {
    simd.vectorize(
        #[inline(always)]
        || {
            generated::order4_planar_varying::run(simd, y, tide, out);
            let (in_buffer, mut blended) = ((y.height + 2.0).simd_gt(tide.scene.fade_inner), *out);
            if in_buffer.any_true() {
                generated::buffer_flow::run(simd, y, out, tide, &mut blended);
                out.slope.replace_where(in_buffer, &blended.slope);
                out.hamiltonian = in_buffer.select(blended.hamiltonian, out.hamiltonian);
            }
        },
    );
}

impl<'a, S: Simd> Tide<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, kernel: &'a ChartKernel) -> Self {
        let (mut rigid, stride) = ([0.0; ROOM], kernel.form.stride());
        rigid[..stride].copy_from_slice(&kernel.numbers[..stride]);
        let (flow, searched): (FlowFunction<S>, _) = match kernel.form {
            Form::Faded(variant) => (generated::flow_of(variant.index()), 0),
            Form::Matched => (matched_flow, kernel.numbers.len() - stride),
            Form::Exterior => (generated::exterior_flow::run, kernel.numbers.len() - stride),
        };
        let untils = kernel.numbers[..searched].chunks(stride).map(|window| window[UNTIL]).collect();
        let (window, loaded) = ([splat(simd, 0.0); ROOM], splat(simd, -1.0));
        Self { scene: kernel.parameters, rigid, window, loaded, untils, kernel, flow }
    }

    pub fn form(&self) -> Form {
        self.kernel.form
    }

    pub fn is_pair(&self) -> bool {
        !matches!(self.kernel.form, Form::Faded(_))
    }

    #[inline(always)]
    pub fn flow(&self, simd: S, y: &State<S>, out: &mut Flow<S>) {
        (self.flow)(simd, y, self, out);
    }

    #[inline(always)]
    pub fn longest_v_step(&self, simd: S) -> Real<S> {
        if self.is_pair() { self.window[SCALE].recip() * WINDOW_ROOM } else { splat(simd, self.scene.longest_v_step) }
    }

    /// The window for a step that starts at `v`. Each of a pair's has a width of its own.
    #[inline(always)]
    fn window_at(&self, simd: S, mut v: Real<S>) -> Real<S> {
        if !self.is_pair() {
            let place = (splat(simd, self.scene.window_start) - v) * self.scene.window_rate;
            return place.floor().max_precise(0.0).min(self.scene.window_count - 1.0);
        }
        for lane in v.as_mut_slice() {
            *lane = self.untils.partition_point(|&until| *lane <= until) as f32;
        }
        v
    }

    /// Gives each of these lanes the window for a step that starts at its `v`. Neighbouring rays mostly want the same
    /// one, so each window is broadcast once and no lane gathers.
    #[inline(always)]
    pub fn load_window(&mut self, simd: S, v: Real<S>, lanes: Mask<S>) {
        if !self.kernel.form.is_varying() {
            return;
        }
        let wanted = self.window_at(simd, v);
        let mut stale = lanes & !wanted.simd_eq(self.loaded);
        self.loaded = lanes.select(wanted, self.loaded);
        let stride = self.kernel.form.stride();
        while stale.any_true() {
            let index = wanted.as_slice()[stale.to_bitmask().trailing_zeros() as usize];
            let these = stale & wanted.simd_eq(index);
            for (slot, &number) in self.window.iter_mut().zip(&self.kernel.numbers[index as usize * stride..][..stride])
            {
                *slot = these.select(splat(simd, number), *slot);
            }
            stale &= !these;
        }
    }
}
