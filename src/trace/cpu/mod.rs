//! The fast kernel on SIMD lanes: the back end for machines with no graphics driver.

mod christoffel;
mod ending;
mod exterior;
mod flow;
mod generated;
mod lanes;
mod one_lane;
mod pair;
mod rays;
mod state;
mod step;
mod tide;

use std::hint::black_box;

use fearless_simd::prelude::*;

use super::hit::Hit;
use super::kernel::{Connection, Kernel, Ray};
use flow::tide_of;
use lanes::with_widest_lanes;

/// How many rays this processor steps at once.
pub fn lane_count() -> usize {
    fn count<S: Simd>(_: S) -> usize {
        lanes::Real::<S>::LEN
    }
    with_widest_lanes!(simd => count(simd))
}

/// Traces on the calling thread.
pub fn trace(kernel: &Kernel, rays: &[Ray], hits: &mut [Hit]) {
    with_widest_lanes!(simd => trace_on(simd, kernel, rays, hits));
}

/// Traces as a processor with at most so many lanes would, and returns how many that has.
#[cfg(all(test, target_arch = "x86_64"))]
pub fn trace_within(most_lanes: usize, kernel: &Kernel, rays: &[Ray], hits: &mut [Hit]) -> usize {
    with_widest_lanes!(most_lanes, simd => {
        trace_on(simd, kernel, rays, hits);
        lanes::splat(simd, 0.0).as_slice().len()
    })
}

fn trace_on<S: Simd>(simd: S, kernel: &Kernel, rays: &[Ray], hits: &mut [Hit]) {
    simd.vectorize(
        #[inline(always)]
        || match &kernel.world {
            Some(world) => pair::trace(simd, kernel, world, rays, hits),
            None => rays::trace(simd, &mut tide_of(simd, &kernel.charts[0]), rays, hits),
        },
    );
}

pub fn connection(kernel: &Kernel, place: &Ray) -> Connection {
    with_widest_lanes!(simd => christoffel::connection(simd, &mut tide_of(simd, &kernel.charts[kernel.start as usize]), place))
}

/// Does nothing but independent multiply-adds from registers, and returns how many operations that was.
pub fn multiply_adds(rounds: usize) -> f64 {
    const CHAINS: usize = 12;
    with_widest_lanes!(simd => simd.vectorize(
        #[inline(always)]
        || {
            let mut chains = black_box([lanes::splat(simd, 1.0); CHAINS]);
            let (scale, offset) = black_box((lanes::splat(simd, 0.999), lanes::splat(simd, 0.001)));
            for _ in 0..rounds {
                for chain in &mut chains {
                    *chain = chain.mul_add(scale, offset);
                }
            }
            black_box(chains);
        }
    ));
    (2 * CHAINS * rounds * lane_count()) as f64
}
