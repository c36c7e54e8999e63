// Light over the sphere, on the six faces of a cube, at every resolution.
//
// A cube is one array of words, folded into the layers of a texture: the largest panorama is beyond the default limits
// on both a buffer's size and a texture's side.

fn word_at(cube: texture_2d_array<u32>, index: u32) -> u32 {
    let texel = vec2u(index % PAGE_WIDTH, index / PAGE_WIDTH % PAGE_HEIGHT);
    return textureLoad(cube, texel, index / (PAGE_WIDTH * PAGE_HEIGHT), 0).x;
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

fn unpack(word: u32) -> vec3f {
    let fields = (vec3u(word) >> vec3u(0u, 9u, 18u)) & vec3u(511u);
    return vec3f(vec3i(fields)) * bitcast<f32>(((word >> 27u) + 103u) << 23u);
}

fn bilinear(cube: texture_2d_array<u32>, largest: u32, face: u32, level: u32, place: vec2f) -> vec3f {
    let entry = word_at(cube, 1u + face * LEVELS + level);
    let side = largest >> (entry >> 28u);
    let at = place * f32(side) + 0.5;
    let weight = fract(at);
    let above = (entry & 0x0fffffffu) + u32(at.y) * (side + 2u) + u32(at.x);
    let below = above + side + 2u;
    return mix(
        mix(unpack(word_at(cube, above)), unpack(word_at(cube, above + 1u)), weight.x),
        mix(unpack(word_at(cube, below)), unpack(word_at(cube, below + 1u)), weight.x),
        weight.y,
    );
}

fn texel_angle(largest: u32) -> f32 {
    return 0.5 * PI / f32(largest);
}

// `largest` is the cube's first word, the side of its level 0.
fn trilinear(cube: texture_2d_array<u32>, largest: u32, direction: vec3f, wanted: f32) -> vec3f {
    let face = face_of(direction);
    let place = locate(face, direction);
    let level = clamp(wanted, 0.0, f32(LEVELS - 2u));
    var light = vec3f();
    var whole = floor(level);
    loop {
        light += bilinear(cube, largest, face, u32(whole), place) * (1.0 - abs(level - whole));
        continuing {
            whole += 1.0;
            break if whole - 1.0 >= level;
        }
    }
    return light;
}

// The mean light over a footprint, from a row of taps along its length.
fn anisotropic(cube: texture_2d_array<u32>, direction: vec3f, axes: Axes) -> vec3f {
    let largest = word_at(cube, 0u);
    let texel = texel_angle(largest);
    let width = max(max(axes.width, axes.length / MOST_TAPS), texel);
    let level = select(0.0, log2(width / texel), width > texel);
    let taps = floor(clamp(axes.length / width + 0.75, 1.0, MOST_TAPS));
    let stride = axes.major * sqrt(max(1.0 - square(width / axes.length), 0.0) / max(taps * taps - 1.0, 1.0));
    var light = vec3f();
    var tap = 0.0;
    loop {
        light += trilinear(cube, largest, direction + stride * (tap - 0.5 * (taps - 1.0)), level);
        continuing {
            tap += 1.0;
            break if !(tap < taps);
        }
    }
    return light / taps;
}
