// Resizing each row of a plane.

@group(0) @binding(1) var<uniform> job: Resample;
@group(0) @binding(2) var<storage> source: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> out: array<vec4f>;

// Light loses its paint, and gains a last channel that is 1 where the projection covers it.
fn cell_at(place: vec2u) -> vec4f {
    let cell = source[(place.y - job.source_rows.x) * job.source_width + place.x];
    if !IS_LIGHT {
        return cell;
    }
    let pixel = sanitize(cell);
    return select(vec4f(), vec4(pixel.rgb * (1.0 - pixel.w), 1.0), (job.circle.x == 0) | is_within_circle(place, job.circle));
}

fn store(place: vec2u, cell: vec4f) {
    if place.x < job.width {
        let index = (place.y - job.first_held_row) * job.width + place.x;
        var kept = vec4f();
        if !IS_LIGHT {
            kept = select(kept, out[index] * job.keep, job.keep != 0.0);
        }
        out[index] = kept + cell * job.scale;
    }
}

@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn resample(@builtin(global_invocation_id) id: vec3u) {
    let place = grid_point(id) * vec2(4, 1) + vec2(0, job.rows.x);
    if place.x >= job.width || place.y >= job.rows.y {
        return;
    }
    let cells = resized_across(place.x, place.y, job.source_width, job.width, job.wraps != 0);
    store(place, cells[0]);
    store(place + vec2(1, 0), cells[1]);
    store(place + vec2(2, 0), cells[2]);
    store(place + vec2(3, 0), cells[3]);
}
