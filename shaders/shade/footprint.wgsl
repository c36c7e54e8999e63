// A pixel's footprint: the patch of sky, disk or horizon that it sees, from the differences between neighbouring hits.

// Indices of hits. Where there is no neighbour, its index is the hit's own.
struct Neighbourhood {
    hit: u32,
    across: vec2u,
    down: vec2u,
    spacing: f32,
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
    let before = hits[neighbours.x];
    let after = hits[neighbours.y];
    let has_before = ((before.tag ^ hit.tag) & BRANCH_MASK) == 0u && neighbours.x != index;
    let has_after = ((after.tag ^ hit.tag) & BRANCH_MASK) == 0u && neighbours.y != index;
    let first = select(source_point(hit), source_point(before), has_before);
    let last = select(source_point(hit), source_point(after), has_after);
    return (last - first) * select(1.0, 0.5, has_before && has_after);
}

fn is_zero(vector: vec3f) -> bool {
    return all(vector == vec3f());
}

fn footprint_of(hit: Hit, near: Neighbourhood, shape: RowShape, pixel: vec2f) -> Footprint {
    let centre = source_point(hit);
    let stretch = select(shape.across, shape.across_samples, near.spacing < 1.0);
    var across = difference(hit, near.hit, near.across) * (stretch / near.spacing);
    var down = difference(hit, near.hit, near.down) * (shape.down / near.spacing);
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
    let excess = 1.0 / 6.0 + min(dot(offset, offset), 5.0) * 0.026;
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
