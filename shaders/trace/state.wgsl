// A ray's variables, and the tide as the generated `flow` reads it. The twin of src/trace/cpu/state.rs.

// The growing p_r is kept apart from the angular momentum l, and height = r − 2 keeps its precision at the horizon.
struct State {
    n: vec3f,
    height: f32,
    l: vec3f,
    p_r: f32,
    v: f32,
    p_v: f32,
}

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

struct Parameters {
    omega: f32,
    fade_inner: f32,
    fade_outer: f32,
    fade_scale: f32,
    exit_radius: f32,
    capture_height: f32,
    disk_inner: f32,
    disk_outer: f32,
    tolerance: f32,
    first_step: f32,
    shell_step: f32,
    window_scale: f32,
    window_start: f32,
    window_count: f32,
    longest_v_step: f32,
    padding: f32,
}

alias Tide = array<vec4f, TIDE_VECTORS>;

@group(0) @binding(0) var<uniform> parameters: Parameters;
@group(0) @binding(1) var<uniform> rigid_tide: Tide;
@group(0) @binding(2) var<storage> windows: array<Tide>;
@group(0) @binding(3) var<storage> rays: array<State>;

// Software drivers read a uniform slowly inside a loop, so these are copied once. A real GPU's compiler undoes the copy.
var<private> scene: Parameters;
var<private> tide: Tide;
var<private> loaded_window = 0xffffffffu;

const STRETCH = 0.02;
const TRAPPED_IMPACT_SQUARED = 380.0;
const WINDOW_STRIDE = 0.5;

fn load_scene() {
    scene = parameters;
    if !VARYING {
        tide = rigid_tide;
    }
}

// How many windows into the past v lies.
fn window_place(v: f32) -> f32 {
    return (scene.window_start - v) * (scene.window_scale / WINDOW_STRIDE);
}

// Reads the window for a step that starts at v. One window mostly serves several steps.
fn load_window(v: f32) {
    if VARYING {
        let wanted = u32(clamp(window_place(v), 0.0, scene.window_count - 1.0));
        if wanted != loaded_window {
            tide = windows[wanted];
            loaded_window = wanted;
        }
    }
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

// Whether a ray that comes within the stretched horizon stays there. The margin takes in the horizon's own generators,
// which a camera at r = 2 sees.
fn is_trapped(y: State) -> bool {
    return (dot(y.l, y.l) > TRAPPED_IMPACT_SQUARED * y.p_v * y.p_v) | (y.p_v > -1e-7 * y.p_r);
}

// WGSL has no dependable NaN, so nothing may divide by zero.
fn away_from_zero(x: f32, least: f32) -> f32 {
    return select(max(x, least), min(x, -least), x < 0.0);
}

fn normalised(a: vec3f) -> vec3f {
    return a / sqrt(max(dot(a, a), 1e-30));
}
