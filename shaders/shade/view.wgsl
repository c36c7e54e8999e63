// Diagnostic views: one quantity of the lens map, in false colour.

fn fate_of(hit: Hit) -> u32 {
    return (hit.tag & 7u) - 1u;
}

fn log10(x: f32) -> f32 {
    return log2(max(x, 1e-30)) * 0.30103;
}

fn view_paint(hit: Hit, undeformed: Hit) -> vec4f {
    var value = 0.0;
    if VIEW == VIEW_DISPLACEMENT {
        if fate_of(hit) != fate_of(undeformed) {
            return OTHER_FATE;
        }
        let sum = length(hit.direction + undeformed.direction);
        value = log10(2.0 * degrees(angle_of(sum, distance(hit.direction, undeformed.direction))));
    } else if VIEW == VIEW_SHIFT {
        if fate_of(hit) == FATE_HORIZON {
            return NO_VALUE;
        }
        value = -octaves_of(hit.shift);
    } else if VIEW == VIEW_WINDING {
        value = hit.sweep / TAU;
    } else if VIEW == VIEW_COST {
        value = f32((hit.tag >> 10u) & 16383u);
    } else {
        value = log10(bitcast<f32>(((hit.tag >> 24u) + 4u * 77u) << 21u));
    }
    return palette_colour((value - uniforms.view_low) * uniforms.view_scale);
}
