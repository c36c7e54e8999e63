//! The twin of `shaders/trace/step.wgsl`: one Runge–Kutta step, its error, and the length of the next.

use fearless_simd::prelude::*;

use super::lanes::{Mask, Real, dot, log, normalised, splat};
use super::state::{Flow, State};
use super::tide::Tide;
use crate::trace::kernel::Parameters;
use crate::trace::kernel::constants::*;
use crate::trace::setup::STRETCH;

/// The outcome of the last attempted step. It is reused, which saves clearing it.
pub struct Trial<S: Simd> {
    pub end: State<S>,
    stages: [Flow<S>; 6],
    /// The square of the estimated error over the tolerance.
    pub error_squared: Real<S>,
}

impl<S: Simd> Trial<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { end: State::zero(simd), stages: [Flow::zero(simd); 6], error_squared: splat(simd, 0.0) }
    }

    /// The flow at the step's end.
    #[inline(always)]
    pub fn flow(&self) -> &Flow<S> {
        &self.stages[5]
    }

    #[inline(always)]
    pub fn take_stages(&mut self, simd: S, tide: &Tide<'_, S>, y: &State<S>, slope: &State<S>, h: Real<S>) {
        for (stage, weights) in STAGES.iter().enumerate() {
            let mut point = y.advanced(h * weights[0], slope);
            for (earlier, &weight) in self.stages[..stage].iter().zip(&weights[1..]) {
                point = point.advanced(h * weight, &earlier.slope);
            }
            self.end = point;
            tide.flow(simd, &self.end, &mut self.stages[stage]);
        }
    }

    #[inline(always)]
    pub fn runge_kutta(&mut self, simd: S, tide: &Tide<'_, S>, y: &State<S>, slope: &State<S>, h: Real<S>) {
        self.take_stages(simd, tide, y, slope, h);
        let mut error = State::zero(simd).advanced(h * ERROR_WEIGHTS[0], slope);
        for (stage, &weight) in self.stages.iter().zip(&ERROR_WEIGHTS[1..]) {
            error = error.advanced(h * weight, &stage.slope);
        }
        self.error_squared = error_squared(&tide.scene, y, &error);
    }
}

/// Weighs each variable's error by what it does to the ray's direction.
#[inline(always)]
fn error_squared<S: Simd>(scene: &Parameters, y: &State<S>, error: &State<S>) -> Real<S> {
    let (momentum, l_squared) = (y.p_v.abs() + y.p_r.abs(), dot::<S>(y.l, y.l));
    let critical = y.p_v * y.p_v * 27.0;
    let radial = error.height * 2.0 / (y.height.abs() + HEIGHT_FLOOR);
    let (p_r, p_v) = (error.p_r / momentum, error.p_v / momentum);
    let turn = dot::<S>(error.l, error.l) * TURN_WEIGHT / (l_squared + critical);
    let total = dot::<S>(error.n, error.n) + dot::<S>([radial, p_r, p_v], [radial, p_r, p_v]) + turn;
    // A ray with b² near 27 circles the hole, which magnifies every error that came before.
    let distance = (l_squared - critical) / (l_squared + critical);
    let distance = distance * distance;
    let tolerance = (distance + CRITICAL_SHARE * CRITICAL_WIDTH) / (distance + CRITICAL_WIDTH) * scene.tolerance;
    total / (tolerance * tolerance)
}

/// The next step's length, after one of length `h` where `wanted` was allowed. It is continuous in the ray, so that
/// neighbouring rays have nearly the same error, and the lens map stays smooth.
#[inline(always)]
pub fn next_step<S: Simd>(error_squared: Real<S>, h: Real<S>, wanted: Real<S>) -> Real<S> {
    // The power −3/32 is close enough to −1/10, and needs only square roots.
    let eighth_root = error_squared.max_precise(1e-12).sqrt().sqrt().sqrt();
    let growth = (eighth_root.sqrt().sqrt() / eighth_root).min(MOST_GROWTH);
    // A step that an edge cut short says little about the next.
    let trust = h / wanted;
    (trust * trust).mul_add(h * growth - wanted, wanted)
}

/// Whether the next step begins within the fade's shell, and whether beyond it.
#[inline(always)]
fn sides_of_shell<S: Simd>(simd: S, scene: &Parameters, y: &State<S>, slope: &State<S>) -> (Mask<S>, Mask<S>) {
    let ahead = y.height + 2.0 + splat(simd, EDGE_MARGIN / scene.fade_scale).copysign(slope.height);
    (ahead.simd_lt(scene.fade_inner), ahead.simd_gt(scene.fade_outer))
}

/// Shortens the wanted step in the shell, where the tide changes faster than the last step's error predicts. A ray on
/// its way in has the hole ahead to magnify its errors, so its steps are shorter still.
#[inline(always)]
pub fn step_in_shell<S: Simd>(simd: S, scene: &Parameters, y: &State<S>, slope: &State<S>, wanted: Real<S>) -> Real<S> {
    let (within, beyond) = sides_of_shell(simd, scene, y, slope);
    let share = (slope.height / (y.height + 2.0))
        .mul_add(SHELL_STEP_SHARES[1], SHELL_STEP_SHARES[0])
        .max(SHELL_STEP_SHARES[2])
        .min(1.0);
    (within | beyond).select(wanted, wanted.min(share * scene.shell_step))
}

/// The longest step that runs across neither an edge of the fade, nor the stretched horizon, nor much of the tide's history.
#[inline(always)]
pub fn step_limit<S: Simd>(simd: S, tide: &Tide<'_, S>, y: &State<S>, slope: &State<S>) -> Real<S> {
    let (scene, r, rate, far) = (&tide.scene, y.height + 2.0, slope.height, splat(simd, 1e9));
    let (inner, outer) = (splat(simd, scene.fade_inner), splat(simd, scene.fade_outer));
    let (within, beyond) = sides_of_shell(simd, scene, y, slope);

    // Away from the hole r″ ≈ r − b²/r², so r − b²/r² is a sum of e^σ and e^−σ.
    let offset = dot::<S>(y.l, y.l) / (r * r).mul_add(y.p_v * y.p_v, y.p_r * y.p_r * 0.5);
    let (here, above, below) = (r - offset, within.select(inner, outer) - offset, beyond.select(outer, inner) - offset);
    let constant = rate * rate - here * here;
    let (up, down) = (above.mul_add(above, constant), below.mul_add(below, constant));
    let rising = (above + up.max(0.0).sqrt()) / (here + rate).max(1e-9);
    let falling = (here - rate) / (below + down.max(0.0).sqrt()).max(1e-9);
    let falls = !within & rate.simd_lt(0.0) & down.simd_gt(0.0);
    let growth = falls.select(falling, beyond.select(far, rising));
    let mut limit = growth.simd_gt(LEAST_EDGE_RATIO).select(log::<S>(growth.max(1.0)), far);
    // The tide is at its steepest behind the outer edge, so a ray from afar stops short, and lands with a brief step.
    limit = beyond.select(limit.min((limit - LANDING[0]).max(LANDING[1])), limit);

    // Near the horizon r − 2 decays exponentially.
    let approach = -rate / y.height.abs().max(1e-9).copysign(y.height);
    let e_folds = log::<S>((y.height.abs() * (1.0 / STRETCH as f32)).max(1.0));
    let is_near =
        approach.simd_gt(LEAST_DECAY_RATE) & e_folds.simd_gt(LEAST_E_FOLDS) & (y.height.simd_gt(0.0) | y.is_trapped());
    limit = limit.min(is_near.select(e_folds / approach.max(LEAST_DECAY_RATE), far));

    let in_window = tide.longest_v_step(simd) / slope.v.abs().max(1e-9);
    limit.min(if tide.is_pair() { in_window } else { beyond.select(far, in_window) }).min(LONGEST_STEP)
}

/// Moves the end of a step back onto the light cone. An error in H acts like one in the impact parameter.
#[inline(always)]
pub fn project<S: Simd>(y: &State<S>, flow: &Flow<S>) -> State<S> {
    let (p_r_size, slope) = (y.p_v.abs() + y.p_r.abs(), &flow.slope);
    // Hamilton's equations give the gradient of pace × H in r and p_r.
    let (along_r, along_p_r) = (slope.p_r * y.height, -slope.height * p_r_size);
    let softening = y.p_v * y.p_v * PROJECTION_SOFTENING + 1e-12;
    let scale = -flow.hamiltonian * flow.pace / along_r.mul_add(along_r, along_p_r.mul_add(along_p_r, softening));
    let height = (scale * along_r).mul_add(y.height, y.height);
    State { n: normalised::<S>(y.n), height, p_r: (scale * along_p_r).mul_add(p_r_size, y.p_r), ..*y }
}
