//! From the lens map to light. Nothing here knows of geodesics.
//!
//! Each stage that runs for every ray has a twin of the same name in `shaders/shade`.

mod black_body;
mod cube;
mod cube_faces;
mod disk;
mod footprint;
mod gpu;
mod grid;
mod horizon;
mod horizon_table;
mod legend;
mod numerics;
mod pixel;
mod settings;
mod sky;
mod star_field;
mod starlight;
#[cfg(test)]
mod tests;
mod uniforms;
mod view;
pub mod wgsl;

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

use glam::{Mat3, Vec2, Vec4};

use crate::camera::Viewport;
use crate::error::Result;
use crate::lens::LensBand;
use crate::spacetime::Spacetime;
pub use gpu::DeviceShader;
use horizon_table::{FieldCache, HorizonSlices, HorizonTable};
pub use legend::{ColourMap, Legend};
pub use settings::{DISK_KEYS, DiskSettings, HorizonSettings, LightSettings, Look, Paint, SkyKind, SkySettings, View};
use sky::{Sky, SkyCache};
use uniforms::{HorizonStage, Stages, Uniforms};

/// Linear sRGB light, and last the share of the pixel that is paint. Paint, such as a colour map, is shown as it is:
/// exposure, bloom and the tone map leave it alone, so that it matches its legend.
pub type Radiance = [f32; 4];

/// Beyond this many lines, a pinhole's stars keep their share of the picture and not their size in pixels.
const STAR_SCALING_LINES: f32 = 1440.0;

/// Holds what outlives a picture: the decoded sky, and the horizon's fields.
#[derive(Default)]
pub struct Shader {
    sky: SkyCache,
    fields: [Option<Arc<FieldCache>>; 2],
}

/// A shader set up for one picture.
pub struct Shading {
    viewport: Viewport,
    stages: Stages,
    uniforms: Uniforms,
    sky: Sky,
    /// For each hole.
    rings: [Vec<Vec2>; 2],
    horizons: Vec<HorizonTable>,
    legend: Option<Legend>,
    palette: Vec<Vec4>,
}

/// Where a band's light goes. A split picture has a shading for each side, and motion blur one for each instant.
#[derive(Clone, Debug)]
pub struct Blend {
    pub columns: Range<u32>,
    pub weight: f32,
    /// Whether it is added to the light that is there, and does not replace it.
    pub adds: bool,
}

/// One band, with all that is needed to shade it.
struct Job<'a> {
    shading: &'a Shading,
    band: &'a LensBand,
    undeformed: Option<&'a LensBand>,
    blend: &'a Blend,
    slices: [HorizonSlices; 2],
}

impl Shader {
    /// The hits count their v from the `epochs` of their charts.
    pub fn prepare(
        &mut self,
        look: Look<'_>,
        spacetime: &Spacetime,
        viewport: &Viewport,
        epochs: [f64; 3],
    ) -> Result<Shading> {
        look.validate()?;
        let stages = Stages::of(look);
        let sky = self.sky.load(stages.sky, look.sky)?;
        let mut uniforms = uniforms_of(look, viewport, &sky);
        let rings = [0, 1].map(|hole| {
            look.disks[hole].map_or_else(Vec::new, |disk| disk::set_up(&mut uniforms.holes[hole], &disk, epochs[hole]))
        });
        let painted = stages.horizon == HorizonStage::Field;
        let tables = painted.then(|| HorizonTable::all(&mut self.fields, look.horizon, spacetime, epochs)).flatten();
        let (horizons, field_legend) = tables.unzip();
        for ((hole, uniforms), epoch) in spacetime.holes().zip(&mut uniforms.holes).zip(epochs) {
            let rate = hole.tide().rigid_rate().unwrap_or(0.0) / TAU;
            (uniforms.horizon_turns, uniforms.horizon_rate) = ((rate * epoch).rem_euclid(1.0) as f32, rate as f32);
        }

        let legend = view::legend_of(look.light);
        if let Some(Legend { range: [low, high], .. }) = legend {
            (uniforms.view_low, uniforms.view_scale) = (low as f32, (1.0 / (high - low)).min(1e20) as f32);
        }
        let legend = legend.or(field_legend);
        let palette = legend.as_ref().map_or_else(Vec::new, |legend| legend.colours.palette());

        Ok(Shading {
            viewport: *viewport,
            stages,
            uniforms,
            sky,
            rings,
            horizons: horizons.unwrap_or_default(),
            legend,
            palette,
        })
    }
}

fn uniforms_of(look: Look<'_>, viewport: &Viewport, sky: &Sky) -> Uniforms {
    let to_sky: Mat3 = sky::orientation(look.sky).transpose().as_mat3();
    let lines = viewport.width.min(viewport.height) as f32;
    let enlargement = if viewport.projection.is_flat() { (lines / STAR_SCALING_LINES).max(1.0) } else { 1.0 };
    Uniforms {
        to_sky: [to_sky.x_axis, to_sky.y_axis, to_sky.z_axis].map(|column| column.extend(0.0)),
        width: viewport.width,
        height: viewport.height,
        wraps: viewport.wraps().into(),
        fisheye_scale: if viewport.projection.is_dome() { viewport.pixel_angle() as f32 } else { 0.0 },
        colour_shift: look.light.colour_shift.into(),
        brightness_shift: look.light.brightness_shift.into(),
        magnification: look.light.magnification.into(),
        travel_time: look.light.travel_time.into(),
        sky_brightness: look.sky.brightness as f32,
        star_brightness: look.sky.star_brightness as f32,
        star_radius: starlight::STAR_RADIUS * enlargement * look.sky.star_size as f32,
        pixel_angle: footprint::square_pixel_angle(viewport) as f32,
        crowded: sky.stars.crowded.into(),
        panorama_side: sky.panorama.side as u32,
        panorama_finest: (0..6).map(|face| (*sky.panorama.stored_levels(face).start() as u32) << (4 * face)).sum(),
        horizon_lines: look.horizon.lines.into(),
        ..Uniforms::default()
    }
}

impl Shading {
    /// Colours the band's own rows. The displacement view needs the same rows of the `undeformed` hole.
    pub fn shade(&self, band: &LensBand, undeformed: Option<&LensBand>, blend: &Blend, out: &mut [Radiance]) {
        let slices = self.slices(if self.horizons.is_empty() { [None; 2] } else { band.horizon_times() });
        let job = Job { shading: self, band, undeformed, blend, slices };
        pixel::shade_centres(&job, out);
        if self.filters_edges() {
            pixel::shade_spans(&job, out);
        }
    }

    /// The displacement view's two maps have their edges in different places, so only centres can be compared.
    fn filters_edges(&self) -> bool {
        self.stages.view != View::Displacement
    }

    /// The painted field of each horizon, round a span of its v.
    fn slices(&self, spans: [Option<[f32; 2]>; 2]) -> [HorizonSlices; 2] {
        let seen = spans.map(|span| span.map(|span| span.map(|v| v * self.uniforms.travel_time)));
        [0, 1]
            .map(|hole| self.horizons.get(hole).map_or_else(HorizonSlices::default, |table| table.covering(seen[hole])))
    }

    /// What was left out of the sky's files, or assumed of them.
    pub fn notes(&self) -> &[String] {
        &self.sky.notes
    }

    /// What the colours of a view or a painted horizon mean.
    pub fn legend(&self) -> Option<Legend> {
        self.legend.clone()
    }
}
