//! Handing a ray from a hole's chart to the exterior, and back.

use std::array::from_fn;

use super::map::{Body, Isotropic, mapped};
use crate::graph::{Expr, Input, cross, difference, dot, normalised};
use crate::layout::ANCHOR;
use crate::layout::matched::{BODY, BODY_TIME, EVENT, FRAME, ORIGIN, TERMS, UNIT};
use crate::routine::Routine;
use crate::state::State;

fn origin() -> [Expr; 4] {
    from_fn(|mu| if mu < 3 { Input::Window(ORIGIN + mu).into() } else { 0.0.into() })
}

/// The event of a ray in the exterior, counted from the window's origin and in its unit.
fn in_window(y: State) -> [Expr; 4] {
    difference(y.exterior()[0], origin()).map(|part| part * Expr::from(Input::Window(UNIT)).recip())
}

/// The ray with this isotropic event and momentum.
fn in_chart([tau, y @ ..]: [Expr; 4], [p_v, p @ ..]: [Expr; 4]) -> State {
    let (n, radius) = normalised(y);
    let Isotropic { r, lag, slopes, .. } = Isotropic::new(radius + 1.0 + radius.recip() * 0.25);
    let p_r = dot(&slopes, &[dot(&n, &p), p_v]);
    State { n, height: r - 2.0, l: cross(y, p), p_r, v: tau - lag + Input::Window(ANCHOR), p_v }
}

pub fn leave() -> Routine {
    let y = State::argument("y");
    let (n, isotropic) = (normalised(y.n).0, Isotropic::of(&y));
    let (event, jacobian) = mapped(isotropic.event(y.v, n));
    let event = from_fn(|mu| event[mu] * Input::Window(UNIT) + origin()[mu]);
    let state = State::in_exterior(event, jacobian.covector_out(isotropic.momentum(&y, n)));
    Routine::new("leave_chart", "A ray of a hole's chart, as the exterior has it", "State", state.outputs())
}

pub fn guess() -> Routine {
    let [t, x, y, z] = in_window(State::argument("y"));
    let [start, rate] = [0, 1].map(|j| Expr::from(Input::Window(BODY + EVENT * TERMS + j)));
    let now = (t - start) * (rate * Input::Window(BODY_TIME + 1)).recip() + Input::Window(BODY_TIME);
    let body = Body::new(Input::Window, now, 0);
    let offset = difference([x, y], [1, 2].map(|mu| body.number(EVENT + mu)));
    let [lead, x, y] = [[1, 2], [4, 7], [5, 8]].map(|entries| entries.map(|entry| body.number(FRAME + entry)));
    let place @ [x, y, z] = [dot(&x, &offset), dot(&y, &offset), z];
    let state = in_chart([now + normalised(place).1 - dot(&lead, &place), x, y, z], [0.0.into(); 4]);
    Routine::new("guess_entry", "About where a hole's chart has a ray of the exterior", "State", state.outputs())
}

/// The momentum is carried over at the given event, so it lags the event by one Newton iteration.
pub fn enter() -> Routine {
    let (y, guess) = (State::argument("y"), State::argument("given"));
    let variables = Isotropic::of(&guess).event(guess.v, guess.n);
    let (event, jacobian) = mapped(variables);
    let change = jacobian.vector_in(difference(in_window(y), event));
    let state = in_chart(from_fn(|i| variables[i] + change[i]), jacobian.covector_in(y.exterior()[1]));
    let about = "One round of Newton's method, from the given guess at a ray of the exterior in a hole's chart";
    Routine::new("enter_chart", about, "State", state.outputs()).taking("State")
}
