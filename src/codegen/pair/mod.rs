//! A pair's routines: Hamilton's equations in a buffer and in the exterior, and the hand-offs between the charts.

mod buffer;
mod exterior;
mod handoff;
mod jacobian;
mod map;
mod polynomial;

use crate::routine::Routine;

pub fn routines() -> [Routine; 6] {
    [buffer::flow(), exterior::flow(), exterior::outlook(), handoff::leave(), handoff::guess(), handoff::enter()]
}
