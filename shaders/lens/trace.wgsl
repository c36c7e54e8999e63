// Answers a batch of requests by tracing their rays. A ray that needs more steps than it may take is parked.

@group(0) @binding(BATCH_BINDING + 5) var<storage, read_write> parked: array<Path>;

@compute @workgroup_size(RAYS_PER_WORKGROUP)
fn trace(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    let slot = id.x;
    own_lane = lane;
    clear_tallies(lane);
    load_scene();
    start_ray(photon(request_in(slot).point));
    if control.resumes > 0 {
        ray = parked[slot];
    }
    let is_wanted = is_in_batch(slot) & is_on_its_way(ray.fate);
    ray.fate = select(FATE_FAILED, ray.fate, is_wanted);
    let steps_before = ray.steps;
    follow_ray(batch.most_steps);
    if is_on_its_way(ray.fate) {
        parked[slot] = ray;
    } else if is_wanted {
        parked[slot].fate = ray.fate;
        answer(request_in(slot), finish());
    }
    tally(lane, select(0, 1 + 6 * (ray.steps - steps_before), is_wanted));
}
