//! What only the viewer does to a scene: adding keyframes to it.

use toml::Table;

use super::animation::Keyframe;
use super::{Ease, Move, Scene};
use crate::camera::ObserverKind;
use crate::files::is_within;

impl Scene {
    /// Adds the camera as it stands as a keyframe `at` so many seconds, in place of what was there; with none, two
    /// seconds after the last. The keyframes then take over the camera and the time, and the film grows to hold them.
    pub(crate) fn add_keyframe(&mut self, at: Option<f64>) {
        let last = self.animation.keyframes.iter().map(|keyframe| keyframe.at).reduce(f64::max);
        let at = at.unwrap_or(last.map_or(0.0, |last| last + 2.0));
        let falls = (self.camera.observer == ObserverKind::Falling).then_some("proper_time");
        let keys = ["position", "look_at", "up", "fov", "time"].into_iter().chain(falls);
        let keys = keys.chain(self.tide.pair_mass().map(|_| "frame"));
        let view: Table = keys.filter_map(|key| Some((key.to_owned(), self.get(&format!("camera.{key}"))?))).collect();
        let animation = &mut self.animation;
        if animation.keyframes.iter().all(|keyframe| keyframe.at != at) {
            animation.keyframes.push(Keyframe { at, ease: Ease::Smooth, keys: Table::new() });
        }
        let mut view = Some(view);
        for keyframe in animation.keyframes.iter_mut().filter(|keyframe| keyframe.at == at) {
            keyframe.keys.retain(|key, _| !is_within(key, "camera"));
            keyframe.keys.extend(view.take().map(|view| ("camera".to_owned(), view.into())));
        }
        animation.duration = animation.duration.filter(|&duration| duration > at);
        (animation.time, animation.camera_move) = (None, Move::Auto);
    }
}
