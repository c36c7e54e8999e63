// What shading reads and writes.

@group(0) @binding(1) var<uniform> uniforms: Uniforms;
@group(0) @binding(2) var<uniform> band: Band;
@group(0) @binding(3) var<storage> hits: array<vec4u>;
@group(0) @binding(4) var<storage> spans: array<Span>;
// The band's pixels, or the spans' samples.
@group(0) @binding(5) var<storage, read_write> radiance: array<vec4f>;
@group(0) @binding(6) var<storage> undeformed_hits: array<vec4u>;
@group(0) @binding(7) var<storage> row_shapes: array<RowShape>;
@group(0) @binding(8) var<uniform> black_bodies: array<vec4f, BLACK_BODY_STEPS>;
@group(0) @binding(9) var<uniform> palette: array<vec4f, PALETTE_SIZE>;
// Each ring of the hole's disk, and then of the companion's.
@group(0) @binding(10) var<uniform> rings: array<vec4f, RINGS>;
@group(0) @binding(11) var<storage> slices: array<vec4f>;
@group(0) @binding(12) var panorama: texture_2d_array<f32>;
@group(0) @binding(13) var haze: texture_2d_array<f32>;
@group(0) @binding(14) var linear_filter: sampler;
// These are lists, wrapped into rows. A software driver reads a texture several times faster than a buffer.
@group(0) @binding(15) var cells: texture_2d<u32>;
@group(0) @binding(16) var stars: texture_2d<u32>;

fn entry_of(list: texture_2d<u32>, index: u32) -> vec4u {
    return textureLoad(list, vec2(index % LIST_WIDTH, index / LIST_WIDTH), 0);
}

fn hole_of(hit: Hit) -> HoleUniforms {
    var hole = uniforms.holes[0];
    if is_of_companion(hit) {
        hole = uniforms.holes[1];
    }
    return hole;
}
