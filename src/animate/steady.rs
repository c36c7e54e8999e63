//! What a picture chooses for itself from its tide, a film chooses once, so that it does not jump.

use crate::error::Result;
use crate::scene::{AnimationSettings, Scene};
use crate::shade::Paint;
use crate::spacetime::horizon::{Field, field_range};

/// Gives `still` the tightest fade that any of the film's `samples` would choose, and a scale that holds them all.
pub fn hold_still(still: &mut Scene, animation: &AnimationSettings, mut samples: Vec<Scene>) -> Result<()> {
    samples.dedup_by(|a, b| a.tide == b.tide && a.horizon == b.horizon);
    if still.tide.fade.is_none() && !animation.animates("tide.fade") {
        let fades = samples.iter().map(|sample| Ok(sample.spacetime()?.fade())).collect::<Result<Vec<_>>>()?;
        let tightest = fades.into_iter().min_by(|a, b| a.inner.total_cmp(&b.inner));
        still.tide.fade = tightest.map(|fade| [fade.inner, fade.outer]);
        samples.iter_mut().for_each(|sample| sample.tide.fade = still.tide.fade);
    }
    let mut range: Option<[f64; 2]> = None;
    for sample in &samples {
        let spacetime = sample.spacetime()?;
        let field = match still.horizon.paint {
            Paint::Curvature => Field::Curvature,
            Paint::SurfaceGravity => Field::SurfaceGravity,
            Paint::Heating => Field::Heating,
            _ => continue,
        };
        if !spacetime.tide().is_zero() {
            let [low, high] = field_range(&spacetime, field);
            range = Some(range.map_or([low, high], |[least, most]| [low.min(least), high.max(most)]));
        }
    }
    still.horizon.range = still.horizon.range.or(range);
    Ok(())
}
