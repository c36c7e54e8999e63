// A pixel's light, as post-processing takes it.

// Negative values become zero, and the share of paint is at most 1.
fn sanitize(pixel: vec4f) -> vec4f {
    return min(select(vec4f(), pixel, pixel > vec4f()), vec4(vec3(BRIGHTEST), 1.0));
}
