use std::path::Path;

use super::*;
use crate::error::ErrorKind;

const FIXTURE: &str = include_str!("../../tests/data/lesson-v1.toml");

fn open(bytes: impl AsRef<[u8]>) -> crate::error::Result<Lesson> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    std::fs::write(&path, bytes).unwrap();
    Lesson::open(&path)
}

#[test]
fn a_lesson_of_version_1_opens_and_each_step_builds_on_the_last() {
    let lesson = open(FIXTURE).unwrap();
    assert_eq!((lesson.title.as_str(), &lesson.warnings), ("Marées", &vec![]));
    let [first, second, third] = &lesson.steps[..] else { panic!("{} steps", lesson.steps.len()) };
    assert_eq!((first.play, first.seconds, first.figure, first.scene.disk.is_some()), (None, 4.0, None, true));
    assert_eq!(second.caption, "The tide grows, and the shadow turns oval.");
    assert_eq!((second.play, second.seconds, second.figure), (Some(Play::Once), 7.5, Some(Figure::Horizon)));
    assert_eq!((second.scene.camera.fov, second.scene.tide.e2["xx"], &second.scene.disk), (70.0, -1e-3, &None));
    assert_eq!((third.play, third.figure), (Some(Play::Loop), Some(Figure::Photon([0.75, 0.5]))));
    assert_eq!((third.scene.tide.e2.len(), third.scene.tide.b2["xz"]), (0, 2e-4));
    assert!(second.scene.animation.keyframes.len() == 2 && third.scene.animation.is_default());
}

#[test]
fn a_lesson_is_the_same_however_it_was_saved() {
    let (plain, windows) = (open(FIXTURE).unwrap(), FIXTURE.replace('\n', "\r\n"));
    let utf16: Vec<u8> = format!("\u{FEFF}{windows}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(open(utf16).unwrap(), plain);
    assert_eq!(open(format!("\u{FEFF}{windows}")).unwrap(), plain);
    let code_page = open(encoding_rs::WINDOWS_1252.encode(&windows).0).unwrap();
    assert_eq!((code_page.title, code_page.steps), (plain.title, plain.steps));
    assert!(code_page.warnings[0].contains("not Unicode"));
}

#[test]
fn a_fault_is_named_with_its_file_line_and_key() {
    for (good, bad, message) in [
        ("version = 1", "version = 2", "line 2: version: the file is of version 2"),
        ("title =", "titel =", "line 3: titel: there is no such key; did you mean `title`?"),
        ("seconds =", "secnds =", "line 15: secnds: there is no such key in a step; did you mean `seconds`?"),
        ("camera.fov", "fov", "line 8: fov: there is no such key in a step; did you mean `camera.fov`?"),
        ("camera.fov", "camera.fvo", "line 8: camera.fvo: there is no such key; did you mean `fov`?"),
        ("fov = 70", "fov = 700", "line 8: camera.fov: must be between"),
        ("7.5", "nan", "line 15: step[1].seconds: must be finite"),
        ("7.5", "-1", "line 15: seconds: must be between"),
        ("caption = \"A hole with no tide.\"", "", "line 5: caption: is missing"),
        ("\"schwarzschild\"", "\"schwarzchild\"", "line 7: scene: there is no preset `schwarzchild`; did you mean"),
        ("\"loop\"", "\"lop\"", "line 24: play: cannot be \"lop\"; did you mean `loop`?"),
        ("[step.tide]", "[tide]", "line 27: tide: belongs to a scene"),
        ("zx =", "zq =", "line 30: tide.B2.zq: there is no such component"),
        ("tide.gain = 1", "tide.gian = 1", "line 20: tide.gian: there is no such key"),
    ] {
        let error = open(FIXTURE.replacen(good, bad, 1)).unwrap_err();
        assert!(error.to_string().contains(&format!("mine.toml, {message}")), "{error}");
        assert_eq!(error.kind(), ErrorKind::Input);
    }
    assert!(open("version = 1\ntitle = 'Empty'").unwrap_err().to_string().contains("from 1 to 200"));
    assert!(Lesson::open(Path::new("shadwo")).unwrap_err().to_string().contains("did you mean `shadow`?"));
}

#[test]
fn paths_are_relative_to_the_lesson() {
    let folder = tempfile::tempdir().unwrap();
    let [lesson, scene, sky] = ["lesson.toml", "start.toml", "sky.png"].map(|name| folder.path().join(name));
    let step = "caption = 'Look'\nscene = 'start.toml'\nsky.panorama = 'sky.png'";
    std::fs::write(&lesson, format!("version = 1\ntitle = 'Mine'\n[[step]]\n{step}")).unwrap();
    std::fs::write(&scene, "version = 1\ncamera.fov = 33").unwrap();
    std::fs::write(&sky, "").unwrap();
    let read = Lesson::open(&lesson).unwrap().steps.remove(0).scene;
    assert_eq!((read.camera.fov, read.sky.panorama), (33.0, Some(sky.canonicalize().unwrap())));
    assert!(Lesson::is_in(&lesson) && !Lesson::is_in(&scene));
}

#[test]
fn the_built_in_lessons_open_with_no_warning() {
    assert!(BUILT_IN.len() >= 8);
    for (name, text) in BUILT_IN {
        let lesson = Lesson::of_built_in(name, text).unwrap();
        assert!(lesson.steps.len() >= 3 && lesson.warnings.is_empty(), "{name}: {:?}", lesson.warnings);
    }
}
