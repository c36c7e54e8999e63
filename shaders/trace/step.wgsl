// One Runge–Kutta step, its error, and the length of the next. The twin of src/trace/cpu/step.rs.

// The slopes of a step's inner stages, the newest first. Shifting them along needs no array, which would spill
// to memory. During the last evaluation only their sum in the error is kept, which saves ten more registers.
struct Stages {
    k0: State,
    k1: State,
    k2: State,
    k3: State,
}

const STAGE_COUNT = 6u;

struct Trial {
    h: f32,
    // How many of the stages have been taken.
    stage: u32,
    end: State,
    flow: Flow,
}

var<private> trial: Trial;

// y + h · (the weighted sum of the stages): the one just taken and those before it, and last the step's first.
fn combined(y: State, h: f32, first: State, newer: vec3f, older: vec3f) -> State {
    let a = h * newer;
    let b = h * older;
    let stages = stored_stages();
    let early = advanced(advanced(advanced(y, b.z, first), b.y, stages.k3), b.x, stages.k2);
    return advanced(advanced(advanced(early, a.z, stages.k1), a.y, stages.k0), a.x, trial.flow.slope);
}

// A step that does not move has only the last stage, and so evaluates the metric at its start. Starting a ray that way
// keeps a large kernel to one copy, which compiles several times faster.
fn begin_trial(moves: bool, h: f32) {
    store_stages(Stages());
    trial.flow.slope = State();
    trial.h = select(0.0, h, moves);
    trial.stage = select(5u, 0u, moves);
}

fn is_trial_complete() -> bool {
    return trial.stage == STAGE_COUNT;
}

// Sets `trial.end` to where the next stage evaluates the metric.
fn begin_stage(y: State, slope: State) {
    let h = trial.h;
    let stage = trial.stage;
    trial.stage++;
    // Indexing the table by `stage` would put it in memory.
    var newer = STAGES[0][0];
    var older = STAGES[0][1];
    newer = select(newer, STAGES[1][0], stage == 1);
    older = select(older, STAGES[1][1], stage == 1);
    newer = select(newer, STAGES[2][0], stage == 2);
    older = select(older, STAGES[2][1], stage == 2);
    newer = select(newer, STAGES[3][0], stage == 3);
    older = select(older, STAGES[3][1], stage == 3);
    newer = select(newer, STAGES[4][0], stage == 4);
    older = select(older, STAGES[4][1], stage == 4);
    newer = select(newer, STAGES[5][0], stage == 5);
    older = select(older, STAGES[5][1], stage == 5);
    trial.end = combined(y, h, slope, newer, older);
    var newest = trial.flow.slope;
    if stage == 5 {
        newest = combined(State(), h, slope, ERROR_WEIGHTS[0], ERROR_WEIGHTS[1]);
    }
    let stages = stored_stages();
    store_stages(Stages(newest, stages.k0, stages.k1, stages.k2));
}

fn take_stage(y: State, slope: State) {
    begin_stage(y, slope);
    trial.flow = flow(trial.end);
}

// A real GPU takes one stage for each turn of the caller's loop, since every loop round a kernel doubles FXC's time.
// A software driver takes them all, since it would run the rest of that loop each time, masked.
fn take_stages(y: State, slope: State) {
    if UNROLL {
        trial.stage = 0;
        take_stage(y, slope);
        take_stage(y, slope);
        take_stage(y, slope);
        take_stage(y, slope);
        take_stage(y, slope);
        take_stage(y, slope);
    } else if SOFTWARE {
        loop {
            take_stage(y, slope);
            if is_trial_complete() {
                break;
            }
        }
    } else {
        take_stage(y, slope);
    }
}

// The square of the trial's error over the tolerance. Each variable's is weighed by what it does to the ray's direction.
fn error_squared(y: State) -> f32 {
    let error = advanced(stored_stages().k0, trial.h * LAST_ERROR_WEIGHT, trial.flow.slope);
    let momentum = abs(y.p_v) + abs(y.p_r);
    let l_squared = dot(y.l, y.l);
    let critical = 27.0 * y.p_v * y.p_v;
    let radial = vec3(2.0 * error.height / (abs(y.height) + HEIGHT_FLOOR), error.p_r / momentum, error.p_v / momentum);
    let turn = TURN_WEIGHT * dot(error.l, error.l) / max(l_squared + critical, 1e-30);
    let total = dot(error.n, error.n) + dot(radial, radial) + turn;
    // A ray with b² near 27 circles the hole, which magnifies every error that came before.
    let distance = (l_squared - critical) / max(l_squared + critical, 1e-30);
    let squared = distance * distance;
    let tolerance = scene.tolerance * (squared + CRITICAL_SHARE * CRITICAL_WIDTH) / (squared + CRITICAL_WIDTH);
    return total / (tolerance * tolerance);
}

// The next step's length, after one of length h where `wanted` was allowed. It is continuous in the ray, so that
// neighbouring rays have nearly the same error, and the lens map stays smooth.
fn next_step(error_squared: f32, h: f32, wanted: f32) -> f32 {
    // The power −3/32 is close enough to −1/10, and needs only square roots.
    let eighth_root = sqrt(sqrt(sqrt(max(error_squared, 1e-12))));
    let growth = min(sqrt(sqrt(eighth_root)) / eighth_root, MOST_GROWTH);
    // A step that an edge cut short says little about the next.
    let trust = h / wanted;
    return wanted + trust * trust * (h * growth - wanted);
}

// Whether the next step begins within the fade's shell, and whether beyond it.
fn sides_of_shell(y: State, slope: State) -> vec2<bool> {
    let ahead = y.height + 2.0 + select(EDGE_MARGIN, -EDGE_MARGIN, slope.height < 0.0) / scene.fade_scale;
    return vec2((ahead < scene.fade_inner), (ahead > scene.fade_outer));
}

// Shortens the wanted step in the shell, where the tide changes faster than the last step's error predicts. A ray on
// its way in has the hole ahead to magnify its errors, so its steps are shorter still.
fn step_in_shell(y: State, slope: State, wanted: f32) -> f32 {
    let by_speed = SHELL_STEP_SHARES[0] + SHELL_STEP_SHARES[1] * slope.height / (y.height + 2.0);
    let share = clamp(by_speed, SHELL_STEP_SHARES[2], 1.0);
    return select(min(wanted, share * scene.shell_step), wanted, any(sides_of_shell(y, slope)));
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
    var limit = select(FAR, log(max(growth, 1.0)), growth > LEAST_EDGE_RATIO);
    // The tide is at its steepest behind the outer edge, so a ray from afar stops short, and lands with a brief step.
    limit = select(limit, min(limit, max(limit - LANDING[0], LANDING[1])), beyond);

    // Near the horizon r − 2 decays exponentially.
    let approach = -rate / away_from_zero(y.height, 1e-9);
    let e_folds = log(max(abs(y.height) / STRETCH, 1.0));
    let is_near = (approach > LEAST_DECAY_RATE) & (e_folds > LEAST_E_FOLDS) & ((y.height > 0.0) | is_trapped(y));
    limit = min(limit, select(FAR, e_folds / max(approach, LEAST_DECAY_RATE), is_near));

    limit = min(limit, select(scene.longest_v_step / max(abs(slope.v), 1e-9), FAR, beyond & !PAIR));
    return min(limit, LONGEST_STEP);
}

// Moves the end of a step back onto the light cone. An error in H acts like one in the impact parameter.
fn project(y: State, flow: Flow) -> State {
    let p_r_size = abs(y.p_v) + abs(y.p_r);
    // Hamilton's equations give the gradient of pace × H in r and p_r.
    let along = vec2(flow.slope.p_r * y.height, -flow.slope.height * p_r_size);
    let softening = y.p_v * y.p_v * PROJECTION_SOFTENING + 1e-12;
    let change = along * (-flow.hamiltonian * flow.pace / (dot(along, along) + softening));
    return State(normalised(y.n), y.height + change.x * y.height, y.l, y.p_r + change.y * p_r_size, y.v, y.p_v);
}
