//! A film's frames, and the folder that keeps them.

use std::process::Stdio;

use super::*;

#[test]
fn a_frame_is_the_same_alone_in_a_shard_or_in_the_whole_run() {
    // An eccentric tide that grows, painted and blurred, leaves something in every cache.
    let rich = "--set tide.eccentricity=0.3 --set horizon.paint=curvature --set animation.motion_blur=2 \
                --set disk=on --set sky.kind=stars --set animation.keyframe=[{at=1,tide.gain=4}]";
    // Here only the shading changes, so the whole run traces once.
    let steady = "--set tide.kind=none --set disk=on --set animation.move=none";
    for (backend, scene) in [("cpu", rich), ("cpu", steady), ("gpu", "")] {
        let studio = studio();
        let command = |words: &str| {
            studio.command(&format!("animate film.toml --backend {backend} --set animation.fps=4 {scene} {words}"))
        };
        expect(&mut command("-o whole"), 0, "frames 4/4");
        let whole = frames_in(studio.path("whole"));
        assert_eq!(whole.len(), 4);
        let pixels = |name: &str| image::load_from_memory(&whole[name]).unwrap();
        assert!(pixels("frame_000000.png") != pixels("frame_000003.png"));

        expect(&mut command("-o parts --frames 2..3"), 0, "");
        assert_eq!(names(studio.path("parts")), ["frame_000002.png", MANIFEST]);
        let start =
            |shard| command(&format!("-o parts --shard {shard}/2")).stdout(Stdio::null()).stderr(Stdio::null()).spawn();
        assert!([0, 1].map(start).into_iter().all(|worker| worker.unwrap().wait().unwrap().success()));
        assert!(frames_in(studio.path("parts")) == whole, "{backend} {scene}");
    }
}

#[test]
fn a_frame_carries_its_own_still_scene() {
    let studio = studio();
    expect(&mut animate(&studio, "--frames 3"), 0, "");
    expect(&mut studio.command("render frames/frame_000003.png -o again.png --backend cpu"), 0, "");
    assert!(fs::read(studio.path("again.png")).unwrap() == frames_in(studio.path("frames"))["frame_000003.png"]);
}

#[test]
fn motion_blur_is_the_mean_of_the_light() {
    let animate = |studio, words| animate(studio, &format!("{words} --set film.bloom=off"));
    let studio = studio();
    let light = |folder: &str, frame: u32| {
        let file =
            exr::prelude::read_first_flat_layer_from_file(studio.path(&format!("{folder}/frame_{frame:06}.exr")));
        let channels = file.unwrap().layer_data.channel_data.list;
        channels.iter().flat_map(|channel| channel.sample_data.values_as_f32()).collect::<Vec<_>>()
    };
    expect(&mut animate(&studio, "-o sharp --format exr --frames 2..4 --set animation.fps=16"), 0, "");
    expect(
        &mut animate(
            &studio,
            "-o blurred --format exr --frames 1 --set animation.motion_blur=2 --set animation.shutter=1",
        ),
        0,
        "",
    );
    let (first, second) = (light("sharp", 2), light("sharp", 3));
    assert!(first != second);
    assert!(
        light("blurred", 1)
            .iter()
            .zip(first.iter().zip(second))
            .all(|(mean, (a, b))| (mean - (a + b) / 2.0).abs() < 1e-5)
    );
}

#[test]
fn only_missing_or_damaged_frames_are_made_again() {
    let studio = studio();
    let folder = studio.path("frames");
    expect(&mut animate(&studio, ""), 0, "remaining");
    let whole = frames_in(&folder);
    fs::remove_file(folder.join("frame_000002.png")).unwrap();
    fs::write(folder.join("frame_000003.png"), &whole["frame_000003.png"][..500]).unwrap();
    fs::write(folder.join(".tidelens-abcdef.partial"), "left by a killed worker").unwrap();
    fs::write(studio.path("film.toml"), format!("# A comment changes nothing.\n{SCENE}")).unwrap();
    expect(&mut studio.command("encode frames"), 2, "2 of 8 frames are missing (2..4)");
    expect(&mut animate(&studio, ""), 0, "2 frames of 48x27 to make, and 6 there already");
    assert!(frames_in(&folder) == whole && names(&folder).len() == 9);
    assert!(expect(&mut studio.command("encode frames"), 0, "").contains("all 8 frames"));
}

#[test]
fn another_films_frames_are_refused_unless_they_may_be_overwritten() {
    let studio = studio();
    let folder = studio.path("frames");
    expect(&mut animate(&studio, "--frames ..3"), 0, "");
    fs::write(folder.join("notes.txt"), "mine").unwrap();
    let before = frames_in(&folder);
    for (change, difference) in
        [("--set camera.fov=50", "camera.fov"), ("--size 32x32", "picture.size"), ("--depth 16", "the frames' format")]
    {
        expect(&mut animate(&studio, change), 2, &format!("another film, which differs in {difference}"));
    }
    assert!(frames_in(&folder) == before);
    expect(&mut animate(&studio, "--format exr --frames 1 --overwrite"), 0, "");
    assert_eq!(names(&folder), ["frame_000001.exr", "notes.txt", MANIFEST]);
    fs::remove_file(folder.join(MANIFEST)).unwrap();
    expect(&mut animate(&studio, "--format exr"), 2, "an unknown film");
}

#[test]
fn a_film_knows_its_files_by_their_content_and_not_their_place() {
    let studio = studio();
    let table = |size: f64| (-9..=9).fold("v,E2.xx".to_owned(), |text, i| format!("{text}\n{},{size}", i * 200));
    for (name, size) in [("a.csv", 1e-5), ("copy.csv", 1e-5), ("b.csv", 2e-5)] {
        fs::write(studio.path(name), table(size)).unwrap();
    }
    let with = |file: &str| animate(&studio, &format!("--frames 4 --set tide.kind=table --set tide.file={file}"));
    expect(&mut with("a.csv"), 0, "");
    expect(&mut with("copy.csv"), 0, "1 there already");
    expect(&mut with("b.csv"), 2, "differs in tide.file");
}

#[test]
fn bad_requests_are_refused_before_anything_is_written() {
    let studio = studio();
    for (words, wanted) in [
        ("--frames 0..9", "only the 8 frames"),
        ("--shard 2/2", "counts from 0"),
        ("-o film.gif", ".mp4 or .webm"),
        ("-o film.toml", "is a file"),
        ("-o absent/film.mp4", "does not exist"),
        ("--depth 12", "--depth"),
        ("--set animation.duration=1e6", "limit of 1000000 frames"),
        ("--set tide.kind=table --set tide.file=builtin:pulse --set animation.time=0,5000", "the table covers"),
    ] {
        expect(&mut animate(&studio, words), 2, wanted);
        assert_eq!(names(&studio), ["film.toml"], "{words}");
    }
}

#[test]
fn a_lesson_becomes_a_captioned_film() {
    let studio = studio();
    let lesson = "version = 1\ntitle = 'Two steps'\n\
        [[step]]\ncaption = 'At rest'\nseconds = 1\nsky.kind = 'grid'\n\
        [[step]]\ncaption = 'Round and round'\nseconds = 2\nplay = 'loop'\nanimation.duration = 1";
    fs::write(studio.path("film.toml"), lesson).unwrap();
    expect(&mut animate(&studio, "--size 320x180 --set animation.fps=2"), 0, "6 frames");
    let frames: Vec<_> = frames_in(studio.path("frames")).into_values().collect();
    assert!(frames[0] == frames[1] && frames[2] != frames[3] && frames[2..4] == frames[4..]);
    // These two differ only in their captions.
    assert!(image::load_from_memory(&frames[0]).unwrap() != image::load_from_memory(&frames[2]).unwrap());
    expect(&mut studio.command("animate --lesson falling -o built-in --size 32x18 --frames 0 --backend cpu"), 0, "");
}
