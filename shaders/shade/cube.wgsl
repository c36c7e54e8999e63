// Light over the sphere, on the six faces of a cube, at every resolution.
//
// Each face is a layer of a texture, with level 0 at the top and the other levels in a row below it. A native cube map
// would not let faces differ in size, nor bend its texels to equal angles.

// The side of level 0, and the finest level that each face has, in four bits a face.
struct CubeShape {
    side: u32,
    finest: u32,
}

fn panorama_shape() -> CubeShape {
    return CubeShape(uniforms.panorama_side, uniforms.panorama_finest);
}

fn face_of(direction: vec3f) -> u32 {
    let size = abs(direction);
    let on_y_or_z = select(4u + u32(direction.z < 0.0), 2u + u32(direction.y < 0.0), size.y >= size.z);
    return select(on_y_or_z, u32(direction.x < 0.0), size.x >= size.y && size.x >= size.z);
}

fn to_face(face: u32, vector: vec3f) -> vec3f {
    let turned = select(select(vector, vector.zxy, face < 4u), vector.yzx, face < 2u);
    return vec3f(turned.xy, select(turned.z, -turned.z, (face & 1u) == 1u));
}

// The place on a face, from 0 to 1.
fn locate(face: u32, direction: vec3f) -> vec2f {
    let local = to_face(face, direction);
    let plane = local.xy / max(local.z, 1e-30);
    return saturate(plane * (0.5 + 0.5 * BEND - 0.5 * BEND * abs(plane)) + 0.5);
}

fn bilinear(cube: texture_2d_array<f32>, shape: CubeShape, face: u32, wanted: u32, place: vec2f) -> vec3f {
    let level = clamp(wanted, (shape.finest >> (4u * face)) & 15u, firstLeadingBit(shape.side));
    let before = max(level, 1u) - 1u;
    let corner = select(vec2u(), vec2u(shape.side - (shape.side >> before) + 2u * before, shape.side + 2u), level > 0u);
    let layer_size = vec2u(shape.side + 2u * LEVELS, shape.side + shape.side / 2u + 4u);
    let at = vec2f(corner) + 1.0 + place * f32(shape.side >> level);
    return textureSampleLevel(cube, linear_filter, at / vec2f(layer_size), face, 0.0).rgb;
}

fn texel_angle(shape: CubeShape) -> f32 {
    return 0.5 * PI / f32(shape.side);
}

// A row of samples along a footprint's length, at the level that matches its width.
struct Taps {
    stride: vec3f,
    count: f32,
    level: f32,
}

fn taps_of(shape: CubeShape, axes: Axes) -> Taps {
    let texel = texel_angle(shape);
    let width = clamp(max(axes.width, axes.length / (MOST_TAPS * TAP_SPACING)), texel, WIDEST_TAP);
    let level = rough_log2(width / texel);
    let count = floor(clamp(axes.length / (width * TAP_SPACING) + TAP_ROUNDING, 1.0, MOST_TAPS));
    let stride = axes.major * sqrt(saturate(1.0 - square(width / axes.length)) / max(count * count - 1.0, 1.0));
    return Taps(stride, count, floor(level) + saturate((fract(level) - 0.5) / LEVEL_BLEND + 0.5));
}

// The mean light over a footprint.
fn anisotropic(cube: texture_2d_array<f32>, shape: CubeShape, direction: vec3f, taps: Taps) -> vec3f {
    var light = vec3f();
    var tap = 0.0;
    var level = floor(taps.level);
    // One loop for taps and levels. A software driver runs its body once more, masked, if the test is at its top.
    loop {
        let tapped = direction + taps.stride * (tap - 0.5 * (taps.count - 1.0));
        let face = face_of(tapped);
        light += bilinear(cube, shape, face, u32(level), locate(face, tapped)) * (1.0 - abs(taps.level - level));
        let needs_coarser = level < taps.level;
        level = floor(taps.level) + f32(needs_coarser);
        tap += f32(!needs_coarser);
        if !(tap < taps.count) {
            break;
        }
    }
    return light / taps.count;
}

// The light at a fractional level.
fn trilinear(cube: texture_2d_array<f32>, shape: CubeShape, direction: vec3f, level: f32) -> vec3f {
    return anisotropic(cube, shape, direction, Taps(vec3f(), 1.0, level));
}
