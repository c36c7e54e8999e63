// The tide's numbers, copied before they are used. A software driver reads a buffer slowly inside a loop.

alias Tide = array<vec4f, TIDE_VECTORS>;

@group(0) @binding(1) var<uniform> parameters: Parameters;
@group(0) @binding(2) var<uniform> rigid_tide: Tide;
@group(0) @binding(3) var<storage> windows: array<Tide>;

var<private> scene: Parameters;
var<private> copied: Tide;
var<private> loaded_window = 0xffffffffu;

fn load_scene() {
    scene = parameters;
    if !VARYING {
        copied = rigid_tide;
    }
}

// One window mostly serves several steps.
fn load_window(v: f32) {
    if VARYING {
        if window_at(v) != loaded_window {
            loaded_window = window_at(v);
            copied = windows[loaded_window];
        }
    }
}

fn tide(index: u32) -> vec4f {
    return copied[index];
}
