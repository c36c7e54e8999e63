// What every shader that lists a phase's rays shares. src/lens/gpu/control.rs says how phases follow each other.

@group(0) @binding(1) var<uniform> phase: Phase;
@group(0) @binding(2) var<storage, read_write> control: Control;

// Whether the phase before is done, and this one has not listed its rays yet.
fn is_due() -> bool {
    let before = max(phase.number, 1) - 1;
    let is_done = atomicLoad(&control.done[before]) == atomicLoad(&control.counts[before]);
    return (control.listed == phase.number) & (is_done | (phase.number == 0));
}

// How many spans the phases before this number have made.
fn spans_before(number: u32) -> u32 {
    var rays = 0u;
    for (var earlier = phase.first_edge_phase; earlier < number; earlier++) {
        rays += atomicLoad(&control.counts[earlier]);
    }
    return rays / 3;
}

fn node_index(level: Level, node: vec2i) -> u32 {
    let place = vec2u(node - level.origin);
    return place.y * level.size.x + place.x;
}

fn node_point(level: Level, node: vec2i) -> vec2f {
    return vec2f(node * level.spacing) + 0.5;
}
