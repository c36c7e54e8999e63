// Grids of longitude and latitude, for the teaching sky and the horizon. They are filtered exactly, not sampled.

// The share of a box of `span`, centred on `x`, that lines of `thickness` at the whole numbers cover.
fn line_cover(x: f32, span: f32, thickness: f32) -> f32 {
    let width = clamp(span, FILTER_WIDTHS[0], FILTER_WIDTHS[1]);
    let ends = fract(x) + 0.5 * thickness + vec2f(-0.5, 0.5) * width;
    let covered = floor(ends) * thickness + min(fract(ends), vec2f(thickness));
    return (covered.y - covered.x) / width;
}

fn grid_cover(footprint: Footprint, thickness: f32) -> f32 {
    let n = footprint.centre;
    let circle = max(length(n.xy), 1e-6);
    let east = vec3f(-n.y, n.x, 0.0) / circle;
    let at = longitude_and_latitude(n) / GRID_SPACING;
    let width = vec2f(extent(footprint, east) / circle, extent(footprint, cross(n, east))) * (LINE_BLUR / GRID_SPACING);
    let widest = width * max(f32(uniforms.height) / ROWS_PER_LINE, 1.0);
    let drawn = min(vec2f(thickness / max(circle, POLAR_CAP), thickness), widest);
    return 1.0 - (1.0 - line_cover(at.x, width.x, drawn.x)) * (1.0 - line_cover(at.y, width.y, drawn.y));
}

fn positive_share(footprint: Footprint, axis: vec3f) -> f32 {
    return saturate(0.5 + dot(footprint.centre, axis) / max(extent(footprint, axis), 1e-9));
}

fn grid_sky(on_scene_axes: Footprint) -> vec3f {
    let footprint = on_sky_axes(on_scene_axes);
    let left = positive_share(footprint, vec3f(0.0, 1.0, 0.0));
    let above = mix(QUADRANTS[0], QUADRANTS[1], left);
    let below = mix(QUADRANTS[2], QUADRANTS[3], left);
    let colour = mix(below, above, positive_share(footprint, vec3f(0.0, 0.0, 1.0)));

    let axes = axes_of(footprint);
    let shape = panorama_shape();
    let cover = anisotropic(panorama, shape, footprint.centre, taps_of(shape, axes)).x;
    let sharpness = clamp(LABEL_SHARPNESS * texel_angle(shape) / max(axes.width, LEAST_ASPECT * axes.length), 1.0, MOST_SHARPNESS);
    let ink = saturate(0.5 + (cover - 0.5) * sharpness);
    return mix(colour, SKY_INK, max(ink, grid_cover(footprint, SKY_LINES)));
}
