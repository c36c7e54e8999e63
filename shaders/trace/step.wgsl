// One Runge–Kutta step, its error, and the length of the next. The twin of src/trace/cpu/step.rs.

// A ray counts as on an edge of the fade within this share of the shell's width.
const EDGE_MARGIN = 0.004;

// The slopes of a step's stages, the newest first. Shifting them along needs no array, which would leave the registers.
struct Stages {
    k0: State,
    k1: State,
    k2: State,
    k3: State,
    k4: State,
    k5: State,
}

struct Trial {
    end: State,
    flow: Flow,
    // The square of the estimated error over the tolerance.
    error_squared: f32,
}

var<private> stages: Stages;
var<private> trial: Trial;

// y + h · (the weighted sum of the stages)
fn combined(y: State, h: f32, newer: vec3f, older: vec3f) -> State {
    let a = h * newer;
    let b = h * older;
    let early = advanced(advanced(advanced(y, b.z, stages.k5), b.y, stages.k4), b.x, stages.k3);
    return advanced(advanced(advanced(early, a.z, stages.k2), a.y, stages.k1), a.x, stages.k0);
}

// Tsitouras's 5(4) pair (Comput. Math. Appl. 62, 770, 2011). The last stage is at the step's end.
fn take_stage(y: State, h: f32, stage: u32) {
    var newer = vec3(0.161, 0.0, 0.0);
    var older = vec3(0.0);
    newer = select(newer, vec3(0.33548066, -0.008480655, 0.0), stage == 1);
    newer = select(newer, vec3(4.3622954, -6.3594485, 2.897153), stage == 2);
    newer = select(newer, vec3(-0.092495066, 7.4955393, -11.748884), stage == 3);
    older = select(older, vec3(5.325865, 0.0, 0.0), stage == 3);
    newer = select(newer, vec3(-0.02826905, -0.07158497, 8.159368), stage == 4);
    older = select(older, vec3(-12.920969, 5.8614554, 0.0), stage == 4);
    newer = select(newer, vec3(2.3247105, -3.2900695, 1.3790086), stage == 5);
    older = select(older, vec3(0.47988965, 0.01, 0.09646077), stage == 5);
    stages = Stages(trial.flow.slope, stages.k0, stages.k1, stages.k2, stages.k3, stages.k4);
    trial.end = combined(y, h, newer, older);
    trial.flow = flow(trial.end);
}

// Fills `trial`. A step of length zero from the last stage only evaluates the metric at y: starting a ray that way
// keeps a large kernel to one copy, which compiles several times faster.
fn runge_kutta(y: State, slope: State, h: f32, first_stage: u32) {
    stages = Stages();
    trial.flow.slope = slope;
    if UNROLL {
        take_stage(y, h, 0);
        take_stage(y, h, 1);
        take_stage(y, h, 2);
        take_stage(y, h, 3);
        take_stage(y, h, 4);
        take_stage(y, h, 5);
    } else {
        for (var stage = first_stage; stage < 6; stage++) {
            take_stage(y, h, stage);
        }
    }
    let last = advanced(State(), h * 0.015151515, trial.flow.slope);
    let error = combined(last, h, vec3(-0.4580821, 0.58235717, -0.14471101), vec3(0.007880878, -0.00081643446, -0.001780011));
    trial.error_squared = error_squared(y, error);
}

// Weighs each variable's error by what it does to the ray's direction.
fn error_squared(y: State, error: State) -> f32 {
    let momentum = abs(y.p_v) + abs(y.p_r);
    let l_squared = dot(y.l, y.l);
    let critical = 27.0 * y.p_v * y.p_v;
    let radial = vec3(2.0 * error.height / (abs(y.height) + 0.3), error.p_r / momentum, error.p_v / momentum);
    let turn = 100.0 * dot(error.l, error.l) / max(l_squared + critical, 1e-30);
    let total = dot(error.n, error.n) + dot(radial, radial) + turn;
    // A ray with b² near 27 circles the hole, which magnifies every error that came before.
    let distance = (l_squared - critical) / max(l_squared + critical, 1e-30);
    let tolerance = scene.tolerance * (distance * distance + 0.012) / (distance * distance + 0.12);
    return total / (tolerance * tolerance);
}

// The next step's length, after one of length h where `wanted` was allowed. It is continuous in the ray, so that
// neighbouring rays have nearly the same error, and the lens map stays smooth.
fn next_step(error_squared: f32, h: f32, wanted: f32) -> f32 {
    // The power −3/32 is close enough to −1/10, and needs only square roots.
    let eighth_root = sqrt(sqrt(sqrt(max(error_squared, 1e-12))));
    let growth = min(sqrt(sqrt(eighth_root)) / eighth_root, 2.5);
    // A step that an edge cut short says little about the next.
    let trust = h / wanted;
    return wanted + trust * trust * (h * growth - wanted);
}

// Whether the next step begins within the fade's shell, and whether beyond it.
fn sides_of_shell(y: State, slope: State) -> vec2<bool> {
    let ahead = y.height + 2.0 + select(EDGE_MARGIN, -EDGE_MARGIN, slope.height < 0.0) / scene.fade_scale;
    return vec2((ahead < scene.fade_inner), (ahead > scene.fade_outer));
}

// Shortens the wanted step in the shell, where the tide changes faster than the last step's error foretells. A ray on
// its way in has the hole ahead to magnify its errors, so its steps are shorter still.
fn cautious_step(y: State, slope: State, wanted: f32) -> f32 {
    let caution = clamp(0.7 + 0.4 * slope.height / (y.height + 2.0), 0.35, 1.0);
    return select(min(wanted, caution * scene.shell_step), wanted, any(sides_of_shell(y, slope)));
}

// The longest step that runs across neither an edge of the fade, nor the stretched horizon, nor much of the tide's history.
fn step_limit(y: State, slope: State) -> f32 {
    const FAR = 1e9;
    let r = y.height + 2.0;
    let rate = slope.height;
    let within = sides_of_shell(y, slope).x;
    let beyond = sides_of_shell(y, slope).y;

    // Away from the hole r″ ≈ r − b²/r², so r − b²/r² is a sum of e^σ and e^−σ.
    let offset = dot(y.l, y.l) / (r * r * y.p_v * y.p_v + y.p_r * y.p_r * 0.5);
    let here = r - offset;
    let above = select(scene.fade_outer, scene.fade_inner, within) - offset;
    let below = select(scene.fade_inner, scene.fade_outer, beyond) - offset;
    let up = above * above + (rate * rate - here * here);
    let down = below * below + (rate * rate - here * here);
    let rising = (above + sqrt(max(up, 0.0))) / max(here + rate, 1e-9);
    let falling = (here - rate) / max(below + sqrt(max(down, 0.0)), 1e-9);
    let growth = select(select(rising, FAR, beyond), falling, !within & (rate < 0.0) & (down > 0.0));
    var limit = select(FAR, log(max(growth, 1.0)), growth > 1.0001);
    // The tide is at its steepest behind the outer edge, so a ray from afar stops short, and lands with a brief step.
    limit = select(limit, min(limit, max(limit - 0.12, 0.15)), beyond);

    // Near the horizon r − 2 decays exponentially.
    let approach = -rate / away_from_zero(y.height, 1e-9);
    let e_folds = log(max(abs(y.height) / STRETCH, 1.0));
    let is_near = (approach > 0.01) & (e_folds > 0.04) & ((y.height > 0.0) | is_trapped(y));
    limit = min(limit, select(FAR, e_folds / max(approach, 0.01), is_near));

    limit = min(limit, select(scene.longest_v_step / max(abs(slope.v), 1e-9), FAR, beyond));
    return min(limit, 1.5);
}

// Moves the end of a step back onto the light cone. An error in H acts like one in the impact parameter.
fn project(y: State, flow: Flow) -> State {
    let p_r_size = abs(y.p_v) + abs(y.p_r);
    // Hamilton's equations give the gradient of pace × H in r and p_r.
    let along = vec2(flow.slope.p_r * y.height, -flow.slope.height * p_r_size);
    // The gradient vanishes on the photon sphere.
    let softening = y.p_v * y.p_v * 1e-2 + 1e-12;
    let change = along * (-flow.hamiltonian * flow.pace / (dot(along, along) + softening));
    return State(normalised(y.n), y.height + change.x * y.height, y.l, y.p_r + change.y * p_r_size, y.v, y.p_v);
}
