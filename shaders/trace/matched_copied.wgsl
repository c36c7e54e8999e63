// A pair's windows, copied before they are used, as a software driver prefers. One mostly serves several steps.

alias Tide = array<vec4f, TIDE_VECTORS>;
alias ExteriorWindow = array<vec4f, EXTERIOR_VECTORS>;

@group(0) @binding(2) var<storage> exterior_windows: array<ExteriorWindow>;
@group(0) @binding(3) var<storage> windows: array<Tide>;

var<private> copied: Tide;
var<private> copied_exterior: ExteriorWindow;
var<private> loaded = vec2(0xffffffffu);

fn until(window: u32, in_exterior: bool) -> f32 {
    if in_exterior {
        return exterior_windows[window][0][UNTIL];
    }
    return windows[window][0][UNTIL];
}

fn open_window(window: u32) {
    if window != loaded.x {
        loaded.x = window;
        copied = windows[window];
    }
}

fn open_exterior(window: u32) {
    if window != loaded.y {
        loaded.y = window;
        copied_exterior = exterior_windows[window];
    }
}

fn tide(index: u32) -> vec4f {
    return copied[index];
}

fn tide_again(index: u32) -> vec4f {
    return copied[index];
}

fn exterior(index: u32) -> vec4f {
    return copied_exterior[index];
}

fn exterior_again(index: u32) -> vec4f {
    return copied_exterior[index];
}
