// Resizing each row of a plane, or each column.

@group(0) @binding(1) var<uniform> job: Resample;
@group(0) @binding(2) var<storage> source: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> out: array<vec4f>;

// From a column and a row to a place along the axis and a line, or back.
fn by_axis(place: vec2u) -> vec2u {
    return select(place, place.yx, IS_DOWN);
}

// Light loses its paint, and gains a last channel that is 1 where the projection covers it.
fn cell_at(along: u32, line: u32) -> vec4f {
    let place = by_axis(vec2(along, line));
    let cell = source[(place.y - job.first_source_row) * job.source_size.x + place.x];
    if !IS_LIGHT {
        return cell;
    }
    let pixel = sanitize(cell);
    let is_covered = (job.is_fisheye == 0) | is_within_circle(place, job.source_size);
    return select(vec4f(), vec4(pixel.rgb * (1.0 - pixel.w), 1.0), is_covered);
}

fn store(along: u32, line: u32, cell: vec4f) {
    let place = by_axis(vec2(along, line));
    if (place.x < job.size.x) & (place.y >= job.rows.x) & (place.y < job.rows.y) {
        let index = (place.y - job.first_held_row) * job.size.x + place.x;
        var kept = vec4f();
        if !IS_LIGHT && !IS_DOWN {
            kept = select(kept, out[index] * job.keep, job.keep != 0.0);
        }
        out[index] = kept + cell * job.scale;
    }
}

@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn resample(@builtin(global_invocation_id) id: vec3u) {
    // Groups of four count from the plane's edge, so that their rounding does not show where a band begins.
    let group = by_axis(vec2(4u, 1));
    let place = (grid_point(id) + vec2(0, job.rows.x) / group) * group;
    if place.x >= job.size.x || place.y >= job.rows.y {
        return;
    }
    let first = by_axis(place).x;
    let line = by_axis(place).y;
    let cells = resized(first, line, by_axis(job.source_size).x, by_axis(job.size).x, !IS_DOWN && job.wraps != 0);
    store(first, line, cells[0]);
    store(first + 1, line, cells[1]);
    store(first + 2, line, cells[2]);
    store(first + 3, line, cells[3]);
}
