//! The whole pipeline: a scene in, linear light out. The commands, the films and the viewer all go through it.

mod annotations;
mod map_file;
mod map_source;
mod outline;
pub mod survey;
#[cfg(test)]
mod tests;
mod view_setup;

use crate::error::Result;
use crate::post::{EyeLight, HdrImage};
use crate::scene::Scene;
use crate::shade::{HorizonSettings, Look, Radiance, Shader, Shading, View};
use crate::spacetime::Spacetime;
use crate::spacetime::validity::Validity;
use crate::tide::{TideKind, TideSettings};
use crate::trace::{Backend, LensBand, Progress, Tally, Tracer};
pub use annotations::parameters;
pub use map_file::MapFile;
use map_source::{KeptMap, MapSource};
pub use view_setup::ViewSetup;

/// The largest picture whose lens map is kept for reuse, at 32 bytes a pixel.
const MOST_KEPT_PIXELS: u32 = 4096 * 4096;

/// Which lens maps a [`Renderer`] keeps, to skip tracing when only the shading changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reuse {
    Never,
    /// The last one. A picture is the same, byte for byte, whether its map was reused or not.
    LastMap,
    /// The last one, always traced all the way to the horizon, so that it also serves any paint.
    #[cfg(feature = "viewer")]
    AnyPaint,
}

/// Renders scenes on one back end. It keeps its shaders and its sky, so use one for many pictures.
pub struct Renderer {
    tracer: Tracer,
    shader: Shader,
    reuse: Reuse,
    spacetime: Option<(TideSettings, Spacetime)>,
    /// With the tide, and without it.
    kept: [Option<KeptMap>; 2],
}

/// A picture in linear light, with what is known of it.
pub struct Rendered {
    pub hdr: HdrImage,
    /// The rays behind it.
    pub tally: Tally,
    /// False where a kept lens map served, and no ray was traced.
    #[cfg_attr(not(any(test, feature = "viewer")), expect(dead_code, reason = "only the viewer's pacing asks"))]
    pub was_traced: bool,
    pub(crate) spacetime: Spacetime,
    pub(crate) camera_event: [f64; 4],
    sky_notes: Vec<String>,
}

impl Rendered {
    /// Where the approximation stands for this picture. This takes a few milliseconds.
    pub fn validity(&self) -> Validity {
        Validity::new(&self.spacetime, self.camera_event)
    }

    /// What a user should know before trusting the picture.
    pub fn warnings(&self) -> Vec<String> {
        let Tally { failed_rays, rays, .. } = self.tally;
        let failures =
            format!("{failed_rays} of {rays} rays could not be followed to their end, and are marked in the picture");
        let is_black = self.hdr.eyes.iter().flat_map(|eye| &eye.pixels).all(|pixel| pixel[..3] == [0.0; 3]);
        let black = "the picture is wholly black: the camera sees only the shadow, or nothing gives light";
        let own = [(failed_rays > 0).then_some(failures), is_black.then(|| black.into())];
        [self.sky_notes.clone(), self.validity().warnings(), own.into_iter().flatten().collect()].concat()
    }
}

impl Renderer {
    /// Opens a back end. `adapter` is a number or part of a name from `tidelens adapters`; with none, the best is used.
    pub fn new(backend: Backend, adapter: Option<&str>) -> Result<Self> {
        let tracer = Tracer::new(backend, adapter)?;
        let shader = Shader::new(tracer.gpu().cloned());
        Ok(Self { tracer, shader, reuse: Reuse::Never, spacetime: None, kept: [None, None] })
    }

    /// The back end in use, which is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        self.tracer.backend()
    }

    /// The back end in words, with its adapter, or with the reason why no GPU is used.
    pub fn description(&self) -> String {
        self.tracer.description()
    }

    pub(crate) fn reusing(self, reuse: Reuse) -> Self {
        Self { reuse, ..self }
    }

    /// Forgets all that was read from a scene's files, which may have changed.
    #[cfg(feature = "viewer")]
    pub(crate) fn forget(&mut self) {
        (self.spacetime, self.kept, self.shader) = (None, [None, None], Shader::new(self.tracer.gpu().cloned()));
    }

    pub(crate) fn tracer(&self) -> &Tracer {
        &self.tracer
    }

    /// Traces and shades the scene, at its own size and quality, and writes its lens map to `map`.
    pub(crate) fn render_hdr(
        &mut self,
        scene: &Scene,
        map: Option<&mut MapFile>,
        progress: Progress<'_>,
    ) -> Result<Rendered> {
        scene.validate()?;
        self.render_valid(scene, map, progress).map_err(|error| scene.locate(error))
    }

    fn spacetime(&mut self, tide: &TideSettings) -> Result<Spacetime> {
        let known = self.spacetime.take().filter(|known| known.0 == *tide).map(|known| Ok(known.1));
        let spacetime = known.unwrap_or_else(|| Spacetime::new(tide))?;
        Ok(self.spacetime.insert((tide.clone(), spacetime)).1.clone())
    }

    fn render_valid(
        &mut self,
        scene: &Scene,
        mut map: Option<&mut MapFile>,
        progress: Progress<'_>,
    ) -> Result<Rendered> {
        let (look, spacetime) = (scene.look(), self.spacetime(&scene.tide)?);
        let horizon_points =
            look.needs_horizon_points() || map.is_some() || !matches!(self.reuse, Reuse::Never | Reuse::LastMap);
        let view = ViewSetup::new(scene, &scene.tide, &spacetime, horizon_points)?;
        let (viewport, bands) = (view.eyes[0].viewport, view.bands());
        let shading = self.shader.prepare(look, &spacetime, &viewport, view.time)?;

        let compares = look.needs_undeformed() || scene.overlay.split.is_some();
        let no_tide = TideSettings { kind: TideKind::None, ..Default::default() };
        let plain_view = || ViewSetup::new(scene, &no_tide, &Spacetime::schwarzschild(), horizon_points);
        let plain_view = (compares || scene.overlay.outline).then(plain_view).transpose()?;
        let split = match (scene.overlay.split, &plain_view) {
            (Some(fraction), Some(plain)) => {
                // Both sides of a split share one colour scale.
                let range = shading.legend().filter(|_| look.light.view == View::Picture).map(|legend| legend.range);
                let look = Look { horizon: &HorizonSettings { range, ..scene.horizon.clone() }, ..look };
                let columns = (fraction * f64::from(viewport.width)).round() as usize;
                Some((columns, self.shader.prepare(look, &plain.setup.spacetime, &viewport, plain.time)?))
            }
            _ => None,
        };

        let keeps = self.reuse != Reuse::Never && scene.size().iter().product::<u32>() <= MOST_KEPT_PIXELS;
        let [kept, plain_kept] = &mut self.kept;
        let mut deformed = MapSource::new(&self.tracer, &view, kept, keeps)?;
        let plain =
            plain_view.as_ref().filter(|_| compares).map(|view| MapSource::new(&self.tracer, view, plain_kept, keeps));
        let mut plain = plain.transpose()?;
        let width = viewport.width as usize;
        let mut eyes = Vec::new();
        for eye in 0..view.eyes.len() {
            let mut pixels: Vec<Radiance> = bytemuck::zeroed_vec(width * viewport.height as usize);
            for (index, rows) in (eye * bands.len()..).zip(&bands) {
                let progress = progress.share(index, view.eyes.len() * bands.len());
                let band = deformed.band(index, progress.part(0.0, 0.8))?;
                let plain_band = plain.as_mut().map(|plain| plain.band(index, progress.part(0.8, 0.9))).transpose()?;
                let out = &mut pixels[rows.start as usize * width..rows.end as usize * width];
                shading.shade(&band, plain_band.as_deref(), out)?;
                if let (Some((columns, shading)), Some(band)) = (&split, &plain_band) {
                    shade_left(shading, band, *columns, out)?;
                }
                map.as_mut().map_or(Ok(()), |map| map.append(&band, view.time))?;
                progress.reach(1, 1)?;
            }
            let outlined = plain_view.as_ref().filter(|_| scene.overlay.outline);
            eyes.push(EyeLight {
                pixels,
                outline: outlined.map_or(Vec::new(), |plain| outline::shadow_outline(&plain.eyes[eye])),
            });
        }

        let was_traced = deformed.has_traced || plain.as_ref().is_some_and(|plain| plain.has_traced);
        let tally = plain.map_or(Tally::default(), |plain| plain.tally).joined(deformed.tally);
        if tally.failed_rays * 2 > tally.rays {
            return Err(spacetime.too_strong("most rays are trapped by this tide, and reach no source"));
        }
        let hdr = HdrImage { viewport, eyes, annotations: annotations::annotations(scene, &view, shading.legend()) };
        let camera_event = view.eyes[0].frame.event.with_x(view.time).to_array();
        Ok(Rendered { hdr, tally, was_traced, camera_event, spacetime, sky_notes: shading.notes().to_vec() })
    }
}

/// Replaces the first `columns` of each row with the undeformed hole's.
fn shade_left(shading: &Shading, band: &LensBand, columns: usize, out: &mut [Radiance]) -> Result<()> {
    let (mut whole, width) = (bytemuck::zeroed_vec(out.len()), band.width as usize);
    shading.shade(band, Some(band), &mut whole)?;
    for (row, plain) in out.chunks_mut(width).zip(whole.chunks(width)) {
        row[..columns.min(width)].copy_from_slice(&plain[..columns.min(width)]);
    }
    Ok(())
}
