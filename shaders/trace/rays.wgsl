// Following rays from their start to their fate. The twin of src/trace/cpu/rays.rs.

struct Hit {
    direction: vec3f,
    shift: f32,
    v: f32,
    radius: f32,
    sweep: f32,
    tag: u32,
}

@group(0) @binding(4) var<storage, read_write> hits: array<Hit>;

const SKY = 0u;
const HORIZON = 1u;
const IN_DISK = 2u;
const FAILED = 3u;
const LIVE = 7u;

// Mesa's software drivers silently stop all loops after 65,535 turns in all. This stays far below.
const MOST_STEPS = 2000u;
// Steps aim at the tolerance, and stand unless they miss it fourfold: every retry is a seam in the lens map.
const ACCEPTED_ERROR = 4.0;

const SHEET_GAP = 2u;
const SHEET_RIM = 1u;
const PHOTON_SPHERE = 3.0;

struct Ray {
    y: State,
    slope: State,
    wanted_step: f32,
    sweep: f32,
    sheet: u32,
    steps: u32,
    constraint_error: f32,
    fate: u32,
}

var<private> ray: Ray;

@compute @workgroup_size(64)
fn trace(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&rays) {
        return;
    }
    load_scene();
    ray = Ray(rays[id.x], State(), scene.first_step, 0.0, 0, 0, 0.0, LIVE);
    if UNROLL {
        load_window(ray.y.v);
        ray.slope = flow(ray.y).slope;
        retire();
    }
    for (var turn = u32(UNROLL); (turn <= MOST_STEPS) & (ray.fate == LIVE); turn++) {
        load_window(ray.y.v);
        ray.wanted_step = select(cautious_step(ray.y, ray.slope, ray.wanted_step), ray.wanted_step, turn == 0);
        let h = select(min(ray.wanted_step, step_limit(ray.y, ray.slope)), 0.0, turn == 0);
        runge_kutta(ray.y, ray.slope, h, select(0u, 5u, turn == 0));
        if turn == 0 {
            ray.slope = trial.flow.slope;
        } else {
            judge_step(h);
        }
        retire();
    }
    hits[id.x] = finish();
}

// Stops a ray that has met its fate.
fn retire() {
    let y = ray.y;
    let rate = ray.slope.height;
    let exit = scene.exit_radius - min(EDGE_MARGIN / scene.fade_scale, 0.01 * scene.exit_radius);
    let escaped = (y.height >= exit - 2.0) & (rate > 0.0);
    let sinks = (y.height >= 0.0) & (y.height <= 1.05 * scene.capture_height) & (rate <= 0.0);
    let captured = sinks | ((abs(y.height) <= 1.05 * STRETCH) & is_trapped(y));
    let past_windows = VARYING && (y.height < scene.fade_outer - 2.0) & (window_place(y.v) > scene.window_count);
    let lost = (ray.wanted_step < 1e-6) | past_windows;
    let fate = select(select(select(LIVE, FAILED, lost), HORIZON, captured), SKY, escaped);
    ray.fate = select(ray.fate, fate, ray.fate == LIVE);
}

// Takes the trial step, or shortens it.
fn judge_step(h: f32) {
    ray.steps++;
    // The bits also catch an overflow, which a comparison of floats may not.
    let error_bits = bitcast<u32>(trial.error_squared);
    let accepted = error_bits <= bitcast<u32>(f32(ACCEPTED_ERROR * ACCEPTED_ERROR));
    let error = bitcast<f32>(min(error_bits, bitcast<u32>(1e30f)));
    let next = next_step(error, h, select(h, ray.wanted_step, accepted));
    ray.wanted_step = select(max(next, 0.2 * h), next, accepted);
    if !accepted {
        return;
    }

    var end = project(trial.end, trial.flow);
    if DISK && (ray.y.n.z * end.n.z <= 0.0) & (ray.y.n.z != 0.0) {
        let crossing = plane_crossing(ray.y, end, ray.slope, trial.flow.slope, h);
        if meets_disk(crossing) {
            end = crossing;
        }
    }
    let chord_squared = dot(end.n - ray.y.n, end.n - ray.y.n);
    ray.sweep += sqrt(chord_squared) * (1.0 + chord_squared * (1.0 / 24 + chord_squared * (3.0 / 640)));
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
    ray.sheet += select(0, SHEET_GAP, in_gap & (r >= PHOTON_SPHERE)) + select(0, SHEET_RIM, past_rim & inbound);
    ray.fate = select(IN_DISK, LIVE, in_gap | past_rim);
    return ray.fate == IN_DISK;
}

fn finish() -> Hit {
    let fate = min(ray.fate, FAILED);
    var hit = Hit(vec3(0.0), 0.0, ray.y.v, 0.0, ray.sweep, 0);
    if fate == SKY {
        let rest = escape(ray.y);
        hit = Hit(rest.end.n, 1.0 / max(-ray.y.p_v, 1e-20), rest.end.v, 0.0, ray.sweep + rest.angle, 0);
    } else if fate == HORIZON {
        let end = onto_stretched_horizon(ray.y, ray.slope, ray.steps > 0);
        hit = Hit(end.n, 0.0, end.v, 0.0, ray.sweep, 0);
    } else if DISK && fate == IN_DISK {
        hit = Hit(ray.y.n, disk_shift(ray.y, flow(ray.y)), ray.y.v, ray.y.height + 2.0, ray.sweep, 0);
    }
    let evaluations = 1 + 6 * ray.steps + u32(fate == IN_DISK);
    // As `Hit::tag` packs it.
    let error = clamp(bitcast<u32>(ray.constraint_error) >> 21, 4 * 77u, 4 * 77u + 255) - 4 * 77u;
    hit.tag = (fate + 1) | (min(ray.sheet, 127) << 3) | (min(evaluations, 16383) << 10) | (error << 24);
    return hit;
}
