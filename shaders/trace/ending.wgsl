// Where a ray meets the disk, the horizon or the sky. The twin of src/trace/cpu/ending.rs.

// The state where a step from `start` to `end` crosses z = 0, from the cubic that matches both ends' slopes.
fn plane_crossing(start: State, end: State, start_slope: State, end_slope: State, h: f32) -> State {
    let rise = end.n.z - start.n.z;
    let first = h * start_slope.n.z;
    let last = h * end_slope.n.z;
    let cubic = vec4(start.n.z, first, 3.0 * rise - 2.0 * first - last, first + last - 2.0 * rise);
    let t = newton(cubic, newton(cubic, newton(cubic, -start.n.z / away_from_zero(rise, 1e-30))));
    let rest = 1.0 - t;
    let bent = advanced(advanced(start, h * t * rest * rest, start_slope), -h * t * t * rest, end_slope);
    var crossing = advanced(bent, t * t * (2.0 * rest + 1.0), advanced(end, -1.0, start));
    crossing.n = normalised(vec3(crossing.n.xy, 0.0));
    return crossing;
}

fn newton(cubic: vec4f, t: f32) -> f32 {
    let value = cubic.x + t * (cubic.y + t * (cubic.z + t * cubic.w));
    let rate = cubic.y + t * (2.0 * cubic.z + t * 3.0 * cubic.w);
    return saturate(t - value / away_from_zero(rate, 1e-30));
}

// The shift of light from a disk that circles at Kepler's rate, normalised in the full metric.
fn disk_shift(y: State, flow: Flow) -> f32 {
    let u = 1.0 / (y.height + 2.0);
    let speed = sqrt(u);
    let tidal = flow.h_vv + speed * (2.0 * flow.h_v_phi + speed * flow.h_phi_phi);
    let norm_squared = (y.height - 1.0) * u - tidal;
    return sqrt(max(norm_squared, DISK_SHIFT_FLOOR)) / max(-y.p_v - u * speed * y.l.z, DISK_SHIFT_FLOOR);
}

// Corrects a ray that landed near the stretched horizon onto it: n is linear in r there, and v in log(r − 2).
fn onto_stretched_horizon(y: State, slope: State, has_moved: bool) -> State {
    let ratio = STRETCH / max(abs(y.height), 1e-9);
    let is_close = (ratio > CORRECTED_RATIOS[0]) & (ratio < select(1.0, CORRECTED_RATIOS[1], has_moved));
    let landed = is_close & (abs(slope.height) > LEAST_RADIAL_RATE);
    let e_fold = select(0.0, y.height / away_from_zero(slope.height, LEAST_RADIAL_RATE), landed);
    var end = y;
    end.n = normalised(y.n + e_fold * (ratio - 1.0) * slope.n);
    end.v += e_fold * log(ratio) * slope.v;
    return end;
}

// WGSL allows the built-in sine an error of 5e-4, which is a pixel's width.
fn sine(x: f32) -> f32 {
    return x * sine_series(x * x);
}

fn arctangent(x: f32) -> f32 {
    return x * arctangent_series(x * x);
}

// One Gauss–Legendre node's share of the swept angle, and of the delay in v per unit of impact parameter.
fn escape_node(chi: f32, y_per_sine: f32, node: f32, weight: f32) -> vec2f {
    let sin = sine(chi * node);
    let swept = escape_series(min(sin * y_per_sine, ESCAPE_SERIES_CAP)) * chi * weight;
    return vec2(swept, swept / (1.0 + sqrt(max(1.0 - sin * sin, 0.0))));
}

struct Escape {
    end: State,
    angle: f32,
}

// The rest of an outbound ray's way to infinity, through Schwarzschild's spacetime. In the angle χ between the ray and
// the radius, dφ = (du/dy) dχ is smooth even at the turning point.
fn escape(y: State) -> Escape {
    let u = 1.0 / (y.height + 2.0);
    let f = y.height * u;
    let energy = max(-y.p_v, 1e-20);
    let impact = length(y.l) / energy;
    let start = u * sqrt(max(f, 0.0));
    let across = impact * start;
    let along = max(energy - f * y.p_r, 0.0) / energy;
    let size = max(length(vec2(across, along)), 1e-20);
    let half_tangent = across / (size + along);
    let chi = 4.0 * arctangent(half_tangent / (1.0 + sqrt(1.0 + half_tangent * half_tangent)));
    let y_per_sine = start * size / max(across, 1e-20);

    let total = escape_node(chi, y_per_sine, QUADRATURE[0][0], QUADRATURE[0][1])
        + escape_node(chi, y_per_sine, QUADRATURE[1][0], QUADRATURE[1][1])
        + escape_node(chi, y_per_sine, QUADRATURE[2][0], QUADRATURE[2][1])
        + escape_node(chi, y_per_sine, QUADRATURE[3][0], QUADRATURE[3][1])
        + escape_node(chi, y_per_sine, QUADRATURE[4][0], QUADRATURE[4][1]);
    let sin = sine(0.5 * total.x);
    let cos = sqrt(max(1.0 - sin * sin, 0.0));
    var end = y;
    end.n = y.n * (cos * cos - sin * sin) + normalised(cross(y.n, y.l)) * (2.0 * sin * cos);
    end.v -= impact * total.y;
    return Escape(end, total.x);
}
