//! What the render thread is asked for, and what it gives back.

use std::sync::Arc;

use glam::DVec4;

use super::overlay_tiles::OverlayTiles;
use super::resolution::Sizes;
use crate::scene::Scene;
use crate::spacetime::Spacetime;

/// A scene, and the size in pixels at which it is shown.
#[derive(Clone, Debug, PartialEq)]
pub struct FrameRequest {
    pub scene: Scene,
    pub size: [u32; 2],
}

impl FrameRequest {
    /// Whether the lens maps of this request serve `next` too.
    pub(super) fn serves(&self, next: &Self) -> bool {
        let (old, new) = (&self.scene, &next.scene);
        let compares = |scene: &Scene| scene.overlay.split.is_some() || scene.look().needs_undeformed();
        (&old.tide, &old.camera, old.disk_radii(), old.picture.quality, self.size)
            == (&new.tide, &new.camera, new.disk_radii(), new.picture.quality, next.size)
            && (compares(old) || !compares(new))
    }
}

/// What a picture shows. The figures and the meter describe this, so that they agree with the picture.
#[derive(Debug)]
pub struct Subject {
    pub scene: Scene,
    /// In the chart that holds the camera.
    pub spacetime: Spacetime,
    /// Where and when the camera is, after any fall.
    pub event: DVec4,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.scene == other.scene
    }
}

#[derive(Clone)]
pub enum PictureImage {
    Host(Arc<egui::ColorImage>),
    Device(Arc<wgpu::Texture>),
}

impl PictureImage {
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Host(a), Self::Host(b)) => Arc::ptr_eq(a, b),
            (Self::Device(a), Self::Device(b)) => Arc::ptr_eq(a, b),
            _ => false,
        }
    }
}

pub struct Picture {
    /// None once its device is gone.
    pub image: Option<PictureImage>,
    pub overlays: Arc<OverlayTiles>,
    pub subject: Arc<Subject>,
    pub sizes: Sizes,
    pub failed_rays: u64,
    pub sky_notes: Vec<String>,
    /// In all; for its rays, if it traced any; and for all that follows those.
    pub seconds: f64,
    pub tracing_seconds: Option<f64>,
    pub(super) shading_seconds: f64,
}

impl Picture {
    /// Whether it has the full size and quality.
    pub fn is_sharp(&self) -> bool {
        self.sizes.lens.is_none() && self.image.is_some()
    }
}
