// Where a ray came from: one entry of the lens map. The twin of src/trace/hit.rs.

// A buffer holds each hit as two vectors, which take two reads where its fields would take six.
fn unpack_hit(first: vec4u, second: vec4u) -> Hit {
    let rest = bitcast<vec4f>(second);
    return Hit(bitcast<vec3f>(first.xyz), first.w, rest.x, rest.y, rest.z, rest.w);
}

fn first_half(hit: Hit) -> vec4u {
    return vec4(bitcast<vec3u>(hit.direction), hit.tag);
}

fn second_half(hit: Hit) -> vec4u {
    return bitcast<vec4u>(vec4(hit.shift, hit.v, hit.radius, hit.sweep));
}

fn hit_at(index: u32) -> Hit {
    return unpack_hit(hits[2 * index], hits[2 * index + 1]);
}

fn tag_of(fate: u32, sheet: u32, evaluations: u32, constraint_error: f32) -> u32 {
    let error = clamp(bitcast<u32>(constraint_error) >> ERROR_DROPPED_BITS, ERROR_BIAS, ERROR_BIAS + 255) - ERROR_BIAS;
    let counts = (min(sheet, MOST_SHEETS) << SHEET_SHIFT) | (min(evaluations, MOST_EVALUATIONS) << EVALUATIONS_SHIFT);
    return (fate + 1) | counts | (error << ERROR_SHIFT);
}

fn fate_of(hit: Hit) -> u32 {
    return (hit.tag & FATE_MASK) - 1;
}

// The fate, whichever hole it was met at.
fn surface_of(hit: Hit) -> u32 {
    return fate_of(hit) & ~OF_COMPANION;
}

fn is_of_companion(hit: Hit) -> bool {
    return (fate_of(hit) & OF_COMPANION) != 0;
}

fn is_on_horizon(tag: u32) -> bool {
    return (tag & FATE_MASK & ~OF_COMPANION) == FATE_HORIZON + 1;
}

fn same_branch(a: Hit, b: Hit) -> bool {
    return ((a.tag ^ b.tag) & BRANCH_MASK) == 0;
}

fn source_of(hit: Hit) -> vec3f {
    return hit.direction * max(hit.radius, 1.0);
}

fn evaluations_of(hit: Hit) -> u32 {
    return (hit.tag >> EVALUATIONS_SHIFT) & MOST_EVALUATIONS;
}

fn constraint_error_of(hit: Hit) -> f32 {
    return bitcast<f32>(((hit.tag >> ERROR_SHIFT) + ERROR_BIAS) << ERROR_DROPPED_BITS);
}

fn interpolated_tag(hit: Hit) -> u32 {
    return hit.tag & ~(MOST_EVALUATIONS << EVALUATIONS_SHIFT);
}
