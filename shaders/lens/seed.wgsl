// Asks for every node of the first lattice.

@group(0) @binding(3) var<uniform> level: Level;
@group(0) @binding(4) var<storage, read_write> requests: array<Request>;
@group(0) @binding(5) var<storage, read_write> order: array<u32>;

// Rays go down the columns of strips this high, so that those which run together are close in both directions.
const STRIP = 4u;

@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn seed(@builtin(global_invocation_id) id: vec3u) {
    let place = grid_point(id);
    if any(place >= level.size) {
        return;
    }
    let top = place.y / STRIP * STRIP;
    let index = top * level.size.x + place.x * min(STRIP, level.size.y - top) + place.y - top;
    let node = level.origin + vec2i(place);
    requests[index] = Request(node_point(level, node), level.start + node_index(level, node), 0);
    order[index] = index;
    if index == 0 {
        atomicStore(&control.counts[phase.number], level.size.x * level.size.y);
    }
}
