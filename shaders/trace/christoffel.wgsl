// The metric and its uncontracted Christoffel symbols, recovered from the very kernel that moves the rays.
// The twin of src/trace/cpu/christoffel.rs.

struct Connection {
    metric: mat4x4f,
    // Γᵃ_bc is christoffel[a][b][c], in the order v, x, y, z.
    christoffel: array<mat4x4f, 4>,
}

@group(0) @binding(4) var<storage, read_write> connections: array<Connection>;

// dx^μ/dλ and dp_μ/dλ, in Cartesian components, for the covector p at `place`.
fn cartesian_flow(place: State, p: vec4f) -> mat2x4f {
    let n = place.n;
    let r = place.height + 2.0;
    let y = State(n, place.height, r * cross(n, p.yzw), dot(n, p.yzw), place.v, p.x);
    let backward = flow(y);
    let d = advanced(State(), -1.0 / backward.pace, backward.slope);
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

// The velocity is linear in the covector, and the force is quadratic: −½ ∂_μ g^αβ p_α p_β. So sums of two basis
// covectors give the inverse metric and all its derivatives exactly.
@compute @workgroup_size(1)
fn connection() {
    load_scene();
    load_window(rays[0].v);
    var raise: mat4x4f;
    var forces: array<vec4f, 16>;
    for (var pair = 0u; pair < 16; pair++) {
        let axes = vec4(0u, 1, 2, 3);
        let rates = cartesian_flow(rays[0], vec4f(axes == vec4(pair / 4)) + vec4f(axes == vec4(pair % 4)));
        forces[pair] = rates[1];
        if pair % 5 == 0 {
            raise[pair / 5] = rates[0] / 2.0;
        }
    }
    let metric = symmetric_inverse(raise);
    var gradient: array<mat4x4f, 4>;
    for (var mu = 0u; mu < 4; mu++) {
        var raised: mat4x4f;
        for (var pair = 0u; pair < 16; pair++) {
            raised[pair / 4][pair % 4] = (forces[pair] - (forces[pair / 4 * 5] + forces[pair % 4 * 5]) / 4.0)[mu];
        }
        gradient[mu] = metric * raised * metric;
    }
    for (var pair = 0u; pair < 16; pair++) {
        let b = pair / 4;
        let c = pair % 4;
        let across = vec4(gradient[0][b][c], gradient[1][b][c], gradient[2][b][c], gradient[3][b][c]);
        let symbols = raise * (gradient[b][c] + gradient[c][b] - across) / 2.0;
        for (var a = 0u; a < 4; a++) {
            connections[0].christoffel[a][b][c] = symbols[a];
        }
    }
    connections[0].metric = metric;
}
