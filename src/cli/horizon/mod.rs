//! `tidelens horizon`: what the tide does to the horizon, in numbers and figures.

mod figures;
mod report;
mod span;

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::arguments::SceneArguments;
use super::console::warn;
use crate::camera::sky_time;
use crate::error::{Error, Result};
use crate::figures::{Chart, MeshFormat, SMALLEST_CHART};
use crate::platform::{AtomicFile, Stdout};
use crate::spacetime::{self, horizon::Field};
use figures::Figures;
use report::Report;

/// The longest side of a map or a plot.
const LARGEST_CHART: u32 = 8192;

const EXAMPLES: &str = "\
Examples:
  tidelens horizon binary
  tidelens horizon flyby --time -20 --field heating --map heating.png
  tidelens horizon flyby --span -300..300 --plot growth.png --format csv
  tidelens horizon giant --companion
  tidelens horizon orbit --mesh horizon.ply --exaggeration 500 --format json";

/// Report on the horizon: its curvature, surface gravity, shape and heating
#[derive(Args, Debug)]
#[command(after_help = EXAMPLES)]
pub struct Horizon {
    #[command(flatten)]
    scene: SceneArguments,
    /// Report on a pair's second hole. Times and results are then in units of its own mass
    #[arg(long)]
    companion: bool,
    /// The advanced time v at which to look at the horizon [default: the scene's camera.time]
    #[arg(long, value_name = "V", allow_hyphen_values = true, value_parser = span::parse_time)]
    time: Option<f64>,
    /// The span of v over which to add up the heating [default: one period, the flyby, or the whole table]
    #[arg(long, value_name = "A..B", allow_hyphen_values = true, value_parser = span::parse)]
    span: Option<[f64; 2]>,
    /// What to print: a report, the same with the heating's history as JSON, or that history as CSV
    #[arg(long, value_enum, default_value_t = Output::Text)]
    format: Output,
    /// How many evenly spaced times the heating's history has
    #[arg(long, value_name = "COUNT", default_value_t = 401, value_parser = clap::value_parser!(u32).range(2..=100_000))]
    samples: u32,
    /// Write a map of the field over the sphere
    #[arg(long, value_name = "FILE.png")]
    map: Option<PathBuf>,
    /// Write a plot of the heating against time
    #[arg(long, value_name = "FILE.png")]
    plot: Option<PathBuf>,
    /// Write the horizon's shape in flat space, coloured with the field
    #[arg(long, value_name = "FILE.obj|FILE.ply")]
    mesh: Option<PathBuf>,
    /// The field on the map and the mesh
    #[arg(long, value_enum, default_value_t = FieldName::Curvature)]
    field: FieldName,
    /// Multiply the mesh's departure from a sphere; 1 is the true shape [default: enough to be seen]
    #[arg(long, value_name = "FACTOR", requires = "mesh", allow_hyphen_values = true, value_parser = parse_exaggeration)]
    exaggeration: Option<f64>,
    /// The size of the map and the plot, in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x800", value_parser = parse_chart_size)]
    size: [u32; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Output {
    Text,
    Json,
    Csv,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FieldName {
    Curvature,
    #[value(name = "surface_gravity", alias = "surface-gravity")]
    SurfaceGravity,
    Heating,
}

fn parse_exaggeration(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|factor: &f64| factor.is_finite() && *factor > 0.0).ok_or("expected a number above 0")
}

fn parse_chart_size(text: &str) -> Result<[u32; 2], String> {
    let [width, height] = SMALLEST_CHART;
    let side = |text: &str, least: u32| text.parse().ok().filter(|side| (least..=LARGEST_CHART).contains(side));
    let size = text.split_once(['x', 'X', '×']).and_then(|(w, h)| Some([side(w, width)?, side(h, height)?]));
    size.ok_or_else(|| format!("expected a size from {width}x{height} to {LARGEST_CHART}x{LARGEST_CHART}"))
}

impl Horizon {
    pub fn run(self) -> Result<()> {
        let scene = self.scene.open()?;
        let (hole, camera) = (usize::from(self.companion), &scene.camera);
        let spacetime = scene.spacetime()?.in_chart(spacetime::Chart::ALL[hole]);
        let now = match spacetime.tide().pair() {
            Some(_) if camera.frame.chart() == Some(spacetime.chart()) => camera.time / spacetime.unit(),
            Some(pair) => pair.proper_time(hole, sky_time(pair, camera.frame, camera.time)) / spacetime.unit(),
            None if self.companion => {
                return Err(Error::input("--companion needs tide.kind = \"pair\": no other kind has a second horizon"));
            }
            None => camera.time,
        };
        let (time, span) =
            span::choose(spacetime.tide(), self.time, now, self.span).map_err(|error| scene.locate(error))?;
        if let Some(path) = self.map.as_ref().filter(|&map| self.plot.as_ref() == Some(map)) {
            return Err(Error::input("cannot be both the --map and the --plot").at(path.display()));
        }
        let (mut map, mut plot) = (create_chart(&self.map)?, create_chart(&self.plot)?);
        let mesh_format = self.mesh.as_deref().map(MeshFormat::of).transpose()?;
        let mut mesh = self.mesh.as_deref().map(AtomicFile::create).transpose()?;

        let mut report = Report::new(&spacetime, scene.camera.position, time, span);
        warn(report.warnings());
        if self.format != Output::Text || plot.is_some() {
            report.add_history(&spacetime, self.samples);
        }
        if mesh.is_some() {
            report.exaggeration = Some(figures::exaggeration(report.radius_change, self.exaggeration)?);
        }
        let field = match self.field {
            FieldName::Curvature => Field::Curvature,
            FieldName::SurfaceGravity => Field::SurfaceGravity,
            FieldName::Heating => Field::Heating,
        };
        let figures = Figures::new(&spacetime, &report, field, &scene.tide);
        if let Some(file) = &mut map {
            file.write_with(|out| figures.map().write(self.size, out))?;
        }
        if let Some(file) = &mut plot {
            file.write_with(|out| figures.plot().write(self.size, out))?;
        }
        if let (Some(file), Some(format), Some(factor)) = (&mut mesh, mesh_format, report.exaggeration) {
            file.write_with(|out| figures.write_mesh(format, factor, out))?;
        }
        [map, plot, mesh].into_iter().flatten().try_for_each(AtomicFile::commit)?;
        match self.format {
            Output::Text => Stdout::line(report),
            Output::Json => Stdout::line(serde_json::to_string_pretty(&report).map_err(Error::failure)?),
            Output::Csv => Stdout::line(report.history_as_csv()?.trim_end()),
        }
    }
}

fn create_chart(path: &Option<PathBuf>) -> Result<Option<AtomicFile>> {
    let Some(path) = path else { return Ok(None) };
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png")) {
        return Err(Error::input("a map or a plot is a PNG, so the name must end in .png").at(path.display()));
    }
    AtomicFile::create(path).map(Some)
}
