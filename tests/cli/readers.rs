//! What the commands say of users' tables and catalogues.

use crate::support::{Folder, exits};

const SMALL: &str = "--size 32x18 --backend cpu";

fn said(folder: &Folder, words: &str) -> String {
    String::from_utf8(exits(0, &mut folder.command(words)).stderr).unwrap()
}

/// `value` gives E2.xy at each v, which is written with seven digits.
fn write_table(folder: &Folder, value: impl Fn(f64) -> f64) {
    let rows = (-1200..=80).map(|i| 0.25 * f64::from(i)).map(|v| format!("{v} {:.6e}\n", value(v)));
    folder.write("run.dat", "# [1] = t\n# [2] = E2.xy\n".to_owned() + &rows.collect::<String>());
}

fn wave(v: f64) -> f64 {
    3e-4 * (0.03 * v).cos()
}

#[test]
fn smoothing_is_reported_and_can_be_changed() {
    let folder = Folder::new();
    write_table(&folder, wave);
    folder.write("times.csv", "v\n0");
    for command in [format!("render table {SMALL}"), "probe moments table times.csv".into()] {
        let with =
            |smoothing| said(&folder, &format!("{command} --set tide.file=run.dat --set tide.smoothing={smoothing}"));
        assert!(with("auto").contains("run.dat: smoothed E2.xy to within the rounding of values to 7 digits"));
        assert!(with("1e-3").contains("as asked") && !with("off").contains("smoothed"));
    }
    let refusal = folder.fails(2, "render table --set tide.smoothing=much");
    assert!(refusal.contains("tide.smoothing") && refusal.contains("\"off\" or a number"), "{refusal}");
}

#[test]
fn a_table_at_fault_is_named_and_the_gain_only_when_it_is() {
    let folder = Folder::new();
    let render = format!("render table {SMALL} --set tide.file=run.dat --set tide.smoothing=off");
    let assert_blames_table = |said: String, cause: &str| {
        assert!(said.contains("run.dat") && said.contains(cause), "{said}");
        assert!(!said.contains("tide.gain") && !said.contains("the camera, at"), "{said}");
    };
    write_table(&folder, |v| wave(v) + if v == -250.0 { 1e-5 } else { 0.0 });
    assert_blames_table(said(&folder, &render), "near v = -250");
    write_table(&folder, |v| wave(v) + if v == -250.0 { 0.1 } else { 0.0 });
    assert_blames_table(folder.fails(2, &render), "near v = -250");
    write_table(&folder, |v| 1e4 * wave(v));
    assert_blames_table(folder.fails(2, &render), "units of the hole's mass");
    write_table(&folder, wave);
    assert!(folder.fails(2, &format!("{render} --set tide.gain=1e4")).contains("tide.gain: the tide is so strong"));
}

#[test]
fn a_catalogues_notes_reach_the_user() {
    let folder = Folder::new();
    folder.write("stars.csv", "ra,dec,mag\n0,0,-26.7\n5.5,7,1\n,,3\n");
    let said = said(&folder, &format!("render schwarzschild {SMALL} --set sky.catalogue=stars.csv"));
    assert!(["may be hours", "1 row, on line 4", "the Sun"].iter().all(|note| said.contains(note)), "{said}");
}

#[test]
fn a_camera_on_the_z_axis_needs_no_up() {
    let folder = Folder::new();
    let [chosen, given] = ["", "--set camera.up=0,1,0"].map(|up| {
        folder.run(&format!("render binary {SMALL} --set camera.position=0,0,14 --map map.npy {up}"));
        folder.read("map.npy")
    });
    assert!(chosen == given);
}
