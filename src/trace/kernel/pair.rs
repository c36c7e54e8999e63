//! A pair, ready for the kernel: its orbit as polynomials in time, for each of its three charts.

use std::array::from_fn;

use glam::{DVec3, Vec2};
use rayon::prelude::*;

use super::chart::shell_step;
use super::layout::{HOLE_NUMBERS, UNTIL, exterior, matched};
use super::windows::{Window, chebyshev_nodes, interpolate};
use super::{ChartKernel, Form, Parameters, Variant};
use crate::gpu::wgsl::shared_struct;
use crate::math::vector::dot;
use crate::spacetime::Chart;
use crate::spacetime::pair::{CHART_EDGE, Matched};
use crate::tide::pair::{Body, Hole};
use crate::trace::extent::{PairExtent, WINDOW_STRIDE};
use crate::trace::hit::sheet;
use crate::trace::setup::TraceSetup;

/// A step in the exterior, as a share of the distance to the nearer hole.
const EXTERIOR_STEP: f64 = 0.5;
/// The longest step in a buffer. Its two metrics nearly agree, so it may be longer than in a fade.
const BUFFER_STEP: f64 = 0.6;
/// Each hole magnifies the errors that a ray has gathered at the other.
const PAIR_TOLERANCE: f64 = 0.5;
/// The paper's metric is not faded where it counts. Only to bound a trial step that strays, it ends at this multiple
/// of the chart's edge, over a length of the buffer's outer radius divided by this.
const CUTOFF: f64 = 1.04;
const CUTOFF_STEEPNESS: f64 = 20.0;
/// Added to 2 log(r/2 − 1) at the chart's edge, for the longest time before v at which the map reads the body.
const LAG_OFFSET: f64 = 1.1;

shared_struct! {
    /// What a ray needs to find its way through the exterior, in its unit and from its origin.
    pub struct Exterior {
        /// The outer radii of the holes' buffers.
        pub outers: Vec2,
        /// The centre of mass, and the sphere about it on which rays end.
        pub centre: Vec2,
        pub sphere: f32,
        pub total_mass: f32,
        pub step: f32,
        /// The chart in which the rays start.
        pub start: u32,
    }
}

/// The pair, and the rays' extent, for which a kernel is made.
pub struct PairFit<'a> {
    pub setup: &'a TraceSetup,
    pub matched: &'a Matched,
    pub extent: &'a PairExtent,
}

impl PairFit<'_> {
    pub fn exterior(&self) -> Exterior {
        Exterior {
            outers: [0, 1].map(|hole| self.matched.outer(hole) as f32).into(),
            centre: -self.extent.origin.truncate().as_vec2(),
            sphere: self.extent.sphere as f32,
            total_mass: self.matched.pair.masses.total() as f32,
            step: (EXTERIOR_STEP * self.setup.step_scale()) as f32,
            start: self.setup.spacetime.chart() as u32,
        }
    }

    pub fn chart(&self, chart: Chart) -> ChartKernel {
        let spans = self.extent.windows(self.matched, chart);
        let window = |&[latest, half_width]: &[f64; 2]| {
            let times = [2.0, WINDOW_STRIDE, 0.0].map(|back| latest - back * half_width);
            chart.hole().map_or_else(|| self.exterior_window(times), |hole| self.matched_window(hole, times))
        };
        let windows: Vec<Vec<f64>> = spans.par_iter().map(window).collect();
        // The exterior asks only whether there is a disk.
        let common = self.near_hole(chart.hole().unwrap_or(0));
        let parameters = Parameters { earliest_v: windows[windows.len() - 1][UNTIL] as f32, ..common };
        ChartKernel::new(if chart == Chart::Centre { Form::Exterior } else { Form::Matched }, parameters, windows)
    }

    fn near_hole(&self, hole: usize) -> Parameters {
        let (setup, buffer) = (self.setup, self.matched.buffers[hole]);
        let empty = setup.has_disk().then_some(sheet::NO_DISK);
        let parameters = Parameters::new(setup, buffer, setup.disks[hole].or(empty));
        Parameters {
            tide_end: (CUTOFF * CHART_EDGE * buffer.outer) as f32,
            tide_scale: (CUTOFF_STEEPNESS / buffer.outer) as f32,
            exit_radius: buffer.outer as f32,
            tolerance: parameters.tolerance * PAIR_TOLERANCE as f32,
            shell_step: shell_step(BUFFER_STEP, setup, buffer),
            ..parameters
        }
    }

    /// The polynomials count from the window's latest time, which keeps a hole's place exact beside the camera.
    fn exterior_window(&self, [earliest, until, latest]: [f64; 3]) -> Vec<f64> {
        let (pair, PairExtent { epochs, origin, .. }) = (&self.matched.pair, self.extent);
        let half_width = (latest - earliest) / 2.0;
        let mut window = vec![latest - epochs[2], half_width.recip(), until - epochs[2]];
        window.extend(pair.masses.0);
        for (hole, mass) in pair.masses.0.into_iter().enumerate() {
            let [then, now] = [latest - half_width, latest].map(|t| pair.proper_time(hole, t) / mass);
            window.extend([now - epochs[hole], (now - then) / half_width]);
        }
        let nodes: Vec<f64> = chebyshev_nodes(exterior::TERMS).iter().map(|node| node - 1.0).collect();
        let sample =
            |u: f64| pair.holes(latest + u * half_width).map(|hole| hole_numbers(&hole, *origin, 1.0)).concat();
        window.extend(polynomials(&nodes, sample));
        window
    }

    fn matched_window(&self, hole: usize, times: [f64; 3]) -> Vec<f64> {
        let (pair, buffer, epoch) = (&self.matched.pair, self.matched.buffers[hole], self.extent.epochs[hole]);
        let (unit, nodes) = (pair.masses.0[hole], chebyshev_nodes(matched::TERMS));
        let [earliest, until, latest] = times.map(|t| pair.proper_time(hole, t) / unit);
        let (centre, half_width) = (earliest.midpoint(latest), (latest - earliest) / 2.0);
        let tide = Window::fit(&self.matched.tides[hole], Variant::MATCHED, centre, half_width);
        let mut window = tide.numbers(epoch, until);
        window.resize(matched::UNIT, 0.0);

        // The map reads the body a little before v, and the exterior earlier again by the light's way to the hole.
        let lag = LAG_OFFSET + 2.0 * (CHART_EDGE * buffer.outer / 2.0 - 1.0).ln();
        let (tau, tau_reach) = (centre - lag / 2.0, half_width + lag / 2.0);
        let Body { event: [now, x, y], frame: [[rate, tilt @ ..], ..], .. } = pair.body(hole, tau * unit);
        let way = CHART_EDGE * buffer.outer * (rate + dot(tilt, tilt).sqrt());
        let (t, t_reach, origin) = (-way / 2.0, rate * tau_reach + way / 2.0, DVec3::new(x, y, 0.0));

        let from_start = origin - self.extent.origin;
        window.extend([unit, pair.masses.0[1 - hole] / unit, now - self.extent.epochs[2], from_start.x, from_start.y]);
        window.extend([tau - centre, tau_reach.recip(), t, t_reach.recip()]);
        window.extend(polynomials(&nodes, |u| {
            body_numbers(&pair.body(hole, (tau + u * tau_reach) * unit), [now, x, y], unit)
        }));
        window.extend(polynomials(&nodes, |u| {
            let holes = pair.holes(now + (t + u * t_reach) * unit);
            [hole, 1 - hole].map(|hole| hole_numbers(&holes[hole], origin, unit)).concat()
        }));
        window
    }
}

fn hole_numbers(hole: &Hole<f64>, origin: DVec3, unit: f64) -> [f64; HOLE_NUMBERS] {
    let ([x, y], [_, u_x, u_y], [[xx, xy], [_, yy]]) = (hole.place, hole.four_velocity(), hole.ruler);
    [(x - origin.x) / unit, (y - origin.y) / unit, u_x, u_y, xx, xy, yy, hole.ruler_zz]
}

fn body_numbers(body: &Body<f64>, origin: [f64; 3], unit: f64) -> Vec<f64> {
    let event: [f64; 3] = from_fn(|mu| (body.event[mu] - origin[mu]) / unit);
    let other = [&body.other_velocity[..], &body.other_direction, &[body.other_distance / unit]].concat();
    [&event, body.frame.as_flattened(), &[body.frame_zz], &other].concat()
}

/// For each number that `sample` gives, the coefficients of the polynomial through its values at the nodes.
fn polynomials(nodes: &[f64], sample: impl Fn(f64) -> Vec<f64>) -> Vec<f64> {
    let samples: Vec<Vec<f64>> = nodes.iter().map(|&node| sample(node)).collect();
    (0..samples[0].len())
        .flat_map(|number| interpolate(nodes, samples.iter().map(|all| all[number]).collect()))
        .collect()
}
