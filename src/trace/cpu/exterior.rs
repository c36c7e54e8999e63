//! The twin of `shaders/trace/exterior.wgsl`: following rays through a pair's exterior, to a hole's chart or the sky.

use fearless_simd::prelude::*;

use super::generated::outlook;
use super::lanes::{Mask, Real, Vector, add_scaled, choose, dot, log, normalised, scaled, splat};
use super::rays::Packet;
use super::state::{Flow, Outlook, State};
use super::step::Trial;
use super::tide::Tide;
use crate::spacetime::pair::{ENTERING, NEAREST};
use crate::trace::hit::sheet;
use crate::trace::kernel::Exterior;
use crate::trace::kernel::constants::{BENDING_WEIGHT, LEAST_APPROACH, MOST_STEPS, ON_SPHERE};

/// The rays that have come to each hole's chart, and about their v there.
pub struct Entries<S: Simd> {
    pub holes: [Mask<S>; 2],
    pub v: Real<S>,
}

impl<S: Simd> Entries<S> {
    #[inline(always)]
    pub fn none(simd: S) -> Self {
        Self { holes: [Mask::<S>::splat(simd, false); 2], v: splat(simd, 0.0) }
    }
}

#[inline(always)]
fn from_centre<S: Simd>(world: &Exterior, y: &State<S>) -> Vector<S> {
    [y.n[0] - world.centre.x, y.n[1] - world.centre.y, y.n[2]]
}

/// Rays that have `just_left` a chart take a step before they may enter one.
#[inline(always)]
pub fn follow<S: Simd>(
    simd: S,
    (tide, world): (&mut Tide<'_, S>, &Exterior),
    trial: &mut Trial<S>,
    packet: &mut Packet<S>,
    just_left: bool,
) -> Entries<S> {
    let (mut flow, mut ahead, mut entries) = (Flow::zero(simd), Outlook::zero(simd), Entries::none(simd));
    tide.load_window(simd, packet.y.v, packet.live);
    tide.flow(simd, &packet.y, &mut flow);
    packet.slope = flow.slope;
    for step in 0..MOST_STEPS {
        tide.load_window(simd, packet.y.v, packet.live);
        outlook::run(simd, &packet.y, &packet.slope, tide, &mut ahead);
        let second = (ahead.distance[1] * world.outers.x).simd_lt(ahead.distance[0] * world.outers.y);
        let (closing, x) = (second.select(ahead.closing[1], ahead.closing[0]), from_centre(world, &packet.y));
        let near = ahead.distance[0].simd_lt(ENTERING as f32 * world.outers.x)
            | ahead.distance[1].simd_lt(ENTERING as f32 * world.outers.y);
        let enters = packet.live & near & closing.simd_gt(0.0) & Mask::<S>::splat(simd, step > 0 || !just_left);
        entries.holes = [entries.holes[0] | enters & !second, entries.holes[1] | enters & second];
        entries.v = enters.select(second.select(ahead.v[1], ahead.v[0]), entries.v);
        let escaped =
            dot::<S>(x, x).sqrt().simd_ge(ON_SPHERE * world.sphere) & dot::<S>(x, packet.slope.n).simd_gt(0.0);
        packet.sky |= packet.live & escaped;
        packet.live &= !(enters | escaped) & packet.y.v.simd_ge(tide.scene.earliest_v);
        if packet.live.all_false() {
            break;
        }

        let h =
            step_length(simd, world, &ahead, packet).min(tide.longest_v_step(simd) / packet.slope.v.abs().max(1e-9));
        trial.take_stages(simd, tide, &packet.y, &packet.slope, h);
        let (y, end, zero) = (packet.y, &trial.end, splat(simd, 0.0));
        if tide.scene.disk_outer > 0.0 {
            let along = h * y.n[2].abs() / (y.n[2].abs() + end.n[2].abs()).max(1e-30);
            let inbound = closing.simd_gt(second.select(ahead.speed_squared[1], ahead.speed_squared[0]) * along);
            let crossed = packet.live & (y.n[2] * end.n[2]).simd_le(0.0) & !y.n[2].simd_eq(0.0);
            packet.sheet += (crossed & inbound).select(splat(simd, sheet::RIM as f32), zero);
        }
        let bend = add_scaled::<S>(normalised::<S>(end.l), splat(simd, -1.0), normalised::<S>(y.l));
        let error = (trial.flow().hamiltonian / (end.p_v * end.p_v + 1e-12)).abs();
        packet.sweep += packet.live.select(dot::<S>(bend, bend).sqrt() * BENDING_WEIGHT, zero);
        packet.steps += packet.live.select(splat(simd, 1.0), zero);
        packet.constraint_error = packet.constraint_error.max(packet.live.select(error, zero));
        packet.y.replace_where(packet.live, end);
        packet.slope.replace_where(packet.live, &trial.flow().slope);
    }
    entries
}

/// The field is smooth, so steps need no control of their error. They land on the sphere, and just outside a buffer.
#[inline(always)]
fn step_length<S: Simd>(simd: S, world: &Exterior, ahead: &Outlook<S>, packet: &Packet<S>) -> Real<S> {
    let x = from_centre(world, &packet.y);
    let outward = dot::<S>(x, packet.slope.n);
    let mut h = (outward * outward - dot::<S>(x, x) + world.sphere * world.sphere).max(0.0).sqrt() - outward;
    for hole in 0..2 {
        let (distance, closing, outer) = (ahead.distance[hole], ahead.closing[hole], world.outers[hole]);
        let room = distance * distance - (NEAREST as f32 * outer).powi(2);
        let chord = closing * closing - ahead.speed_squared[hole] * room;
        let meets = closing.simd_gt(0.0) & room.simd_gt(0.0) & chord.simd_gt(0.0);
        let landing = (room / (closing + chord.max(0.0).sqrt()).max(1e-20)).max(LEAST_APPROACH * outer);
        h = h.min(distance * world.step).min(meets.select(landing, splat(simd, 1e30)));
    }
    h
}

/// Takes the rays that are on the sphere to infinity, past the pair's whole mass.
#[inline(always)]
pub fn escape<S: Simd>(simd: S, world: &Exterior, packet: &mut Packet<S>) {
    let (x, heading) = (from_centre(world, &packet.y), scaled::<S>(normalised::<S>(packet.y.l), splat(simd, -1.0)));
    let (distance, along) = (dot::<S>(x, x).sqrt(), dot::<S>(x, heading));
    let reach = (distance + along).max(1e-3);
    let pull = splat(simd, -2.0 * world.total_mass) / (distance * reach);
    let direction = normalised::<S>(add_scaled::<S>(heading, pull, add_scaled::<S>(x, -along, heading)));
    let v = packet.y.v + along + log::<S>(reach * (0.25 / world.total_mass)) * (2.0 * world.total_mass);
    packet.y.n = choose::<S>(packet.sky, direction, packet.y.n);
    packet.y.v = packet.sky.select(v, packet.y.v);
}
