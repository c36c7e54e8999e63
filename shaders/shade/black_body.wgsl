// The colour and brightness of a black body, and how a frequency shift changes them.

// Linear sRGB of unit luminance, then log2 of the luminance.
fn black_body(log2_temperature: f32) -> vec4f {
    let index = clamp((log2_temperature - LOG2_COLDEST) * STEPS_PER_OCTAVE, 0.0, f32(BLACK_BODY_STEPS) - INDEX_MARGIN);
    return mix(black_bodies[u32(index)], black_bodies[u32(index) + 1u], fract(index));
}

struct Shift {
    colour: f32,
    brightness: f32,
}

fn octaves_of(shift: f32) -> f32 {
    return log2(clamp(shift, 1e-9, 1e9));
}

fn shift_of(shift: f32) -> Shift {
    let octaves = octaves_of(shift);
    return Shift(octaves * uniforms.colour_shift, octaves * uniforms.brightness_shift);
}

fn shifted_light(log2_temperature: f32, shift: Shift, reference: f32) -> vec3f {
    let luminance = black_body(log2_temperature + shift.brightness).w;
    return black_body(log2_temperature + shift.colour).rgb * exp2(clamp(luminance - reference, -100.0, 40.0));
}
