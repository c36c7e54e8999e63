// Makes a span of each quarter of the last round's spans that crosses an edge. The twin of `split` in src/lens/edges.rs.

@compute @workgroup_size(WORKGROUP_WIDTH)
fn split_spans(@builtin(global_invocation_id) id: vec3u) {
    if !is_due() {
        return;
    }
    let count = spans_before(phase.number);
    for (var parent = spans_before(phase.number - 1) + list_index(id); parent < count; parent += GRID_STRIDE) {
        let span = spans[parent];
        for (var quarter = 0u; quarter < 4; quarter++) {
            if crosses_edge(span, quarter) {
                let ends = vec2(span_hit(span, quarter), span_hit(span, quarter + 1));
                let child = Span(vec4u(), span.pixels, ends, 0, span.flags, along(span, f32(quarter)), span.length / 4.0);
                spans[parent].children[quarter] = add_span(child, count);
            }
        }
    }
}
