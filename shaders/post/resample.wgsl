// Resizing along one axis, by a table of taps. The twin of src/post/resample.rs.

@group(0) @binding(1) var<uniform> job: Resample;
@group(0) @binding(2) var<storage> taps: array<vec2u>;
@group(0) @binding(3) var<storage> source: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> out: array<vec4f>;

// Light loses its paint, and gains a last channel that is 1 where the projection covers it.
fn source_at(place: vec2u) -> vec4f {
    let cell = source[(place.y - job.source_rows.x) * job.source_width + place.x];
    if !IS_LIGHT {
        return cell;
    }
    let pixel = sanitize(cell);
    return select(vec4f(), vec4(pixel.rgb * (1.0 - pixel.w), 1.0), job.circle.x == 0 || is_within_circle(place, job.circle));
}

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
    var tap = select(place.x, place.y, IS_VERTICAL) * job.tap_count;
    let end = tap + job.tap_count;
    // A software driver runs a loop's body once more, masked, when the test is at its top.
    loop {
        let entry = taps[tap];
        if !IS_VERTICAL {
            sum += source_at(vec2(entry.x, place.y)) * (bitcast<f32>(entry.y) * scale);
        } else if (entry.x >= job.source_rows.x) & (entry.x < job.source_rows.y) {
            sum += source_at(vec2(place.x, entry.x)) * (bitcast<f32>(entry.y) * scale);
        }
        continuing {
            tap++;
            break if tap >= end;
        }
    }
    out[index] = sum;
}
