// Following rays round a single hole, and from there to the sky.

fn reload_scene() {}

fn follow_ray(most_steps: u32) {
    _ = follow_near_hole(most_steps);
}

fn sky_hit() -> Hit {
    let rest = escape(ray.y);
    return Hit(rest.end.n, 0, 0.0, rest.end.v, 0.0, ray.sweep + rest.angle);
}
