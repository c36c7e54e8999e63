// The tone map, the sRGB curve and the dither. The twin of src/post/tone.rs.

fn tone_map(light: vec3f) -> vec3f {
    let peak = max(light.r, max(light.g, light.b));
    let gain = (peak + TOE[0]) / ((peak + TOE[1]) * sqrt(peak * peak + SHOULDER));
    let whiteness = peak * peak / (peak * peak + WHITENS_AT * WHITENS_AT);
    return (light + (peak - light) * whiteness) * gain;
}

fn encode_srgb(linear: vec3f) -> vec3f {
    let root = sqrt(sqrt(linear));
    let square = root * root;
    let high = (root * SRGB_FIT[5] + SRGB_FIT[4]) + square * SRGB_FIT[6];
    let low = (root * SRGB_FIT[1] + SRGB_FIT[0]) + square * (root * SRGB_FIT[3] + SRGB_FIT[2]);
    return min(select(low + high * linear, linear * SRGB_FOOT[1], linear <= vec3(SRGB_FOOT[0])), vec3(1.0));
}

fn dither(pixel: vec2u) -> f32 {
    return f32(bitcast<i32>(pixel.x * DITHER_STRIDES[0] + pixel.y * DITHER_STRIDES[1])) * DITHER_SCALE;
}
