// The metric and its uncontracted Christoffel symbols, recovered from the very kernel that moves the rays.
// The twin of src/trace/cpu/christoffel.rs.

@group(0) @binding(4) var<storage> places: array<State>;
@group(0) @binding(5) var<storage, read_write> connections: array<Connection>;

// dx^μ/dλ and dp_μ/dλ, in Cartesian components, for the covector p at `place`.
fn cartesian_flow(place: State, p: vec4f) -> mat2x4f {
    let n = place.n;
    let r = place.height + 2.0;
    let in_exterior = starting_chart() == CENTRE;
    let y = State(n, place.height, select(r * cross(n, p.yzw), p.yzw, in_exterior), dot(n, p.yzw), place.v, p.x);
    let backward = starting_flow(y);
    let d = advanced(State(), -1.0 / backward.pace, backward.slope);
    if in_exterior {
        return mat2x4(vec4(d.v, d.n), vec4(d.p_v, d.l));
    }
    let dx = d.height * n + r * d.n;
    let dp = d.p_r * n + y.p_r * d.n + (cross(d.l, n) + cross(y.l, d.n - n * d.height / r)) / r;
    return mat2x4(vec4(d.v, dx), vec4(d.p_v, dp));
}

// The vector whose dot product with x is the determinant of (x, a, b, c).
fn cofactors(a: vec4f, b: vec4f, c: vec4f) -> vec4f {
    let across = a.x * cross(b.yzw, c.yzw) + b.x * cross(c.yzw, a.yzw) + c.x * cross(a.yzw, b.yzw);
    return vec4(dot(a.yzw, cross(b.yzw, c.yzw)), -across);
}

fn symmetric_inverse(m: mat4x4f) -> mat4x4f {
    let first = cofactors(m[1], m[2], m[3]);
    let adjugate = mat4x4(first, cofactors(m[2], m[0], m[3]), cofactors(m[0], m[1], m[3]), cofactors(m[1], m[0], m[2]));
    return adjugate * (1.0 / dot(first, m[0]));
}

fn axis(index: u32) -> vec4f {
    return vec4f(vec4(0u, 1, 2, 3) == vec4(index));
}

fn entry(m: mat4x4f, a: u32, b: u32) -> f32 {
    return dot(axis(a), m * axis(b));
}

// The velocity is linear in the covector, and the force is quadratic: −½ ∂_μ g^αβ p_α p_β. So sums of two basis
// covectors give the inverse metric and all its derivatives exactly.
@compute @workgroup_size(1)
fn connection(@builtin(global_invocation_id) id: vec3u) {
    let index = list_index(id);
    load_scene();
    // Microsoft's FXC cannot write to a matrix or a vector at an index that varies, so these are arrays of vectors.
    var velocities: array<vec4f, 16>;
    var forces: array<vec4f, 16>;
    for (var pair = 0u; pair < 16; pair++) {
        let rates = cartesian_flow(places[index], axis(pair / 4) + axis(pair % 4));
        velocities[pair] = rates[0];
        forces[pair] = rates[1];
    }
    let raise = mat4x4(velocities[0], velocities[5], velocities[10], velocities[15]) * 0.5;
    let metric = symmetric_inverse(raise);

    // gradient[4b + c][μ] is ∂_μ g_bc.
    var gradient: array<vec4f, 16>;
    for (var pair = 0u; pair < 16; pair++) {
        var sum = vec4f();
        for (var raised = 0u; raised < 16; raised++) {
            let force = forces[raised] - (forces[raised / 4 * 5] + forces[raised % 4 * 5]) / 4.0;
            sum += force * (entry(metric, pair / 4, raised / 4) * entry(metric, pair % 4, raised % 4));
        }
        gradient[pair] = sum;
    }
    for (var pair = 0u; pair < 16; pair++) {
        let b = pair / 4;
        let c = pair % 4;
        let of_b = axis(c) * mat4x4(gradient[4 * b], gradient[4 * b + 1], gradient[4 * b + 2], gradient[4 * b + 3]);
        let of_c = axis(b) * mat4x4(gradient[4 * c], gradient[4 * c + 1], gradient[4 * c + 2], gradient[4 * c + 3]);
        let symbols = raise * (of_b + of_c - gradient[pair]) / 2.0;
        connections[index].christoffel[0][b][c] = symbols.x;
        connections[index].christoffel[1][b][c] = symbols.y;
        connections[index].christoffel[2][b][c] = symbols.z;
        connections[index].christoffel[3][b][c] = symbols.w;
    }
    connections[index].metric = metric;
}
