// The light of the sky. Stars are points: each is spread over a few pixels of the picture, not over a patch of sky.

fn on_sky_axes(footprint: Footprint) -> Footprint {
    let turn = mat3x3(uniforms.to_sky[0].xyz, uniforms.to_sky[1].xyz, uniforms.to_sky[2].xyz);
    return Footprint(turn * footprint.centre, turn * footprint.across, turn * footprint.down);
}

fn sky_light(footprint: Footprint, frequency_ratio: f32) -> vec3f {
    let shape = panorama_shape();
    let axes = axes_of(footprint);
    let window = window_of(footprint, axes);
    let shift = shift_of(frequency_ratio);

    var light = anisotropic(panorama, shape, footprint.centre, taps_of(shape, axes)) * uniforms.sky_brightness;
    if window.level > 0.0 || uniforms.crowded != 0u {
        light += trilinear(haze, CubeShape(HAZE_SIDE, 0u), footprint.centre, window.level) * window.brightness;
    }
    light *= shifted_light(LOG2_WHITE, shift, 0.0);
    if window.level < f32(STAR_LEVELS) {
        light += point_stars(window, shift);
    }
    return light;
}

// The ellipse, on a face's plane, in which stars reach a pixel.
struct Window {
    face: u32,
    place: vec2f,
    extents: vec2f,
    first: f32,
    second: vec2f,
    peak: f32,
    level: f32,
    brightness: f32,
}

fn window_of(footprint: Footprint, axes: Axes) -> Window {
    var window: Window;
    window.face = face_of(footprint.centre);
    let centre = to_face(window.face, footprint.centre);
    let across = to_face(window.face, footprint.across);
    let down = to_face(window.face, footprint.down);
    window.place = centre.xy / centre.z;
    // The ellipse has the matrix a aT + b bT + blur. Its determinant is written so that nothing cancels.
    let a = (across.xy - window.place * across.z) * (uniforms.star_radius / centre.z);
    let b = (down.xy - window.place * down.z) * (uniforms.star_radius / centre.z);
    let blur = square(max(SOURCE_RADIUS * uniforms.pixel_angle, LEAST_SOURCE_ANGLE));
    let squares = a * a + b * b + blur;
    let area = sqrt(square(perp_dot(a, b)) + blur * (squares.x + squares.y - blur));
    window.extents = sqrt(squares);
    window.first = 1.0 / window.extents.x;
    window.second = vec2f(-(a.x * a.y + b.x * b.y), squares.x) / (window.extents.x * area);
    window.brightness = uniforms.star_brightness * select(1.0, demagnification(axes), uniforms.magnification == 0.0);
    window.peak = window.brightness * 5.0 / (PI * area * centre.z * centre.z * centre.z);
    window.level = clamp(rough_log2(axes.length * (uniforms.star_radius / REACH)), 0.0, f32(STAR_LEVELS));
    return window;
}

fn demagnification(axes: Axes) -> f32 {
    return min(axes.length * axes.width / square(uniforms.pixel_angle), MOST_DEMAGNIFICATION);
}

fn in_cells(place: vec2f, level: u32) -> vec2f {
    return (place + 1.0) * f32((CELLS >> level) / 2u) + f32(APRON);
}

fn star_at(index: u32) -> BinnedStar {
    let fields = bitcast<vec4f>(entry_of(stars, index));
    return BinnedStar(fields.xy, fields.z, fields.w);
}

fn point_stars(window: Window, shift: Shift) -> vec3f {
    let level = u32(window.level);
    let faded = fract(window.level);
    let side = (CELLS >> level) + 2u * APRON;
    let low = vec2u(clamp(in_cells(window.place - window.extents, level), vec2f(), vec2f(f32(side - 1u))));
    let high = vec2u(clamp(in_cells(window.place + window.extents, level), vec2f(), vec2f(f32(side - 1u))));
    let face_start = entry_of(cells, level).x + window.face * side * side;
    var light = vec3f();
    var row = low.y;
    var index = 0u;
    var end = 0u;
    // Few of a cell's stars reach the pixel. Each lane seeks its next one, and then all find their light together.
    loop {
        var inside: f32;
        // One loop for rows and stars, so that a lane with a short row does not wait for one with a long row.
        loop {
            if index >= end {
                index = entry_of(cells, face_start + row * side + low.x).x;
                end = entry_of(cells, face_start + row * side + high.x + 1u).x;
                row++;
            }
            let offset = star_at(index).place - window.place;
            inside = select(0.0, 1.0 - square(offset.x * window.first) - square(dot(offset, window.second)), index < end);
            // With a plain `break` here, Mesa's software OpenGL loses stars.
            continuing {
                index++;
                break if inside > 0.0 || (index >= end && row > high.y);
            }
        }
        let star = star_at(index - 1);
        if inside > 0.0 {
            let flux = select(star.flux, star.flux * (faded - 1.0), star.flux < 0.0);
            light += shifted_light(star.log2_temperature, shift, black_body(star.log2_temperature).w) * (flux * square(square(inside)));
        }
        continuing {
            break if index >= end && row > high.y;
        }
    }
    return light * window.peak;
}
