// The colour of one ray, by its fate, and of every ray in a band.

fn as_light(light: vec3f) -> vec4f {
    return vec4f(min(select(vec3f(), light, light > vec3f()), vec3f(BRIGHTEST)), 0.0);
}

fn as_paint(colour: vec3f) -> vec4f {
    return vec4f(as_light(colour).rgb, 1.0);
}

fn shade_ray(index: u32, near: Neighbourhood, shape: RowShape, pixel: vec2u) -> vec4f {
    let hit = hit_at(index);
    let fate = surface_of(hit);
    if fate > FATE_DISK {
        return FAILED;
    }
    if !PICTURE {
        return view_paint(hit, unpack_hit(undeformed_hits[2 * index], undeformed_hits[2 * index + 1]));
    }
    var middle = hit;
    if ARE_SAMPLES {
        middle = hit_at(near.middle);
    }
    let footprint = footprint_of(hit, middle, near, shape, vec2f(pixel));
    var colour = vec4f();
    if fate == FATE_SKY {
        if SKY == SKY_STARS {
            colour = as_light(sky_light(on_sky_axes(footprint), hit.shift));
        } else if SKY == SKY_GRID {
            colour = as_paint(grid_sky(footprint));
        }
    } else if fate == FATE_HORIZON {
        if HORIZON == HORIZON_GRID {
            colour = as_paint(horizon_grid(footprint));
        } else if HORIZON == HORIZON_FIELD {
            colour = as_paint(horizon_paint(footprint, hit));
        }
    } else if DISK {
        colour = as_light(disk_light(hit, footprint));
    }
    return colour;
}

fn neighbourhood(index: u32, column: u32, stride: u32) -> Neighbourhood {
    let width = uniforms.width;
    let wraps = uniforms.wraps != 0u;
    let left = select(select(index, index + width - stride, wraps), index - stride, column >= stride);
    let right = select(select(index, index + stride - width, wraps), index + stride, column + stride < width);
    let above = select(index, index - width, index >= width);
    let below = select(index, index + width, index + width < band.stored_rows * width);
    return Neighbourhood(index, vec2u(left, right), vec2u(above, below));
}

// The pixel whose footprint a sample takes, and whether it is on the sample's branch, without which it is of no use.
fn pixel_like(span: Span, sample: u32) -> vec2u {
    let nearer_first = select(span.pixels.yx, span.pixels, along(span, f32(sample)) <= 0.5);
    let hit = hit_at(span_hit(span, sample));
    let alike = vec2(same_branch(hit_at(nearer_first.x), hit), same_branch(hit_at(nearer_first.y), hit));
    return vec2(select(nearer_first.y, nearer_first.x, alike.x), u32(any(alike)));
}

@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn shade(@builtin(global_invocation_id) id: vec3u) {
    var place = grid_point(id) + vec2(band.columns.x, band.own_rows.x);
    var index = place.y * uniforms.width + place.x;
    var like = vec2(index, 1);
    var slot = index - band.own_rows.x * uniforms.width;
    var is_wanted = (place.x < band.columns.y) & (place.y < band.own_rows.y);
    if ARE_SAMPLES {
        slot = list_index(id);
        is_wanted = slot < SAMPLES * band.span_count;
        let span = spans[min(slot / SAMPLES, band.span_count - 1)];
        index = span_hit(span, slot % SAMPLES);
        like = pixel_like(span, slot % SAMPLES);
        place = vec2(like.x % uniforms.width, like.x / uniforms.width);
    }
    if !is_wanted {
        return;
    }
    let pixel = vec2(place.x, band.first_stored_row + place.y);
    var shape = RowShape(1, 1.0, 1.0);
    // Lavapipe compiles a shader anew for each dispatch if it branches on uniforms alone.
    if (pixel.y + 1) * uniforms.wraps != 0 {
        shape = row_shapes[pixel.y];
    }
    var near = neighbourhood(like.x, place.x, shape.stride);
    if like.y == 0 {
        near = Neighbourhood(like.x, like.xx, like.xx);
    }
    var colour = shade_ray(index, near, shape, pixel);
    if !ARE_SAMPLES {
        colour = band.weight * select(OUTSIDE, colour, is_covered(pixel));
        if (slot + 1) * band.adds != 0 {
            colour += radiance[slot];
        }
    }
    radiance[slot] = colour;
}
