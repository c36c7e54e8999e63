//! How far a scene can be trusted, for other programs.

use crate::camera::observer_frame;
use crate::error::Result;
use crate::scene::Scene;
use crate::spacetime::validity;

/// How far a scene strains the approximations, for its camera. With no tide the strains are zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Validity {
    /// How much the tide distorts lengths and times at the camera. The expansion is fair up to 0.3.
    pub strain_at_camera: f64,
    /// The same where the fade starts, when the tide is at its strongest.
    pub strain_at_fade: f64,
    /// The fraction by which the tide changes, at its fastest, while light travels from the fade to the hole.
    pub change_per_crossing: f64,
    /// The share of a Newtonian companion's tide that relativity would correct.
    pub newtonian_error: f64,
    /// A pair has no strains, but this: the Ricci tensor over the Riemann tensor, at the worst of its sample points.
    pub residual: Option<f64>,
    /// A sentence for each limit that is passed.
    pub warnings: Vec<String>,
}

impl Validity {
    /// Builds the scene's spacetime, and measures it.
    pub fn new(scene: &Scene) -> Result<Self> {
        let spacetime = scene.spacetime()?;
        let frame = observer_frame(&spacetime, &scene.camera).map_err(|error| scene.locate(error))?;
        let figures = validity::Validity::new(&spacetime.in_chart(frame.chart), frame.event.into());
        let validity::Validity { strain_at_camera, strain_at_fade, change_per_crossing, newtonian_error, .. } = figures;
        let (residual, warnings) = (figures.residual().map(|residual| residual.worst), figures.warnings());
        Ok(Self { strain_at_camera, strain_at_fade, change_per_crossing, newtonian_error, residual, warnings })
    }
}
