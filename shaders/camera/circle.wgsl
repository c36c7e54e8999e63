// Whether a pixel's centre is within a fisheye's circle. In whole numbers it agrees exactly with `Viewport::covers`.
fn is_within_circle(pixel: vec2u, size: vec2u) -> bool {
    let offset = vec2i(2 * pixel + 1) - vec2i(size);
    let diameter = i32(min(size.x, size.y));
    return dot(offset, offset) <= diameter * diameter;
}
