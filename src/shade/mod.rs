//! From the lens map to light. Nothing here knows of geodesics.

mod legend;
mod settings;

use crate::camera::Viewport;
use crate::error::Result;
use crate::gpu::Gpu;
use crate::spacetime::Spacetime;
use crate::trace::{Fate, LensBand};
pub use legend::{ColourMap, Legend};
pub use settings::{DiskSettings, HorizonSettings, LightSettings, Look, Paint, SkyKind, SkySettings, View};

/// Linear sRGB light, and last the share of the pixel that is paint. Paint, such as a colour map, is shown as it is:
/// exposure, bloom and the tone map leave it alone, so that it matches its legend.
pub type Radiance = [f32; 4];

/// Holds what outlives a picture: the decoded sky, and compiled shaders.
pub struct Shader {}

/// A shader set up for one picture.
pub struct Shading {}

impl Shader {
    /// Shades on this GPU, or with none on all cores.
    pub fn new(_gpu: Option<Gpu>) -> Self {
        Self {}
    }

    /// `time` is the camera's v, from which the hits count theirs.
    pub fn prepare(
        &mut self,
        _look: Look<'_>,
        _spacetime: &Spacetime,
        _viewport: &Viewport,
        _time: f64,
    ) -> Result<Shading> {
        Ok(Shading {})
    }
}

impl Shading {
    /// Colours the band's own rows.
    pub fn shade(&self, band: &LensBand, _undeformed: Option<&LensBand>, out: &mut [Radiance]) -> Result<()> {
        for (hit, pixel) in band.own_hits().iter().zip(out) {
            let colour = if hit.fate() == Fate::Sky { (hit.direction * 6.0).fract_gl() } else { glam::Vec3::ZERO };
            *pixel = colour.extend(1.0).to_array();
        }
        Ok(())
    }

    pub fn legend(&self) -> Option<Legend> {
        None
    }
}
