//! Hamilton's equations in a buffer: the exterior's, pulled back through the map, blended with the paper's.
//!
//! The map is a canonical transformation. So the exterior's flow is found in its own chart and carried over: with its
//! momentum P and its force F, the hole's chart has k = J⁻¹ dx/dλ and dp/dλ = Jᵀ F + (k·∇) ∇(P·x).

use std::array::from_fn;

use super::exterior::{Hole, hamiltonian};
use super::map::{Body, Isotropic, mapped};
use super::polynomial::Powers;
use crate::derivative::{gradient, rates};
use crate::graph::{Expr, Input, cross, dot, normalised};
use crate::layout::matched::{HOLES, HOLES_TIME, OTHER_MASS, TERMS};
use crate::routine::Routine;
use crate::state::{Flow, State};

/// The exterior's H, and the rates of the isotropic event and of its momentum.
fn pulled_back(variables: [Expr; 4], p: [Expr; 4]) -> (Expr, [Expr; 4], [Expr; 4]) {
    // The map and its Jacobian.
    let (event, jacobian) = mapped(variables);
    let (event, momentum) = (event.map(Expr::held), jacobian.covector_out(p).map(Expr::held));

    // The exterior's Hamiltonian and its gradient.
    let powers = Powers::new(event[0], (Input::Window, HOLES_TIME), TERMS, 1);
    let masses = [1.0.into(), Input::Window(OTHER_MASS).into()];
    let holes = Hole::both(masses, (Input::Window, HOLES, TERMS), &powers, &event[1..]);
    let (value, [velocity, slopes]) = hamiltonian(&holes, event, momentum);
    let (k, pull) = (jacobian.vector_in(velocity), jacobian.covector_in(slopes));

    // The map again, for its second derivatives. To keep the first's values would fill a GPU's registers.
    // Adding a uniform that is zero stops the shader's compiler from merging the two.
    let again @ [tau, y @ ..] = variables.map(|variable| (variable + Input::Parameter("zero")).held());
    let slopes = gradient(Body::new(Input::WindowAgain, tau, 2).event_along(y, momentum), again);
    let bending = rates(slopes, &from_fn::<_, 4, _>(|i| (again[i], k[i])));
    (value, k, from_fn(|i| bending[i] - pull[i]))
}

pub fn flow() -> Routine {
    let (y, paper) = (State::argument("y"), Flow::argument("given"));
    let ((n, length), isotropic) = (normalised(y.n), Isotropic::of(&y));
    let (variables @ [_, place @ ..], p @ [_, p_y @ ..]) = (isotropic.event(y.v, n), isotropic.momentum(&y, n));
    let (exterior, [tau_rate, k @ ..], [p_v_rate, force @ ..]) = pulled_back(variables, p);

    // Those rates, in the ray's variables.
    let Isotropic { r, radius, slopes, .. } = isotropic;
    let (bends, outward) = (rates(slopes, &[(r, 1.0.into())]), dot(&n, &k));
    let (r_rate, n_rate) = (outward * slopes[0].recip(), from_fn(|i| (k[i] - n[i] * outward) * radius.recip()));
    let p_r_rate = dot(&slopes, &[dot(&n, &force) + dot(&n_rate, &p_y), p_v_rate])
        + dot(&bends, &[isotropic.radial_momentum(&y), y.p_v]) * r_rate;
    let torques = [cross(k, p_y), cross(place, force)];
    let forward = State {
        n: n_rate.map(|rate: Expr| rate * length),
        height: r_rate,
        l: from_fn(|i| torques[0][i] + torques[1][i]),
        p_r: p_r_rate,
        v: tau_rate - slopes[1] * r_rate,
        p_v: p_v_rate,
    };

    // The blend w, whose slope adds a radial force.
    let scale = Expr::from(Input::Parameter("fade_scale"));
    let depth = ((r - Input::Parameter("fade_inner")) * scale).at_most(1.0);
    let (blend, bump) = (depth * depth * (depth * depth.polynomial(&[10.0, -15.0, 6.0])), depth - depth * depth);
    let (gap, rates) = (exterior - paper.hamiltonian, [paper.slope, forward].map(State::parts));
    let mut slope = State::from_parts(from_fn(|i| rates[0][i] - blend * (rates[1][i] * paper.pace + rates[0][i])));
    slope.p_r = slope.p_r + bump * bump * (scale * 30.0) * gap * paper.pace;
    let flow = Flow { slope, hamiltonian: paper.hamiltonian + blend * gap, ..paper };
    Routine::new("buffer_flow", "Hamilton's equations in a pair's buffer, given the paper's", "Flow", flow.outputs())
        .taking("Flow")
}
