// Resizing a line of cells by the weights of `Taps` in src/post/resample.rs. Neighbouring outputs share most of their
// inputs, so four are made at once. The shader supplies `cell_at`.

fn b_spline(x: vec4f) -> vec4f {
    let outer = max(2.0 - abs(x), vec4f());
    let inner = max(1.0 - abs(x), vec4f());
    return outer * outer * outer - 4.0 * inner * inner * inner;
}

// Beyond its ends a line is mirrored, or repeats.
fn inside(index: f32, count: f32, wraps: bool) -> u32 {
    let turn = index - 2.0 * count * floor((index + 0.5) / (2.0 * count));
    return u32(select(turn, select(2.0 * count - 1.0 - turn, turn - count, wraps), turn >= count));
}

// The columns are the outputs from `first` on.
fn resized(first: u32, line: u32, old_count: u32, new_count: u32, wraps: bool) -> mat4x4f {
    let ratio = f32(old_count) / f32(new_count);
    let stretch = max(ratio, 1.0);
    // Places count from a nearby input, which keeps their digits in a large picture.
    let base = u32(f32(first) * ratio);
    let rest = bitcast<i32>(first * old_count - base * new_count);
    let centres = f32(rest) / f32(new_count) + vec4(0.5, 1.5, 2.5, 3.5) * ratio - 0.5;
    var place = floor(centres.x - 2.0 * stretch) + 1.0;
    var sums = mat4x4f();
    var totals = vec4f();
    loop {
        let weights = b_spline((place - centres) / stretch);
        let cell = cell_at(inside(f32(base) + place, f32(old_count), wraps), line);
        sums += mat4x4(cell * weights.x, cell * weights.y, cell * weights.z, cell * weights.w);
        totals += weights;
        continuing {
            place += 1.0;
            break if place >= centres.w + 2.0 * stretch;
        }
    }
    return mat4x4(sums[0] / totals.x, sums[1] / totals.y, sums[2] / totals.z, sums[3] / totals.w);
}
