// A ray's variables, and the tide as the generated `flow` reads it. The twin of src/trace/cpu/state.rs.

alias State = Ray;

// What one evaluation of the metric gives.
struct Flow {
    // The rates of change, backward in time, with respect to σ.
    slope: State,
    hamiltonian: f32,
    // dλ/dσ
    pace: f32,
    h_vv: f32,
    h_v_phi: f32,
    h_phi_phi: f32,
}

// y + h · slope
fn advanced(y: State, h: f32, slope: State) -> State {
    return State(
        y.n + h * slope.n,
        y.height + h * slope.height,
        y.l + h * slope.l,
        y.p_r + h * slope.p_r,
        y.v + h * slope.v,
        y.p_v + h * slope.p_v,
    );
}

// Whether a ray that comes within the stretched horizon stays there.
fn is_trapped(y: State) -> bool {
    return (dot(y.l, y.l) > TRAPPED_IMPACT_SQUARED * y.p_v * y.p_v) | (y.p_v > -GENERATOR_MARGIN * y.p_r);
}

// WGSL has no dependable NaN, so nothing may divide by zero.
fn away_from_zero(x: f32, least: f32) -> f32 {
    return select(max(x, least), min(x, -least), x < 0.0);
}

fn normalised(a: vec3f) -> vec3f {
    return a / sqrt(max(dot(a, a), 1e-30));
}
