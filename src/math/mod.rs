//! Numbers that carry derivatives, symmetric tensors, and quadrature. Nothing here knows any physics.

mod dilog;
mod dop853;
mod dual;
pub mod ode;
pub mod quadrature;
mod real;
mod rounding;
mod series;
#[cfg(test)]
pub mod strategies;
pub mod tensor;
pub mod vector;

pub use dual::Dual;
pub use real::{Real, Ring, array, sin_cos, sum};
pub use rounding::{round_down, significant};
pub use series::Series;
pub use tensor::Symmetric;
