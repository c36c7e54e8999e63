// Projections: which way each point of a picture looks. The twin of src/camera/viewport.rs.

// WGSL allows the built-in functions an error of 5e-4, which is a pixel's width.
fn cos_sin(angle: f32) -> vec2f {
    let halved = 0.5 * angle - 3.14159265 * round(angle * 0.159154943);
    let half_sin = sine(halved);
    return vec2(1.0 - 2.0 * half_sin * half_sin, 2.0 * half_sin * sine(1.57079633 - abs(halved)));
}

// The unit vector along which a point looks: right, up and forward.
fn line_of_sight(point: vec2f) -> vec3f {
    let offset = (point - viewport.centre) * viewport.scale;
    if viewport.projection == PINHOLE {
        return vec3(offset, 1.0) / length(vec3(offset, 1.0));
    }
    if viewport.projection == EQUIRECT {
        let longitude = cos_sin(offset.x);
        let latitude = cos_sin(offset.y);
        return vec3(latitude.x * longitude.y, latitude.y, latitude.x * longitude.x);
    }
    let from_axis = cos_sin(length(offset));
    let across = offset * (from_axis.y / max(length(offset), 1e-20));
    return vec3(across.x, vec2(viewport.zenith.y, -viewport.zenith.x) * across.y + viewport.zenith * from_axis.x);
}
