// The light of a thin disk, whose overlapping rings each turn rigidly with a pattern of their own.

fn profile(hole: HoleUniforms, radius: f32) -> f32 {
    let inner = hole.disk_inner / radius;
    let taper = ease((hole.disk_outer - radius) / (TAPER_WIDTH * (hole.disk_outer - hole.disk_inner)));
    return 0.25 * log2(inner * inner * inner * max(1.0 - sqrt(inner), INNER_FLUX) * (RIM_FLUX + (1.0 - RIM_FLUX) * taper));
}

fn noise_corner(cell: vec2i, corner: vec2i, offset: vec2f, period: i32, seed: u32) -> f32 {
    let at = cell + corner;
    let bits = hash(seed + u32(select(at.x, at.x - period, at.x >= period)) + (bitcast<u32>(at.y) << 9u));
    let slope = vec2f(f32(bits & 0xffffu), f32(bits >> 16u)) / 32768.0 - 1.0;
    return dot(slope, offset - vec2f(corner));
}

// Gradient noise that repeats after `period` cells in x, which must be within one period.
fn noise(at: vec2f, period: i32, seed: u32) -> f32 {
    let cell = vec2i(floor(at));
    let offset = at - floor(at);
    let weight = offset * offset * (3.0 - 2.0 * offset);
    let below = vec2f(
        noise_corner(cell, vec2i(0, 0), offset, period, seed),
        noise_corner(cell, vec2i(1, 0), offset, period, seed),
    );
    let above = vec2f(
        noise_corner(cell, vec2i(0, 1), offset, period, seed),
        noise_corner(cell, vec2i(1, 1), offset, period, seed),
    );
    let sides = mix(below, above, weight.y);
    return mix(sides.x, sides.y, weight.x);
}

fn ring_pattern(ring: u32, turns: f32, outward: f32, blur: f32) -> f32 {
    var sum = 0.0;
    var strength = 1.0;
    for (var octave = 0u; octave < NOISE_OCTAVES; octave++) {
        let period = CELLS_AROUND << octave;
        let scale = f32(1u << octave);
        let visible = saturate(OCTAVE_FADE[0] - OCTAVE_FADE[1] * blur * scale);
        if visible == 0.0 {
            break;
        }
        let at = vec2f(fract(turns) * f32(period), (outward * CELLS_OUTWARD + DOMAIN_WARP * sum) * scale + STAGGER * f32(octave));
        sum += strength * visible * noise(at, period, (ring * 8u + octave) << 22u);
        strength *= PERSISTENCE;
    }
    return sum;
}

fn turbulence(of_companion: bool, footprint: Footprint, radius: f32, v: f32) -> f32 {
    let outward = footprint.centre / radius;
    let per_octave = outward * (1.44269504 / radius);
    let per_turn = vec3f(-outward.y, outward.x, 0.0) / (TAU * radius) + per_octave * TRAIL;
    let blur = max(extent(footprint, per_octave * CELLS_OUTWARD), extent(footprint, per_turn * f32(CELLS_AROUND)));

    let octaves = log2(radius);
    let turns = angle_of(outward.x, outward.y) / TAU + TRAIL * octaves;
    let at = clamp(octaves * RINGS_PER_OCTAVE, 0.0, f32(RINGS) - INDEX_MARGIN);
    let ring = u32(at);
    let motions = select(vec4(rings[ring].xy, rings[ring + 1].xy), vec4(rings[ring].zw, rings[ring + 1].zw), of_companion);
    let number = ring + select(0, RINGS, of_companion);
    let patterns = vec2f(
        ring_pattern(number, turns - motions.x - motions.y * v, octaves, blur),
        ring_pattern(number + 1u, turns - motions.z - motions.w * v, octaves, blur),
    );
    let outer = ease(fract(at));
    return dot(normalize(vec2f(1.0 - outer, outer)), patterns);
}

fn disk_light(hit: Hit, footprint: Footprint) -> vec3f {
    let hole = hole_of(hit);
    let radius = clamp(hit.radius, hole.disk_inner, hole.disk_outer);
    var log2_temperature = hole.disk_log2_temperature + profile(hole, radius);
    let rim = (hole.disk_outer - radius) / (hole.disk_outer - hole.disk_inner);
    if hole.disk_turbulence > 0.0 {
        log2_temperature += hole.disk_turbulence * turbulence(is_of_companion(hit), footprint, radius, hit.v * uniforms.travel_time) * (2.0 - rim);
    }
    let light = shifted_light(log2_temperature, shift_of(hit.shift), hole.disk_reference);
    return light * (hole.disk_brightness * ease(rim / RIM_WIDTH));
}
