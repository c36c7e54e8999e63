// How near each node of a coarse map is to an edge. The twin of `CoarseMap::new` in src/lens/enlarge.rs.

@group(0) @binding(1) var<uniform> span_count: u32;
@group(0) @binding(2) var<storage> hits: array<vec4u>;
@group(0) @binding(3) var<storage> spans: array<Span>;
// The bits of FAR_FROM_EDGES less the distance, so that zero is far.
@group(0) @binding(4) var<storage, read_write> nearness: array<atomic<u32>>;

@compute @workgroup_size(WORKGROUP_WIDTH)
fn edge_distances(@builtin(global_invocation_id) id: vec3u) {
    if list_index(id) >= span_count {
        return;
    }
    let span = spans[list_index(id)];
    for (var quarter = 0u; quarter < 4; quarter++) {
        if crosses_edge(span, quarter) & (child_of(span, quarter, span_count) == 0) {
            let place = along(span, f32(quarter) + 0.5);
            atomicMax(&nearness[span.pixels.x], bitcast<u32>(FAR_FROM_EDGES - place));
            atomicMax(&nearness[span.pixels.y], bitcast<u32>(FAR_FROM_EDGES - (1.0 - place)));
        }
    }
}
