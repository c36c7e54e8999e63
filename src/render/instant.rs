//! One instant of a frame, set up for tracing and shading. A frame has several if it has motion blur.

use super::annotations::annotations;
use super::outline::shadow_outline;
use super::view_setup::ViewSetup;
use crate::error::Result;
use crate::post::Overlays;
use crate::scene::Scene;
use crate::shade::{HorizonSettings, Look, Shader, Shading, View};
use crate::spacetime::Spacetime;
use crate::tide::{TideKind, TideSettings};

pub struct InstantSetup {
    pub view: ViewSetup,
    pub shading: Shading,
    /// The undeformed hole's view, if its lens map is needed.
    pub plain: Option<ViewSetup>,
    /// The columns that show the undeformed hole, and their shading.
    pub split: Option<(u32, Shading)>,
}

/// `horizon_points` and `lens_size` are as for a [`ViewSetup`].
#[derive(Clone, Copy)]
pub struct MapOptions {
    pub horizon_points: bool,
    pub lens_size: Option<[u32; 2]>,
}

fn plain_view(scene: &Scene, options: MapOptions) -> Result<ViewSetup> {
    let no_tide = TideSettings { kind: TideKind::None, ..Default::default() };
    ViewSetup::new(scene, &no_tide, &Spacetime::schwarzschild(), options.horizon_points)?.with_lens(options.lens_size)
}

impl InstantSetup {
    pub fn new(scene: &Scene, spacetime: &Spacetime, shader: &mut Shader, options: MapOptions) -> Result<Self> {
        let look = scene.look();
        let options = MapOptions { horizon_points: options.horizon_points || look.needs_horizon_points(), ..options };
        let view =
            ViewSetup::new(scene, &scene.tide, spacetime, options.horizon_points)?.with_lens(options.lens_size)?;
        let viewport = view.eyes[0].viewport;
        let shading = shader.prepare(look, spacetime, &viewport, view.epochs())?;
        let compares = look.needs_undeformed() || scene.overlay.split.is_some();
        let plain = compares.then(|| plain_view(scene, options)).transpose()?;
        let split = scene.overlay.split.zip(plain.as_ref()).map(|(fraction, plain)| {
            // Both sides of a split share one colour scale.
            let range = shading.legend().filter(|_| look.light.view == View::Picture).map(|legend| legend.range);
            let look = Look { horizon: &HorizonSettings { range, ..scene.horizon.clone() }, ..look };
            let columns = (fraction * f64::from(viewport.width)).round() as u32;
            shader.prepare(look, &plain.setup.spacetime, &viewport, plain.epochs()).map(|shading| (columns, shading))
        });
        Ok(Self { split: split.transpose()?, view, shading, plain })
    }

    pub fn overlays(&self, scene: &Scene) -> Result<Overlays> {
        let options = MapOptions { horizon_points: false, lens_size: None };
        let outlines = match scene.overlay.outline.then(|| plain_view(scene, options)).transpose()? {
            Some(plain) => plain.eyes.iter().map(shadow_outline).collect(),
            None => vec![Vec::new(); self.view.eyes.len()],
        };
        let annotations = annotations(scene, &self.view, self.shading.legend());
        Ok(Overlays { viewport: self.view.eyes[0].viewport, annotations, outlines })
    }
}
