// Chooses the rays for a phase's next dispatch: those of the last, if any is parked, and otherwise new ones.

@group(0) @binding(3) var<storage, read_write> buckets: array<u32>;
@group(0) @binding(4) var<storage, read_write> workgroups: array<u32, 3>;
@group(0) @binding(5) var<uniform> batch: Batch;

fn begin_phase() {
    control.listed++;
    control.batch_end = 0;
    if spans_before(phase.number + 1) > phase.most_spans {
        atomicStore(&control.counts[phase.number], 0u);
    }
    var start = 0u;
    for (var bucket = phase.number * BUCKETS; bucket < (phase.number + 1) * BUCKETS; bucket++) {
        let count = buckets[bucket];
        buckets[bucket] = start;
        start += count;
    }
}

@compute @workgroup_size(1)
fn schedule(@builtin(global_invocation_id) id: vec3u) {
    if is_due() & (list_index(id) == 0) {
        begin_phase();
    }
    var rays = 0u;
    if control.listed == phase.number + 1 {
        if atomicLoad(&control.done[phase.number]) < control.batch_end {
            control.resumes++;
        } else {
            control.resumes = 0;
            control.batch_start = control.batch_end;
            control.batch_end = min(control.batch_end + batch.most_rays, atomicLoad(&control.counts[phase.number]));
        }
        rays = control.batch_end - control.batch_start;
    }
    workgroups = array((rays + RAYS_PER_WORKGROUP - 1) / RAYS_PER_WORKGROUP, 1, 1);
}
