// Paint on the horizon: the grid of its generators, or a tabulated field.

fn horizon_grid(footprint: Footprint) -> vec3f {
    return mix(GLOBE[0], GLOBE[1], grid_cover(footprint, HORIZON_LINES[0]));
}

// The weights of the samples at -1, 0, 1 and 2 in the cubic through them.
fn cubic_weights(t: f32) -> vec4f {
    let a = t + 1.0;
    let c = t - 1.0;
    let d = t - 2.0;
    return vec4f(-t * c * d, 3.0 * a * c * d, -3.0 * a * t * d, a * t * c) / 6.0;
}

fn in_slice(slice: u32, corner: u32, across: vec4f, up: vec4f) -> f32 {
    let first = corner + slice * LATITUDES * LONGITUDES;
    let rows = mat4x4f(
        slices[first],
        slices[first + LONGITUDES],
        slices[first + 2u * LONGITUDES],
        slices[first + 3u * LONGITUDES],
    );
    return dot(across, rows * up);
}

fn horizon_field(hit: Hit, n: vec3f) -> f32 {
    let hole = hole_of(hit);
    let v = hit.v * uniforms.travel_time;
    var range = band.slices[0];
    var start = 0u;
    if is_of_companion(hit) {
        start = range.count;
        range = band.slices[1];
    }
    let angles = longitude_and_latitude(n) / TAU;
    let x = (angles.x - hole.horizon_turns - hole.horizon_rate * v) * f32(LONGITUDES);
    let y = clamp((angles.y + 0.25) * f32(LONGITUDES), 0.0, f32(LATITUDES) - 3.001);
    let across = cubic_weights(fract(x));
    let up = cubic_weights(fract(y));
    let corner = u32(y) * LONGITUDES + (bitcast<u32>(i32(floor(x))) & (LONGITUDES - 1u));
    if range.rate == 0.0 {
        return in_slice(start, corner, across, up);
    }
    let t = clamp(range.now + range.rate * v, f32(1 - range.offset), 1e9);
    let first = start + min(u32(max(i32(floor(t)) + range.offset - 1, 0)), range.count - 4u);
    var values = vec4f();
    for (var i = 0u; i < 4u; i++) {
        values = vec4f(values.yzw, in_slice(first + i, corner, across, up));
    }
    return dot(cubic_weights(fract(t)), values);
}

fn horizon_paint(footprint: Footprint, hit: Hit) -> vec3f {
    let colour = palette_colour(horizon_field(hit, footprint.centre)).rgb;
    return mix(colour, colour * LINE_TINT[0] + LINE_TINT[1], uniforms.horizon_lines * grid_cover(footprint, HORIZON_LINES[1]));
}
