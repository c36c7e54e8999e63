//! A back end that is kept open, and its pictures.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use numpy::{IntoPyArray, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use tidelens::{Backend, Source};

use crate::scene::Scene;
use crate::spacetime::Spacetime;
use crate::work::{Flat, InputError, reserved, rows, run, run_briefly};

const BACKENDS: [(&str, Backend); 4] =
    [("auto", Backend::Auto), ("gpu", Backend::Gpu), ("cpu", Backend::Cpu), ("reference", Backend::Reference)];

/// The fates, directions, shifts and times.
type Sources<'py> = (Flat<'py, u8>, Flat<'py>, Flat<'py>, Flat<'py>);

#[pyclass(frozen, module = "tidelens._core")]
pub struct Renderer {
    inner: Mutex<tidelens::Renderer>,
    stop: Arc<AtomicBool>,
    #[pyo3(get)]
    backend: &'static str,
    #[pyo3(get)]
    description: String,
}

impl Renderer {
    /// Threads take turns. Each waits on its own thread, since one of the pool's might be needed by the turn before.
    fn run<T: Send>(
        &self,
        python: Python<'_>,
        work: impl FnOnce(&mut tidelens::Renderer) -> tidelens::Result<T> + Send,
    ) -> PyResult<T> {
        let renderer = &mut *self.inner.lock_py_attached(python).unwrap_or_else(PoisonError::into_inner);
        self.stop.store(false, Ordering::Relaxed);
        run(python, &self.stop, || work(renderer))
    }
}

fn columns<'py>(python: Python<'py>, sources: &[Source]) -> PyResult<Sources<'py>> {
    let count = sources.len();
    let mut columns = (reserved(count)?, reserved::<[f64; 3]>(count)?, reserved(count)?, reserved(count)?);
    let row = |source: &Source| (source.fate as u8, source.direction, source.shift.unwrap_or(f64::NAN), source.v);
    python.detach(|| columns.extend(sources.iter().map(row)));
    let (fates, directions, shifts, times) = columns;
    Ok((
        fates.into_pyarray(python),
        directions.into_flattened().into_pyarray(python),
        shifts.into_pyarray(python),
        times.into_pyarray(python),
    ))
}

#[pymethods]
impl Renderer {
    #[new]
    fn new(python: Python<'_>, backend: &str, adapter: Option<&str>) -> PyResult<Self> {
        let unknown =
            || InputError::new_err(format!("there is no back end `{backend}`; choose auto, gpu, cpu or reference"));
        let (_, backend) = BACKENDS.into_iter().find(|known| known.0 == backend).ok_or_else(unknown)?;
        let mut inner = run_briefly(python, || tidelens::Renderer::new(backend, adapter))?;
        let stop = Arc::new(AtomicBool::new(false));
        let is_stopped = Arc::clone(&stop);
        inner.on_progress(move |_| !is_stopped.load(Ordering::Relaxed));
        let backend = BACKENDS.into_iter().find(|known| known.1 == inner.backend()).map_or("auto", |known| known.0);
        Ok(Self { description: inner.description(), inner: Mutex::new(inner), stop, backend })
    }

    /// With its warnings.
    fn render(&self, python: Python<'_>, scene: &Scene) -> PyResult<(Picture, Vec<String>)> {
        let (warnings, picture) =
            self.run(python, |renderer| renderer.render(&scene.0).map(|picture| (picture.warnings(), picture)))?;
        Ok((Picture(picture), warnings))
    }

    fn lens_map<'py>(&self, python: Python<'py>, scene: &Scene) -> PyResult<Sources<'py>> {
        columns(python, &self.run(python, |renderer| renderer.lens_map(&scene.0))?)
    }

    fn trace<'py>(
        &self,
        spacetime: &Spacetime,
        events: PyReadonlyArray2<'py, f64>,
        directions: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Sources<'py>> {
        let (python, events, directions) = (events.py(), rows(&events)?, rows(&directions)?);
        columns(python, &self.run(python, |renderer| renderer.trace(&spacetime.0, events, directions))?)
    }

    fn shadow<'py>(
        &self,
        python: Python<'py>,
        scene: &Scene,
        spokes: usize,
        companion: bool,
    ) -> PyResult<(Flat<'py>, Flat<'py>)> {
        let shadow = self.run(python, |renderer| renderer.shadow(&scene.0, spokes, companion))?;
        let points: Vec<f64> = shadow.points.iter().flat_map(|point| point.unwrap_or([f64::NAN; 2])).collect();
        Ok((shadow.radii.into_pyarray(python), points.into_pyarray(python)))
    }
}

#[pyclass(frozen, module = "tidelens._core")]
pub struct Picture(tidelens::Picture);

#[pymethods]
impl Picture {
    fn pixels<'py>(&self, python: Python<'py>) -> Flat<'py, u8> {
        self.0.to_srgb8().into_pyarray(python)
    }

    fn light<'py>(&self, python: Python<'py>) -> Flat<'py, f32> {
        self.0.to_linear().into_pyarray(python)
    }

    fn png(&self, python: Python<'_>) -> PyResult<Vec<u8>> {
        run_briefly(python, || self.0.to_png())
    }

    fn save(&self, python: Python<'_>, path: PathBuf) -> PyResult<()> {
        run_briefly(python, || self.0.save(path))
    }
}
