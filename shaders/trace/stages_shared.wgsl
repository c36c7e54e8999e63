// A step's stages, in the workgroup's memory. A pair's kernel needs their forty registers.

var<workgroup> all_stages: array<Stages, WORKGROUP_WIDTH>;

fn stored_stages() -> Stages {
    return all_stages[own_lane];
}

fn store_stages(stages: Stages) {
    all_stages[own_lane] = stages;
}
