// Whether the projection covers a pixel.
fn is_covered(pixel: vec2u) -> bool {
    return (uniforms.fisheye_scale == 0.0) | is_within_circle(pixel, vec2(uniforms.width, uniforms.height));
}
