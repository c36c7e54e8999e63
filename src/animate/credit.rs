//! Whom a film must credit.

use super::Clip;
use crate::post::Credit;

/// The keys that jump at a keyframe and decide what the sky shows. The names of files cannot be keyframed.
const SWITCHES: [&str; 2] = ["sky.kind", "light.view"];

/// What the clip owes at any time. It reads no files, so it also serves a manifest's scenes.
pub fn credit_of(Clip { scene, .. }: &Clip) -> Option<&'static Credit> {
    let mut still = scene.still();
    // A brightness that glides is above zero between its keyframes.
    if scene.animation.animates("sky.brightness") {
        still.sky.brightness = 1.0;
    }
    let mut keyframes: Vec<_> = scene.animation.keyframes.iter().collect();
    keyframes.sort_by(|a, b| a.at.total_cmp(&b.at));
    for together in keyframes.chunk_by(|a, b| a.at == b.at) {
        if together[0].at > 0.0
            && let Some(credit) = Credit::of(still.look())
        {
            return Some(credit);
        }
        let values = together.iter().flat_map(|keyframe| keyframe.values());
        for (key, value) in values.filter(|(key, _)| SWITCHES.contains(&key.as_str())) {
            still = still.changed(&key, Some(value.clone())).unwrap_or(still);
        }
    }
    Credit::of(still.look())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Scene;

    #[test]
    fn only_a_clip_that_shows_the_milky_way_owes_its_credit() {
        for (settings, is_owed) in [
            (&[][..], true),
            (&["sky.catalogue=stars.csv"], true),
            (&["sky.panorama=sky.jpg"], false),
            (&["sky.kind=grid"], false),
            (&["sky.kind=black"], false),
            (&["sky.brightness=0"], false),
            (&["light.view=shift"], false),
            (&["sky.brightness=0", "animation.keyframe=[{ at = 1, sky.brightness = 2 }]"], true),
            (&["light.view=cost", "animation.keyframe=[{ at = 1, light.view = 'picture' }]"], true),
            (&["animation.keyframe=[{ at = 1, sky.kind = 'grid' }]"], true),
            (&["animation.keyframe=[{ at = 0, sky.kind = 'grid' }]"], false),
        ] {
            let mut scene = Scene::default();
            settings
                .iter()
                .filter_map(|setting| setting.split_once('='))
                .for_each(|(key, value)| scene.assign_text(key, value, "test").unwrap());
            assert_eq!(credit_of(&Clip::of_scene(scene)).is_some(), is_owed, "{settings:?}");
        }
    }
}
