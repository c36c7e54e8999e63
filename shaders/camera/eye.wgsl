// The photon that arrives at a point of the picture. The twin of `Eye::photon` in src/camera/mod.rs.

@group(0) @binding(4) var<uniform> viewport: ViewportUniforms;
@group(0) @binding(5) var<uniform> pupils: array<Pupil, MOST_PUPILS>;

// The weight of the sample at `node` − 1 in the parabola through those at −1, 0 and 1.
fn parabola(t: f32, node: u32) -> f32 {
    return select(0.5 * t * (t + f32(node) - 1.0), 1.0 - t * t, node == 1);
}

fn photon(point: vec2f) -> State {
    let e = line_of_sight(point);
    // Straight ahead, forward − 1 would lose its digits.
    let sight = vec4(e.xy, select(e.z - 1.0, -dot(e.xy, e.xy) / (1.0 + abs(e.z)), e.z > 0.0), 1.0);
    var y = State();
    // In all-round stereo the head turns toward each line of sight.
    for (var i = 0u; i < viewport.pupil_count; i++) {
        let weight = select(parabola(e.z, i / 3) * parabola(-e.x, i % 3), 1.0, viewport.pupil_count == 1);
        let place = pupils[i].n_and_height;
        let momentum = pupils[i].l_and_p_r * sight;
        y = advanced(y, weight, State(place.xyz, place.w, momentum.xyz, momentum.w, pupils[i].v, dot(pupils[i].p_v, sight)));
    }
    // The rest is as `TraceSetup::launched`.
    if PAIR && starting_chart() == CENTRE {
        let in_plane = DISK && abs(y.n.z) < IN_PLANE && abs(y.l.z) < IN_PLANE * length(y.l);
        y.n.z = select(y.n.z, 0.0, in_plane);
        y.l.z = select(y.l.z, OUT_OF_PLANE * length(y.l), in_plane);
        return y;
    }
    y.n = normalised(y.n);
    if DISK && abs(y.n.z) < IN_PLANE && abs(y.l.x) + abs(y.l.y) < IN_PLANE * abs(y.l.z) {
        y.n.z = 0.0;
        y.l = vec3(y.n.y * OUT_OF_PLANE, -y.n.x * OUT_OF_PLANE, 1.0) * y.l.z;
    }
    return y;
}
