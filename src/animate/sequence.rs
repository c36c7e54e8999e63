//! A whole film: one scene's animation, or a lesson's steps in a row.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::lesson::{Play, Step};
use crate::render::ViewSetup;
use crate::scene::{MOST_FRAMES, Move, Scene};
use crate::timeline::Timeline;

/// A scene's part in a film.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Clip {
    /// Its length, which may differ from its animation's.
    pub frames: u32,
    /// Whether an animation that has ended starts again. Otherwise its last frame stays.
    pub loops: bool,
    pub scene: Scene,
}

impl Clip {
    /// A scene's animation, once through.
    pub fn of_scene(scene: Scene) -> Self {
        Self { frames: scene.animation.frame_count(), loops: false, scene }
    }

    /// A lesson's step with its caption, after the `key=value`s. A step that does not play stands still.
    pub fn of_step(step: Step, overrides: &[String]) -> Result<Self> {
        let mut scene = step.scene;
        scene.overlay.caption = step.caption;
        let mut scene = scene.with_overrides(overrides)?;
        if step.play.is_none() {
            (scene.animation.camera_move, scene.animation.time) = (Move::None, Some([scene.camera.time; 2]));
            scene.animation.motion_blur = 1;
        }
        let frames = (step.seconds * scene.animation.fps).round().max(1.0) as u32;
        Ok(Self { frames, loops: step.play == Some(Play::Loop), scene })
    }
}

#[derive(Clone, Debug)]
pub struct Sequence {
    /// There is at least one.
    clips: Vec<(Clip, Timeline)>,
}

impl Sequence {
    pub fn new(clips: Vec<Clip>) -> Result<Self> {
        let shape = |Clip { scene, .. }: &Clip| {
            (scene.size(), scene.animation.fps, scene.camera.projection, scene.camera.stereo)
        };
        let first = clips.first().ok_or_else(|| Error::input("there is nothing to film"))?;
        if let Some((step, _)) = (1..).zip(&clips).find(|(_, clip)| shape(clip) != shape(first)) {
            let remedy = "a film has one of each, which --size and --set can choose";
            return Err(Error::input(format!(
                "step {step} has another size, projection or frame rate than step 1; {remedy}"
            )));
        }
        if clips.iter().map(|clip| u64::from(clip.frames)).sum::<u64>() > MOST_FRAMES.into() {
            return Err(Error::input(format!("the film passes the limit of {MOST_FRAMES} frames")));
        }
        let timed = |clip: Clip| Timeline::new(&clip.scene).map(|timeline| (clip, timeline));
        Ok(Self { clips: clips.into_iter().map(timed).collect::<Result<_>>()? })
    }

    pub fn clips(&self) -> impl Iterator<Item = &Clip> {
        self.clips.iter().map(|(clip, _)| clip)
    }

    pub fn frame_count(&self) -> u32 {
        self.clips().map(|clip| clip.frames).sum()
    }

    /// The scenes whose light a frame averages, for its motion blur.
    pub fn instants(&self, frame: u32) -> impl Iterator<Item = Result<Scene>> {
        let (mut clips, mut within) = (self.clips.as_slice(), frame);
        while let [(clip, _), later @ ..] = clips
            && within >= clip.frames
            && !later.is_empty()
        {
            (clips, within) = (later, within - clip.frames);
        }
        let (clip, timeline) = &clips[0];
        let length = timeline.frame_count();
        timeline.instants(if clip.loops { within % length } else { within.min(length - 1) })
    }

    /// Sets up the camera at the ends of these frames and of each clip among them, and traces nothing. This finds
    /// early that a film cannot be finished: a table may end too soon, or a fall last too long.
    pub fn preflight(&self, frames: Range<u32>) -> Result<()> {
        let mut end = 0;
        for clip in self.clips() {
            let own = frames.start.max(end)..frames.end.min(end + clip.frames);
            end += clip.frames;
            if !own.is_empty() {
                self.set_up(own.start)?;
                self.set_up(own.end - 1)?;
            }
        }
        Ok(())
    }

    fn set_up(&self, frame: u32) -> Result<()> {
        let Some(scene) = self.instants(frame).last().transpose()? else { return Ok(()) };
        let view = ViewSetup::new(&scene, &scene.tide, &scene.spacetime()?, false);
        view.map(drop).map_err(|error| scene.locate(error).noting(format_args!("frame {frame}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lesson::{BUILT_IN, Lesson};

    #[test]
    fn every_built_in_lesson_can_be_filmed() {
        for (name, text) in BUILT_IN {
            let steps = Lesson::of_built_in(name, text).unwrap().steps;
            let last_caption = steps.last().unwrap().caption.clone();
            let sequence =
                Sequence::new(steps.into_iter().map(|step| Clip::of_step(step, &[]).unwrap()).collect()).unwrap();
            sequence.preflight(0..sequence.frame_count()).unwrap();
            let last = sequence.instants(sequence.frame_count() - 1).next().unwrap().unwrap();
            assert_eq!(last.overlay.caption, last_caption);
        }
    }
}
