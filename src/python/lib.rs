//! `tidelens._core`: the public Rust API on flat arrays. The package round it does the broadcasting and the manners.

mod render;
mod scene;
mod spacetime;
mod work;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

#[pyfunction]
fn run_command(python: Python<'_>, program: PathBuf, arguments: Vec<OsString>) -> u8 {
    python.detach(|| tidelens::run_command(&program, arguments))
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<scene::Scene>()?;
    module.add_class::<spacetime::Spacetime>()?;
    module.add_class::<render::Renderer>()?;
    module.add_class::<render::Picture>()?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
