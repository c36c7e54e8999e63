// Tracing rays that the host has made.

@group(0) @binding(4) var<uniform> listed: Listed;
@group(0) @binding(5) var<storage> starts: array<State>;
@group(0) @binding(6) var<storage, read_write> parked: array<Path>;
@group(0) @binding(7) var<storage, read_write> hits: array<vec4u>;

@compute @workgroup_size(WORKGROUP_WIDTH)
fn trace_list(@builtin(global_invocation_id) id: vec3u) {
    let index = list_index(id);
    if index >= listed.count || hit_at(index).tag != 0 {
        return;
    }
    own_lane = id.x;
    load_scene();
    ray = parked[index];
    if !is_on_its_way(ray.fate) {
        start_ray(starts[index]);
    }
    follow_ray(listed.most_steps);
    parked[index] = ray;
    if !is_on_its_way(ray.fate) {
        let hit = finish();
        hits[2 * index] = first_half(hit);
        hits[2 * index + 1] = second_half(hit);
    }
}
