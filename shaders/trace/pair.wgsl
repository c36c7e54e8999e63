// Following rays from chart to chart. The twin of src/trace/cpu/pair.rs.
//
// The exterior's cheap steps have a loop of their own, so that no lane waits for another's costly step in a hole's
// chart. Both holes share the other loop, each lane with its own parameters and windows.

// Reads the chart's parameters anew after an evaluation, so that they hold no registers meanwhile.
fn reload_scene() {
    scene = pair.charts[ray.chart + bitcast<u32>(scene.zero)];
}

fn enter() {
    let outside = ray.y;
    load_window(entry_v);
    ray.y = guess_entry(outside);
    var rounds = 0u;
    loop {
        ray.y = enter_chart(outside, ray.y);
        rounds++;
        if rounds == ENTRY_ROUNDS {
            break;
        }
    }
    ray.wanted_step = scene.first_step;
    ray.fate = STARTING;
}

fn follow_ray(most_steps: u32) {
    var turn = 0u;
    loop {
        if is_on_its_way(ray.fate) & (ray.chart == CENTRE) {
            scene = pair.charts[CENTRE];
            turn += follow_exterior(most_steps - turn);
        }
        if is_on_its_way(ray.fate) & (ray.chart != CENTRE) {
            scene = pair.charts[ray.chart];
            if ray.fate == AT_CHART {
                enter();
            }
            turn += follow_near_hole(most_steps - turn);
            if ray.fate == FATE_SKY {
                ray.y = leave_chart(ray.y);
                ray.chart = CENTRE;
                ray.wanted_step = 0.0;
                ray.fate = STARTING;
            }
        }
        if (turn >= most_steps) | !is_on_its_way(ray.fate) {
            break;
        }
    }
}
