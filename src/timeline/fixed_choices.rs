//! The automatic fade and colour scales, chosen once for a whole film so that they do not jump between frames.

use crate::error::Result;
use crate::scene::Scene;
use crate::shade::{ColourMap, Paint};
use crate::spacetime::horizon::field_range;

/// The choices that suit every part of a film whose tide has keyframes.
#[derive(Clone, Debug, Default)]
pub struct FixedChoices {
    /// The tightest of the automatic fades.
    fade: Option<[f64; 2]>,
    /// For each painted field, a range that holds all its values.
    ranges: Vec<(Paint, [f64; 2])>,
}

impl FixedChoices {
    /// `samples` are spread over the film. A tide among them that breaks the metric is refused.
    pub fn new(mut samples: Vec<Scene>) -> Result<Self> {
        samples.dedup_by(|a, b| a.tide == b.tide && a.horizon.paint == b.horizon.paint);
        let mut fixed = Self::default();
        for sample in &samples {
            let spacetime = sample.spacetime()?;
            let fade = spacetime.fade();
            if sample.tide.fade.is_none()
                && spacetime.matched().is_none()
                && fixed.fade.is_none_or(|[inner, _]| fade.inner < inner)
            {
                fixed.fade = Some([fade.inner, fade.outer]);
            }
            let Some(field) = sample.horizon.paint.field().filter(|_| !spacetime.tide().is_zero()) else { continue };
            let [low, high] = field_range(&spacetime, field);
            match fixed.ranges.iter_mut().find(|(paint, _)| *paint == sample.horizon.paint) {
                Some((_, range)) => *range = [low.min(range[0]), high.max(range[1])],
                None => fixed.ranges.push((sample.horizon.paint, [low, high])),
            }
        }
        Ok(fixed)
    }

    /// Fills in what the scene has left to choose.
    pub fn apply_to(&self, scene: &mut Scene) {
        scene.tide.fade = scene.tide.fade.or(self.fade);
        let horizon = &mut scene.horizon;
        if let Some(&(_, [low, high])) = self.ranges.iter().find(|(paint, _)| *paint == horizon.paint) {
            let largest = high.max(-low);
            let diverges = horizon.colours == Some(ColourMap::Diverging);
            horizon.range.get_or_insert(if diverges { [-largest, largest] } else { [low, high] });
        }
    }
}
