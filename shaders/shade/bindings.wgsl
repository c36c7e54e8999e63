// What a dispatch reads and writes. Names in capitals, here and in the other stages, are the Rust constants.

struct Uniforms {
    to_sky: mat3x3f,
    width: u32,
    height: u32,
    wraps: u32,
    fisheye_scale: f32,
    colour_shift: f32,
    brightness_shift: f32,
    magnification: f32,
    travel_time: f32,
    sky_brightness: f32,
    star_brightness: f32,
    star_radius: f32,
    pixel_angle: f32,
    crowded: u32,
    panorama_side: u32,
    panorama_finest: u32,
    disk_inner: f32,
    disk_outer: f32,
    disk_log2_temperature: f32,
    disk_reference: f32,
    disk_brightness: f32,
    disk_turbulence: f32,
    horizon_lines: f32,
    horizon_turns: f32,
    horizon_rate: f32,
    view_low: f32,
    view_scale: f32,
    padding: vec2u,
}

// Some rows of pixels' centres, or the samples of some edge pixels.
struct Tile {
    run_length: u32,
    run_count: u32,
    // How many hits come before the first ray's, and how many there are in all.
    lead: u32,
    stored: u32,
    are_samples: u32,
    slices_now: f32,
    slices_rate: f32,
    slices_offset: i32,
}

struct RowShape {
    stride: u32,
    across: f32,
    across_samples: f32,
    down: f32,
}

// A row of centres or one pixel's samples, with its first pixel.
struct Run {
    shape: RowShape,
    pixel: vec2f,
}

struct Hit {
    direction: vec3f,
    shift: f32,
    v: f32,
    radius: f32,
    sweep: f32,
    tag: u32,
}

struct FiledStar {
    place: vec2f,
    flux: f32,
    log2_temperature: f32,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;
@group(0) @binding(1) var<uniform> black_bodies: array<vec4f, BLACK_BODY_STEPS>;
@group(0) @binding(2) var<uniform> palette: array<vec4f, PALETTE_SIZE>;
@group(0) @binding(3) var<storage> rings: array<vec2f>;
@group(0) @binding(4) var panorama: texture_2d_array<f32>;
@group(0) @binding(5) var haze: texture_2d_array<f32>;
@group(0) @binding(6) var linear_filter: sampler;
@group(0) @binding(7) var<storage> cells: array<u32>;
@group(0) @binding(8) var<storage> stars: array<FiledStar>;
@group(0) @binding(9) var<storage> slices: array<vec4f>;
@group(0) @binding(10) var<uniform> tile: Tile;
@group(0) @binding(11) var<storage> runs: array<Run>;
@group(0) @binding(12) var<storage> hits: array<Hit>;
@group(0) @binding(13) var<storage> undeformed_hits: array<Hit>;
@group(0) @binding(14) var<storage, read_write> radiance: array<vec4f>;
