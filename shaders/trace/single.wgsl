// A single hole, whose rays keep to its one chart.

fn starting_chart() -> u32 {
    return 0;
}

// The window for a step that starts at v.
fn window_at(v: f32) -> u32 {
    return u32(max(min((scene.window_start - v) * scene.window_rate, scene.window_count - 1.0), 0.0));
}

fn flow(y: State) -> Flow {
    return tidal_flow(y);
}

fn starting_flow(y: State) -> Flow {
    load_window(y.v);
    return flow(y);
}
