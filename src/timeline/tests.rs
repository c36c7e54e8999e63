use glam::DVec3;

use super::*;
use crate::camera::{observer_frame, spatial};
use crate::scene::PRESETS;

fn timeline(text: &str) -> Result<Timeline> {
    Timeline::new(&Scene::from_toml(&format!("version = 1\n{text}"))?)
}

fn keyframes(list: &[&str]) -> String {
    list.iter().map(|keys| format!("[[animation.keyframe]]\n{}\n", keys.replace("; ", "\n"))).collect()
}

fn position(timeline: &Timeline, seconds: f64) -> DVec3 {
    timeline.at(seconds).unwrap().camera.position.into()
}

#[test]
fn any_scene_gives_a_clip_in_which_something_moves() {
    for preset in PRESETS {
        let scene = Scene::preset(preset.name).unwrap();
        for timeline in [scene.still(), scene].map(|scene| Timeline::new(&scene).unwrap()) {
            assert!(timeline.frame_count() >= 24);
            let [first, last] = [0, timeline.frame_count() - 1].map(|n| timeline.instants(n).next().unwrap().unwrap());
            assert_ne!(first.camera, last.camera, "{}", preset.name);
            observer_frame(&last.spacetime().unwrap(), &last.camera).unwrap();
        }
    }
}

#[test]
fn each_ease_has_its_shape_and_a_first_value_comes_from_the_scene() {
    for (ease, quarter) in [("linear", 0.25), ("in", 0.0625), ("out", 0.4375), ("in_out", 0.15625), ("step", 0.0)] {
        let film = timeline(&keyframes(&[&format!("at = 4; ease = '{ease}'; camera.fov = 100")])).unwrap();
        let fov = |seconds| film.at(seconds).unwrap().camera.fov;
        assert_eq!([fov(0.0), fov(1.0), fov(4.0), fov(9.0)], [60.0, 60.0 + 40.0 * quarter, 100.0, 100.0], "{ease}");
        assert_eq!(film.frame_count(), 121);
    }
}

#[test]
fn a_smooth_track_glides_through_its_keyframes_and_never_overshoots() {
    let list = ["at = 0; film.exposure = 0", "at = 5; film.exposure = 2.1", "at = 1; film.exposure = 2"];
    let film = timeline(&keyframes(&list)).unwrap();
    let value = |seconds| film.at(seconds).unwrap().film.exposure;
    assert!((0..100).all(|i| value(f64::from(i) / 20.0) < value(f64::from(i + 1) / 20.0)));
    let [before, after] = [value(1.0) - value(0.9999), value(1.0001) - value(1.0)];
    assert!(before > 1e-6 && (after / before - 1.0).abs() < 0.02);
}

#[test]
fn words_and_counts_jump_and_the_camera_goes_round_the_hole() {
    let keys = "at = 2; camera.position = [0, 5, 0]; tide.order = 2; overlay.caption = 'Behind'; tide.B2.zx = 1e-4";
    let film = timeline(&keyframes(&[keys])).unwrap();
    assert!(position(&film, 1.0).distance(DVec3::new(10.0, 0.0, 0.0)) < 1e-13);
    let [middle, end] = [1.0, 2.0].map(|seconds| film.at(seconds).unwrap());
    assert_eq!((middle.tide.order, middle.overlay.caption.as_str(), middle.tide.b2["xz"]), (4, "", 5e-5));
    assert_eq!((end.tide.order, end.overlay.caption.as_str(), end.camera.position), (2, "Behind", [0.0, 5.0, 0.0]));
}

#[test]
fn the_ready_made_moves_go_where_they_say() {
    let orbit = timeline("animation = { move = 'orbit', duration = 8 }").unwrap();
    assert!(position(&orbit, 2.0).distance(DVec3::new(20.0, 0.0, 0.0)) < 1e-13);

    let follow = timeline("tide = { kind = 'binary', eccentricity = 0.4 }\nanimation.move = 'companion'").unwrap();
    for seconds in [0.3, 1.0, 3.5] {
        let companion = follow.spacetime.tide().companion(follow.at(seconds).unwrap().camera.time).unwrap();
        assert!(position(&follow, seconds).normalize().cross(companion.normalize()).distance(DVec3::Z) < 1e-12);
    }

    let fall = timeline("animation.move = 'fall'").unwrap();
    let radius = |s| spatial(observer_frame(&fall.spacetime, &fall.at(s).unwrap().camera).unwrap().event).length();
    assert!((radius(0.0) - 20.0).abs() < 1e-12 && radius(3.6) < 2.0 && radius(4.0) < 0.31);
}

#[test]
fn a_binary_ends_as_it_began() {
    let film = Timeline::new(&Scene::preset("binary").unwrap()).unwrap();
    let [start, end] = [0.0, film.duration()].map(|seconds| film.at(seconds).unwrap().camera);
    assert!((end.time - start.time - film.spacetime.tide().period().unwrap()).abs() < 1e-12);
    assert!(DVec3::from(start.position).distance(end.position.into()) < 1e-12);
}

#[test]
fn the_fade_and_the_colour_scale_hold_while_the_tide_grows() {
    let scene = "tide = { gain = 0, E2 = { xx = -1e-3, yy = 5e-4 } }\nhorizon.paint = 'curvature'\n";
    let film = timeline(&(scene.to_owned() + &keyframes(&["at = 2; tide.gain = 2"]))).unwrap();
    let [start, middle, mut end] = [0.0, 1.0, 2.0].map(|seconds| film.at(seconds).unwrap());
    let held = (end.tide.fade.take().unwrap(), end.horizon.range.unwrap());
    assert!([start, middle].iter().all(|scene| (scene.tide.fade, scene.horizon.range) == (Some(held.0), Some(held.1))));
    assert_eq!(end.spacetime().unwrap().fade().inner, held.0[0]);
    assert!(held.1[1] > 1e-3 && held.1[1] < 0.1);
}

#[test]
fn a_faulty_keyframe_is_refused_before_any_frame_with_its_line() {
    for (keys, want) in [
        ("at = 1; camera.fvo = 3", "line 4: camera.fvo: there is no such key; did you mean `fov`?"),
        ("at = 1; camera.fov = 300", "line 4: camera.fov: must be between 0.001 and 179, not 300 (1.00 s into"),
        ("at = 1; picture.size = [2, 2]", "line 4: picture.size: cannot change"),
        ("at = 1; tide.E2.xx = 1", "signature"),
        ("at = -1", "line 3: animation.keyframe[0].at: must be"),
        ("at = 1e6", "limit of 1000000 frames"),
        ("camera.fov = 3", "line 2: animation.keyframe[0]: needs the key `at`"),
        ("at = 1; ease = 'smoth'", "did you mean `smooth`?"),
        ("at = 1; camera.fov = 3; [[animation.keyframe]]; at = 1; camera.fov = 4", "line 7: camera.fov: has two"),
    ] {
        let message = timeline(&keyframes(&[keys])).unwrap_err().to_string();
        assert!(message.contains(want), "{message}");
    }
}

#[test]
fn views_added_as_keyframes_are_saved_and_visited() {
    let mut scene = Scene::preset("binary").unwrap();
    let first = scene.camera.clone();
    scene.add_keyframe(None);
    scene.add_keyframe(None);
    (scene.camera.position, scene.camera.time) = ([9.0, 1.0, 2.0], 50.0);
    scene.add_keyframe(Some(2.0));
    let saved = Scene::from_toml(&scene.to_toml()).unwrap();
    assert_eq!(saved, scene);
    let film = Timeline::new(&saved).unwrap();
    assert_eq!([0.0, 2.0].map(|seconds| film.at(seconds).unwrap().camera), [first, scene.camera]);
}
