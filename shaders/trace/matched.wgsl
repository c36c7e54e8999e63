// A pair's three charts, and their windows. The twin of the matched forms in src/trace/cpu/state.rs.

// How a ray nears each hole. After a further length s, its squared distance is about
// distance² − 2 closing s + speed_squared s².
struct Outlook {
    distance: vec2f,
    closing: vec2f,
    speed_squared: vec2f,
    // About the v that the hole's chart would give it.
    v: vec2f,
}

@group(0) @binding(1) var<uniform> pair: PairParameters;

// Those of the chart that the ray is in.
var<private> scene: Parameters;

fn starting_chart() -> u32 {
    return pair.world.start;
}

fn load_scene() {
    scene = pair.charts[starting_chart()];
}

// The window for a step that starts at v: the first whose UNTIL is before v. Each has a width of its own.
fn window_at(v: f32, in_exterior: bool) -> u32 {
    var first = scene.first_window;
    var count = u32(scene.window_count);
    while count > 1 {
        let skipped = count / 2;
        let is_earlier = v <= until(first + skipped - 1, in_exterior);
        first += select(0, skipped, is_earlier);
        count = select(skipped, count - skipped, is_earlier);
    }
    return first;
}

fn load_window(v: f32) {
    open_window(window_at(v, false));
    scene.longest_v_step = WINDOW_ROOM / tide(0)[SCALE];
}

fn load_exterior(t: f32) {
    open_exterior(window_at(t, true));
    scene.longest_v_step = WINDOW_ROOM / exterior(0)[SCALE];
}

fn flow(y: State) -> Flow {
    var result = tidal_flow(y);
    if y.height + 2.0 > scene.fade_inner {
        result = buffer_flow(y, result);
    }
    return result;
}

fn starting_flow(y: State) -> Flow {
    if starting_chart() == CENTRE {
        load_exterior(y.v);
        return exterior_flow(y);
    }
    load_window(y.v);
    return flow(y);
}
