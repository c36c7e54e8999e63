// The line between two pixels' centres, sampled where an edge crosses it. The twin of src/lens/span.rs.

fn span_hit(span: Span, sample: u32) -> u32 {
    return select(select(span.inner + sample - 1, span.ends.y, sample == SAMPLES - 1), span.ends.x, sample == 0);
}

fn along(span: Span, sample: f32) -> f32 {
    return span.start + span.length * sample / 4.0;
}

// The span that samples a quarter more finely, or 0.
fn child_of(span: Span, quarter: u32, span_count: u32) -> u32 {
    let child = dot(span.children, vec4u(vec4(0u, 1, 2, 3) == vec4(quarter)));
    return select(0, child, child < span_count);
}

fn serves(span: Span, side: u32) -> bool {
    return (span.flags & select(FOR_FIRST, FOR_SECOND, side == 1)) != 0;
}

fn sample_weight(span: Span, side: u32, sample: u32, span_count: u32) -> f32 {
    let places = vec2(along(span, f32(sample) - 0.25), along(span, f32(sample) + 0.25));
    let is_leaf = vec2(
        (sample > 0) & (child_of(span, sample - 1, span_count) == 0),
        (sample < 4) & (child_of(span, sample, span_count) == 0),
    );
    let tents = select(vec2f(), select(1.0 - places, places, side == 1), is_leaf);
    return (tents.x + tents.y) * span.length / 8.0 - select(0.0, 0.5, (span.length == 1.0) & (sample == 4 * side));
}
