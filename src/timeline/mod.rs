//! From a scene with its animation to the still scene at any instant.

mod fixed_choices;
mod moves;
mod track;

use std::collections::BTreeMap;

use toml::Value;

use crate::error::Result;
use crate::scene::{Ease, Move, Scene};
use crate::spacetime::Spacetime;
use crate::tide::Tide;
use fixed_choices::FixedChoices;
pub use moves::Fall;
#[cfg(feature = "viewer")]
pub use moves::natural_run;
use track::{Knot, Track};

/// A film is checked before it is traced, at every frame or at this many.
const MOST_CHECKS: u32 = 500;
/// A keyframed tide is built at so many instants, to choose one fade and one colour scale. Each takes milliseconds.
const TIDE_SAMPLES: u32 = 24;

/// A scene's animation, ready to be asked for any instant. No answer depends on what was asked before.
#[derive(Clone, Debug)]
pub struct Timeline {
    /// The scene as it was given.
    scene: Scene,
    /// Without its animation.
    still: Scene,
    fixed: FixedChoices,
    spacetime: Spacetime,
    tracks: Vec<Track>,
    /// The camera's v at the start and at the end, unless keyframes or a fall set it.
    run: Option<[f64; 2]>,
    camera_move: Move,
    /// The fall, if no keyframe can change it.
    fall: Option<Fall>,
}

impl Timeline {
    /// Takes some milliseconds, and more if the tide has keyframes. Refuses a film with a frame that is not valid.
    pub fn new(scene: &Scene) -> Result<Self> {
        scene.validate()?;
        let (animation, mut still, spacetime) = (&scene.animation, scene.still(), scene.spacetime()?);
        let camera_move = moves::chosen_move(scene, spacetime.tide());
        let mut fall = None;
        if camera_move == Move::Fall {
            Fall::release(&mut still.camera);
            if !animation.animates("tide") && !animation.animates("camera") {
                fall = Some(Fall::new(&spacetime, &still.camera).map_err(|error| scene.locate(error))?);
            }
        }
        let seconds = f64::from(animation.frame_count()) / animation.fps;
        let run = (camera_move != Move::Fall && !animation.animates("camera.time"))
            .then(|| animation.time.unwrap_or_else(|| moves::natural_run(scene, spacetime.tide(), seconds)));
        let mut timeline = Self {
            scene: scene.clone(),
            still,
            fixed: FixedChoices::default(),
            spacetime,
            tracks: tracks(scene)?,
            run,
            camera_move,
            fall,
        };
        for seconds in timeline.sample_times(MOST_CHECKS) {
            timeline
                .keyed(seconds)?
                .validate()
                .map_err(|error| error.noting(format_args!("{seconds:.2} s into the film")))?;
        }
        if animation.animates("tide") {
            let samples = timeline.sample_times(TIDE_SAMPLES).into_iter().map(|seconds| timeline.keyed(seconds));
            timeline.fixed = FixedChoices::new(samples.collect::<Result<_>>()?)?;
        }
        Ok(timeline)
    }

    pub fn frame_count(&self) -> u32 {
        self.scene.animation.frame_count()
    }

    /// In seconds. The last frame comes one frame before the end, so that a film which ends as it began loops.
    pub fn duration(&self) -> f64 {
        self.seconds(self.frame_count().into())
    }

    fn seconds(&self, frame: f64) -> f64 {
        frame / self.scene.animation.fps
    }

    /// The still scenes whose light adds up to a frame: one, unless there is motion blur.
    pub fn instants(&self, frame: u32) -> impl Iterator<Item = Result<Scene>> {
        let (count, shutter) = (self.scene.animation.motion_blur, self.scene.animation.shutter);
        (0..count).map(move |i| self.at(self.seconds(f64::from(frame) + shutter * f64::from(i) / f64::from(count))))
    }

    /// The still scene so many seconds into the film.
    pub fn at(&self, seconds: f64) -> Result<Scene> {
        let mut scene = self.keyed(seconds)?;
        let (progress, has_own_tide) = (seconds / self.duration(), scene.tide != self.scene.tide);
        match self.camera_move {
            Move::Auto | Move::None => {}
            Move::Orbit => moves::orbit(&mut scene.camera, self.scene.animation.turns * progress),
            Move::Companion => {
                let own = has_own_tide.then(|| Tide::new(&scene.tide)).transpose()?;
                let tide = own.as_ref().unwrap_or(self.spacetime.tide());
                moves::follow_companion(&mut scene.camera, tide, self.scene.camera.time);
            }
            Move::Fall => {
                let own = has_own_tide.then(|| scene.spacetime()).transpose()?;
                let anew = || Fall::new(own.as_ref().unwrap_or(&self.spacetime), &scene.camera);
                scene.camera.proper_time = self.fall.map_or_else(anew, Ok)?.proper_time(progress);
            }
        }
        Ok(scene)
    }

    /// The scene with its keyframes and its time, before the camera's move.
    fn keyed(&self, seconds: f64) -> Result<Scene> {
        let mut scene = self.still.clone();
        for track in &self.tracks {
            let (value, place) = track.at(seconds);
            scene.assign(&track.key, Some(value), place)?;
        }
        self.fixed.apply_to(&mut scene);
        if let Some([start, end]) = self.run {
            scene.camera.time = start + (end - start) * seconds / self.duration();
        }
        Ok(scene)
    }

    /// About `most` times that are spread over the film, and as many of its keyframes'.
    fn sample_times(&self, most: u32) -> Vec<f64> {
        let (last, keyframes) = (self.frame_count() - 1, &self.scene.animation.keyframes);
        let steps = if keyframes.is_empty() { 1 } else { last.clamp(1, most) };
        let spread = (0..=steps).map(|i| self.seconds((f64::from(last) * f64::from(i) / f64::from(steps)).round()));
        let keyed = keyframes.iter().step_by(keyframes.len() / MOST_CHECKS as usize + 1).map(|keyframe| keyframe.at);
        keyed.filter(|&at| at < self.duration()).chain(spread).collect()
    }
}

/// A key whose first keyframe comes later starts from the scene's own value.
fn tracks(scene: &Scene) -> Result<Vec<Track>> {
    let (still, mut knots) = (scene.still(), BTreeMap::<String, Vec<Knot>>::new());
    for (index, keyframe) in scene.animation.keyframes.iter().enumerate() {
        for (key, value) in keyframe.values() {
            // The scene knows whether a 2 is a number that may glide or a count that may not.
            let typed = still.changed(&key, Some(value.clone()))?.get(&key).unwrap_or_else(|| value.clone());
            let knot = Knot::new(keyframe.at, keyframe.ease, typed, scene.keyframe_place(index, &key));
            knots.entry(key).or_default().push(knot);
        }
    }
    let track = |(key, mut knots): (String, Vec<Knot>)| {
        let is_component = key.starts_with("tide.") && key.matches('.').count() == 2;
        let own = still.get(&key).or(is_component.then_some(Value::Float(0.0)));
        if let Some(own) = own.filter(|_| knots.iter().all(|knot| knot.at > 0.0)) {
            knots.push(Knot::new(0.0, Ease::Smooth, own, knots[0].place.clone()));
        }
        Track::new(key, knots)
    };
    Ok(knots.into_iter().map(track).collect())
}

#[cfg(test)]
mod tests;
