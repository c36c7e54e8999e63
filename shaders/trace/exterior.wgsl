// Following rays through a pair's exterior, to a hole's chart or the sky. The twin of src/trace/cpu/exterior.rs.

var<private> entry_v: f32;

fn from_centre(y: State) -> vec3f {
    return y.n - vec3(pair.world.centre, 0.0);
}

// The field is smooth, so steps need no control of their error. They land on the sphere, and just outside a buffer.
fn exterior_step(ahead: Outlook) -> f32 {
    let world = pair.world;
    let x = from_centre(ray.y);
    let outward = dot(x, ray.slope.n);
    let to_sphere = sqrt(max(outward * outward - dot(x, x) + world.sphere * world.sphere, 0.0)) - outward;
    let room = ahead.distance * ahead.distance - NEAREST * NEAREST * world.outers * world.outers;
    let chord = ahead.closing * ahead.closing - ahead.speed_squared * room;
    let meets = (ahead.closing > vec2f()) & (room > vec2f()) & (chord > vec2f());
    let landing = max(room / max(ahead.closing + sqrt(max(chord, vec2f())), vec2(1e-20)), LEAST_APPROACH * world.outers);
    let h = min(ahead.distance * world.step, select(vec2(1e30), landing, meets));
    return min(min(h.x, h.y), min(to_sphere, scene.longest_v_step / max(abs(ray.slope.v), 1e-9)));
}

fn take_exterior_step() {
    loop {
        begin_stage(ray.y, ray.slope);
        trial.flow = exterior_flow(trial.end);
        if is_trial_complete() {
            break;
        }
    }
    ray.sweep += BENDING_WEIGHT * distance(normalised(trial.end.l), normalised(ray.y.l));
    ray.constraint_error = max(ray.constraint_error, abs(trial.flow.hamiltonian / (trial.end.p_v * trial.end.p_v + 1e-12)));
    ray.y = trial.end;
    ray.slope = trial.flow.slope;
}

// Takes `ray` on by at most so many steps, and returns how many that was. One that wants a step of zero has just left
// a chart, and takes a step before it may enter one.
fn follow_exterior(most_steps: u32) -> u32 {
    var turn = 0u;
    loop {
        load_exterior(ray.y.v);
        let ahead = outlook(ray.y, ray.slope);
        let second = ahead.distance.y * pair.world.outers.x < ahead.distance.x * pair.world.outers.y;
        let closing = select(ahead.closing.x, ahead.closing.y, second);
        let moves = ray.fate == LIVE;
        let x = from_centre(ray.y);
        let enters = any(ahead.distance < ENTERING * pair.world.outers) & (closing > 0.0) & (ray.wanted_step > 0.0);
        let escaped = (length(x) >= ON_SPHERE * pair.world.sphere) & (dot(x, ray.slope.n) > 0.0);
        let lost = (ray.steps >= MOST_STEPS) | (ray.y.v < scene.earliest_v);
        entry_v = select(ahead.v.x, ahead.v.y, second);
        ray.chart = select(CENTRE, u32(second), moves & enters);
        ray.fate = select(select(select(LIVE, FATE_FAILED, moves & lost), FATE_SKY, moves & escaped), AT_CHART, moves & enters);
        if (ray.fate != LIVE) | (turn >= most_steps) {
            break;
        }

        let z = ray.y.n.z;
        begin_trial(moves, exterior_step(ahead));
        take_exterior_step();
        let h = trial.h;
        ray.steps += u32(moves);
        ray.wanted_step = max(ray.wanted_step, h);
        let along = h * abs(z) / max(abs(z) + abs(ray.y.n.z), 1e-30);
        let inbound = closing > select(ahead.speed_squared.x, ahead.speed_squared.y, second) * along;
        ray.sheet += select(0, RIM, DISK & (z * ray.y.n.z <= 0.0) & (z != 0.0) & inbound);
        turn++;
    }
    return turn;
}

// From the sphere to infinity, past the pair's whole mass.
fn sky_hit() -> Hit {
    let mass = pair.world.total_mass;
    let x = from_centre(ray.y);
    let heading = -normalised(ray.y.l);
    let along = dot(x, heading);
    let reach = max(length(x) + along, 1e-3);
    let direction = normalised(heading - (x - along * heading) * (2.0 * mass / (length(x) * reach)));
    return Hit(direction, 0, 0.0, ray.y.v + along + 2.0 * mass * log(0.25 * reach / mass), 0.0, ray.sweep);
}
