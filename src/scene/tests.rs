use std::fs;
use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::{Index, select};
use toml::Value;

use super::*;
use crate::error::ErrorKind;
use crate::math::strategies::{decades, for_all};
use crate::tide::TideKind;

fn with(preset: &str, overrides: &[&str]) -> Result<Scene> {
    Scene::open(Some(Path::new(preset)), &overrides.iter().map(|&text| text.to_owned()).collect::<Vec<_>>())
}

fn assert_refused(outcome: Result<Scene>, want: &str) {
    let error = outcome.expect_err(want);
    assert!(error.to_string().contains(want) && error.kind() == ErrorKind::Input, "wanted {want}, got {error}");
}

#[test]
fn every_preset_opens_with_no_warning_and_takes_any_kind_of_tide() {
    assert_eq!(Scene::from_toml(STARTER).unwrap().warnings(), [""; 0]);
    for preset in PRESETS {
        let scene = Scene::preset(preset.name).unwrap();
        scene.spacetime().unwrap();
        assert_eq!(scene.warnings(), [""; 0]);
        assert!((10..100).contains(&preset.description().len()), "{}", preset.name);
        // A pair's camera and second disk mean nothing to another kind, and say so.
        for kind in ["none", "moments", "binary", "orbit"].into_iter().filter(|_| scene.tide.kind != TideKind::Pair) {
            assert_eq!(with(preset.name, &[&format!("tide.kind={kind}")]).unwrap().warnings(), [""; 0]);
        }
    }
    assert_refused(Scene::preset("flyb"), "did you mean `flyby`?");
    assert_refused(with("shwarzschild", &[]), "no such file or preset; did you mean `schwarzschild`?");
}

#[test]
fn a_fault_in_a_file_is_named_with_its_line_and_key() {
    assert_refused(Scene::from_toml("[camera]"), "version: is missing");
    assert_refused(Scene::from_toml("version = 2\nwormhole = 1"), "line 1: version: the file is of version 2");
    for (text, want) in [
        ("[camera]\nfvo = 3", "line 3: camera.fvo: there is no such key; did you mean `fov`?"),
        ("[camra]\nfov = 3", "line 2: camra: there is no such key; did you mean `camera`?"),
        ("[tide]\nposition = 3", "did you mean `camera.position`"),
        ("[tide]\ne2 = {}", "did you mean `E2`?"),
        ("[tide]\nkind = 'binry'", "line 3: tide.kind: cannot be \"binry\"; did you mean `binary`?"),
        ("[tide]\nkind = 3", "line 3: tide.kind: must be text in quotes, not 3"),
        ("[tide]\norder = 2.5", "line 3: tide.order: must be a whole number"),
        ("[camera]\n\nfov = 'wide'", "line 4: camera.fov: must be a number, not \"wide\""),
        ("[camera]\nfov = 200", "line 3: camera.fov: must be between"),
        ("[camera]\nfov = 60,5", "line 3: cannot read `fov = 60,5`: a number needs a decimal point"),
        ("[camera]\nfov = 6\nfov = 7", "line 4: cannot read `fov = 7`"),
        ("[camera]\nup = [0, 1]", "line 3: camera.up: must be a list of 3, not [0, 1]"),
        ("[camera]\nup = [0, 1, 2, 3]", "line 3: camera.up: must be a shorter list"),
        ("[camera]\nup = [0,\nnan, 1]", "line 4: camera.up[1]: must be finite"),
        ("[film]\nexposure = -inf", "line 3: film.exposure: must be finite"),
        ("disk = [6, 14]", "line 2: disk: must be one table"),
        ("[picture]\nsize = [20000, 1]", "line 3: picture.size: cannot be 20000x1"),
        ("[sky]\npanorama = \"C:\\Users\\sky.png\"", "backslash"),
        ("[sky]\npanorama = 'absent.png'", "absent.png does not exist"),
        ("[tide.E2]\nxx = 1\nxw = 1", "line 4: tide.E2.xw: there is no such component"),
        ("[tide]\nE2 = { zz = 1e-3 }", "add xx and yy, each -5e-4"),
        ("[tide]\nE2 = { xx = 1e-3, zz = 1e-3 }", "add yy = -2.0000e-3"),
        ("[tide]\nE2 = { xz = 1e-3, zx = 2e-3 }", "line 3: tide.E2.zx: is 2e-3, but xz is also given"),
        ("[tide]\nB4 = { xxxx = 1e-6, zzzz = -1e-6 }", "tide.B4.zzzz: is -1e-6, but a zero trace"),
    ] {
        assert_refused(Scene::from_toml(&format!("version = 1\n{text}")), want);
    }
}

#[test]
fn a_date_is_text_and_a_choice_may_be_a_table() {
    let scene = |text: &str| Scene::from_toml(&format!("version = 1\n{text}")).unwrap().to_toml();
    assert_eq!(scene("overlay.caption = 2015-09-14"), scene("overlay.caption = '2015-09-14'"));
    assert_eq!(scene("[tide.kind.binary]"), scene("tide.kind = 'binary'"));
    assert_eq!(scene("tide.kind.binary = []"), scene("tide.kind = 'binary'"));
}

#[test]
fn numbers_and_components_may_be_written_in_any_consistent_way() {
    let plain = "version = 1\ntide = { order = 3, gain = 2.0, E2 = { xx = -6.667e-4, yy = 3.333e-4, xz = 1e-4 } }";
    let other = "\u{FEFF}version = 1.0\r[tide]\r\norder = 3.0\ngain = 2\n\
                 E2 = { XX = -6.667e-4, yy = 3.333e-4, zz = 3.333e-4, zx = 1e-4, xz = 1e-4 }";
    assert_eq!(Scene::from_toml(plain).unwrap(), Scene::from_toml(other).unwrap());
}

#[test]
fn set_takes_values_words_parts_and_switches() {
    let get = |overrides: &[&str], key| with("default", overrides).unwrap().get(key).map(|value| value.to_string());
    for (overrides, key, want) in [
        (&["camera.fov=45"][..], "camera.fov", Some("45.0")),
        (&["camera.fov = .5"], "camera.fov", Some("0.5")),
        (&["camera.fov=45", "camera.fov="], "camera.fov", Some("60.0")),
        (&["camera.position=1,-20,3", "camera.position[2]=4"], "camera.position", Some("[1.0, -20.0, 4.0]")),
        (&["camera.projection=fisheye"], "camera.projection", Some("\"fisheye\"")),
        (&["overlay.caption=2024"], "overlay.caption", Some("\"2024\"")),
        (&["overlay.caption=off"], "overlay.caption", Some("\"off\"")),
        (&["overlay.caption=a=b, c"], "overlay.caption", Some("\"a=b, c\"")),
        (&["overlay.outline=on"], "overlay.outline", Some("true")),
        (&["tide.B2.xz=0.5", "tide.B2.zx=0.25"], "tide.B2", Some("{ xz = 0.25 }")),
        (&["tide.fade=[9, 18]", "tide.fade=auto"], "tide.fade", None),
        (&["disk.outer=12", "disk=on"], "disk.outer", Some("12.0")),
        (&["disk=on", "disk=off"], "disk", None),
        (&["tide.mass=3", "tide.kind=binary"], "tide.mass", Some("3.0")),
    ] {
        assert_eq!(get(overrides, key).as_deref(), want, "{overrides:?}");
    }
    assert!(with("default", &["disk=on"]).unwrap().disk.is_some());
    for (assignment, want) in [
        ("camera.fov", "--set camera.fov: needs the form"),
        ("camera.fvo=3", "--set camera.fvo=3: camera.fvo: there is no such key; did you mean `fov`?"),
        ("camera.fvo=", "did you mean `fov`?"),
        ("fov=3", "did you mean `camera.fov`"),
        ("camera.fov=500", "--set camera.fov=500: camera.fov: must be between"),
        ("camera.fov=on", "must be a number"),
        ("camera.fov=nan", "must be finite"),
        ("camera.fov.x=1", "no such key"),
        ("camera.up[3]=1", "3 items"),
        ("tide.kind=off", "cannot be \"off\""),
        ("=1", "is no key"),
        ("version=2", "must be 1"),
    ] {
        assert_refused(with("default", &[assignment]), want);
    }
    let mut scene = Scene::default();
    assert!(scene.set("camera.fov", 500).is_err());
    assert_eq!(scene, Scene::default());
}

#[test]
fn ignored_keys_are_warned_of() {
    let scene = Scene::from_toml("version = 1\n[tide]\nmass = 10\n[camera]\nvelocity = [0.1, 0, 0]").unwrap();
    let [mass, velocity] = &scene.warnings()[..] else { panic!("{:?}", scene.warnings()) };
    assert_eq!(mass, "the scene, line 3: tide.mass: has no effect while tide.kind is \"moments\"");
    assert!(velocity.contains("line 5: camera.velocity: has no effect"));
}

#[test]
fn paths_follow_the_scene_wherever_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let [data, first, second] = ["data", "first", "moved"].map(|name| folder.path().join(name));
    fs::create_dir_all(first.join("deep")).unwrap();
    fs::create_dir(&data).unwrap();
    fs::write(data.join("tide.csv"), "").unwrap();
    fs::write(first.join("a.toml"), "version = 1\n[tide]\nkind = 'table'\nfile = '..\\data\\tide.csv'").unwrap();
    let scene = Scene::load(first.join("a.toml")).unwrap();
    assert_eq!(scene.tide.file, Some(data.join("tide.csv").canonicalize().unwrap()));
    assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene);
    scene.save(first.join("deep/b.toml")).unwrap();
    fs::rename(first, &second).unwrap();
    assert!(fs::read_to_string(second.join("deep/b.toml")).unwrap().contains("\"../../data/tide.csv\""));
    assert_eq!(Scene::load(second.join("deep/b.toml")).unwrap(), scene);
}

#[test]
fn the_size_follows_the_projection() {
    let size = |overrides| with("schwarzschild", overrides).unwrap().size();
    assert_eq!(size(&[]), [1280, 720]);
    assert_eq!(size(&["camera.projection=equirect"]), [2048, 1024]);
    assert_eq!(size(&["camera.projection=equirect", "camera.stereo=true"]), [2048, 2048]);
    assert_eq!(size(&["camera.projection=fisheye"]), [2048, 2048]);
}

fn leaves(key: &str, value: &Value, found: &mut Vec<(String, Value)>) {
    match value {
        Value::Table(table) => table.iter().for_each(|(name, value)| leaves(&format!("{key}.{name}"), value, found)),
        Value::Array(items) => (0..).zip(items).for_each(|(i, item)| leaves(&format!("{key}[{i}]"), item, found)),
        _ => found.push((key[1..].to_owned(), value.clone())),
    }
}

#[test]
fn any_scene_is_the_same_when_written_and_read_again() {
    let text = vec(select("a\"'\\\n\r\té#星".chars().collect::<Vec<_>>()), 0..7).prop_map(String::from_iter);
    let (change, mut accepted) = ((any::<Index>(), -0.25..1.0f64, decades(-9.0..1.0), -1..=1i64, text), 0);
    for_all(100, (select(Preset::names()), vec(change, 10..30)), |(preset, changes)| {
        let (mut scene, mut keys) = (Scene::preset(preset).unwrap(), Vec::new());
        leaves("", &scene.to_value(), &mut keys);
        for (index, digits, size, step, text) in changes {
            let (key, old) = index.get(&keys);
            let value: Value = match old {
                Value::Float(old) => ((old.abs() + 1.0) * digits * size).into(),
                Value::Integer(old) => (old + step).into(),
                Value::Boolean(old) => (!old).into(),
                _ => text.into(),
            };
            accepted += usize::from(scene.set(key, value).is_ok());
        }
        let text = scene.to_toml();
        assert_eq!(Scene::from_toml(&text).as_ref(), Ok(&scene), "{text}");
        assert_eq!(
            text.contains("\nseparation"),
            scene.tide.kind.keys().contains(&"separation") || scene.tide.separation != 60.0
        );
    });
    assert!(accepted > 300, "{accepted}");
}
