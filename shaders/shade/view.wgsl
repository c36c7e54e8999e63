// Diagnostic views: one quantity of the lens map, in false colour.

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
        if is_on_horizon(hit.tag) {
            return NO_VALUE;
        }
        value = -octaves_of(hit.shift);
    } else if VIEW == VIEW_WINDING {
        value = hit.sweep / TAU;
    } else if VIEW == VIEW_COST {
        value = f32(evaluations_of(hit));
    } else {
        value = log10(constraint_error_of(hit));
    }
    return palette_colour((value - uniforms.view_low) * uniforms.view_scale);
}
