//! Scenes and tables as users bring them, and the files of the first release.

use std::fs;

use serde_json::Value;
use tidelens::Scene;

use crate::support::{Folder, data, exits, read_map, succeeds};

/// Every key of `written` has the same value in `read`.
fn assert_kept(written: &toml::Table, read: &toml::Table) {
    for (key, value) in written.iter().filter(|(key, _)| *key != "file") {
        match (value.as_table(), read[key].as_table()) {
            (Some(written), Some(read)) => assert_kept(written, read),
            _ => assert_eq!(*value, read[key], "{key}"),
        }
    }
}

#[test]
fn a_version_1_scene_and_picture_still_open() {
    let scene = Scene::load(data("v1/scene.toml")).unwrap();
    assert_kept(
        &fs::read_to_string(data("v1/scene.toml")).unwrap().parse().unwrap(),
        &scene.to_toml().parse().unwrap(),
    );
    let mut same = scene;
    same.set("tide.kind", "binary").unwrap();
    assert_eq!(Scene::load(data("v1/picture.png")).unwrap(), same);
    succeeds(Folder::new().command("render --backend cpu").arg(data("v1/picture.png")));
}

#[test]
fn a_version_1_folder_of_frames_still_resumes() {
    let folder = Folder::new();
    fs::create_dir(folder.path("frames")).unwrap();
    fs::copy(data("v1/tidelens-film.toml"), folder.path("frames/tidelens-film.toml")).unwrap();
    fs::copy(data("v1/picture.png"), folder.path("frames/frame_000000.png")).unwrap();
    succeeds(folder.command("animate --backend cpu").arg(data("v1/scene.toml")));
    assert!(folder.read("frames/frame_000000.png") == fs::read(data("v1/picture.png")).unwrap());
    assert!(folder.run("encode frames").contains("all 2 frames"));
}

#[test]
fn new_writes_a_scene_that_renders_and_never_overwrites() {
    let folder = Folder::new();
    folder.run("new");
    folder.run("render scene.toml --size 32x18 --backend cpu");
    folder.write("scene.toml", "mine");
    assert!(folder.fails(2, "new").contains("exists already"));
    assert_eq!(folder.read("scene.toml"), b"mine");
    folder.run("new copy.toml --from flyby");
    assert_eq!(folder.read("copy.toml"), folder.run("presets flyby").as_bytes());
    assert!(folder.run("presets").lines().any(|line| line.starts_with("flyby ")));
}

#[test]
fn a_picture_that_has_moved_finds_its_table_beside_it_or_names_it() {
    let folder = Folder::new();
    fs::copy(data("v1/tide.csv"), folder.path("tide.csv")).unwrap();
    folder.run("render -o picture.png --size 32x18 --backend cpu --set tide.kind=table --set tide.file=tide.csv");
    fs::create_dir(folder.path("away")).unwrap();
    for name in ["picture.png", "tide.csv"] {
        fs::rename(folder.path(name), folder.path("away").join(name)).unwrap();
    }
    let said = exits(0, &mut folder.command("render away/picture.png --backend cpu")).stderr;
    assert!(String::from_utf8_lossy(&said).contains("stands in for it"));
    fs::remove_file(folder.path("away/tide.csv")).unwrap();
    assert!(folder.fails(2, "render away/picture.png").contains("tide.csv does not exist"));
}

#[test]
fn a_table_sampled_from_a_flyby_gives_the_flybys_picture() {
    let folder = Folder::new();
    let tide =
        "version = 1\ncamera.position = [0, -14, 4]\ncamera.time = 20\ncamera.fov = 90\n[tide]\nfade = [15, 30]\n";
    folder.write("flyby.toml", format!("{tide}kind = 'binary'\nseparation = 55\neccentricity = 1.2\ngain = 6"));
    folder.write("table.toml", format!("{tide}kind = 'table'\nfile = 'table.csv'"));
    let times = (-100..=25).map(|step| (4 * step).to_string());
    folder.write("times.csv", times.clone().fold("v".to_owned(), |text, v| format!("{text}\n{v}")));
    let mut table = String::new();
    for (v, line) in times.zip(folder.run("probe moments flyby.toml times.csv").lines()) {
        let moments: Value = serde_json::from_str(line).unwrap();
        let (mut names, mut row) = ("v".to_owned(), v);
        for moment in ["E2", "B2", "E3", "B3", "E4", "B4"] {
            for (indices, value) in moments[moment].as_object().unwrap() {
                names += &format!(",{moment}.{indices}");
                row += &format!(",{value}");
            }
        }
        table = format!("{}\n{row}", if table.is_empty() { names } else { table });
    }
    folder.write("table.csv", table);
    for backend in ["cpu", "gpu"] {
        let [flyby, table] = ["flyby", "table"].map(|scene| {
            folder.run(&format!("render {scene}.toml --size 32x18 --quality exact --map map.npy --backend {backend}"));
            read_map(&folder.read("map.npy")).1
        });
        let mut gaps: Vec<f32> =
            flyby.iter().zip(&table).map(|(a, b)| (0..4).map(|i| (a[i] - b[i]).abs()).fold(0.0, f32::max)).collect();
        gaps.sort_by(f32::total_cmp);
        assert!(gaps[gaps.len() / 2] < 1e-5 && gaps[gaps.len() - 1] < 1e-3, "{backend}: {:?}", gaps.last());
    }
}
