//! A picture's linear light on the device, a band to a buffer.

use std::ops::Range;

use crate::camera::Viewport;
use crate::error::Result;
use crate::gpu::{Engine, Pooled, Recording};
use crate::shade::Radiance;

/// The light of so many pixels takes 512 MiB. A larger picture waits on the host until its bloom is known.
const MOST_PIXELS: u64 = 1 << 25;

/// The twin of an [`HdrImage`](crate::post::HdrImage).
pub struct DeviceImage {
    pub viewport: Viewport,
    /// Each eye's bands, from the top.
    pub(super) eyes: Vec<Vec<(Range<u32>, Light)>>,
    pub(super) most_pixels: u64,
}

pub enum Light {
    OnDevice(Pooled),
    OnHost(Vec<Radiance>),
}

impl DeviceImage {
    pub fn new(viewport: Viewport, eyes: usize) -> Self {
        Self { viewport, eyes: (0..eyes).map(|_| Vec::new()).collect(), most_pixels: MOST_PIXELS }
    }

    /// The width and height of the whole picture.
    pub fn size(&self) -> [u32; 2] {
        [self.viewport.width, self.viewport.height * self.eyes.len() as u32]
    }

    /// Adds an eye's next rows.
    pub async fn push(&mut self, engine: &mut Engine, eye: usize, rows: Range<u32>, light: Pooled) -> Result<()> {
        let Viewport { width, height, .. } = self.viewport;
        let light = if u64::from(width * height) * self.eyes.len() as u64 <= self.most_pixels {
            Light::OnDevice(light)
        } else {
            Light::OnHost(engine.fetch(Recording::default(), &light, 0..rows.len() * width as usize).await?)
        };
        self.eyes[eye].push((rows, light));
        Ok(())
    }
}

impl Light {
    /// A buffer for the work that is recorded next, and only for that.
    pub async fn buffer(&self, engine: &mut Engine) -> Result<wgpu::Buffer> {
        Ok(match self {
            Self::OnDevice(buffer) => (**buffer).clone(),
            Self::OnHost(pixels) => (*engine.upload(pixels).await?).clone(),
        })
    }
}
