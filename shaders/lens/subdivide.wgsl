// Halves a lattice by cubic interpolation, and asks for the new nodes that lie at or between rough ones.
// The twin of `subdivide` in src/lens/lattice.rs.

@group(0) @binding(3) var<uniform> coarse: Level;
@group(0) @binding(4) var<uniform> fine: Level;
@group(0) @binding(5) var<storage, read_write> hits: array<vec4u>;
@group(0) @binding(6) var<storage> rough: array<u32>;
@group(0) @binding(7) var<storage, read_write> requests: array<Request>;
@group(0) @binding(8) var<storage, read_write> buckets: array<atomic<u32>>;

fn cubic(a: vec4f, b: vec4f, c: vec4f, d: vec4f) -> vec4f {
    return (b + c) * 0.5 + ((b + c) - (a + d)) * 0.0625;
}

fn rest_of(hit: Hit) -> vec4f {
    return vec4(hit.shift, hit.v, hit.radius, hit.sweep);
}

// The cubic through four evenly spaced hits, midway between the inner two.
fn midpoint(a: Hit, b: Hit, c: Hit, d: Hit) -> Hit {
    let sum = cubic(vec4(a.direction, 0.0), vec4(b.direction, 0.0), vec4(c.direction, 0.0), vec4(d.direction, 0.0)).xyz;
    let rest = cubic(rest_of(a), rest_of(b), rest_of(c), rest_of(d));
    // One step of Newton's method keeps the direction's length at 1.
    return Hit(sum * (1.5 - 0.5 * dot(sum, sum)), interpolated_tag(b), rest.x, rest.y, rest.z, rest.w);
}

// A coarse node, and the hit half a cell to its right.
struct Pair {
    left: Hit,
    right: Hit,
}

fn pair_at(node: u32) -> Pair {
    // The last run may reach beyond the lattice, for fine nodes that do not exist.
    let index = coarse.start + min(node, coarse.size.x * coarse.size.y - 3);
    let left = hit_at(index);
    return Pair(left, midpoint(hit_at(index - 1), left, hit_at(index + 1), hit_at(index + 2)));
}

// Whether each of such a pair has a rough node at it or beside it.
fn rough_pair(node: u32) -> vec2<bool> {
    let index = min(node, coarse.size.x * coarse.size.y - 2);
    return vec2(rough[index], rough[index] | rough[index + 1]) != vec2u();
}

fn cost_bucket(estimate: Hit) -> u32 {
    let winding = u32(clamp(estimate.sweep / WINDING_STEP, 0.0, f32(WINDINGS - 1)));
    return 3 * (WINDINGS - 1 - winding) + min(surface_of(estimate), 2);
}

fn set_node(node: vec2i, hit: Hit, is_near_rough: bool) {
    if any(vec2u(node - fine.origin) >= fine.size) {
        return;
    }
    let index = fine.start + node_index(fine, node);
    hits[2 * index] = first_half(hit);
    hits[2 * index + 1] = second_half(hit);
    if is_near_rough & (evaluations_of(hit) == 0) {
        let bucket = cost_bucket(hit);
        let rank = (bucket << 24) | atomicAdd(&buckets[phase.number * BUCKETS + bucket], 1u);
        requests[atomicAdd(&control.counts[phase.number], 1u)] = Request(node_point(fine, node), index, rank);
    }
}

// Each invocation goes down a run of cells, so that it reads each row once, and fills their four fine nodes.
@compute @workgroup_size(WORKGROUP_WIDTH, WORKGROUP_HEIGHT)
fn subdivide(@builtin(global_invocation_id) id: vec3u) {
    var cell = (fine.origin >> vec2(1u)) + vec2i(grid_point(id) * vec2(1, CELLS_PER_RUN));
    if any(2 * cell >= fine.origin + vec2i(fine.size)) || !is_due() {
        return;
    }
    let stride = coarse.size.x;
    var node = node_index(coarse, cell);
    var a = pair_at(node - stride);
    var b = pair_at(node);
    var c = pair_at(node + stride);
    var upper = rough_pair(node);
    let end = cell.y + i32(CELLS_PER_RUN);
    loop {
        let d = pair_at(node + 2 * stride);
        let lower = rough_pair(node + stride);
        set_node(2 * cell, b.left, upper.x);
        set_node(2 * cell + vec2(1, 0), b.right, upper.y);
        set_node(2 * cell + vec2(0, 1), midpoint(a.left, b.left, c.left, d.left), upper.x | lower.x);
        set_node(2 * cell + vec2(1, 1), midpoint(a.right, b.right, c.right, d.right), upper.y | lower.y);
        a = b;
        b = c;
        c = d;
        upper = lower;
        continuing {
            node += stride;
            cell.y++;
            break if cell.y >= end;
        }
    }
}
