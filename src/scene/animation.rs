//! The `[animation]` table of a scene. `Timeline` turns it into a scene for each instant.

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use super::Scene;
use crate::error::{Error, Result, require_within};
use crate::files::is_within;
use crate::math::tensor::Component;

/// Frames are numbered with six digits.
pub const MOST_FRAMES: u32 = 1_000_000;
pub const FRAME_RATES: std::ops::RangeInclusive<f64> = 0.1..=1000.0;
const MOST_KEYFRAMES: usize = 10_000;
const USUAL_SECONDS: f64 = 4.0;

/// What every frame of a film must share.
const FIXED_KEYS: [&str; 10] = [
    "version",
    "animation",
    "picture.size",
    "camera.projection",
    "camera.stereo",
    "tide.kind",
    "tide.file",
    "tide.rows",
    "sky.panorama",
    "sky.catalogue",
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AnimationSettings {
    pub fps: f64,
    /// In seconds. If absent, the film ends on its last keyframe.
    pub duration: Option<f64>,
    /// The camera's v at the start and at the end. If absent, it suits the tide.
    pub time: Option<[f64; 2]>,
    #[serde(rename = "move")]
    pub camera_move: Move,
    /// How many times an `orbit` goes round.
    pub turns: f64,
    /// How many instants are averaged in each frame.
    pub motion_blur: u32,
    /// The share of a frame's time over which they are spread.
    pub shutter: f64,
    #[serde(rename = "keyframe", skip_serializing_if = "Vec::is_empty")]
    pub keyframes: Vec<Keyframe>,
}

impl Default for AnimationSettings {
    fn default() -> Self {
        Self {
            fps: 30.0,
            duration: None,
            time: None,
            camera_move: Move::Auto,
            turns: 1.0,
            motion_blur: 1,
            shutter: 0.5,
            keyframes: Vec::new(),
        }
    }
}

/// A ready-made camera move, which acts on top of any keyframes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Move {
    /// A falling camera falls, and if nothing else would move, the camera orbits.
    Auto,
    None,
    /// Round the hole, about the camera's `up`.
    Orbit,
    /// About z, in step with the companion or the turning tide.
    Companion,
    /// Freely, from `position` to near the singularity.
    Fall,
}

/// How values approach a keyframe from the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ease {
    /// Starts and ends at rest, glides through the keyframes between, and never overshoots.
    #[default]
    Smooth,
    Linear,
    In,
    Out,
    InOut,
    /// Holds the earlier value, then jumps.
    Step,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Keyframe {
    /// In seconds from the start.
    pub at: f64,
    #[serde(default)]
    pub ease: Ease,
    /// Any of the scene's keys, in their tables.
    #[serde(flatten)]
    pub keys: Table,
}

impl Keyframe {
    /// Each key's whole name, such as `tide.E2.xz`, and its value.
    pub fn values(&self) -> Vec<(String, &Value)> {
        let mut pending: Vec<_> = self.keys.iter().rev().map(|(key, value)| (key.clone(), value)).collect();
        let mut values = Vec::new();
        while let Some((key, value)) = pending.pop() {
            let Value::Table(table) = value else {
                values.push((key, value));
                continue;
            };
            let usual = |name: &str| Component::parse(name, name.len()).map_or(name.into(), |c| c.name(name.len()));
            pending.extend(table.iter().rev().map(|(name, value)| (format!("{key}.{}", usual(name)), value)));
        }
        values
    }
}

impl AnimationSettings {
    pub fn is_default(&self) -> bool {
        *self == Self::default()
    }

    pub fn frame_count(&self) -> u32 {
        let last_keyframe = self.keyframes.iter().map(|keyframe| keyframe.at).fold(0.0, f64::max);
        let count = match self.duration {
            Some(duration) => (duration * self.fps).round().max(1.0),
            None if last_keyframe > 0.0 => (last_keyframe * self.fps - 1e-6).ceil() + 1.0,
            None => (USUAL_SECONDS * self.fps).round().max(24.0),
        };
        count as u32
    }

    /// Whether some keyframe sets this key, or a key in this table.
    pub fn animates(&self, key: &str) -> bool {
        self.keyframes.iter().flat_map(Keyframe::values).any(|(name, _)| is_within(&name, key))
    }

    fn validate(&self) -> Result<()> {
        require_within("animation.fps", self.fps, FRAME_RATES)?;
        require_within("animation.duration", self.duration.unwrap_or(1.0), 0.001..=1e7)?;
        self.time.iter().flatten().try_for_each(|&v| require_within("animation.time", v, -1e9..=1e9))?;
        require_within("animation.turns", self.turns, -1000.0..=1000.0)?;
        require_within("animation.motion_blur", self.motion_blur.into(), 1.0..=256.0)?;
        require_within("animation.shutter", self.shutter, 0.0..=1.0)?;
        if self.keyframes.len() > MOST_KEYFRAMES {
            return Err(Error::in_key("animation.keyframe", format!("there may be at most {MOST_KEYFRAMES}")));
        }
        for (index, keyframe) in self.keyframes.iter().enumerate() {
            require_within(&format!("animation.keyframe[{index}].at"), keyframe.at, 0.0..=1e7)?;
        }
        if self.frame_count() > MOST_FRAMES {
            let message = format!("at {} frames a second, the film passes the limit of {MOST_FRAMES} frames", self.fps);
            return Err(Error::in_key("animation.duration", message));
        }
        Ok(())
    }
}

impl Scene {
    /// The scene without its animation.
    pub(crate) fn still(&self) -> Self {
        Self { animation: AnimationSettings::default(), ..self.clone() }
    }

    /// Where a keyframe gives one of its keys, for messages.
    pub(crate) fn keyframe_place(&self, index: usize, key: &str) -> String {
        let keyframe = format!("animation.keyframe[{index}]");
        let places = &self.origin.places;
        places.of(&format!("{keyframe}.{key}")).or_else(|| places.of(&keyframe)).unwrap_or(&keyframe).to_owned()
    }

    pub(super) fn validate_animation(&self) -> Result<()> {
        self.animation.validate()?;
        let mut still = self.still();
        still.origin = Default::default();
        let mut given = std::collections::HashSet::new();
        for (index, keyframe) in self.animation.keyframes.iter().enumerate() {
            for (key, value) in keyframe.values() {
                let locate = |error: Error| error.at(self.keyframe_place(index, &key));
                if FIXED_KEYS.iter().any(|fixed| is_within(&key, fixed)) {
                    return Err(locate(Error::in_key(&key, "cannot change during a film")));
                }
                if !given.insert((key.clone(), keyframe.at.to_bits())) {
                    return Err(locate(Error::in_key(&key, format!("has two keyframes at {} s", keyframe.at))));
                }
                still.changed(&key, Some(value.clone())).map_err(locate)?;
            }
        }
        Ok(())
    }
}
