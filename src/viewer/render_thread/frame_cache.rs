//! One picture at a time, with no more work than its change needs, on a renderer that is replaced if it fails.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Instant;

use super::{Engine, FrameRequest, InUse, Picture, Report, Subject, scaled};
use crate::camera::Viewport;
use crate::error::{Error, ErrorKind, Result};
use crate::post::{EyeLight, HdrImage};
use crate::render::{Rendered, Renderer, Reuse};
use crate::scene::{PictureSettings, Scene};
use crate::trace::{Backend, Progress, Quality};

/// A small picture is enlarged to at most so many pixels before words are drawn on it.
const LETTERED_PIXELS: f64 = 2.1e6;

pub struct FrameCache {
    engine: Engine,
    renderer: Option<Renderer>,
    last: Option<CachedFrame>,
    report: Box<dyn Fn(Report) + Send>,
}

struct CachedFrame {
    /// With the film at its defaults, since the linear light does not depend on it.
    scene: Scene,
    rendered: Rendered,
    /// The whole picture without the tide and with it, once the wipe has been moved.
    sides: Option<[Vec<EyeLight>; 2]>,
}

impl FrameCache {
    pub fn new(engine: Engine, report: Box<dyn Fn(Report) + Send>) -> Result<Self> {
        let mut frame_cache = Self { engine: Engine::default(), renderer: None, last: None, report };
        frame_cache.open(engine)?;
        Ok(frame_cache)
    }

    pub fn report(&self, report: Report) {
        (self.report)(report);
    }

    fn open(&mut self, engine: Engine) -> Result<&mut Renderer> {
        let renderer = engine.open()?.reusing(Reuse::AnyPaint);
        let (backend, description) = (renderer.backend(), renderer.description());
        self.report(Report::Opened(InUse { engine: engine.clone(), backend, description }));
        (self.engine, self.last) = (engine, None);
        Ok(self.renderer.insert(renderer))
    }

    pub fn switch_to(&mut self, engine: Engine) {
        if let Err(error) = self.open(engine) {
            self.report(Report::NotOpened(error));
        }
    }

    pub fn forget(&mut self) {
        self.last = None;
        self.renderer.iter_mut().for_each(Renderer::forget);
    }

    pub fn picture(
        &mut self,
        request: &FrameRequest,
        size: [u32; 2],
        quality: Quality,
        progress: Progress<'_>,
    ) -> Result<Picture> {
        let (started, mut scene) = (Instant::now(), request.scene.still());
        scene.picture = PictureSettings { size: Some(size), quality };
        let film = std::mem::take(&mut scene.film);
        let mut cached = match self.last.take() {
            Some(last) if last.scene == scene => last,
            Some(last) if differ_in_wipe_alone(&last.scene, &scene) => self.move_wipe(last, scene, progress)?,
            _ => CachedFrame { rendered: self.render_hdr(&scene, progress)?, scene, sides: None },
        };
        let rendered = &mut cached.rendered;
        let (was_traced, hdr) = (std::mem::take(&mut rendered.was_traced), &mut rendered.hdr);
        let [width, height] = scaled(request.size, LETTERED_PIXELS);
        let (finished, seconds) = if width > size[0] {
            // Enlarging takes the same time at any size, so it does not count against the budget.
            let (small, seconds) = (hdr.finish_bare(&film), started.elapsed().as_secs_f64());
            let viewport = Viewport::new(&request.scene.camera, width, height / hdr.eyes.len() as u32);
            (hdr.annotate_enlarged(small, &viewport), seconds)
        } else {
            (hdr.finish(&film), started.elapsed().as_secs_f64())
        };
        let image = egui::ColorImage::from_rgb([finished.width() as usize, finished.height() as usize], &finished);
        let (spacetime, event) = (rendered.spacetime.clone(), rendered.camera_event.into());
        let (subject, failed_rays) =
            (Subject { scene: request.scene.clone(), spacetime, event }, rendered.tally.failed_rays);
        self.last = Some(cached);
        let (image, subject) = (Arc::new(image), Arc::new(subject));
        Ok(Picture { image, subject, size, is_sharp: false, was_traced, failed_rays, seconds })
    }

    fn move_wipe(&mut self, last: CachedFrame, scene: Scene, progress: Progress<'_>) -> Result<CachedFrame> {
        let mut side = |split| {
            let mut whole = scene.clone();
            whole.overlay.split = Some(split);
            self.render_hdr(&whole, progress).map(|rendered| rendered.hdr.eyes)
        };
        let sides = last.sides.map_or_else(|| Ok::<_, Error>([side(1.0)?, side(0.0)?]), Ok)?;
        let mut rendered = last.rendered;
        join(&mut rendered.hdr, &sides, scene.overlay.split.unwrap_or_default());
        Ok(CachedFrame { scene, rendered, sides: Some(sides) })
    }

    /// A device that has failed is opened again. If it fails once more, `auto` goes on without it.
    fn render_hdr(&mut self, scene: &Scene, progress: Progress<'_>) -> Result<Rendered> {
        let has_failed = |result: &Result<Rendered>| result.as_ref().is_err_and(|e| e.kind() == ErrorKind::Failure);
        let mut result = self.attempt(scene, progress);
        if has_failed(&result) {
            self.renderer = None;
            result = self.attempt(scene, progress);
        }
        if has_failed(&result) && self.engine == Engine::default() {
            self.open(Engine { backend: Backend::Cpu, adapter: None })?;
            result = self.attempt(scene, progress);
        }
        result
    }

    fn attempt(&mut self, scene: &Scene, progress: Progress<'_>) -> Result<Rendered> {
        let renderer = match &mut self.renderer {
            Some(renderer) => renderer,
            None => self.open(self.engine.clone())?,
        };
        // wgpu panics in places if its device is lost at a bad moment.
        catch_unwind(AssertUnwindSafe(|| renderer.render_hdr(scene, None, progress)))
            .unwrap_or_else(|_| Err(Error::failure("the renderer broke down on this scene")))
    }
}

fn differ_in_wipe_alone(old: &Scene, new: &Scene) -> bool {
    let mut moved = old.clone();
    moved.overlay.split = old.overlay.split.and(new.overlay.split);
    moved.overlay.split.is_some() && moved == *new
}

fn join(hdr: &mut HdrImage, [left, right]: &[Vec<EyeLight>; 2], split: f64) {
    let width = hdr.viewport.width as usize;
    let columns = (split * width as f64).round() as usize;
    for (eye, (left, right)) in hdr.eyes.iter_mut().zip(left.iter().zip(right)) {
        let sources = left.pixels.chunks(width).zip(right.pixels.chunks(width));
        for (row, (left, right)) in eye.pixels.chunks_mut(width).zip(sources) {
            row[..columns].copy_from_slice(&left[..columns]);
            row[columns..].copy_from_slice(&right[columns..]);
        }
    }
    hdr.annotations.split = Some(split);
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: [u32; 2] = [96, 54];

    fn frame_cache(backend: Backend) -> FrameCache {
        FrameCache::new(Engine { backend, adapter: None }, Box::new(drop)).unwrap()
    }

    fn picture(frame_cache: &mut FrameCache, scene: &Scene) -> Picture {
        frame_cache
            .picture(&FrameRequest { scene: scene.clone(), size: SIZE }, SIZE, Quality::Normal, Progress::ignored())
            .unwrap()
    }

    #[test]
    fn a_change_of_look_traces_nothing_and_gives_the_picture_of_a_fresh_start() {
        let (mut used, mut scene) = (frame_cache(Backend::Cpu), Scene::preset("grid").unwrap());
        scene.overlay.split = Some(0.5);
        let mut before = picture(&mut used, &scene);
        assert!(before.was_traced);
        let changes =
            [("overlay.split", "0.3"), ("horizon.paint", "curvature"), ("sky.kind", "stars"), ("film.exposure", "-1")];
        for (key, value) in changes {
            scene.set(key, value).unwrap();
            let after = picture(&mut used, &scene);
            assert!(!after.was_traced && after.image != before.image, "{key}");
            assert!(after.image == picture(&mut frame_cache(Backend::Cpu), &scene).image, "{key}");
            before = after;
        }
    }

    #[test]
    fn a_lost_device_is_replaced() {
        let (mut frame_cache, scene) = (frame_cache(Backend::Gpu), Scene::preset("grid").unwrap());
        let before = picture(&mut frame_cache, &scene);
        frame_cache.renderer.as_ref().unwrap().tracer().gpu().unwrap().device.destroy();
        frame_cache.forget();
        assert!(picture(&mut frame_cache, &scene).image == before.image);
    }
}
