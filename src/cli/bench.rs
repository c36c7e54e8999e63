//! `tidelens bench`: how fast this machine traces, and how well.

use std::time::Instant;

use clap::Args;

use super::arguments::SceneArguments;
use super::check::percentiles;
use super::console::with_progress;
use super::options::{BackendArguments, parse_size};
use crate::error::{Error, Result};
use crate::gpu::SLICE;
use crate::lens::{Fidelity, Quality};
use crate::platform::Stdout;
use crate::post::Depth;
use crate::progress::Progress;
use crate::render::{Renderer, ViewSetup, survey};
use crate::scene::Scene;
use crate::trace::{Backend, Form, Tracer, peak_rate};

/// Measure this machine's speed and accuracy
#[derive(Args, Debug)]
#[command(mut_arg("scene", |scene| scene.default_value("dense").help("A scene file or a preset's name")))]
#[command(after_help = "Examples:
  tidelens bench
  tidelens bench quadrupole --backend cpu
  tidelens bench flyby --adapter 1 --size 3840x2160")]
pub struct Bench {
    #[command(flatten)]
    scene: SceneArguments,
    #[command(flatten)]
    backend: BackendArguments,
    /// Width and height in pixels
    #[arg(long, value_name = "WxH", value_parser = parse_size, default_value = "1920x1080")]
    size: [u32; 2],
    /// How many rays to compare with the reference
    #[arg(long, default_value_t = 2000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    rays: u32,
}

/// The best of a few runs, but only one of anything slow, and the last run's result.
fn timed<T>(mut work: impl FnMut() -> Result<T>) -> Result<(f64, T)> {
    let (first, mut best, mut runs) = (Instant::now(), f64::INFINITY, 0);
    loop {
        let start = Instant::now();
        let result = work()?;
        (best, runs) = (best.min(start.elapsed().as_secs_f64()), runs + 1);
        if runs == 5 || first.elapsed().as_secs_f64() > 2.0 {
            return Ok((best, result));
        }
    }
}

fn row(name: &str, value: impl std::fmt::Display) -> Result<()> {
    Stdout::line(format_args!("{name:<26}{value}"))
}

impl Bench {
    pub fn run(self) -> Result<()> {
        if self.backend.choice(Backend::Auto)? == Backend::Reference {
            return Err(Error::input("bench compares with the reference, so it measures only --backend gpu or cpu"));
        }
        let mut scene = self.scene.open()?;
        (scene.picture.size, scene.picture.quality) = (Some(self.size), Quality::Normal);
        scene.attribute("picture.size", "--size");
        scene.validate()?;
        let tracer = self.backend.tracer(Backend::Auto)?;
        let mut renderer = Renderer::sharing(tracer.clone(), SLICE);
        row("back end", renderer.description())?;
        // This also compiles the shaders.
        renderer.render_still(&scene, Depth::Eight, Progress::ignored())?;
        self.kernel(&tracer, &scene)?;
        whole_pictures(&mut renderer, &scene)?;
        stages(&mut renderer, &scene)
    }

    fn kernel(&self, tracer: &Tracer, scene: &Scene) -> Result<()> {
        let spacetime = scene.spacetime()?;
        let view = |quality: Quality, horizon_points: bool| {
            let mut scene = scene.clone();
            scene.picture.quality = quality;
            ViewSetup::new(&scene, &scene.tide, &spacetime, horizon_points)
        };
        let exact = view(Quality::Exact, scene.look().needs_horizon_points())?;
        let (seconds, tally) = timed(|| survey::lens_map(tracer, &exact, None))?;
        let form = Form::of(&spacetime);
        let rate = tally.evaluations as f64 * form.operations() as f64 / seconds;
        row("kernel", form.name())?;
        let elsewhere =
            if form.is_pair() { " in a buffer, and fewer elsewhere, so there is no one share of peak" } else { "" };
        row("operations an evaluation", format_args!("{}{elsewhere}", form.operations()))?;
        row("evaluations a ray", format_args!("{:.1}", tally.evaluations as f64 / tally.rays as f64))?;
        row("rays a second", format_args!("{:.0}", tally.rays as f64 / seconds))?;
        if !form.is_pair()
            && let Some(peak) = peak_rate(tracer)?
        {
            let share = 100.0 * rate / peak;
            row("share of peak", format_args!("{share:.0}%: {:.1} of {:.1} GFLOP/s", rate / 1e9, peak / 1e9))?;
        }

        let (exact, normal) = (view(Quality::Exact, true)?, view(Quality::Normal, true)?);
        let accuracy =
            with_progress("reference", |progress| survey::ray_accuracy(tracer, &exact, self.rays as usize, progress))?;
        row("error, radians", percentiles(|percent| accuracy.percentile(percent)))?;
        row("fates", format_args!("{} of {} differ, {} failed", accuracy.differing, accuracy.rays, accuracy.failed))?;
        let (mut bands, mut fidelity) = (std::collections::VecDeque::new(), Fidelity::default());
        survey::lens_map(tracer, &normal, Some(&mut |band| bands.push_back(band)))?;
        survey::lens_map(
            tracer,
            &exact,
            Some(&mut |exact| bands.pop_front().iter().for_each(|band| fidelity.add(band, &exact))),
        )?;
        let share = 100.0 * fidelity.faithful_share();
        row("normal against exact", format_args!("{share:.3}% of pixels have its fate and are within 1/4 pixel"))
    }
}

fn whole_pictures(renderer: &mut Renderer, scene: &Scene) -> Result<()> {
    let pixels = scene.size().map(f64::from).iter().product::<f64>();
    for (name, quality) in [("draft", Quality::Draft), ("normal", Quality::Normal), ("exact", Quality::Exact)] {
        let mut scene = scene.clone();
        scene.picture.quality = quality;
        let (seconds, tally) =
            timed(|| Ok(renderer.render_still(&scene, Depth::Eight, Progress::ignored())?.tracing.tally))?;
        let (rate, ratio) = (pixels / seconds, pixels / tally.rays as f64);
        let each = tally.evaluations as f64 / tally.rays as f64;
        let busy = 100.0 * tally.evaluations as f64 / tally.lane_evaluations as f64;
        let figures = format!(
            "{seconds:.3} s, {rate:.0} pixels a second, {ratio:.1} pixels a ray, {each:.0} evaluations a ray, lanes {busy:.0}% busy"
        );
        row(&format!("{name} picture"), figures)?;
    }
    Ok(())
}

/// The best of a few times of each stage of a picture of normal quality.
fn stages(renderer: &mut Renderer, scene: &Scene) -> Result<()> {
    let mut best = renderer.profile(scene)?.0;
    timed(|| {
        let times = renderer.profile(scene)?.0;
        best.iter_mut().zip(times).for_each(|(best, time)| best.1 = best.1.min(time.1));
        Ok(())
    })?;
    let (total, place) = (
        best.iter().map(|stage| stage.1).sum::<f64>(),
        if renderer.backend() == Backend::Gpu { "device" } else { "host" },
    );
    row(
        "normal picture's stages",
        format_args!("{:.2} ms on the {place}, or {:.1} pictures a second", 1e3 * total, total.recip()),
    )?;
    best.into_iter()
        .try_for_each(|(stage, seconds)| row(&format!("  {stage}"), format_args!("{:.2} ms", 1e3 * seconds)))
}
