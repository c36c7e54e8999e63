//! Figures for reports: plots, maps of the sphere, and meshes.

mod chart;
mod mesh;

pub use chart::{Chart, Graph, Heading, Plot, SMALLEST_CHART, SphereMap};
pub use mesh::{Mesh, MeshFormat};
