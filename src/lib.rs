//! A ray tracer for a black hole deformed by a neighbour's tide, in the metric of Poisson and Vlasov
//! (Phys. Rev. D 81, 024029). Load a [`Scene`], then evaluate its [`Spacetime`], or give it to a [`Renderer`].
//!
//! ```
//! use tidelens::{Backend, Fate, Renderer, Scene, Spacetime};
//!
//! let mut scene = Scene::preset("binary")?;
//! scene.set("picture.size", "[64, 36]")?;
//!
//! // Events are [v, x, y, z], with G = c = M = 1. The horizon is at r = 2, where g_vv vanishes.
//! let spacetime = Spacetime::new(&scene)?;
//! assert!(spacetime.metric([0.0, 2.0, 0.0, 0.0])?[0][0].abs() < 1e-15);
//! let ray = spacetime.trace([0.0, 0.0, -10.0, 0.0], [0.0, 1.0, 0.0])?;
//! assert_eq!(ray.fate, Fate::Horizon);
//!
//! let picture = Renderer::new(Backend::Auto, None)?.render(&scene)?;
//! assert_eq!(picture.to_srgb8().len(), 64 * 36 * 3);
//! # Ok::<(), tidelens::Error>(())
//! ```
//!
//! Everything here keeps working in every later release. Enums and structs may gain members.

// Only the pipeline cache needs an exception.
#![deny(unsafe_code)]
#![warn(missing_docs)]
// A web page has only the viewer, and leaves unused what the commands alone call.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

#[cfg(not(target_family = "wasm"))]
mod animate;
mod api;
mod camera;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod draw;
mod error;
mod figures;
mod files;
mod gpu;
mod lens;
mod lesson;
mod math;
mod platform;
mod post;
mod progress;
mod render;
mod scene;
mod shade;
mod spacetime;
mod tide;
mod timeline;
mod trace;
#[cfg(feature = "viewer")]
mod viewer;

pub use api::{HorizonPoint, Picture, Ray, Shadow, Source, Spacetime, Validity, harmonics};
#[cfg(not(target_family = "wasm"))]
pub use cli::{main as run_command_line, run_command};
pub use error::{Error, ErrorKind, Result};
pub use render::Renderer;
pub use scene::Scene;
pub use trace::{Backend, Fate};
