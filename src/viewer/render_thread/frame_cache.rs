//! One picture at a time, with no more work than its change needs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::task::Poll;

use super::overlay_tiles::OverlayTiles;
use super::resolution::Sizes;
use super::{Connection, FrameRequest, InUse, Picture, PictureImage, Subject, scaled};
use crate::camera::Viewport;
use crate::error::{Error, Result};
use crate::lens::Quality;
use crate::platform::Instant;
use crate::post::{Overlays, enlarged};
use crate::progress::Progress;
use crate::render::{Image, Renderer, Request, Reuse, Target};
use crate::scene::PictureSettings;

/// The host enlarges a small picture to at most so many pixels. The window stretches it the rest of the way.
const MOST_ENLARGED: f64 = 2.1e6;

pub struct FrameCache {
    renderer: Renderer,
    target: Target,
    /// The last overlays, with the viewport that they were drawn for.
    overlays: Option<((Overlays, Viewport), Arc<OverlayTiles>)>,
}

impl FrameCache {
    pub fn new(connection: &Connection) -> Result<Self> {
        let target = Target::Screen(connection.shared.as_ref().map(|shared| shared.format));
        Ok(Self { renderer: connection.renderer()?.reusing(Reuse::AnyPaint), target, overlays: None })
    }

    pub fn in_use(&self) -> InUse {
        InUse { backend: self.renderer.backend(), description: self.renderer.description() }
    }

    pub fn forget(&mut self) {
        self.renderer.forget();
    }

    pub async fn picture(&mut self, request: &FrameRequest, sizes: Sizes, progress: Progress<'_>) -> Result<Picture> {
        let (started, mut scene) = (Instant::now(), request.scene.still());
        let quality = if sizes.lens.is_some() { Quality::Draft } else { scene.picture.quality };
        scene.picture = PictureSettings { size: Some(sizes.picture), quality };
        let frame =
            Request { instants: &[scene], targets: &[self.target], lens_size: sizes.lens, ..Default::default() };
        let mut rendered = without_panic(self.renderer.frame(frame, progress)).await?;
        let image = match rendered.images.swap_remove(0) {
            Image::Texture(texture) => PictureImage::Device(texture),
            Image::Pixels(pixels) => {
                let ([width, height], [wide, high]) = (sizes.picture, scaled(request.size, MOST_ENLARGED));
                let small = image::RgbImage::from_raw(width, height, pixels.bytes().to_vec()).unwrap_or_default();
                let shown = if wide > width { enlarged(&small, wide, high) } else { small };
                PictureImage::Host(Arc::new(egui::ColorImage::from_rgb(
                    [shown.width() as usize, shown.height() as usize],
                    &shown,
                )))
            }
        };
        let eye_height = request.size[1] / rendered.overlays.outlines.len() as u32;
        let wanted = (rendered.overlays, Viewport::new(&request.scene.camera, request.size[0], eye_height));
        let known = self.overlays.take().filter(|known| known.0 == wanted);
        let tiles = known.map_or_else(|| Arc::new(OverlayTiles::new(&wanted.0, &wanted.1)), |known| known.1);
        let subject = Subject {
            scene: request.scene.clone(),
            spacetime: rendered.spacetime,
            event: rendered.camera_event.into(),
        };
        Ok(Picture {
            image: Some(image),
            overlays: Arc::clone(&self.overlays.insert((wanted, tiles)).1),
            subject: Arc::new(subject),
            sizes,
            failed_rays: rendered.tracing.tally.failed_rays,
            sky_notes: rendered.sky_notes,
            seconds: started.elapsed().as_secs_f64(),
            tracing_seconds: rendered.tracing.time.map(|time| time.as_secs_f64()),
            shading_seconds: rendered.shading_time.as_secs_f64(),
        })
    }
}

/// A fault of ours on one scene must not cost the user the others.
async fn without_panic<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    let mut work = std::pin::pin!(work);
    let broken = |_| Poll::Ready(Err(Error::failure("the renderer broke down on this scene")));
    std::future::poll_fn(|context| {
        catch_unwind(AssertUnwindSafe(|| work.as_mut().poll(context))).unwrap_or_else(broken)
    })
    .await
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;
    use crate::trace::Backend;
    use crate::viewer::render_thread::BackendChoice;

    const SIZE: [u32; 2] = [96, 54];

    fn cache(backend: Backend) -> FrameCache {
        FrameCache::new(&Connection { choice: BackendChoice { backend, adapter: None }, shared: None }).unwrap()
    }

    /// Whether it traced, and its pixels and its overlays.
    fn picture(cache: &mut FrameCache, scene: &Scene) -> (bool, [Arc<egui::ColorImage>; 2]) {
        let (request, sizes) = (FrameRequest { scene: scene.clone(), size: SIZE }, Sizes { picture: SIZE, lens: None });
        let picture = pollster::block_on(cache.picture(&request, sizes, Progress::ignored())).unwrap();
        let Some(PictureImage::Host(image)) = picture.image else { panic!("there is no window to draw in") };
        (picture.tracing_seconds.is_some(), [image, Arc::clone(&picture.overlays.atlas)])
    }

    #[test]
    fn a_change_of_look_traces_nothing_and_gives_the_picture_of_a_fresh_start() {
        for backend in [Backend::Cpu, Backend::Gpu] {
            let (mut used, mut scene) = (cache(backend), Scene::preset("grid").unwrap());
            scene.overlay.split = Some(0.5);
            let (was_traced, mut before) = picture(&mut used, &scene);
            assert!(was_traced);
            let changes = [
                ("overlay.split", "0.3"),
                ("horizon.paint", "curvature"),
                ("sky.kind", "stars"),
                ("film.exposure", "-1"),
            ];
            for (key, value) in changes {
                scene.set(key, value).unwrap();
                let (was_traced, after) = picture(&mut used, &scene);
                assert!(!was_traced && after != before, "{key}");
                assert!(after == picture(&mut cache(backend), &scene).1, "{key}");
                before = after;
            }
        }
    }
}
