//! What only the viewer does to a scene: saving it, and adding keyframes to it.

use std::path::{Component, Path};

use toml::Table;

use super::animation::Keyframe;
use super::paths::absolute;
use super::{Ease, Move, Scene};
use crate::camera::ObserverKind;
use crate::error::Result;
use crate::files::is_within;
use crate::platform::{AtomicFile, folder_of};

impl Scene {
    /// Writes a scene file, whose paths are relative to it. Any older file stays whole until the new one is.
    pub(crate) fn save(&self, path: &Path) -> Result<()> {
        let mut scene = self.clone();
        scene.relate_paths(folder_of(path));
        AtomicFile::write(path, scene.to_toml())
    }

    /// Makes paths relative to `folder`, unless all that they share with it is the root.
    fn relate_paths(&mut self, folder: &Path) {
        let Ok(folder) = folder.canonicalize() else { return };
        for path in self.paths_mut() {
            let whole = absolute(path);
            let shared: Vec<_> = folder.components().zip(whole.components()).take_while(|(a, b)| a == b).collect();
            if shared.iter().any(|(part, _)| matches!(part, Component::Normal(_))) {
                let up = folder.components().skip(shared.len()).map(|_| Component::ParentDir);
                let parts = up.chain(whole.components().skip(shared.len()));
                // Every system understands a forward slash.
                *path = parts.map(|part| part.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/").into();
            }
        }
    }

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
