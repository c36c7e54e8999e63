//! A ray tracer for a black hole deformed by a neighbour's tide.

mod animate;
mod camera;
mod cli;
mod error;
mod files;
mod film;
mod gpu;
mod lesson;
mod math;
mod render;
mod scene;
mod shade;
mod spacetime;
mod tide;
mod trace;

#[doc(hidden)]
pub use cli::main as run_command_line;
