// The light of the sky. Stars are points: each is spread over a few pixels of the picture, not over a patch of sky.

fn on_sky_axes(footprint: Footprint) -> Footprint {
    let turn = uniforms.to_sky;
    return Footprint(turn * footprint.centre, turn * footprint.across, turn * footprint.down);
}

fn sky_light(on_scene_axes: Footprint, spacing: f32, frequency_ratio: f32) -> vec3f {
    let footprint = on_sky_axes(on_scene_axes);
    let axes = axes_of(scaled(footprint, spacing));
    let shift = shift_of(frequency_ratio);
    var diffuse = anisotropic(panorama, footprint.centre, axes) * uniforms.sky_brightness;

    let reach = axes.length / spacing * uniforms.star_radius;
    let level = select(0.0, log2(reach / REACH), reach > REACH);
    var brightness = uniforms.star_brightness;
    if uniforms.magnification == 0.0 {
        brightness *= demagnification(axes.length / spacing, axes.width / spacing);
    }
    if level > 0.0 || uniforms.crowded != 0u {
        diffuse += trilinear(haze, HAZE_SIDE, footprint.centre, level) * brightness;
    }
    var points = vec3f();
    if level < f32(STAR_LEVELS) {
        points = point_stars(footprint, level, shift);
    }
    return diffuse * shifted_light(WHITE_HEAT, shift, 0.0) + points * brightness;
}

fn demagnification(major: f32, minor: f32) -> f32 {
    let sides = vec2f(major, minor) / uniforms.pixel_angle;
    let squares = sides * sides + square(SOURCE_RADIUS / uniforms.star_radius);
    return min(sqrt(squares.x * squares.y), 1e3);
}

fn in_cells(place: vec2f, level: u32) -> vec2f {
    return (place + 1.0) * f32((CELLS >> level) / 2u) + f32(APRON);
}

fn point_stars(footprint: Footprint, level: f32, shift: Shift) -> vec3f {
    // On a face's plane, the stars that reach this pixel lie in an ellipse with the matrix a aT + b bT + blur.
    let face = face_of(footprint.centre);
    let centre = to_face(face, footprint.centre);
    let place = centre.xy / centre.z;
    let across = to_face(face, footprint.across);
    let down = to_face(face, footprint.down);
    let a = (across.xy - place * across.z) * (uniforms.star_radius / centre.z);
    let b = (down.xy - place * down.z) * (uniforms.star_radius / centre.z);
    let blur = square(max(SOURCE_RADIUS * uniforms.pixel_angle, 3e-7));
    let squares = a * a + b * b + blur;
    let area = sqrt(square(perp_dot(a, b)) + blur * (squares.x + squares.y - blur));
    let extents = sqrt(squares);
    // These rows map the ellipse to the unit circle.
    let first = 1.0 / extents.x;
    let second = vec2f(-(a.x * a.y + b.x * b.y), squares.x) / (extents.x * area);

    let whole = u32(level);
    let fading = 1.0 - fract(level);
    let side = (CELLS >> whole) + 2u * APRON;
    let low = vec2u(clamp(in_cells(place - extents, whole), vec2f(), vec2f(f32(side - 1u))));
    let high = vec2u(clamp(in_cells(place + extents, whole), vec2f(), vec2f(f32(side - 1u))));
    let face_start = cells[whole] + face * side * side;
    var light = vec3f();
    for (var row = low.y; row <= high.y; row++) {
        let end = cells[face_start + row * side + high.x + 1u];
        for (var index = cells[face_start + row * side + low.x]; index < end; index++) {
            let star = stars[index];
            let offset = star.place - place;
            let inside = 1.0 - square(offset.x * first) - square(dot(offset, second));
            if inside > 0.0 {
                let flux = select(star.flux, -star.flux * fading, star.flux < 0.0);
                light += shifted_light(star.heat, shift, black_body(star.heat).w) * (flux * square(square(inside)));
            }
        }
    }
    return light * (5.0 / PI / (area * centre.z * centre.z * centre.z));
}
