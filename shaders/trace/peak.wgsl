// Nothing but independent multiply-adds from registers: the adapter's peak, for `tidelens bench`.

@group(0) @binding(1) var<uniform> seed: vec2f;
@group(0) @binding(2) var<storage, read_write> sums: array<f32>;

fn twice(x: mat3x4f, a: f32, b: f32) -> mat3x4f {
    return mat3x4((x[0] * a + b) * a + b, (x[1] * a + b) * a + b, (x[2] * a + b) * a + b);
}

@compute @workgroup_size(WORKGROUP_WIDTH)
fn peak(@builtin(global_invocation_id) id: vec3u) {
    // Every value depends on the invocation, so that no compiler can fold or share the work.
    let own = f32(list_index(id)) * 1e-9;
    let a = seed.x - own;
    let b = seed.y + own;
    let start = vec4(1.0, 2.0, 3.0, 4.0) + own;
    var x = mat3x4(start, start + 4.0, start + 8.0);
    for (var round = 0; round < ROUNDS; round++) {
        x = twice(twice(twice(twice(x, a, b), a, b), a, b), a, b);
    }
    sums[list_index(id)] = dot(x[0] + x[1] + x[2], vec4(1.0));
}
