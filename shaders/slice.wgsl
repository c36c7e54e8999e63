// The engine cuts a grid into slices of rows, so that no submission runs for long. It binds this in every grid's shader.
// Names in capitals, and structs that no shader declares, come from Rust.

@group(0) @binding(0) var<uniform> first_row: u32;

fn grid_point(id: vec3u) -> vec2u {
    return vec2(id.x, id.y + first_row);
}

fn list_index(id: vec3u) -> u32 {
    return (id.y + first_row) * WORKGROUP_WIDTH + id.x;
}
