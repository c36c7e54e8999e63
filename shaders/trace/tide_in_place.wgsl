// The tide's numbers, read in place. A copy would fill a real GPU's registers, and spill.

@group(0) @binding(1) var<uniform> scene: Parameters;
@group(0) @binding(2) var<uniform> rigid_tide: array<vec4f, TIDE_VECTORS>;
@group(0) @binding(3) var<storage> windows: array<vec4f>;

var<private> window_start: u32;

// A pipeline's layout has only the bindings that its shader uses, and with no tide it would use neither.
fn load_scene() {
    _ = rigid_tide[0];
    _ = windows[0];
}

fn load_window(v: f32) {
    window_start = window_at(v) * TIDE_VECTORS;
}

fn tide(index: u32) -> vec4f {
    if VARYING {
        return windows[window_start + index];
    }
    return rigid_tide[index];
}
