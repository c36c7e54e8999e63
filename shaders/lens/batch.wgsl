// What the shaders that answer a batch of requests share: finding a request, storing its hit, and the tallies.

@group(0) @binding(0) var<storage, read_write> meter: atomic<u32>;
@group(0) @binding(BATCH_BINDING) var<uniform> batch: Batch;
@group(0) @binding(BATCH_BINDING + 1) var<storage, read_write> control: Control;
@group(0) @binding(BATCH_BINDING + 2) var<storage> requests: array<Request>;
@group(0) @binding(BATCH_BINDING + 3) var<storage> order: array<u32>;
@group(0) @binding(BATCH_BINDING + 4) var<storage, read_write> hits: array<vec4u>;

// A workgroup adds up its own figures first, which spares the counters most of their traffic.
var<workgroup> done: atomic<u32>;
var<workgroup> evaluations: atomic<u32>;
var<workgroup> longest: array<atomic<u32>, 2>;
const_assert RAYS_PER_WORKGROUP == 2 * LANE_GROUP;
var<workgroup> earliest: atomic<u32>;
var<workgroup> horizon_times: array<atomic<u32>, 4>;

// Every invocation must begin here.
fn clear_tallies(lane: u32) {
    if lane == 0 {
        atomicStore(&done, 0u);
        atomicStore(&evaluations, 0u);
        atomicStore(&longest[0], 0u);
        atomicStore(&longest[1], 0u);
        atomicStore(&earliest, 0u);
    }
    if lane < 4 {
        atomicStore(&horizon_times[lane], 0u);
    }
    workgroupBarrier();
}

fn is_in_batch(slot: u32) -> bool {
    return control.batch_start + slot < control.batch_end;
}

fn request_in(slot: u32) -> Request {
    return requests[order[min(control.batch_start + slot, control.batch_end - 1)]];
}

// Bits that are in the same order as the floats.
fn ordered_bits(x: f32) -> u32 {
    let bits = bitcast<u32>(x);
    return select(bits | 0x80000000, ~bits, bits >= 0x80000000);
}

fn answer(request: Request, hit: Hit) {
    hits[2 * request.hit] = first_half(hit);
    hits[2 * request.hit + 1] = second_half(hit);
    atomicAdd(&done, 1u);
    atomicAdd(&evaluations, evaluations_of(hit));
    atomicMax(&earliest, ordered_bits(-hit.v));
    if is_on_horizon(hit.tag) {
        let first = select(0, 2, is_of_companion(hit));
        atomicMax(&horizon_times[first], ordered_bits(-hit.v));
        atomicMax(&horizon_times[first + 1], ordered_bits(hit.v));
    } else if fate_of(hit) == FATE_FAILED {
        atomicAdd(&control.failed, 1u);
    }
}

// Every invocation must come here, with the work that it has done in this dispatch.
fn tally(lane: u32, work: u32) {
    atomicMax(&longest[lane / LANE_GROUP], work);
    workgroupBarrier();
    if lane == 0 {
        let paid = LANE_GROUP * (atomicLoad(&longest[0]) + atomicLoad(&longest[1]));
        atomicAdd(&meter, paid);
        atomicAdd(&control.lane_evaluations, paid);
        atomicAdd(&control.done[batch.phase], atomicLoad(&done));
        atomicAdd(&control.evaluations, atomicLoad(&evaluations));
        atomicMax(&control.earliest, atomicLoad(&earliest));
    }
    if lane < 4 {
        atomicMax(&control.horizon_times[lane], atomicLoad(&horizon_times[lane]));
    }
}
