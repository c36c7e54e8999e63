//! The twin of `shaders/trace/rays.wgsl`: following rays from their start to their fate.

use fearless_simd::prelude::*;
use glam::Vec3;

use super::ending::{disk_shift, escape, onto_stretched_horizon, plane_crossing};
use super::lanes::{Mask, Real, add_scaled, dot, polynomial, splat};
use super::state::{Flow, State};
use super::step::{Trial, next_step, project, step_in_shell, step_limit};
use super::tide::Tide;
use crate::trace::hit::{Fate, Hit, sheet};
use crate::trace::kernel::constants::*;
use crate::trace::kernel::{Parameters, Ray};
use crate::trace::setup::STRETCH;

/// As many rays as there are lanes. A ray that is neither `live` nor in one of the other masks has failed.
pub struct Packet<S: Simd> {
    pub y: State<S>,
    pub slope: State<S>,
    wanted_step: Real<S>,
    pub sweep: Real<S>,
    pub sheet: Real<S>,
    pub steps: Real<S>,
    pub constraint_error: Real<S>,
    pub live: Mask<S>,
    /// In the chart of one of a pair's holes, those that have come to its edge.
    pub sky: Mask<S>,
    horizon: Mask<S>,
    disk: Mask<S>,
}

/// Round a single hole.
#[inline(always)]
pub fn trace<S: Simd>(simd: S, tide: &mut Tide<'_, S>, rays: &[Ray], hits: &mut [Hit]) {
    let mut trial = Trial::new(simd);
    for (rays, hits) in rays.chunks(Real::<S>::LEN).zip(hits.chunks_mut(Real::<S>::LEN)) {
        let mut packet = Packet::new(simd, State::load(simd, rays));
        packet.follow(simd, tide, &mut trial);
        if packet.sky.any_true() {
            let (end, angle) = escape(simd, &packet.y);
            packet.sweep = packet.sky.select(packet.sweep + angle, packet.sweep);
            packet.y.replace_where(packet.sky, &end);
        }
        packet.finish(simd, tide, 0, hits);
    }
}

impl<S: Simd> Packet<S> {
    #[inline(always)]
    pub fn new(simd: S, y: State<S>) -> Self {
        let (zero, none) = (splat(simd, 0.0), Mask::<S>::splat(simd, false));
        Self {
            y,
            slope: y,
            wanted_step: zero,
            sweep: zero,
            sheet: zero,
            steps: zero,
            constraint_error: zero,
            live: !none,
            sky: none,
            horizon: none,
            disk: none,
        }
    }

    /// Takes the rays as far as they go in a hole's chart.
    #[inline(never)]
    pub fn follow(&mut self, simd: S, tide: &mut Tide<'_, S>, trial: &mut Trial<S>) {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut flow = Flow::zero(simd);
                tide.load_window(simd, self.y.v, self.live);
                tide.flow(simd, &self.y, &mut flow);
                (self.slope, self.wanted_step) = (flow.slope, splat(simd, tide.scene.first_step));
                for _ in 0..MOST_STEPS {
                    self.retire(&tide.scene);
                    if self.live.all_false() {
                        break;
                    }
                    self.step(simd, tide, trial);
                }
            },
        );
    }

    /// Stops the rays that have met their fate.
    #[inline(always)]
    fn retire(&mut self, scene: &Parameters) {
        let (y, rate) = (&self.y, self.slope.height);
        let exit = scene.exit_radius - (EDGE_MARGIN / scene.fade_scale).min(EXIT_MARGIN * scene.exit_radius);
        let escaped = y.height.simd_ge(exit - 2.0) & rate.simd_gt(0.0);
        let sinks = y.height.simd_ge(0.0) & y.height.simd_le(ARRIVAL * scene.capture_height) & rate.simd_le(0.0);
        let captured = sinks | y.height.abs().simd_le(ARRIVAL * STRETCH as f32) & y.is_trapped();
        let past_windows = y.height.simd_lt(scene.tide_end - 2.0) & y.v.simd_lt(scene.earliest_v);
        let lost = self.wanted_step.simd_lt(SHORTEST_STEP) | past_windows;
        self.sky |= self.live & escaped;
        self.horizon |= self.live & captured;
        self.live &= !(escaped | captured | lost);
    }

    #[inline(always)]
    fn step(&mut self, simd: S, tide: &mut Tide<'_, S>, trial: &mut Trial<S>) {
        tide.load_window(simd, self.y.v, self.live);
        self.wanted_step = step_in_shell(simd, &tide.scene, &self.y, &self.slope, self.wanted_step);
        let h = self.wanted_step.min(step_limit(simd, tide, &self.y, &self.slope));
        trial.runge_kutta(simd, tide, &self.y, &self.slope, h);
        let accepted = self.live & trial.error_squared.simd_le(ACCEPTED_ERROR * ACCEPTED_ERROR);
        let retry = next_step::<S>(trial.error_squared, h, h).max_precise(h * LEAST_RETRY);
        let retry = trial.error_squared.simd_lt(1e30).select(retry, h * LEAST_RETRY);
        self.wanted_step = accepted.select(next_step::<S>(trial.error_squared, h, self.wanted_step), retry);
        // Finished lanes still compute, so their step is kept finite.
        self.wanted_step = self.live.select(self.wanted_step, splat(simd, 0.1));
        self.steps += self.live.select(splat(simd, 1.0), splat(simd, 0.0));

        let mut end = project(&trial.end, trial.flow());
        let z = self.y.n[2];
        let crossed = accepted & (z * end.n[2]).simd_le(0.0) & !z.simd_eq(0.0);
        if tide.scene.disk_outer > 0.0 && crossed.any_true() {
            let crossing = plane_crossing(simd, [&self.y, &end], [&self.slope, &trial.flow().slope], h);
            let hit = self.meet_plane(simd, tide, &crossing, crossed);
            end.replace_where(hit, &crossing);
        }
        let chord = add_scaled::<S>(end.n, splat(simd, -1.0), self.y.n);
        let chord_squared = dot::<S>(chord, chord);
        let mut arc = chord_squared.sqrt() * polynomial(simd, chord_squared, ARC);
        if tide.is_pair() {
            let [before, after] = [(self.y.height + 2.0).max(1e-3).recip(), (end.height + 2.0).max(1e-3).recip()];
            arc *= ((before * sheet::PHOTON_SPHERE as f32).min(1.0) + (after * sheet::PHOTON_SPHERE as f32).min(1.0))
                * 0.5;
        }
        self.sweep = accepted.select(self.sweep + arc, self.sweep);
        let size = (end.p_v * end.p_r).abs() + end.p_v * end.p_v + 1e-12;
        let error = (trial.flow().hamiltonian / size).abs().max(self.constraint_error);
        self.constraint_error = accepted.select(error, self.constraint_error);
        self.y.replace_where(accepted, &end);
        self.slope.replace_where(accepted, &trial.flow().slope);
    }

    /// Stops the rays that cross the plane within the disk, which it returns, and counts the others' misses.
    #[inline(always)]
    fn meet_plane(&mut self, simd: S, tide: &Tide<'_, S>, crossing: &State<S>, crossed: Mask<S>) -> Mask<S> {
        let (r, zero) = (crossing.height + 2.0, splat(simd, 0.0));
        let (in_gap, past_rim) = (r.simd_lt(tide.scene.disk_inner), r.simd_gt(tide.scene.disk_outer));
        let inbound = (crossing.height * crossing.p_r + r * crossing.p_v).simd_gt(0.0);
        let counted = crossed & in_gap & r.simd_ge(sheet::PHOTON_SPHERE as f32);
        self.sheet += counted.select(splat(simd, sheet::GAP as f32), zero);
        self.sheet += (crossed & past_rim & inbound).select(splat(simd, sheet::RIM as f32), zero);
        let hit = crossed & !(in_gap | past_rim);
        self.disk |= hit;
        self.live &= !hit;
        hit
    }

    /// Those that came from the sky must have their direction there as `n`.
    #[inline(always)]
    pub fn finish(mut self, simd: S, tide: &Tide<'_, S>, hole: usize, hits: &mut [Hit]) {
        let (mut shift, mut radius) = (splat(simd, 0.0), splat(simd, 0.0));
        if self.disk.any_true() {
            let mut flow = Flow::zero(simd);
            tide.flow(simd, &self.y, &mut flow);
            shift = self.disk.select(disk_shift(&self.y, &flow), shift);
            radius = self.disk.select(self.y.height + 2.0, radius);
        }
        if self.horizon.any_true() {
            let end = onto_stretched_horizon(simd, &self.y, &self.slope, self.steps.simd_gt(0.0));
            self.y.replace_where(self.horizon, &end);
        }
        shift = self.sky.select((-self.y.p_v).max(1e-20).recip(), shift);
        let [sky, horizon, disk] = [self.sky.to_bitmask(), self.horizon.to_bitmask(), self.disk.to_bitmask()];
        for (lane, hit) in hits.iter_mut().enumerate() {
            let fate = match [sky >> lane & 1, horizon >> lane & 1, disk >> lane & 1] {
                [1, _, _] => Fate::Sky,
                [_, 1, _] => Fate::Horizon,
                [_, _, 1] => Fate::Disk,
                _ => Fate::Failed,
            };
            let at = |lanes: &Real<S>| lanes.as_slice()[lane];
            let evaluations = 1 + 6 * at(&self.steps) as u32 + u32::from(fate == Fate::Disk);
            let tag = Hit::tag(fate.of_hole(hole), at(&self.sheet) as u32, evaluations, at(&self.constraint_error));
            let direction = if fate == Fate::Failed { Vec3::ZERO } else { Vec3::from(self.y.n.each_ref().map(at)) };
            *hit = Hit {
                direction,
                shift: at(&shift),
                v: at(&self.y.v),
                radius: at(&radius),
                sweep: at(&self.sweep),
                tag,
            };
        }
    }
}
