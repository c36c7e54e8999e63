// Adds the samples of each whole span, and of the spans within it, to the pixel on one of its sides.
// The twin of `shade_spans` in src/shade/pixel.rs.

@group(0) @binding(1) var<uniform> uniforms: Uniforms;
@group(0) @binding(2) var<uniform> band: Band;
@group(0) @binding(3) var<storage> spans: array<Span>;
@group(0) @binding(4) var<storage> samples: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> radiance: array<vec4f>;
@group(0) @binding(6) var<uniform> side: u32;

fn own_sum(index: u32) -> vec4f {
    let span = spans[index];
    var sum = vec4f();
    for (var sample = 0u; sample < SAMPLES; sample++) {
        sum += samples[SAMPLES * index + sample] * sample_weight(span, side, sample, band.span_count);
    }
    return sum;
}

// Spans are numbered in the order in which they happened to be made, so the sum goes by the tree and not by number.
@compute @workgroup_size(WORKGROUP_WIDTH)
fn resolve(@builtin(global_invocation_id) id: vec3u) {
    let index = list_index(id);
    if index >= band.whole_spans {
        return;
    }
    let span = spans[index];
    let hit = select(span.pixels.x, span.pixels.y, side == 1);
    let pixel = vec2(hit % uniforms.width, band.first_stored_row + hit / uniforms.width);
    if !serves(span, side) || pixel.x < band.columns.x || pixel.x >= band.columns.y || !is_covered(pixel) {
        return;
    }
    var sum = own_sum(index);
    for (var quarter = 0u; quarter < 4; quarter++) {
        let child = child_of(span, quarter, band.span_count);
        if child != 0 {
            sum += own_sum(child);
            for (var inner = 0u; inner < 4; inner++) {
                let grandchild = child_of(spans[child], inner, band.span_count);
                if grandchild != 0 {
                    sum += own_sum(grandchild);
                }
            }
        }
    }
    radiance[hit - band.own_rows.x * uniforms.width] += band.weight * sum;
}
