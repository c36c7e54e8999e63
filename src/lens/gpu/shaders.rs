//! The shaders that make a lens map.

use super::control::{Batch, Control, Phase, Request};
use crate::gpu::Shader;
use crate::gpu::wgsl::{constants, files};
use crate::lens::edges::RING_SWEEP;
use crate::lens::enlarge::{FAR_FROM_EDGES, LEAST_CORNER_WEIGHT};
use crate::lens::lattice::{self, Level};
use crate::lens::span::Span;
use crate::lens::tally::LANE_GROUP;
use crate::trace::{GpuKernel, Hit};

/// Lists whose length only the device knows are read in a grid-stride loop, by so many invocations.
pub const GRID_STRIDE: u32 = 4096;
/// An invocation subdivides so many cells, or looks for edges in so many pixels, down a column.
pub const CELLS_PER_RUN: u32 = 16;
pub const PIXELS_PER_RUN: u32 = 16;
pub const RAYS_PER_WORKGROUP: u32 = 64;

fn shared() -> String {
    let structs = [Control::declaration(), Phase::declaration(), Batch::declaration(), Request::declaration()];
    structs.concat()
        + &constants!(GRID_STRIDE, CELLS_PER_RUN, PIXELS_PER_RUN, RAYS_PER_WORKGROUP, LANE_GROUP)
        + &constants!(RING_SWEEP, FAR_FROM_EDGES, LEAST_CORNER_WEIGHT)
        + &lattice::wgsl()
}

type Stage = Shader<Box<dyn Fn() -> String>>;

/// A shader that lists a phase's rays.
fn listing(name: &str, stage: &'static str, workgroup: [u32; 2], operations: usize, text: fn() -> String) -> Stage {
    let source = move || [&shared(), &Level::declaration(), files!("lens/listing"), &text()].concat();
    Shader { name: name.into(), stage, workgroup, operations, source: Box::new(source) }
}

fn with_hits(text: &str) -> String {
    Hit::wgsl() + &Span::wgsl() + files!("lens/crossing") + text
}

pub fn seed() -> Stage {
    listing("seed", "lattice", [8, 8], 100, || files!("lens/seed").into())
}

pub fn classify() -> Stage {
    listing("classify", "lattice", [8, 8], 400, || with_hits(files!("lens/classify")))
}

pub fn subdivide() -> Stage {
    listing("subdivide", "lattice", [64, 1], 24_000, || with_hits(files!("lens/subdivide")))
}

pub fn sort() -> Stage {
    listing("sort", "lattice", [64, 1], 1000, || files!("lens/sort").into())
}

pub fn find_edges() -> Stage {
    listing("find_edges", "edges", [64, 1], 3000, || with_hits(files!("lens/new_span", "lens/find_edges")))
}

pub fn split_spans() -> Stage {
    listing("split_spans", "edges", [64, 1], 1000, || with_hits(files!("lens/new_span", "lens/split_spans")))
}

pub fn schedule() -> Stage {
    listing("schedule", "tracing", [1, 1], 1000, || files!("lens/schedule").into())
}

pub fn edge_distances() -> Stage {
    let source = || shared() + &with_hits(files!("lens/edge_distances"));
    Shader {
        name: "edge_distances".into(),
        stage: "edges",
        workgroup: [64, 1],
        operations: 500,
        source: Box::new(source),
    }
}

pub fn enlarge() -> Stage {
    let source =
        || [&shared(), &constants!(BATCH_BINDING = 4u32), &Hit::wgsl(), files!("lens/batch", "lens/enlarge")].concat();
    Shader {
        name: "enlarge".into(),
        stage: "enlarging",
        workgroup: [RAYS_PER_WORKGROUP, 1],
        operations: 3000,
        source: Box::new(source),
    }
}

pub fn trace(kernel: &GpuKernel) -> Shader<impl Fn() -> String> {
    let shader = kernel.shader("trace", || {
        shared() + &constants!(BATCH_BINDING = 6u32) + &GpuKernel::eye_source() + files!("lens/batch", "lens/trace")
    });
    Shader { workgroup: [RAYS_PER_WORKGROUP, 1], ..shader }
}

#[cfg(test)]
pub fn all_but_trace() -> Vec<(String, String)> {
    let all = [seed, classify, subdivide, sort, find_edges, split_spans, schedule, edge_distances, enlarge];
    all.map(|shader| shader().named_wgsl()).into()
}
