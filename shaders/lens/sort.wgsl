// Puts a phase's requests in the order of their buckets, whose counts `schedule` has turned into their starts.

@group(0) @binding(3) var<storage> requests: array<Request>;
@group(0) @binding(4) var<storage, read_write> order: array<u32>;
@group(0) @binding(5) var<storage> buckets: array<u32>;

@compute @workgroup_size(WORKGROUP_WIDTH)
fn sort(@builtin(global_invocation_id) id: vec3u) {
    let count = select(0, atomicLoad(&control.counts[phase.number]), control.listed == phase.number + 1);
    for (var index = list_index(id); index < count; index += GRID_STRIDE) {
        let rank = requests[index].rank;
        order[buckets[phase.number * BUCKETS + (rank >> 24)] + (rank & 0xffffff)] = index;
    }
}
