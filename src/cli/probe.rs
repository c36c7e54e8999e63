//! `tidelens probe`: numbers, one JSON object for each row of a CSV.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use glam::{DVec3, DVec4};
use serde_json::{Map, Value, json};

use super::arguments::SceneArguments;
use super::console::warn;
use super::options::BackendArguments;
use crate::camera::{StaticObserver, unit_vector};
use crate::error::{Error, Result};
use crate::files::{Column, Rows};
use crate::math::tensor::Component;
use crate::platform::Stdout;
use crate::progress::Progress;
use crate::scene::Scene;
use crate::spacetime::{Chart, Spacetime, horizon};
use crate::tide::Moment;
use crate::trace::reference::Ending;
use crate::trace::{Backend, Batch, Fate, Tracer};

/// Print the metric, rays, moments or the horizon at the points of a CSV, one JSON object a row
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens probe metric binary points.csv --backend gpu
  tidelens probe rays default rays.csv
  tidelens probe moments flyby times.csv --set tide.gain=1

The back end is reference unless another is named.")]
pub struct Probe {
    what: Quantity,
    /// A scene file, a PNG that tidelens made, or a preset's name
    scene: PathBuf,
    /// The points, with a header that names their columns
    #[arg(value_name = "ROWS.csv")]
    rows: PathBuf,
    /// Override one key of the scene, such as tide.order=2; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    overrides: Vec<String>,
    #[command(flatten)]
    backend: BackendArguments,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Quantity {
    /// v,x,y,z: the metric and its Christoffel symbols
    Metric,
    /// v,x,y,z,dx,dy,dz: the ray that a static observer sees along d
    Rays,
    /// v: the tidal moments and their derivatives
    Moments,
    /// v,x,y,z: the horizon's geometry in that direction
    Horizon,
}

impl Probe {
    pub fn run(self) -> Result<()> {
        let scene = SceneArguments { scene: Some(self.scene), overrides: self.overrides }.open()?;
        // The moments are the first hole's, and so is the horizon of a pair's centre.
        let chart = match self.what {
            Quantity::Moments => Chart::Hole,
            Quantity::Horizon => Chart::ALL[scene.chart()?.hole().unwrap_or(0)],
            Quantity::Metric | Quantity::Rays => scene.chart()?,
        };
        let spacetime = scene.spacetime()?.in_chart(chart);
        warn(spacetime.tide().notes());
        let names = [&["v"][..], &["x"], &["y"], &["z"], &["dx"], &["dy"], &["dz"]];
        let count = match self.what {
            Quantity::Moments => 1,
            Quantity::Metric | Quantity::Horizon => 4,
            Quantity::Rays => 7,
        };
        let rows = Rows::read(&self.rows, &names.map(|names| Column { names, optional: false })[..count])?;
        let has_kernel = matches!(self.what, Quantity::Metric | Quantity::Rays);
        if !has_kernel && !matches!(self.backend.choice(Backend::Reference)?, Backend::Reference | Backend::Auto) {
            return Err(Error::input(
                "moments and the horizon are computed in double precision only: leave out --backend",
            ));
        }
        // Every row is checked before any is printed.
        each_row(&rows, |row| check_row(self.what, &spacetime, row))?;
        let answers = match self.what {
            Quantity::Moments => each_row(&rows, |row| Ok(moments(&spacetime, row[0])))?,
            Quantity::Horizon => each_row(&rows, |row| Ok(horizon_point(&spacetime, row)))?,
            Quantity::Metric => {
                let tracer = self.backend.tracer(Backend::Reference)?;
                each_row(&rows, |row| metric(&tracer, &spacetime, row))?
            }
            Quantity::Rays => rays(&self.backend.tracer(Backend::Reference)?, &scene, &spacetime, &rows)?,
        };
        answers.into_iter().try_for_each(Stdout::line)
    }
}

fn each_row<T>(rows: &Rows, answer: impl Fn(&[f64]) -> Result<T>) -> Result<Vec<T>> {
    rows.iter().enumerate().map(|(index, row)| answer(row).map_err(|error| error.at(rows.place(index)))).collect()
}

fn check_row(what: Quantity, spacetime: &Spacetime, row: &[f64]) -> Result<()> {
    match what {
        Quantity::Metric | Quantity::Rays => spacetime.event([row[0], row[1], row[2], row[3]]).map(drop),
        Quantity::Horizon => unit_vector(DVec3::from_slice(&row[1..])).and(spacetime.tide().require_known(row[0])),
        Quantity::Moments => spacetime.tide().require_known(row[0]),
    }
}

fn metric(tracer: &Tracer, spacetime: &Spacetime, row: &[f64]) -> Result<Value> {
    let (metric, christoffel) = tracer.connection(spacetime, DVec4::from_slice(row) / spacetime.unit())?;
    let christoffel = christoffel.map(|matrix| matrix / spacetime.unit());
    Ok(
        json!({ "metric": metric.to_cols_array_2d(), "christoffel": christoffel.map(|matrix| matrix.to_cols_array_2d()) }),
    )
}

fn moments(spacetime: &Spacetime, v: f64) -> Value {
    let history = spacetime.tide().history(v);
    let mut answer = Map::new();
    for (nth, moments) in history.iter().enumerate() {
        for moment in Moment::ALL.into_iter().filter(|moment| moment.rank() + nth <= 4) {
            let named = |c: Component| (c.name(moment.rank()), json!(moments[moment][c] + 0.0));
            answer.insert(
                moment.name().to_owned() + &"d".repeat(nth),
                Component::independent(moment.rank()).map(named).collect(),
            );
        }
    }
    answer.into()
}

fn horizon_point(spacetime: &Spacetime, row: &[f64]) -> Value {
    let (n, unit) = (unit_vector(DVec3::from_slice(&row[1..])).unwrap_or(DVec3::Z), spacetime.unit());
    let point = horizon::point(spacetime, row[0] / unit, n);
    json!({
        "curvature": point.curvature / (unit * unit),
        "surface_gravity": point.surface_gravity / unit,
        "shear_squared": point.shear_squared / (unit * unit),
        "flux": point.flux,
        "expansion": point.expansion / unit,
    })
}

fn rays(tracer: &Tracer, scene: &Scene, spacetime: &Spacetime, rows: &Rows) -> Result<Vec<Value>> {
    let photons = each_row(rows, |row| {
        StaticObserver::new(spacetime, DVec4::from_slice(row) / spacetime.unit())?.photon(DVec3::from_slice(&row[4..]))
    })?;
    let batch = Batch { spacetime, disks: scene.disk_radii(), photons: &photons };
    let endings = batch.trace(tracer, Progress::ignored(), &|index| rows.place(index))?;
    let answer = |ending: &Ending| {
        let mut answer = json!({ "fate": ending.fate.name(), "direction": ending.direction.to_array() });
        let unit = spacetime.in_chart(ending.fate.chart()).unit();
        if matches!(ending.fate.surface(), Fate::Sky | Fate::Disk) {
            answer["shift"] = ending.shift.into();
        }
        if ending.fate.surface() == Fate::Disk {
            answer["radius"] = (ending.radius * unit).into();
        }
        (answer["v"], answer["sweep"]) = ((ending.v * unit).into(), ending.sweep.into());
        answer
    };
    Ok(endings.iter().map(answer).collect())
}
