//! A scene that never changes, so that any thread may read it.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::work::{Error, raise, run_briefly};

type Figures = (f64, f64, f64, f64, Option<f64>, Vec<String>);

#[pyclass(frozen, eq, module = "tidelens._core")]
#[derive(PartialEq)]
pub struct Scene(pub tidelens::Scene);

#[pymethods]
impl Scene {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        tidelens::Scene::from_toml(text).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn find(name: PathBuf) -> PyResult<Self> {
        tidelens::Scene::find(name).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn presets() -> Vec<&'static str> {
        tidelens::Scene::presets()
    }

    fn changed(&self, changes: Vec<(String, String)>) -> PyResult<Self> {
        let mut scene = self.0.clone();
        scene.set_all(changes).map(|()| Self(scene)).map_err(raise)
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn to_json(&self) -> PyResult<String> {
        serde_json::to_string(&self.0).map_err(|error| Error::new_err(error.to_string()))
    }

    fn save(&self, path: PathBuf) -> PyResult<()> {
        self.0.save(path).map_err(raise)
    }

    fn size(&self) -> [u32; 2] {
        self.0.size()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn validity(&self, python: Python<'_>) -> PyResult<Figures> {
        let found = run_briefly(python, || tidelens::Validity::new(&self.0))?;
        let tidelens::Validity {
            strain_at_camera,
            strain_at_fade,
            change_per_crossing,
            newtonian_error,
            residual,
            warnings,
            ..
        } = found;
        Ok((strain_at_camera, strain_at_fade, change_per_crossing, newtonian_error, residual, warnings))
    }
}
