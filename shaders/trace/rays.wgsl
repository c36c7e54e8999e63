// Following rays through a hole's chart. The twin of src/trace/cpu/rays.rs.

// The values of `fate` while a ray is unfinished. In the first two, the metric is still to be evaluated there.
const STARTING = 8u;
const AT_DISK = 9u;
const LIVE = 10u;
// It is about to enter its chart, from a pair's exterior.
const AT_CHART = 11u;

var<private> ray: Path;
// Its place in the workgroup.
var<private> own_lane: u32;

fn start_ray(y: State) {
    ray = Path(y, State(), scene.first_step, select(0.0, UNBENT_SWEEP, PAIR), 0, 0, 0.0, 0.0, STARTING, starting_chart());
}

fn is_on_its_way(fate: u32) -> bool {
    return fate >= STARTING;
}

// Takes `ray` on by at most so many steps, and returns how many that was. In a pair, FATE_SKY is the chart's edge.
fn follow_near_hole(most_steps: u32) -> u32 {
    if UNROLL {
        if ray.fate == STARTING {
            load_window(ray.y.v);
            take_flow(flow(ray.y));
            retire();
        }
    }
    if !is_on_its_way(ray.fate) {
        return 0;
    }
    var turn = 0u;
    trial.stage = STAGE_COUNT;
    loop {
        if is_trial_complete() {
            load_window(ray.y.v);
            let moves = ray.fate == LIVE;
            ray.wanted_step = select(ray.wanted_step, step_in_shell(ray.y, ray.slope, ray.wanted_step), moves);
            begin_trial(moves, min(ray.wanted_step, step_limit(ray.y, ray.slope)));
        }
        take_stages(ray.y, ray.slope);
        reload_scene();
        if is_trial_complete() {
            if ray.fate == LIVE {
                judge_step(trial.h);
            } else {
                take_flow(trial.flow);
            }
            retire();
            turn++;
        }
        if is_trial_complete() & ((turn >= most_steps) | !is_on_its_way(ray.fate)) {
            break;
        }
    }
    return turn;
}

// Takes the metric at the ray's own place.
fn take_flow(here: Flow) {
    ray.slope = here.slope;
    if DISK {
        ray.disk_shift = disk_shift(ray.y, here);
    }
    ray.fate = select(FATE_DISK, LIVE, ray.fate == STARTING);
}

// Stops a ray that has met its fate.
fn retire() {
    let y = ray.y;
    let rate = ray.slope.height;
    let exit = scene.exit_radius - min(EDGE_MARGIN / scene.fade_scale, EXIT_MARGIN * scene.exit_radius);
    let escaped = (y.height >= exit - 2.0) & (rate > 0.0);
    let sinks = (y.height >= 0.0) & (y.height <= ARRIVAL * scene.capture_height) & (rate <= 0.0);
    let captured = sinks | ((abs(y.height) <= ARRIVAL * STRETCH) & is_trapped(y));
    let past_windows = VARYING & (y.height < scene.tide_end - 2.0) & (y.v < scene.earliest_v);
    let lost = (ray.wanted_step < SHORTEST_STEP) | (ray.steps >= MOST_STEPS) | past_windows;
    let fate = select(select(select(LIVE, FATE_FAILED, lost), FATE_HORIZON, captured), FATE_SKY, escaped);
    ray.fate = select(ray.fate, fate, ray.fate == LIVE);
}

// Takes the trial step, or shortens it.
fn judge_step(h: f32) {
    ray.steps++;
    // The bits also catch an overflow, which a comparison of floats may not.
    let error_bits = bitcast<u32>(error_squared(ray.y));
    let accepted = error_bits <= bitcast<u32>(f32(ACCEPTED_ERROR * ACCEPTED_ERROR));
    let error = bitcast<f32>(min(error_bits, bitcast<u32>(1e30f)));
    let next = next_step(error, h, select(h, ray.wanted_step, accepted));
    ray.wanted_step = select(max(next, LEAST_RETRY * h), next, accepted);
    if !accepted {
        return;
    }

    var end = project(trial.end, trial.flow);
    if DISK & (ray.y.n.z * end.n.z <= 0.0) & (ray.y.n.z != 0.0) {
        let crossing = plane_crossing(ray.y, end, ray.slope, trial.flow.slope, h);
        if meets_disk(crossing) {
            end = crossing;
        }
    }
    let chord_squared = dot(end.n - ray.y.n, end.n - ray.y.n);
    let weights = PHOTON_SPHERE / max(vec2(ray.y.height, end.height) + 2.0, vec2(PHOTON_SPHERE));
    ray.sweep += sqrt(chord_squared) * arc_series(chord_squared) * select(1.0, 0.5 * (weights.x + weights.y), PAIR);
    let size = abs(end.p_v * end.p_r) + end.p_v * end.p_v + 1e-12;
    ray.constraint_error = max(ray.constraint_error, abs(trial.flow.hamiltonian / size));
    ray.y = end;
    ray.slope = trial.flow.slope;
}

// Stops a ray that crosses the plane within the disk, and counts a miss otherwise.
fn meets_disk(crossing: State) -> bool {
    let r = crossing.height + 2.0;
    let in_gap = r < scene.disk_inner;
    let past_rim = r > scene.disk_outer;
    let inbound = crossing.height * crossing.p_r + r * crossing.p_v > 0.0;
    ray.sheet += select(0, GAP, in_gap & (r >= PHOTON_SPHERE)) + select(0, RIM, past_rim & inbound);
    ray.fate = select(AT_DISK, LIVE, in_gap | past_rim);
    return ray.fate == AT_DISK;
}

fn finish() -> Hit {
    let fate = ray.fate;
    var hit = Hit(vec3(0.0), 0, 0.0, ray.y.v, 0.0, ray.sweep);
    if fate == FATE_SKY {
        hit = sky_hit();
        hit.shift = 1.0 / max(-ray.y.p_v, 1e-20);
    } else if fate == FATE_HORIZON {
        let end = onto_stretched_horizon(ray.y, ray.slope, ray.steps > 0);
        hit = Hit(end.n, 0, 0.0, end.v, 0.0, ray.sweep);
    } else if fate == FATE_DISK {
        hit = Hit(ray.y.n, 0, ray.disk_shift, ray.y.v, ray.y.height + 2.0, ray.sweep);
    }
    let whose = select(0, OF_COMPANION, PAIR & (ray.chart == 1) & (fate != FATE_FAILED));
    hit.tag = tag_of(fate | whose, ray.sheet, 1 + 6 * ray.steps + u32(fate == FATE_DISK), ray.constraint_error);
    return hit;
}
