//! Which generated routine gives Hamilton's equations in a chart.

use fearless_simd::prelude::*;

use super::generated;
use super::state::{Flow, State};
use super::tide::{FlowFunction, Tide};
use crate::trace::kernel::{ChartKernel, Form};

#[inline(always)]
pub fn tide_of<S: Simd>(simd: S, kernel: &ChartKernel) -> Tide<'_, S> {
    let flow: FlowFunction<S> = match kernel.form {
        Form::Faded(variant) => generated::flow_of(variant.index()),
        Form::Matched => matched_flow,
        Form::Exterior => generated::exterior_flow::run,
    };
    Tide::new(simd, kernel, flow)
}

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
