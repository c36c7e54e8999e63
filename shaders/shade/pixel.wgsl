// The colour of one ray, by its fate, and of every ray in a tile.

fn as_light(light: vec3f) -> vec4f {
    return vec4f(min(select(vec3f(), light, light > vec3f()), vec3f(BRIGHTEST)), 0.0);
}

fn as_paint(colour: vec3f) -> vec4f {
    return vec4f(as_light(colour).rgb, 1.0);
}

fn shade_ray(near: Neighbourhood, shape: RowShape, pixel: vec2f) -> vec4f {
    let hit = hits[near.hit];
    let fate = fate_of(hit);
    if fate > FATE_DISK {
        return select(FAILED, OUTSIDE, fate == FATE_OUTSIDE);
    }
    if !PICTURE {
        return view_paint(hit, undeformed_hits[near.hit - tile.lead]);
    }
    let footprint = footprint_of(hit, near, shape, pixel);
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
            colour = as_paint(horizon_paint(footprint, hit.v));
        }
    } else if DISK {
        colour = as_light(disk_light(hit, footprint));
    }
    return colour;
}

fn centre_neighbourhood(index: u32, column: u32, stride: u32) -> Neighbourhood {
    let width = uniforms.width;
    let wraps = uniforms.wraps != 0u;
    let left = select(select(index, index + width - stride, wraps), index - stride, column >= stride);
    let right = select(select(index, index + stride - width, wraps), index + stride, column + stride < width);
    let above = select(index, index - width, index >= width);
    let below = select(index, index + width, index + width < tile.stored);
    return Neighbourhood(index, vec2u(left, right), vec2u(above, below), 1.0);
}

fn sample_neighbourhood(index: u32) -> Neighbourhood {
    let x = index % SUBSAMPLES;
    let y = index / SUBSAMPLES % SUBSAMPLES;
    let across = vec2u(index - u32(x > 0u), index + u32(x + 1u < SUBSAMPLES));
    let down = vec2u(index - SUBSAMPLES * u32(y > 0u), index + SUBSAMPLES * u32(y + 1u < SUBSAMPLES));
    return Neighbourhood(index, across, down, 1.0 / f32(SUBSAMPLES));
}

// Along x are the rays of a run, and along y the runs.
@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn shade_tile(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= tile.run_length || id.y >= tile.run_count {
        return;
    }
    let ray = id.y * tile.run_length + id.x;
    let run = runs[id.y];
    var near = sample_neighbourhood(ray);
    var pixel = run.pixel;
    if tile.are_samples == 0u {
        near = centre_neighbourhood(tile.lead + ray, id.x, run.shape.stride);
        pixel.x = f32(id.x);
    }
    // The share of paint is stored plus one, so that a ray that was never shaded is recognised by its zero.
    radiance[ray] = shade_ray(near, run.shape, pixel) + vec4f(0.0, 0.0, 0.0, 1.0);
}
