// Resizing each column of a plane, by a table of taps. The twin of src/post/resample.rs.

@group(0) @binding(1) var<uniform> job: Resample;
@group(0) @binding(2) var<storage> source: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> out: array<vec4f>;
@group(0) @binding(4) var<storage> taps: array<vec2u>;

@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn resample(@builtin(global_invocation_id) id: vec3u) {
    let place = grid_point(id) + vec2(0, job.rows.x);
    if place.x >= job.width || place.y >= job.rows.y {
        return;
    }
    let index = (place.y - job.first_held_row) * job.width + place.x;
    var sum = vec4f();
    if job.keep != 0.0 {
        sum = out[index] * job.keep;
    }
    let scale = job.scale;
    let rows = job.source_rows;
    let width = job.source_width;
    var tap = place.y * job.tap_count;
    let end = tap + job.tap_count;
    // A software driver runs a loop's body once more, masked, when the test is at its top.
    loop {
        let entry = taps[tap];
        if (entry.x >= rows.x) & (entry.x < rows.y) {
            sum += source[(entry.x - rows.x) * width + place.x] * (bitcast<f32>(entry.y) * scale);
        }
        continuing {
            tap++;
            break if tap >= end;
        }
    }
    out[index] = sum;
}
