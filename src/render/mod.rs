//! The whole pipeline: a scene in, a finished picture out. The commands, the films and the viewer all go through it.

mod annotations;
mod device;
mod frames;
mod instant;
mod kept_map;
mod map_file;
mod on_device;
mod on_host;
mod outline;
mod rendered;
mod shadow;
mod stages;
pub mod survey;
#[cfg(test)]
mod tests;
mod view_setup;

use std::sync::Arc;

use crate::error::Result;
use crate::gpu::{SLICE, StageTimes};
use crate::lens::BandRows;
use crate::platform::{Stamp, stamp};
use crate::post::Depth;
use crate::progress::Progress;
use crate::scene::Scene;
use crate::shade::Shader;
use crate::spacetime::Spacetime;
use crate::tide::TideSettings;
use crate::trace::{Backend, Tracer};
pub use annotations::parameters;
use device::Device;
#[cfg(feature = "viewer")]
pub use device::shorter_slice;
use frames::{Frames, Work};
use instant::{InstantSetup, MapOptions};
pub use map_file::{MapFile, MapSink, map_entries};
use on_host::OnHost;
pub use rendered::Rendered;
pub use shadow::shadow_edge;
pub use stages::{Image, Target};
pub use view_setup::ViewSetup;

/// The largest picture whose lens map is kept for reuse, at some 50 bytes a pixel.
const MOST_KEPT_PIXELS: u32 = 4096 * 4096;

/// What a [`Renderer`] keeps, to skip work when only the later stages change. A picture is the same, byte for byte,
/// whether anything was reused or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reuse {
    Never,
    LastMap,
    /// The last lens map, traced all the way to the horizon so that it serves any paint, and the last light.
    AnyPaint,
}

/// Renders scenes on one back end. It keeps its shaders and its sky, so use one for many pictures.
pub struct Renderer {
    processor: Processor,
    backend: Backend,
    description: String,
    shader: Shader,
    reuse: Reuse,
    report: Report,
    /// With the stamp of its table, which may be rewritten between two pictures.
    spacetime: Option<((TideSettings, Option<Stamp>), Spacetime)>,
}

type Report = Arc<dyn Fn(f64) -> bool + Send + Sync>;

enum Processor {
    Host(Box<Frames<OnHost>>),
    Device(Box<Device>),
}

/// One frame to render.
#[derive(Default)]
pub struct Request<'a> {
    /// The scenes whose light is averaged, at their own size and quality. The first gives the film and the overlays.
    pub instants: &'a [Scene],
    pub targets: &'a [Target],
    pub map: Option<&'a mut (dyn MapSink + 'static)>,
    /// For a picture in motion, the size at which its lens map is traced, as a draft with anti-aliasing.
    pub lens_size: Option<[u32; 2]>,
    /// Overrides the usual number of pixels in a band, which shows in no picture.
    pub band_pixels: Option<u32>,
}

impl Renderer {
    /// Opens a back end. `adapter` is a number or part of a name from `tidelens adapters`; with none, the best is used.
    pub fn new(backend: Backend, adapter: Option<&str>) -> Result<Self> {
        Ok(Self::on(Tracer::new(backend, adapter)?, Some(adapter.map(String::from)), SLICE))
    }

    /// Shares a tracer's device, and leaves it to the owner to replace one that fails.
    pub(crate) fn sharing(tracer: Tracer, slice: std::time::Duration) -> Self {
        Self::on(tracer, None, slice)
    }

    fn on(tracer: Tracer, reopens: Option<Option<String>>, slice: std::time::Duration) -> Self {
        let (backend, description) = (tracer.backend(), tracer.description());
        let processor = match tracer {
            Tracer::Gpu(gpu) => Processor::Device(Box::new(Device::new(gpu, reopens, slice))),
            tracer => Processor::Host(Box::new(Frames::new(OnHost { tracer, times: StageTimes::default() }))),
        };
        Self {
            processor,
            backend,
            description,
            shader: Shader::default(),
            reuse: Reuse::Never,
            report: Arc::new(|_| true),
            spacetime: None,
        }
    }

    /// The back end in use, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The back end in words, with its adapter, or with the reason why no GPU is used.
    pub fn description(&self) -> String {
        self.description.clone()
    }

    /// Has all later work call `report` with the fraction done, often and from any thread. If it answers `false`, the work
    /// stops with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn on_progress(&mut self, report: impl Fn(f64) -> bool + Send + Sync + 'static) {
        self.report = Arc::new(report);
    }

    pub(crate) fn reporter(&self) -> Report {
        Arc::clone(&self.report)
    }

    pub(crate) fn tracer(&mut self) -> Result<Tracer> {
        match &mut self.processor {
            Processor::Host(frames) => Ok(frames.stages.tracer.clone()),
            Processor::Device(device) => device.gpu().map(Tracer::Gpu),
        }
    }

    pub(crate) fn reusing(self, reuse: Reuse) -> Self {
        Self { reuse, ..self }
    }

    /// Forgets all that was read from a scene's files, which may have changed.
    #[cfg(feature = "viewer")]
    pub(crate) fn forget(&mut self) {
        (self.spacetime, self.shader) = (None, Shader::default());
        match &mut self.processor {
            Processor::Host(frames) => frames.forget(),
            Processor::Device(device) => device.frames.iter_mut().for_each(Frames::forget),
        }
    }

    /// Renders a still picture to pixels of one depth.
    pub(crate) fn render_still(&mut self, scene: &Scene, depth: Depth, progress: Progress<'_>) -> Result<Rendered> {
        let (instants, targets) = (std::slice::from_ref(scene), &[Target::Pixels(depth)]);
        self.render_frame(Request { instants, targets, ..Default::default() }, progress)
    }

    /// Renders it again, and says how long each stage took. A device times its own.
    pub(crate) fn profile(&mut self, scene: &Scene) -> Result<StageTimes> {
        let take = |renderer: &mut Self, starts: bool| match &mut renderer.processor {
            Processor::Host(frames) => Some(std::mem::take(&mut frames.stages.times)),
            Processor::Device(device) => device.frames.as_mut().map(|frames| frames.stages.engine.profile(starts)),
        };
        take(self, true);
        let rendered = self.render_still(scene, Depth::Eight, Progress::ignored());
        let times = take(self, false);
        rendered.map(|_| times.unwrap_or_default())
    }

    pub(crate) fn render_frame(&mut self, request: Request<'_>, progress: Progress<'_>) -> Result<Rendered> {
        pollster::block_on(self.frame(request, progress))
    }

    /// As [`Self::render_frame`], for a caller that may be unable to block.
    pub(crate) async fn frame(&mut self, request: Request<'_>, progress: Progress<'_>) -> Result<Rendered> {
        request.instants.iter().try_for_each(Scene::validate)?;
        let scene = &request.instants[0];
        self.render_valid(request, progress).await.map_err(|error| scene.locate(error))
    }

    fn set_up(&mut self, scene: &Scene, options: MapOptions) -> Result<InstantSetup> {
        let key = (scene.tide.clone(), scene.tide.file.as_deref().and_then(stamp));
        let known = self.spacetime.take().filter(|known| known.0 == key).map(|known| Ok(known.1));
        let spacetime = known.unwrap_or_else(|| Spacetime::new(&scene.tide))?;
        InstantSetup::new(scene, &self.spacetime.insert((key, spacetime)).1, &mut self.shader, options)
    }

    async fn render_valid(&mut self, request: Request<'_>, progress: Progress<'_>) -> Result<Rendered> {
        let Request { instants: scenes, targets, map, lens_size, band_pixels } = request;
        // A map of a picture in motion is seldom seen twice, so it is not traced to the horizon for later paints.
        let horizon_points = map.is_some() || self.reuse == Reuse::AnyPaint && lens_size.is_none();
        let instants = scenes.iter().map(|scene| self.set_up(scene, MapOptions { horizon_points, lens_size }));
        let instants: Vec<InstantSetup> = instants.collect::<Result<_>>()?;
        let (scene, view, overlays) = (&scenes[0], &instants[0].view, instants[0].overlays(&scenes[0])?);
        let light_key = (self.reuse == Reuse::AnyPaint).then(|| {
            let mut unfilmed = scene.clone();
            unfilmed.film = Default::default();
            (unfilmed, lens_size)
        });
        let keeps_maps = self.reuse != Reuse::Never && scene.size().iter().product::<u32>() <= MOST_KEPT_PIXELS;
        let bands = BandRows::all(&overlays.viewport, band_pixels);
        let work = Work { instants: &instants, bands, film: &scene.film, targets, keeps_maps, light_key };
        let ((mut images, tracing), reset) = match &mut self.processor {
            Processor::Host(frames) => (frames.render(&work, map, progress).await?, None),
            Processor::Device(device) => device.render(&work, map, progress).await?,
        };
        let shading_time = tracing.frame_time.saturating_sub(tracing.time.unwrap_or_default());
        if tracing.tally.failed_rays * 2 > tracing.tally.rays {
            return Err(view.setup.spacetime.too_strong("most rays are trapped by this tide, and reach no source"));
        }

        let mut is_black = true;
        for (image, target) in images.iter_mut().zip(targets) {
            if let (Image::Pixels(pixels), Target::Pixels(_)) = (image, target) {
                is_black &= pixels.is_black();
                overlays.draw_on(pixels);
            }
        }
        let (spacetime, camera_event) =
            (view.setup.spacetime.clone(), view.eyes[0].frame.event.with_x(view.time).to_array());
        let sky_notes = instants[0].shading.notes().to_vec();
        Ok(Rendered { images, overlays, tracing, shading_time, spacetime, camera_event, sky_notes, is_black, reset })
    }
}
