// Makes a span between neighbouring pixels that disagree. The twin of `find` in src/lens/edges.rs.

// A pixel's winding, and its tag.
fn traits_at(pixel: vec2i) -> vec2u {
    let within = vec2u(clamp(pixel, vec2i(), vec2i(vec2(phase.width, phase.stored_rows)) - 1));
    let index = 2 * (within.y * phase.width + within.x);
    return vec2(hits[index + 1].w, hits[index].w);
}

fn disagree(a: vec2u, b: vec2u) -> bool {
    let winds = abs(bitcast<f32>(a.x) - bitcast<f32>(b.x)) > RING_SWEEP;
    return (((a.y ^ b.y) & BRANCH_MASK) != 0) | (winds & !is_on_horizon(a.y));
}

fn disagreements(middle: vec2i, axis: vec2i) -> i32 {
    let a = traits_at(middle - axis);
    let b = traits_at(middle);
    let c = traits_at(middle + axis);
    return i32(disagree(a, b)) + i32(disagree(b, c)) + i32(disagree(a, c));
}

// Whether the pixel is the band's own, and its edge is better crossed along `axis`.
fn wants(pixel: vec2i, axis: vec2i) -> bool {
    var more_down = 0;
    for (var i = -1; i <= 1; i++) {
        more_down += disagreements(pixel + vec2(i, 0), vec2(0, 1)) - disagreements(pixel + vec2(0, i), vec2(1, 0));
    }
    let is_own = (u32(pixel.y) >= phase.own_rows.x) & (u32(pixel.y) < phase.own_rows.y);
    return is_own & ((more_down > 0) == (axis.y == 1));
}

// Each invocation looks down a run of pixels, and then turns to the few that disagree with a neighbour.
@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn find_edges(@builtin(global_invocation_id) id: vec3u) {
    let top = grid_point(id) * vec2(1, PIXELS_PER_RUN);
    if any(top >= vec2(phase.width, phase.stored_rows)) || !is_due() {
        return;
    }
    // Two bits for each pixel: whether it disagrees to its right, and below.
    var found = 0u;
    var own = traits_at(vec2i(top));
    for (var line = 0u; line < min(PIXELS_PER_RUN, phase.stored_rows - top.y); line++) {
        let pixel = vec2i(top + vec2(0, line));
        let below = traits_at(pixel + vec2(0, 1));
        found |= (u32(disagree(own, traits_at(pixel + vec2(1, 0)))) + 2 * u32(disagree(own, below))) << (2 * line);
        own = below;
    }
    for (; found != 0; found &= found - 1) {
        let bit = firstTrailingBit(found);
        let place = top + vec2(0, bit / 2);
        let down = bit % 2;
        let axis = vec2i(vec2(1 - down, down));
        let served = select(0, FOR_FIRST, wants(vec2i(place), axis)) + select(0, FOR_SECOND, wants(vec2i(place) + axis, axis));
        if served != 0 {
            let pixels = place.y * phase.width + place.x + vec2(0, select(1, phase.width, down == 1));
            add_span(Span(vec4u(), pixels, pixels, 0, served + VERTICAL * down, 0.0, 1.0), 0);
        }
    }
}
