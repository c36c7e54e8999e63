// Small functions that every stage shares.

const PI = 3.14159265;
const TAU = 6.28318531;

fn ease(x: f32) -> f32 {
    let t = saturate(x);
    return t * t * (3.0 - 2.0 * t);
}

fn square(x: f32) -> f32 {
    return x * x;
}

fn perp_dot(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

// Exact at the powers of two, and straight between them.
fn rough_log2(x: f32) -> f32 {
    return f32(bitcast<i32>(x) - (127i << 23u)) / 8388608.0;
}

// The built-in atan2 may err by a pixel's width, and is undefined at the origin.
fn angle_of(x: f32, y: f32) -> f32 {
    let t = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), 1e-30);
    var angle = t * arctangent_series(t * t);
    angle = select(angle, 0.5 * PI - angle, abs(y) > abs(x));
    angle = select(angle, PI - angle, x < 0.0);
    return select(angle, -angle, y < 0.0);
}

fn longitude_and_latitude(n: vec3f) -> vec2f {
    return vec2f(angle_of(n.x, n.y), angle_of(length(n.xy), n.z));
}

fn hash(seed: u32) -> u32 {
    var x = (seed ^ (seed >> 16u)) * 0x85ebca6bu;
    x = (x ^ (x >> 13u)) * 0xc2b2ae35u;
    return x ^ (x >> 16u);
}

fn palette_colour(fraction: f32) -> vec4f {
    let index = clamp(fraction * f32(PALETTE_SIZE - 1), 0.0, f32(PALETTE_SIZE) - INDEX_MARGIN);
    return mix(palette[u32(index)], palette[u32(index) + 1u], fract(index));
}
