// Marks the nodes beside which interpolation will not do. The twin of `rough_nodes` in src/lens/lattice.rs.

@group(0) @binding(3) var<uniform> level: Level;
@group(0) @binding(4) var<storage> hits: array<vec4u>;
@group(0) @binding(5) var<storage, read_write> rough: array<u32>;

fn source_at(index: u32) -> vec3f {
    return source_of(hit_at(index));
}

// The slope and the error of cubic interpolation, along the nodes that are `stride` apart.
fn slope_and_error(index: u32, stride: u32, middle: vec3f) -> mat2x3f {
    let before = source_at(index - stride) - middle;
    let after = source_at(index + stride) - middle;
    let outer = (source_at(index - 2 * stride) - middle) + (source_at(index + 2 * stride) - middle);
    return mat2x3(0.5 * (after - before), (outer - 4.0 * (before + after)) * CUBIC_ERROR);
}

// Whether the error, taken to the image through the inverse of the map's Jacobian, is beyond the tolerance.
fn is_inexact(index: u32, middle: vec3f) -> bool {
    let across = slope_and_error(index, 1, middle);
    let down = slope_and_error(index, level.size.x, middle);
    // Scaling keeps the fourth powers of small angles from vanishing. Nothing is divided by the determinant.
    let scale = 1.0 / max(length(across[0]) + length(down[0]), 1e-15);
    let normal = cross(across[0] * scale, down[0] * scale);
    let inverse = mat2x3(cross(down[0] * scale, normal), cross(normal, across[0] * scale));
    let error = (length(across[1] * inverse) + length(down[1] * inverse)) * scale * f32(level.spacing);
    return error >= phase.tolerance * dot(normal, normal);
}

// Whether the map turns over between the four cells round the node.
fn folds(index: u32, middle: vec3f) -> bool {
    let up = index - level.size.x;
    let down = index + level.size.x;
    let falling = source_at(index - 1) - source_at(up);
    let rising = source_at(index + 1) - source_at(up);
    let upper_left = cross(middle - source_at(up - 1), falling);
    let upper_right = cross(rising, middle - source_at(up + 1));
    let lower_left = cross(source_at(down) - source_at(index - 1), source_at(down - 1) - middle);
    let lower_right = cross(source_at(down + 1) - middle, source_at(down) - source_at(index + 1));
    return (dot(upper_left, lower_right) < 0.0) | (dot(upper_right, lower_left) < 0.0);
}

fn is_rough(index: u32, hit: Hit) -> bool {
    // The shadow's edge is refined from its outside. Its inside has nothing to interpolate.
    let is_flat = (phase.flat_horizon != 0) & is_on_horizon(hit.tag);
    var on_edge = false;
    for (var row = 0u; row < 3; row++) {
        let first = index + row * level.size.x - level.size.x - 1;
        let tags = vec3(hits[2 * first].w, hits[2 * first + 2].w, hits[2 * first + 4].w);
        let counts = vec3(!is_flat) | vec3(is_on_horizon(tags.x), is_on_horizon(tags.y), is_on_horizon(tags.z));
        on_edge |= any(counts & (((tags ^ vec3(hit.tag)) & vec3(BRANCH_MASK)) != vec3u()));
    }
    return on_edge || (!is_flat && (is_inexact(index, source_of(hit)) | folds(index, source_of(hit))));
}

@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn classify(@builtin(global_invocation_id) id: vec3u) {
    let place = grid_point(id);
    if any(place >= level.size) || !is_due() {
        return;
    }
    let node = place.y * level.size.x + place.x;
    let hit = hit_at(level.start + node);
    let is_tested = all(place >= vec2(2u)) & all(place + 2 < level.size) & (evaluations_of(hit) > 0);
    rough[node] = u32(is_tested && is_rough(level.start + node, hit));
}
