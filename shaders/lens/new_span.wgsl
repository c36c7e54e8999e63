// Adding a span, and asking for its three rays.

@group(0) @binding(3) var<storage> hits: array<vec4u>;
@group(0) @binding(4) var<storage, read_write> spans: array<Span>;
@group(0) @binding(5) var<storage, read_write> requests: array<Request>;
@group(0) @binding(6) var<storage, read_write> order: array<u32>;

// Returns its index. One for which there is no room is only counted, and `schedule` then drops the whole round.
fn add_span(wanted: Span, earlier_spans: u32) -> u32 {
    let first_ray = atomicAdd(&control.counts[phase.number], 3u);
    let index = earlier_spans + first_ray / 3;
    if index < phase.most_spans {
        var span = wanted;
        span.inner = phase.width * phase.stored_rows + 3 * index;
        spans[index] = span;
        let pixel = vec2(span.pixels.x % phase.width, phase.first_stored_row + span.pixels.x / phase.width);
        let direction = select(vec2(1.0, 0.0), vec2(0.0, 1.0), (span.flags & VERTICAL) != 0);
        for (var i = 0u; i < 3; i++) {
            requests[first_ray + i] = Request(vec2f(pixel) + 0.5 + direction * along(span, f32(i + 1)), span.inner + i, 0);
            order[first_ray + i] = first_ray + i;
        }
    }
    return index;
}
