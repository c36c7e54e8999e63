//! The twin of `shaders/trace/pair.wgsl`: following rays from chart to chart. Between two legs the rays are sorted by
//! their charts, so that all lanes of a packet do the same work.

use fearless_simd::prelude::*;

use super::exterior;
use super::flow::tide_of;
use super::generated::{enter_chart, guess_entry, leave_chart};
use super::lanes::{Mask, Real, gather};
use super::rays::Packet;
use super::state::State;
use super::step::Trial;
use super::tide::Tide;
use crate::spacetime::Chart;
use crate::trace::hit::{Fate, Hit};
use crate::trace::kernel::constants::{ENTRY_ROUNDS, MOST_STEPS, UNBENT_SWEEP};
use crate::trace::kernel::{Exterior, Kernel, Ray};

/// A ray between two legs.
#[derive(Clone, Copy)]
struct Path {
    y: Ray,
    /// Where it goes on, unless it has ended.
    chart: Option<Chart>,
    /// About the v at which it enters that chart, while `y` is still the exterior's.
    entry_v: f32,
    /// Its winding, sheet, steps and constraint error so far.
    tallies: [f32; 4],
}

#[inline(always)]
pub fn trace<S: Simd>(simd: S, kernel: &Kernel, world: &Exterior, rays: &[Ray], hits: &mut [Hit]) {
    let start = |&y: &Ray| Path { y, chart: Some(kernel.start), entry_v: 0.0, tallies: [UNBENT_SWEEP, 0.0, 0.0, 0.0] };
    let (mut paths, mut trial) = (rays.iter().map(start).collect::<Vec<_>>(), Trial::new(simd));
    let mut tides: Vec<Tide<'_, S>> = kernel.charts.iter().map(|chart| tide_of(simd, chart)).collect();
    let mut is_first = true;
    for chart in Chart::ALL.into_iter().cycle().skip(kernel.start as usize) {
        let here: Vec<usize> = (0..paths.len()).filter(|&index| paths[index].chart == Some(chart)).collect();
        for indices in here.chunks(Real::<S>::LEN) {
            let (mut group, mut ends) =
                (indices.iter().map(|&index| paths[index]).collect::<Vec<_>>(), vec![Hit::default(); indices.len()]);
            leg(simd, (chart, is_first), (&mut tides[chart as usize], world), &mut trial, &mut group, &mut ends);
            for (lane, &index) in indices.iter().enumerate() {
                (paths[index], hits[index]) = (group[lane], ends[lane]);
            }
        }
        is_first = false;
        if paths.iter().all(|path| path.chart.is_none()) {
            break;
        }
    }
}

/// Takes a packet's rays through one chart. Those that end there get their hits.
#[inline(always)]
fn leg<S: Simd>(
    simd: S,
    (chart, is_first): (Chart, bool),
    (tide, world): (&mut Tide<'_, S>, &Exterior),
    trial: &mut Trial<S>,
    paths: &mut [Path],
    hits: &mut [Hit],
) {
    let rays: Vec<Ray> = paths.iter().map(|path| path.y).collect();
    let mut packet = Packet::new(simd, State::load(simd, &rays));
    (packet.sweep, packet.sheet) =
        (gather(simd, paths, |path| path.tallies[0]), gather(simd, paths, |path| path.tallies[1]));
    packet.steps = gather(simd, paths, |path| path.tallies[2]);
    packet.constraint_error = gather(simd, paths, |path| path.tallies[3]);

    let (mut onward, mut entries) = (packet.y, exterior::Entries::none(simd));
    if chart == Chart::Centre {
        entries = exterior::follow(simd, (tide, world), trial, &mut packet, !is_first);
        onward = packet.y;
        exterior::escape(simd, world, &mut packet);
    } else {
        if !is_first {
            packet.y = enter(simd, tide, &onward, gather(simd, paths, |path| path.entry_v));
        }
        packet.follow(simd, tide, trial);
        leave_chart::run(simd, &packet.y, tide, &mut onward);
    }
    let tallies = [packet.sweep, packet.sheet, packet.steps, packet.constraint_error];
    packet.finish(simd, tide, chart.hole().unwrap_or(0), hits);

    let enters = [entries.holes[0].to_bitmask(), entries.holes[1].to_bitmask()];
    for (lane, (path, hit)) in paths.iter_mut().zip(hits).enumerate() {
        let leaves = chart != Chart::Centre && hit.fate() == Fate::Sky;
        let entered = (0..2).find(|&hole| enters[hole] >> lane & 1 == 1).map(|hole| Chart::ALL[hole]);
        let tallies = tallies.map(|tally| tally.as_slice()[lane]);
        let chart = entered.or(leaves.then_some(Chart::Centre));
        *path = Path { y: onward.ray(lane), chart, entry_v: entries.v.as_slice()[lane], tallies };
        if chart.is_some() && tallies[2] >= MOST_STEPS as f32 {
            (path.chart, *hit) = (None, Hit::empty(Fate::Failed));
        }
    }
}

#[inline(always)]
fn enter<S: Simd>(simd: S, tide: &mut Tide<'_, S>, outside: &State<S>, about_v: Real<S>) -> State<S> {
    let mut y = *outside;
    tide.load_window(simd, about_v, Mask::<S>::splat(simd, true));
    guess_entry::run(simd, outside, tide, &mut y);
    for _ in 0..ENTRY_ROUNDS {
        let guess = y;
        enter_chart::run(simd, outside, &guess, tide, &mut y);
    }
    y
}
