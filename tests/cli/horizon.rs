//! `tidelens horizon`.

use serde_json::Value;

use crate::support::Folder;

const BAR: &str = "version = 1\n[tide]\nkind = 'moments'\norder = 2\nomega = 0.02\nE2 = { xx = -2e-4, yy = 1e-4 }\n";

fn with_bar() -> Folder {
    let folder = Folder::new();
    folder.write("bar.toml", BAR);
    folder
}

#[test]
fn the_report_the_json_and_the_csv_agree_with_the_flux_function() {
    let folder = with_bar();
    // The turning part of E2 has the components ±1.5e-4, and turns at twice omega.
    let gain = 100.0 * 16.0 / 45.0 * 2.0 * (1.5e-4f64 * 0.04).powi(2);
    let json: Value = serde_json::from_str(&folder.run("horizon bar.toml --span -40..60 --format json")).unwrap();
    let csv = folder.run("horizon bar.toml --span -40..60 --format csv --samples 3");
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.iter().map(|row| row[0]).collect::<Vec<_>>(), ["v", "-40.0", "10.0", "60.0"]);
    let from_json = [&json["mass_gain_plain"], &json["history"][400]["mass_gain_renormalised"]].map(Value::as_f64);
    for got in from_json.into_iter().chain([rows[3][4].parse().ok()]) {
        assert!((got.unwrap() / gain - 1.0).abs() < 1e-12, "{got:?} is not {gain}");
    }
    assert!((json["radius_change"][1].as_f64().unwrap() / 2e-4 - 1.0).abs() < 1e-6);
    assert!(folder.run("horizon bar.toml --span -40..60").contains(&format!("{gain:.5e}")));
}

#[test]
fn the_map_is_brightest_where_the_tide_has_turned_to() {
    let folder = with_bar();
    // By now the bar points to the longitude +45°, which is right of the middle.
    folder.run("horizon bar.toml --time 39.27 --map map.png --plot plot.png --size 640x400");
    let [map, plot] = ["map.png", "plot.png"].map(|name| image::open(folder.path(name)).unwrap().into_luma8());
    assert_eq!([map.dimensions(), plot.dimensions()], [(640, 400); 2]);
    assert!(map.get_pixel(400, 175)[0] > 200 && map.get_pixel(240, 175)[0] < 50);
}

#[test]
fn the_mesh_has_its_stated_exaggeration() {
    let folder = with_bar();
    assert!(folder.run("horizon bar.toml --mesh shape.obj").contains("a factor of 1000"));
    let mesh = String::from_utf8(folder.read("shape.obj")).unwrap();
    let xs = mesh.lines().filter_map(|line| line.strip_prefix("v ")?.split(' ').next()?.parse::<f64>().ok());
    assert!(mesh.contains("exaggeration 1000") && (xs.fold(0.0, f64::max) - 2.4).abs() < 1e-8);

    folder.run("horizon schwarzschild --mesh round.ply --field heating");
    let mesh = String::from_utf8(folder.read("round.ply")).unwrap();
    let (header, body) = mesh.split_once("end_header\n").unwrap();
    let counts =
        header.lines().filter_map(|line| line.strip_prefix("element ")?.split(' ').nth(1)?.parse::<usize>().ok());
    assert!(counts.sum::<usize>() == body.lines().count() && !body.contains("NaN"));
}

#[test]
fn bad_requests_are_named_and_write_nothing() {
    let folder = with_bar();
    for (words, cause) in [
        ("table --span -5000..0", "--span"),
        ("table --time 1e6", "--time"),
        ("table --set camera.time=1e6", "camera.time"),
        ("bar.toml --span 3..3", "end after"),
        ("bar.toml --time nan", "a number"),
        ("bar.toml --size 10x10", "400x300"),
        ("bar.toml --plot plot.jpg", ".png"),
        ("bar.toml --plot map.png", "both"),
        ("bar.toml --mesh shape.stl", ".obj or .ply"),
        ("bar.toml --mesh shape.obj --exaggeration 1e5", "inside out"),
    ] {
        let message = folder.fails(2, &format!("horizon {words} --map map.png"));
        assert!(message.contains(cause) && !folder.path("map.png").exists(), "{words}: {message}");
    }
}

#[test]
fn a_pair_reports_on_either_horizon_in_its_own_units() {
    let folder = Folder::new();
    let report = |words: &str| -> serde_json::Value {
        serde_json::from_str(&folder.run(&format!("horizon pair --format json --time 0 {words}"))).unwrap()
    };
    // The companion of one pair is the hole of the other.
    let companion = report("--companion --set tide.mass=2 --set tide.separation=60");
    let hole = report("--set tide.mass=0.5 --set tide.separation=30");
    assert!(companion["of"] == "companion" && hole["of"] == "hole");
    for key in ["flux", "mass_gain_renormalised"] {
        assert!((companion[key].as_f64().unwrap() / hole[key].as_f64().unwrap() - 1.0).abs() < 1e-6, "{key}");
    }
    let said = crate::support::exits(2, &mut folder.command("horizon binary --companion")).stderr;
    assert!(String::from_utf8_lossy(&said).contains("second horizon"));
}
