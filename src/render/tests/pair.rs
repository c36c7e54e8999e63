//! Whole pictures of pairs.

use super::*;
use crate::scene::PRESETS;
use crate::timeline::Timeline;

#[test]
fn no_ray_fails_in_any_pairs_preset_all_round_its_orbit() {
    let mut renderer = renderer(Reuse::Never);
    let scenes = PRESETS.iter().map(|preset| scene(preset.name, &["picture.size=[96, 54]", "sky.kind=black"]));
    let pairs: Vec<Scene> = scenes.filter(|scene| scene.tide.pair_mass().is_some()).collect();
    assert!(pairs.len() >= 7);
    for scene in pairs {
        let timeline = Timeline::new(&scene).unwrap();
        let period = scene.spacetime().unwrap().tide().period().unwrap_or(2000.0);
        for share in (0..8).map(|i| f64::from(i) / 8.0) {
            let mut later = scene.still();
            later.camera.time += period * (share - 0.5);
            for instant in [later, timeline.at(share * timeline.duration()).unwrap()] {
                assert_eq!(render_hdr(&mut renderer, &instant).tracing.tally.failed_rays, 0, "{}", instant.to_toml());
            }
        }
    }
}

#[test]
fn unequal_horizons_share_one_legend_and_each_fills_it() {
    let keys = ["horizon.paint=curvature", "tide.mass=10", "tide.separation=150", "picture.size=[8, 8]"];
    let legend = render_hdr(&mut renderer(Reuse::Never), &scene("pair", &keys)).overlays.annotations.legend.unwrap();
    // A horizon's change of curvature is in step with the other hole's mass, to leading order.
    assert!(
        legend.title.ends_with("companion × 0.1") || legend.title.ends_with("companion × 0.11"),
        "{}",
        legend.title
    );
}

#[test]
fn what_cannot_apply_to_a_pair_says_why() {
    let open =
        |keys: &[&str]| Scene::open(Some("pair".as_ref()), &keys.iter().map(|key| key.to_string()).collect::<Vec<_>>());
    let render =
        |scene: Scene| renderer(Reuse::Never).render_still(&scene, Depth::Eight, Progress::ignored()).map(drop);
    for (keys, key, words) in [
        (&["overlay.split=0.5"][..], "overlay.split", "camera.frame = \"hole\""),
        (&["light.view=displacement"], "light.view", "the hole alone"),
        (&["disk.inner=13"], "disk.inner", "chart ends at"),
        (&["camera.frame=2"], "camera.frame", "between 0 and 1"),
        (&["camera.frame=compnion"], "camera.frame", "did you mean `companion`"),
        (&["camera.position=0,9e4,0"], "camera.position", "come within"),
        (&["camera.position=15,0,0.1", "camera.time=0"], "camera.position", "horizon"),
        (&["camera.frame=companion", "tide.mass=2", "camera.position=0,3,0"], "camera.position", "r = 4"),
    ] {
        let error = open(&[&["tide.separation=30"], keys].concat()).and_then(render).unwrap_err();
        assert!(error.key() == Some(key) && error.to_string().contains(words), "{error}");
    }
    let warnings = open(&["disk.outer=30", "tide.separation=30", "tide.fade=5,10"]).unwrap().warnings();
    assert!(
        warnings[0].contains("tide.fade: has no effect") && warnings[1].contains("cut from 30 to 11.76"),
        "{warnings:?}"
    );
}
