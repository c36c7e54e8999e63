// A step's stages, in registers.

var<private> own_stages: Stages;

fn stored_stages() -> Stages {
    return own_stages;
}

fn store_stages(stages: Stages) {
    own_stages = stages;
}
