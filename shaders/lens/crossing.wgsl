// Whether the ends of a span's quarter are on different branches.
fn crosses_edge(span: Span, quarter: u32) -> bool {
    return !same_branch(hit_at(span_hit(span, quarter)), hit_at(span_hit(span, quarter + 1)));
}
