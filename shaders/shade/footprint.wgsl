// A pixel's footprint: the patch of sky, disk or horizon that it sees, from the differences between neighbouring hits.

// The index of the pixel whose footprint a hit takes, and of its neighbours. A missing one has the pixel's own.
struct Neighbourhood {
    middle: u32,
    across: vec2u,
    down: vec2u,
}

struct Footprint {
    centre: vec3f,
    across: vec3f,
    down: vec3f,
}

fn source_point(hit: Hit) -> vec3f {
    return hit.direction * select(1.0, hit.radius, DISK && hit.radius > 0.0);
}

// The change from one hit to the next, from the neighbours that are on the same branch. Zero if neither is.
fn difference(hit: Hit, index: u32, neighbours: vec2u) -> vec3f {
    let before = hit_at(neighbours.x);
    let after = hit_at(neighbours.y);
    let has_before = same_branch(before, hit) & (neighbours.x != index);
    let has_after = same_branch(after, hit) & (neighbours.y != index);
    let first = select(source_point(hit), source_point(before), has_before);
    let last = select(source_point(hit), source_point(after), has_after);
    return (last - first) * select(1.0, 0.5, has_before && has_after);
}

fn is_zero(vector: vec3f) -> bool {
    return all(vector == vec3f());
}

fn footprint_of(hit: Hit, middle: Hit, near: Neighbourhood, shape: RowShape, pixel: vec2f) -> Footprint {
    let centre = source_point(hit);
    var across = difference(middle, near.middle, near.across) * shape.across;
    var down = difference(middle, near.middle, near.down) * shape.down;
    if is_zero(across) && is_zero(down) {
        let other = select(vec3f(0.0, 0.0, 1.0), vec3f(1.0, 0.0, 0.0), abs(centre.z) > abs(centre.x));
        across = cross(centre, other) * LONE_FOOTPRINT;
    }
    if is_zero(across) {
        across = cross(down, hit.direction);
    } else if is_zero(down) {
        down = cross(across, hit.direction);
    }
    return round_on_dome(Footprint(centre, across, down), pixel);
}

// Changes nothing unless the projection is a fisheye.
fn round_on_dome(footprint: Footprint, pixel: vec2f) -> Footprint {
    let middle = vec2f(f32(uniforms.width), f32(uniforms.height)) * 0.5;
    let offset = (pixel + 0.5 - middle) * uniforms.fisheye_scale;
    let excess = DOME_EXCESS[0] + min(dot(offset, offset), DOME_EXCESS[2]) * DOME_EXCESS[1];
    let around = (footprint.down * offset.x - footprint.across * offset.y) * excess;
    return Footprint(footprint.centre, footprint.across - around * offset.y, footprint.down + around * offset.x);
}

struct Axes {
    major: vec3f,
    length: f32,
    width: f32,
}

fn axes_of(footprint: Footprint) -> Axes {
    let across = footprint.across;
    let down = footprint.down;
    // Dividing by the trace keeps the fourth powers of small angles from vanishing.
    let trace = dot(across, across) + dot(down, down) + 1e-24;
    let skew = 0.5 * (dot(across, across) - dot(down, down)) / trace;
    let shear = dot(across, down) / trace;
    let spread = length(vec2f(skew, shear));
    let lean = spread + abs(skew) + 1e-6;
    let along = normalize(select(vec2f(shear, lean), vec2f(lean, shear), skew >= 0.0));
    let minor = down * along.x - across * along.y;
    return Axes(across * along.x + down * along.y, sqrt(trace * (0.5 + spread)), length(minor));
}

fn extent(footprint: Footprint, axis: vec3f) -> f32 {
    return length(vec2f(dot(footprint.across, axis), dot(footprint.down, axis)));
}
