//! `tidelens check`: whether a back end on this machine can be trusted.

use std::env::consts;
use std::path::Path;

use clap::Args;

use super::arguments::SceneArguments;
use super::console::{warn, with_progress};
use super::options::BackendArguments;
use crate::error::{Error, Result};
use crate::gpu::SLICE;
use crate::lens::Quality;
use crate::platform::Stdout;
use crate::post::Depth;
use crate::progress::Progress;
use crate::render::survey::{self, PictureError};
use crate::render::{Renderer, ViewSetup};
use crate::scene::Scene;
use crate::spacetime::Spacetime;
use crate::spacetime::validity::{Validity, ricci_residual};
use crate::trace::{Accuracy, Backend, Form, Tracer};

const CONNECTION_ALLOWED: f64 = 2e-5;

/// Compare this machine's GPU with the double-precision reference and the processor's pictures; exits with 1 if they disagree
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
        self.describe(&tracer, &spacetime).into_iter().try_for_each(Stdout::line)?;
        let connection = survey::connection_error(&tracer, &view)?;
        let accuracy =
            with_progress("reference", |progress| survey::ray_accuracy(&tracer, &view, self.rays as usize, progress))?;

        let validity = Validity::new(&view.setup.spacetime, view.eyes[0].frame.event.to_array());
        let (inner, (median, worst)) = (spacetime.fade().inner, (Accuracy::MEDIAN_ALLOWED, Accuracy::WORST_ALLOWED));
        let at =
            |r: f64| format!("{:.1e} at r = {r:.1}", ricci_residual(&spacetime, *view.setup.tidal_span().end(), r));
        let residual = validity.residual().map_or_else(
            || format!("{}, {}, of the tidal curvature", at(inner.min(3.0)), at(0.99 * inner)),
            |residual| format!("{residual} of the whole curvature, in the region where it is greatest"),
        );
        let lines = [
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
            format!("Ricci residual   {residual}"),
            format!("validity         {validity}"),
        ];
        lines.into_iter().try_for_each(Stdout::line)?;
        let pictures_agree = compare_pictures(&tracer, &scene)?;
        warn(validity.warnings());
        if accuracy.is_acceptable() && connection <= CONNECTION_ALLOWED && pictures_agree {
            return Stdout::line("The back end agrees with the reference.");
        }
        Err(Error::failure(
            "the back end disagrees with the reference; try another driver, or --backend cpu, and paste this report into a bug",
        ))
    }

    /// What a reader of a bug needs to know. It comes first, in case the driver crashes.
    fn describe(&self, tracer: &Tracer, spacetime: &Spacetime) -> Vec<String> {
        let name = self
            .scene
            .scene
            .as_deref()
            .and_then(Path::file_name)
            .map_or("default".into(), |name| name.to_string_lossy());
        let changes: String = self.scene.overrides.iter().map(|key| format!(" --set {key}")).collect();
        let mut lines = vec![
            format!("tidelens         {}, on {}, {}", env!("CARGO_PKG_VERSION"), consts::OS, consts::ARCH),
            format!("scene            {name}{changes}, with the kernel {}", Form::of(spacetime).name()),
            format!("back end         {}", tracer.description()),
        ];
        lines.extend(tracer.gpu().map(|gpu| {
            let wgpu::AdapterInfo { driver, driver_info, vendor, device, .. } = &gpu.info;
            format!(
                "driver           {}, for the device {vendor:04x}:{device:04x}",
                format!("{driver} {driver_info}").trim()
            )
        }));
        lines
    }
}

/// With the scene itself, this runs every shader: its disk, grids and panorama are what most scenes lack.
const TEST_CARD: &str = "version = 1\ntide.kind = 'none'\ncamera = { position = [0, -16, 3], projection = 'equirect' }
    disk = {}\nsky.kind = 'grid'\nhorizon.paint = 'grid'";

/// Holds a GPU's finished pictures against the processor's, and the processor's against the reference's.
fn compare_pictures(tracer: &Tracer, scene: &Scene) -> Result<bool> {
    // The reference takes seconds for a thousand rays.
    let (baseline, name, size) = if tracer.gpu().is_some() {
        (Tracer::Cpu(None), "cpu", [384, 216])
    } else {
        (Tracer::Reference, "reference", [24, 14])
    };
    let mut renderers = [tracer.clone(), baseline].map(|tracer| Renderer::sharing(tracer, SLICE));
    let mut agree = true;
    for (label, mut scene) in [("picture         ", scene.clone()), ("test card       ", Scene::from_toml(TEST_CARD)?)]
    {
        (scene.picture.size, scene.picture.quality) = (Some(size), Quality::Normal);
        let [got, want] =
            renderers.each_mut().map(|renderer| renderer.render_still(&scene, Depth::Eight, Progress::ignored()));
        let error = PictureError::new(got?.pixels(Depth::Eight).bytes(), want?.pixels(Depth::Eight).bytes());
        let (mean, percent, visible) = (error.mean, 100.0 * error.visible, PictureError::VISIBLE);
        Stdout::line(format_args!(
            "{label} {}x{} against {name}: mean {mean:.3} of a level, {percent:.3}% of pixels beyond {visible}, worst {}",
            size[0], size[1], error.worst
        ))?;
        agree &= error.is_acceptable();
    }
    let (mean, percent) = (PictureError::MEAN_ALLOWED, 100.0 * PictureError::VISIBLE_ALLOWED);
    Stdout::line(format_args!("                 (allowed: mean {mean}, and {percent}% of pixels)")).map(|()| agree)
}

pub fn percentiles(error: impl Fn(f32) -> f32) -> String {
    let named = [("median", 50.0), ("90%", 90.0), ("99%", 99.0), ("worst", 100.0)];
    named.map(|(name, percent)| format!("{name} {:.1e}", error(percent))).join(", ")
}
