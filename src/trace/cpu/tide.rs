//! One chart's parameters and tide, as the generated routines read them.

use fearless_simd::prelude::*;

use super::lanes::{Mask, Real, splat};
use super::state::{Flow, State};
use crate::trace::kernel::constants::WINDOW_ROOM;
use crate::trace::kernel::layout::{SCALE, UNTIL, matched};
use crate::trace::kernel::{ChartKernel, Form, Parameters};

/// Room for the longest form's numbers, so that generated code indexes without checks.
const ROOM: usize = matched::STRIDE;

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

impl<'a, S: Simd> Tide<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, kernel: &'a ChartKernel, flow: FlowFunction<S>) -> Self {
        let (mut rigid, stride) = ([0.0; ROOM], kernel.form.stride());
        rigid[..stride].copy_from_slice(&kernel.numbers[..stride]);
        let searched = if kernel.form.is_pair() { kernel.numbers.len() - stride } else { 0 };
        let untils = kernel.numbers[..searched].chunks(stride).map(|window| window[UNTIL]).collect();
        let (window, loaded) = ([splat(simd, 0.0); ROOM], splat(simd, -1.0));
        Self { scene: kernel.parameters, rigid, window, loaded, untils, kernel, flow }
    }

    pub fn form(&self) -> Form {
        self.kernel.form
    }

    pub fn is_pair(&self) -> bool {
        self.form().is_pair()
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
