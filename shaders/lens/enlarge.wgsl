// Answers a batch of requests from a smaller picture's lens map. The twin of src/lens/enlarge.rs.

@group(0) @binding(1) var<uniform> coarse_size: vec2u;
// The scale and the offset that take a point to the coarse picture.
@group(0) @binding(2) var<uniform> mapping: vec4f;
@group(0) @binding(3) var<storage> coarse_hits: array<vec4u>;
@group(0) @binding(BATCH_BINDING + 5) var<storage> nearness: array<f32>;

fn coarse_index(node: vec2i) -> u32 {
    let within = vec2u(clamp(node, vec2i(), vec2i(coarse_size) - 1));
    return within.y * coarse_size.x + within.x;
}

fn coarse_hit(index: u32) -> Hit {
    return unpack_hit(coarse_hits[2 * index], coarse_hits[2 * index + 1]);
}

fn fields(hit: Hit) -> mat2x4f {
    return mat2x4(vec4(hit.direction, hit.shift), vec4(hit.v, hit.radius, hit.sweep, 0.0));
}

// The change for one cell along `axis`, from the neighbours on the node's branch.
fn slope(node: vec2i, own: Hit, axis: vec2i) -> mat2x4f {
    let index = coarse_index(node);
    let others = vec2(coarse_index(node - axis), coarse_index(node + axis));
    let before = coarse_hit(others.x);
    let after = coarse_hit(others.y);
    let usable = vec2f(vec2(same_branch(before, own), same_branch(after, own)) & (others != vec2(index)));
    let change = (fields(own) - fields(before)) * usable.x + (fields(after) - fields(own)) * usable.y;
    return change * (1.0 / max(usable.x + usable.y, 1.0));
}

fn enlarged(point: vec2f) -> Hit {
    let place = point * mapping.xy + mapping.zw - 0.5;
    let cell = max(min(vec2i(floor(place)), vec2i(coarse_size) - 2), vec2i());
    let offset = place - vec2f(cell);
    let within = saturate(offset);
    let weights = vec2(1.0 - within.x, within.x).xyxy * vec2(1.0 - within.y, within.y).xxyy + LEAST_CORNER_WEIGHT;
    let nodes = vec4(coarse_index(cell), coarse_index(cell + vec2(1, 0)), coarse_index(cell + vec2(0, 1)), coarse_index(cell + 1));
    let tags = vec4(coarse_hit(nodes.x).tag, coarse_hit(nodes.y).tag, coarse_hit(nodes.z).tag, coarse_hit(nodes.w).tag);
    let branches = tags & vec4(BRANCH_MASK);

    // A corner's vote grows with its distance from the edge, which puts the edge where its spans found it.
    let own_votes = weights * (FAR_FROM_EDGES - vec4(nearness[nodes.x], nearness[nodes.y], nearness[nodes.z], nearness[nodes.w]));
    var tag = 0u;
    var most_votes = -1.0;
    for (var corner = 0u; corner < 4; corner++) {
        let votes = dot(own_votes, vec4f(branches == vec4(branches[corner])));
        tag = select(tag, tags[corner], votes > most_votes);
        most_votes = max(most_votes, votes);
    }
    let alike = branches == vec4(tag & BRANCH_MASK);
    // Half of each corner's slope makes the blend of all four exact for a quadratic. With fewer it extrapolates.
    let reach = select(1.0, 0.5, all(alike) & all(within == offset));
    let shares = select(vec4f(), weights, alike) / dot(weights, vec4f(alike));
    var sum = mat2x4f();
    for (var corner = 0u; corner < 4; corner++) {
        let node = cell + vec2i(vec2(corner % 2, corner / 2));
        let own = coarse_hit(nodes[corner]);
        let step = (place - vec2f(node)) * reach;
        sum += (fields(own) + slope(node, own, vec2(1, 0)) * step.x + slope(node, own, vec2(0, 1)) * step.y) * shares[corner];
    }
    var hit = Hit(sum[0].xyz / max(length(sum[0].xyz), 1e-15), tag, sum[0].w, sum[1].x, sum[1].y, sum[1].z);
    hit.tag |= u32(evaluations_of(hit) == 0) << EVALUATIONS_SHIFT;
    return hit;
}

@compute @workgroup_size(RAYS_PER_WORKGROUP)
fn enlarge(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
    clear_tallies(lane);
    if is_in_batch(id.x) {
        let request = request_in(id.x);
        answer(request, enlarged(request.point));
    }
    tally(lane, 1);
}
