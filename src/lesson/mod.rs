//! Lessons: a few steps, each a scene and a caption. The viewer steps through them, and `animate` films them.

mod built_in;
mod read;
#[cfg(test)]
mod tests;

use serde::Deserialize;

use crate::scene::Scene;
pub use built_in::BUILT_IN;

#[derive(Clone, Debug, PartialEq)]
pub struct Lesson {
    pub title: String,
    /// There is at least one.
    pub steps: Vec<Step>,
    /// A sentence for each key that has no effect, and for each guess that reading the file took.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub caption: String,
    /// It does not hold the caption. If the step does not play, it has no animation.
    pub scene: Scene,
    /// How the scene's animation runs. With none, the step is a still picture.
    pub play: Option<Play>,
    /// How long the step lasts when nobody steps on: in a kiosk, or in a film.
    pub seconds: f64,
    /// What the viewer draws beside the picture.
    pub figure: Option<Figure>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Play {
    /// It stops on its last frame.
    Once,
    Loop,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Figure {
    /// The horizon's shape, and its heating.
    Horizon,
    /// The path of the photon seen at these fractions of the picture's width and height, from the top left.
    Photon([f64; 2]),
}
