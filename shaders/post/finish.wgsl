// From linear light to stored pixels: exposure, bloom, tone map, paint and dither. The twin of src/post/finish.rs.

@group(0) @binding(1) var<uniform> job: Finish;
@group(0) @binding(2) var<storage> light: array<vec4f>;
// The glow has the band's rows, and has yet to be widened.
@group(0) @binding(3) var<storage> glow: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> out: array<u32>;

fn cell_at(column: u32, line: u32) -> vec4f {
    return glow[line * job.glow_width + column];
}

// Levels, or linear light.
fn finished(column: u32, line: u32, near: vec4f) -> vec3f {
    let pixel = vec2(min(column, job.size.x - 1), job.rows.x + line);
    let radiance = sanitize(light[line * job.size.x + pixel.x]);
    var exposed = radiance.rgb * job.kept + near.rgb * (job.spread / max(near.w, 1e-30));
    if FORMAT != LINEAR {
        exposed = min(select(exposed, tone_map(exposed), job.maps_tones != 0), vec3(1.0));
    }
    var shown = exposed * (1.0 - radiance.w) + min(radiance.rgb, vec3(1.0)) * radiance.w;
    if FORMAT != LINEAR {
        shown = round(encode_srgb(shown) * select(255.0, 65535.0, FORMAT == SIXTEEN) + job.dither * dither(pixel));
    }
    return select(vec3f(), shown, job.is_fisheye == 0 || is_within_circle(pixel, job.size));
}

fn bytes(levels: vec4f) -> u32 {
    let shifted = vec4u(levels) << vec4(0u, 8, 16, 24);
    return shifted.x | shifted.y | shifted.z | shifted.w;
}

fn opaque(levels: vec3f) -> u32 {
    return bytes(vec4(select(levels, levels.bgr, FORMAT == BGRA), 255.0));
}

// Stores a third of the channels of four pixels.
fn store(start: u32, third: u32, channels: vec4f) {
    if FORMAT == EIGHT {
        out[start + third] = bytes(channels);
    } else if FORMAT == SIXTEEN {
        out[start + 2 * third] = u32(channels.x) | (u32(channels.y) << 16);
        out[start + 2 * third + 1] = u32(channels.z) | (u32(channels.w) << 16);
    } else {
        for (var i = 0u; i < 4; i++) {
            out[start + 4 * third + i] = bitcast<u32>(channels[i]);
        }
    }
}

// Four pixels fill a whole number of words in every format.
@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn finish(@builtin(global_invocation_id) id: vec3u) {
    let place = grid_point(id);
    if 4 * place.x >= job.size.x || job.rows.x + place.y >= job.rows.y {
        return;
    }
    var near = mat4x4f();
    if job.spread > 0.0 {
        near = resized(4 * place.x, place.y, job.glow_width, job.size.x, job.wraps != 0);
    }
    let a = finished(4 * place.x, place.y, near[0]);
    let b = finished(4 * place.x + 1, place.y, near[1]);
    let c = finished(4 * place.x + 2, place.y, near[2]);
    let d = finished(4 * place.x + 3, place.y, near[3]);
    let start = place.y * job.words_per_row + place.x * BYTES_PER_PIXEL;
    if FORMAT == RGBA || FORMAT == BGRA {
        out[start] = opaque(a);
        out[start + 1] = opaque(b);
        out[start + 2] = opaque(c);
        out[start + 3] = opaque(d);
    } else {
        store(start, 0, vec4(a, b.r));
        store(start, 1, vec4(b.gb, c.rg));
        store(start, 2, vec4(c.b, d));
    }
}
