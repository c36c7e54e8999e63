//! Warnings for keys that are given but ignored.

use super::{Move, Scene};
use crate::camera::{FallFrom, ObserverKind};
use crate::error::Error;

impl Scene {
    /// A sentence for each key that was given but is ignored, and for each guess that reading the scene took.
    pub fn warnings(&self) -> Vec<String> {
        let (now, defaults) = (self.to_value(), Self::default().to_value());
        let is_changed = |table: &str, key: &str| now[table].get(key) != defaults[table].get(key);
        let mut ignored = Vec::new();
        for key in self.tide.kind.unused_keys() {
            let whole = format!("tide.{key}");
            if is_changed("tide", key) || self.origin.places.of(&whole).is_some() || self.animation.animates(&whole) {
                ignored.push((whole, format!("while tide.kind is {}", now["tide"]["kind"])));
            }
        }
        let (camera, is_pair) = (&self.camera, self.tide.pair_mass().is_some());
        for (key, is_ignored, when) in [
            ("tide.fade", is_pair && self.tide.fade.is_some(), "in a pair, whose tide is not faded"),
            ("camera.frame", !is_pair && is_changed("camera", "frame"), "unless tide.kind is \"pair\""),
            ("companion_disk", !is_pair && self.companion_disk.is_some(), "unless tide.kind is \"pair\""),
        ] {
            ignored.extend(is_ignored.then(|| (key.to_owned(), when.to_owned())));
        }
        let falls = camera.observer == ObserverKind::Falling;
        let moves = camera.observer == ObserverKind::Moving || (falls && camera.fall_from == FallFrom::Here);
        let is_fisheye = camera.projection.is_dome();
        for (key, is_used, condition) in [
            ("velocity", moves, "observer is \"moving\", or \"falling\" with fall_from = \"here\""),
            ("proper_time", falls, "observer is \"falling\""),
            ("fall_from", falls, "observer is \"falling\""),
            ("aperture", is_fisheye, "projection is \"fisheye\""),
            ("tilt", is_fisheye, "projection is \"fisheye\""),
            ("eye_separation", camera.stereo, "stereo is true"),
        ] {
            if !is_used && is_changed("camera", key) {
                ignored.push((format!("camera.{key}"), format!("unless camera.{condition}")));
            }
        }
        let has_both = self.sky.panorama.is_some() && self.sky.catalogue.is_some();
        for (key, is_used, files) in [
            ("panorama_axes", has_both, "both sky.panorama and sky.catalogue"),
            ("panorama_centre", has_both, "both sky.panorama and sky.catalogue"),
            ("panorama_mirrored", self.sky.panorama.is_some(), "sky.panorama"),
        ] {
            ignored.extend(
                (!is_used && is_changed("sky", key)).then(|| (format!("sky.{key}"), format!("without {files}"))),
            );
        }
        let animation = &self.animation;
        let is_timed_otherwise = animation.camera_move == Move::Fall || animation.animates("camera.time");
        for (key, is_ignored, when) in [
            ("time", animation.time.is_some() && is_timed_otherwise, "while a fall or keyframes set the time"),
            (
                "turns",
                animation.turns != 1.0 && !matches!(animation.camera_move, Move::Orbit | Move::Auto),
                "unless animation.move is \"orbit\"",
            ),
            (
                "shutter",
                animation.shutter != 0.5 && animation.motion_blur == 1,
                "unless animation.motion_blur is 2 or more",
            ),
        ] {
            ignored.extend(is_ignored.then(|| (format!("animation.{key}"), when.to_owned())));
        }
        let errors = ignored.into_iter().map(|(key, when)| Error::in_key(key, format!("has no effect {when}")));
        let sentences = errors.chain(self.disk_warnings()).map(|error| self.locate(error).to_string());
        self.origin.guesses.iter().cloned().chain(sentences).collect()
    }
}
