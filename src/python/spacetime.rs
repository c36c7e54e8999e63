//! The spacetime's quantities, for each row of an array.

use numpy::{IntoPyArray, PyReadonlyArray2};
use pyo3::prelude::*;

use crate::scene::Scene;
use crate::work::{Flat, for_each_row, run_briefly};

type Rows<'py> = PyReadonlyArray2<'py, f64>;

#[pyclass(frozen, module = "tidelens._core")]
pub struct Spacetime(pub tidelens::Spacetime);

#[pymethods]
impl Spacetime {
    #[new]
    fn new(python: Python<'_>, scene: &Scene, chart: Option<&str>) -> PyResult<Self> {
        let in_chart = |chart| tidelens::Spacetime::in_chart(&scene.0, chart);
        run_briefly(python, || chart.map_or_else(|| tidelens::Spacetime::new(&scene.0), in_chart)).map(Self)
    }

    fn fade(&self) -> [f64; 2] {
        self.0.fade()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings()
    }

    fn metric<'py>(&self, events: Rows<'py>) -> PyResult<Flat<'py>> {
        for_each_row(&events, 16, |event, out| self.0.metric(event).map(|g| out.copy_from_slice(g.as_flattened())))
    }

    fn christoffel<'py>(&self, events: Rows<'py>) -> PyResult<Flat<'py>> {
        for_each_row(&events, 64, |event, out| {
            self.0.christoffel(event).map(|gamma| out.copy_from_slice(gamma.as_flattened().as_flattened()))
        })
    }

    fn riemann<'py>(&self, events: Rows<'py>) -> PyResult<Flat<'py>> {
        for_each_row(&events, 256, |event, out| {
            self.0.riemann(event).map(|tensor| out.copy_from_slice(tensor.as_flattened().as_flattened().as_flattened()))
        })
    }

    fn ricci<'py>(&self, events: Rows<'py>) -> PyResult<Flat<'py>> {
        for_each_row(&events, 16, |event, out| {
            let riemann = self.0.riemann(event)?;
            out.iter_mut()
                .enumerate()
                .for_each(|(n, entry)| *entry = (0..4).map(|a| riemann[a][n / 4][a][n % 4]).sum());
            Ok(())
        })
    }

    fn moments<'py>(&self, times: Rows<'py>, derivative: usize) -> PyResult<Flat<'py>> {
        for_each_row(&times, 2 * (9 + 27 + 81), |[v], out| {
            self.0.moments(v, derivative).map(|all| out.copy_from_slice(&all.concat()))
        })
    }

    fn horizon<'py>(&self, places: Rows<'py>) -> PyResult<Flat<'py>> {
        for_each_row(&places, 4, |[v, x, y, z], out| {
            let point = self.0.horizon(v, [x, y, z])?;
            out.copy_from_slice(&[point.curvature, point.surface_gravity, point.heating, point.radius_change]);
            Ok(())
        })
    }

    fn heating<'py>(&self, times: Rows<'py>) -> PyResult<Flat<'py>> {
        for_each_row(&times, 1, |[v], out| self.0.heating(v).map(|rate| out.fill(rate)))
    }

    fn mass_gained<'py>(&self, spans: Rows<'py>) -> PyResult<Flat<'py>> {
        for_each_row(&spans, 1, |[start, end], out| self.0.mass_gained(start, end).map(|mass| out.fill(mass)))
    }

    fn path<'py>(&self, python: Python<'py>, event: [f64; 4], direction: [f64; 3]) -> PyResult<Flat<'py>> {
        Ok(run_briefly(python, || self.0.trace(event, direction))?.path.into_flattened().into_pyarray(python))
    }
}
