// A pair's windows, read in place. The `_again` forms hide the repeat from the compiler, which would keep the values in
// registers.

@group(0) @binding(2) var<storage> exterior_windows: array<vec4f>;
@group(0) @binding(3) var<storage> windows: array<vec4f>;

var<private> window_start: u32;

fn until(window: u32, in_exterior: bool) -> f32 {
    if in_exterior {
        return exterior_windows[window * EXTERIOR_VECTORS][UNTIL];
    }
    return windows[window * TIDE_VECTORS][UNTIL];
}

fn open_window(window: u32) {
    window_start = window * TIDE_VECTORS;
}

fn open_exterior(window: u32) {
    window_start = window * EXTERIOR_VECTORS;
}

fn tide(index: u32) -> vec4f {
    return windows[window_start + index];
}

fn tide_again(index: u32) -> vec4f {
    return windows[window_start + bitcast<u32>(scene.zero) + index];
}

fn exterior(index: u32) -> vec4f {
    return exterior_windows[window_start + index];
}

fn exterior_again(index: u32) -> vec4f {
    return exterior_windows[window_start + bitcast<u32>(scene.zero) + index];
}
