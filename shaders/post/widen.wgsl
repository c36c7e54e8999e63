// Blurs an equirectangular plane's rows, more toward the poles. The twin of `widen_toward_poles` in src/post/bloom.rs.

@group(0) @binding(1) var<uniform> width: u32;
// For each row, the blur's standard deviation and its reach.
@group(0) @binding(2) var<storage> blurs: array<vec2f>;
@group(0) @binding(3) var<storage> source: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> out: array<vec4f>;

@compute @workgroup_size(WORKGROUP_WIDTH)
fn widen(@builtin(global_invocation_id) id: vec3u) {
    let place = grid_point(id);
    if place.x >= width {
        return;
    }
    let spread = max(blurs[place.y].x, 1e-6);
    let reach = u32(blurs[place.y].y);
    var sum = vec4f();
    var total = 0.0;
    for (var i = 0u; i <= 2 * reach; i++) {
        let offset = (f32(i) - f32(reach)) / spread;
        let weight = exp(-0.5 * offset * offset);
        sum += source[place.y * width + (place.x + width + i - reach) % width] * weight;
        total += weight;
    }
    out[place.y * width + place.x] = sum / total;
}
