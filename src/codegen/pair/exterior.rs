//! Away from both holes: the Hamiltonian, its flow, and how near a ray is to each hole.

use std::array::from_fn;

use super::polynomial::{Powers, Reader, coefficients};
use crate::derivative::gradient;
use crate::graph::{Expr, Input, difference, dot};
use crate::layout::exterior::{CLOCKS, HOLES, MASSES, TERMS};
use crate::layout::{ANCHOR, HOLE_NUMBERS};
use crate::routine::Routine;
use crate::state::{Flow, State};

/// One hole, as a point sees it.
pub struct Hole {
    mass: Expr,
    place: [Expr; 2],
    four_velocity: [Expr; 3],
    offset: [Expr; 3],
    /// ρ, the isotropic distance in the hole's own spatial metric.
    distance: Expr,
}

impl Hole {
    /// Both holes, from the polynomials that start at the slot `first`.
    pub fn both(
        masses: [Expr; 2],
        (read, first, terms): (Reader, usize, usize),
        powers: &Powers,
        x: &[Expr],
    ) -> [Self; 2] {
        from_fn(|hole| {
            let number = |i: usize| powers.sum(&coefficients(read, first + (hole * HOLE_NUMBERS + i) * terms, terms));
            let place = [0, 1].map(number);
            let offset @ [dx, dy, dz] = [x[0] - place[0], x[1] - place[1], x[2]];
            let distance =
                (dx * (dx * number(4) + dy * number(5) * 2.0) + dy * dy * number(6) + dz * dz * number(7)).sqrt();
            let [u_x, u_y] = [2, 3].map(number);
            let four_velocity = [(u_x * u_x + u_y * u_y + 1.0).sqrt(), u_x, u_y];
            Self { mass: masses[hole], place, four_velocity, offset, distance }
        })
    }
}

/// H, with its derivatives with respect to the momentum and to the event. Both must be variables.
pub fn hamiltonian([first, second]: &[Hole; 2], event: [Expr; 4], momentum: [Expr; 4]) -> (Expr, [[Expr; 4]; 2]) {
    let (p, product) = (&momentum[1..], first.mass * second.mass);
    let between = difference(second.place, first.place);
    let b = dot(&between, &between).sqrt();
    let n = between.map(|part| part * b.recip());
    let [(r1, along1, p1), (r2, along2, p2)] = [first, second].map(|hole| {
        let r = dot(&hole.offset, &hole.offset).sqrt();
        (r, dot(&hole.offset, &n) * r.recip(), dot(&hole.offset, p) * r.recip())
    });
    let (k, over_s, p_n, p_squared) = (product * b.recip() * b.recip(), (r1 + r2 + b).recip(), dot(&n, p), dot(p, p));
    let w = ((p_squared - p_n * p_n) * b.recip() + (p1 + p_n) * (p2 - p_n) * over_s) * over_s * (product * 8.0)
        + (p1 - p2) * p_n * (k * 4.0);

    let (lambda, q) = ((r2 - r1) * b.recip() * 0.5 + 0.5, (along2 - along1) * (k * 0.5));
    let (u1, u2) = (first.four_velocity, second.four_velocity);
    let gamma = u1[0] * u2[0] - dot(&u1[1..], &u2[1..]);
    let [(psi1, f1), (psi2, f2)] = [(first, q - lambda * q), (second, lambda * q)].map(|(hole, share)| {
        let half = (hole.mass * hole.distance.recip() + share) * 0.5;
        let psi = half + 1.0;
        let index = psi * psi * psi * (-half + 1.0).at_least(0.1).recip();
        (psi, index * index - 1.0)
    });
    let boosted = |f: Expr| gamma * gamma * f * (-(gamma * gamma - 1.0) * f + 1.0).at_least(0.1).recip();
    let drag = |u: [Expr; 3], f: Expr, more: Expr| (f + f * more) * dot(&u, &momentum) * dot(&u, &momentum);
    let bracket = p_squared
        - momentum[0] * momentum[0]
        - w
        - drag(u1, f1, lambda * boosted(f2))
        - drag(u2, f2, boosted(f1) - lambda * boosted(f1));
    let root = (psi1 * psi2).recip() * (psi1 * psi2).recip();
    let value = bracket * (root * root * 0.5);
    let slopes = gradient::<8>(value, from_fn(|i| [momentum, event][i / 4][i % 4]));
    (value, [0, 4].map(|first| from_fn(|i| slopes[first + i])))
}

fn holes_at(read: Reader, event: [Expr; 4], derivatives: usize) -> [Hole; 2] {
    let powers = Powers::new(event[0], (read, ANCHOR), TERMS, derivatives);
    Hole::both([0, 1].map(|hole| read(MASSES + hole).into()), (read, HOLES, TERMS), &powers, &event[1..])
}

pub fn flow() -> Routine {
    let [event, momentum] = State::argument("y").exterior();
    // H and its gradient.
    let (hamiltonian, [velocity, slopes]) = hamiltonian(&holes_at(Input::Exterior, event, 1), event, momentum);
    // The rates, backward in time, for each unit of the path's length.
    let pace = (dot(&velocity[1..], &velocity[1..]) + 1e-12).sqrt().recip();
    let slope = State::in_exterior(velocity.map(|rate| -rate * pace), slopes.map(|slope| slope * pace));
    let flow = Flow { slope, hamiltonian, pace, disk: [0.0.into(); 3] };
    Routine::new("exterior_flow", "Hamilton's equations in a pair's exterior", "Flow", flow.outputs())
}

pub fn outlook() -> Routine {
    let ([event, _], [rates, _]) = (State::argument("y").exterior(), State::argument("given").exterior());
    let mut outputs = Vec::new();
    for (number, (hole, axis)) in holes_at(Input::ExteriorAgain, event, 0).iter().zip(["x", "y"]).enumerate() {
        let [gamma, u_x, u_y] = hole.four_velocity;
        let drift = rates[0] * gamma.recip();
        let relative = [rates[1] - u_x * drift, rates[2] - u_y * drift, rates[3]];
        let stretch = hole.mass * hole.distance.recip() * 0.5 + 1.0;
        let areal = hole.distance * stretch * stretch;
        let scale = areal * dot(&hole.offset, &hole.offset).sqrt().recip();

        let [v_at_anchor, rate] = [0, 1].map(|i| Expr::from(Input::Exterior(CLOCKS + 2 * number + i)));
        let since = event[0] - Input::Exterior(ANCHOR) - dot(&hole.offset, &[u_x, u_y]);
        let delay = (areal * hole.mass.recip() * 0.5 - 1.0).at_least(0.1).log() * 2.0;
        let fields = [
            ("distance", areal),
            ("closing", -dot(&hole.offset, &relative) * scale * scale),
            ("speed_squared", dot(&relative, &relative) * scale * scale),
            ("v", v_at_anchor + rate * since + areal * hole.mass.recip() + delay),
        ];
        outputs.extend(fields.map(|(field, value)| (format!("{field}.{axis}"), value)));
    }
    let routine =
        Routine::new("outlook", "How a ray in the exterior, with the given slope, nears each hole", "Outlook", outputs);
    routine.taking("State")
}
