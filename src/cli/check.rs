//! `tidelens check` and `tidelens adapters`: what this machine has, and whether it can be trusted.

use clap::Args;

use super::arguments::{SceneArguments, note};
use super::options::BackendArguments;
use super::render::with_progress;
use crate::error::{Error, Result};
use crate::files::Stdout;
use crate::gpu;
use crate::render::{ViewSetup, survey};
use crate::spacetime::validity::{Validity, ricci_residual};
use crate::trace::{Accuracy, Backend, Quality};

const CONNECTION_ALLOWED: f64 = 2e-5;

/// Compare this machine's GPU with the double-precision reference; exits with 1 if they disagree
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens check
  tidelens check flyby --adapter 1 --rays 10000
  tidelens check my-scene.toml --backend cpu

The back end is gpu unless another is named.")]
pub struct Check {
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
    /// How many of the picture's pixels to compare
    #[arg(long, default_value_t = 2000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    rays: u32,
}

impl Check {
    pub fn run(self) -> Result<()> {
        let mut scene = self.scene.open()?;
        scene.picture.quality = Quality::Exact;
        let spacetime = scene.spacetime()?;
        let view = ViewSetup::new(&scene, &scene.tide, &spacetime, true).map_err(|error| scene.locate(error))?;
        let tracer = self.backend.tracer(Backend::Gpu)?;
        let connection = survey::connection_error(&tracer, &view)?;
        let accuracy =
            with_progress("reference", |progress| survey::ray_accuracy(&tracer, &view, self.rays as usize, progress))?;

        let validity = Validity::new(&spacetime, view.eyes[0].frame.event.to_array());
        let residual =
            |r: f64| format!("{:.1e} at r = {r:.1}", ricci_residual(&spacetime, *view.setup.tidal_span().end(), r));
        let (inner, (median, worst)) = (spacetime.fade().inner, (Accuracy::MEDIAN_ALLOWED, Accuracy::WORST_ALLOWED));
        let lines = [
            format!("back end         {}", tracer.description()),
            format!(
                "metric error     {connection:.1e}, with its Christoffel symbols (allowed: {CONNECTION_ALLOWED:.0e})"
            ),
            format!(
                "rays             {} compared, {} differing in fate, {} failed",
                accuracy.rays, accuracy.differing, accuracy.failed
            ),
            format!("error, radians   {}", percentiles(|percent| accuracy.percentile(percent))),
            format!("  per winding    {}", percentiles(|percent| accuracy.unwound_percentile(percent))),
            format!("                 (allowed: median {median:.0e}, worst {worst:.0e})"),
            format!(
                "Ricci residual   {}, {}, of the tidal curvature",
                residual(inner.min(3.0)),
                residual(0.99 * inner)
            ),
            format!("validity         {validity}"),
        ];
        lines.into_iter().try_for_each(Stdout::line)?;
        validity.warnings().iter().for_each(|warning| note(format_args!("warning: {warning}")));
        if accuracy.is_acceptable() && connection <= CONNECTION_ALLOWED {
            return Stdout::line("The back end agrees with the reference.");
        }
        Err(Error::failure("the back end disagrees with the reference; try another driver, or --backend cpu"))
    }
}

pub fn percentiles(error: impl Fn(f32) -> f32) -> String {
    let named = [("median", 50.0), ("90%", 90.0), ("99%", 99.0), ("worst", 100.0)];
    named.map(|(name, percent)| format!("{name} {:.1e}", error(percent))).join(", ")
}

/// List this machine's graphics adapters, best first
#[derive(Args, Debug)]
#[command(after_help = "Example:
  tidelens adapters
  tidelens render --adapter 1")]
pub struct Adapters {}

impl Adapters {
    pub fn run(self) -> Result<()> {
        let instance = gpu::instance();
        // With none, this says what to install.
        gpu::choose_adapter(&instance, None)?;
        let line =
            |(number, adapter): (usize, &wgpu::Adapter)| format!("{number}: {}", gpu::describe(&adapter.get_info()));
        gpu::adapters(&instance).iter().enumerate().map(line).try_for_each(Stdout::line)
    }
}
