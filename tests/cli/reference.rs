//! `probe` and `--map` against answers that another program computed.

use std::f64::consts::PI;

use serde_json::{Value, json};

use crate::support::{Folder, data, read_map, succeeds};

const SINGLES: [&str; 7] = ["quadrupole", "order3", "dense", "strong", "binary", "flyby", "orbit"];
const PAIRS: [&str; 5] = ["pair/wide", "pair/close", "pair/heavy", "pair/beside_heavy", "pair/flyby"];

fn cases() -> impl Iterator<Item = &'static str> {
    SINGLES.into_iter().chain(PAIRS)
}

fn lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn read(case: &str, file: &str) -> String {
    std::fs::read_to_string(data(&format!("reference/{case}/{file}"))).unwrap()
}

/// Each row's answer, with the one that it should be.
fn probe(case: &str, what: &str, backend: &str) -> Vec<(Value, Value)> {
    let folder = Folder::new();
    let files = ["scene.toml".into(), format!("{what}.csv")].map(|file| data(&format!("reference/{case}/{file}")));
    let got = lines(&succeeds(folder.command(&format!("probe {what} --backend {backend}")).args(files)));
    let want = lines(&read(case, &format!("{what}.jsonl")));
    assert_eq!(got.len(), want.len());
    got.into_iter().zip(want).collect()
}

/// The largest difference between the numbers of `want` and those in the same places of `got`.
fn gap(got: &Value, want: &Value) -> f64 {
    match want {
        Value::Array(parts) => parts.iter().enumerate().map(|(i, part)| gap(&got[i], part)).fold(0.0, f64::max),
        Value::Object(parts) => parts.iter().map(|(key, part)| gap(&got[key], part)).fold(0.0, f64::max),
        _ => got.as_f64().map_or(f64::INFINITY, |got| (got - want.as_f64().unwrap()).abs()),
    }
}

fn ray_error(got: &Value, want: &Value) -> f64 {
    assert_eq!(got["fate"], want["fate"]);
    let other =
        if want["fate"] == "sky" { gap(&got["shift"], &want["shift"]) } else { gap(&got["v"], &want["v"]) / 100.0 };
    gap(&got["direction"], &want["direction"]).max(other) / (want["sweep"].as_f64().unwrap() - PI).exp().max(1.0)
}

#[track_caller]
fn assert_within(mut errors: Vec<f64>, worst: f64, what: &str) {
    errors.sort_by(f64::total_cmp);
    assert!(errors[errors.len() - 1] <= worst && errors[errors.len() / 2] <= worst / 8.0, "{what}: {errors:?}");
}

#[test]
fn the_metric_and_rays_match_on_every_back_end() {
    for (backend, metric, rays) in [("reference", 5e-11, 1e-6), ("cpu", 1e-5, 2e-4), ("gpu", 1e-5, 2e-4)] {
        for case in cases() {
            let what = format!("{case} on {backend}");
            assert_within(
                probe(case, "metric", backend).iter().map(|(got, want)| gap(got, want)).collect(),
                metric,
                &what,
            );
            assert_within(
                probe(case, "rays", backend).iter().map(|(got, want)| ray_error(got, want)).collect(),
                rays,
                &what,
            );
        }
    }
}

#[test]
fn moments_and_the_horizon_match() {
    for case in cases() {
        for (what, allowed) in
            if PAIRS.contains(&case) { vec![("moments", 1e-6)] } else { vec![("moments", 1e-9), ("horizon", 1e-8)] }
        {
            for (got, want) in probe(case, what, "reference") {
                for (key, value) in want.as_object().unwrap() {
                    // The other program leaves rounding errors in place of zeros.
                    let (size, floor) = match value.as_object() {
                        Some(tensor) => {
                            (tensor.values().map(|part| part.as_f64().unwrap().abs()).fold(0.0, f64::max), 1e-18)
                        }
                        None => (value.as_f64().unwrap().abs(), 1e-21),
                    };
                    assert!(
                        gap(&got[key], value) <= (allowed * size).max(floor),
                        "{case}: {key} is {}, not {value}",
                        got[key]
                    );
                }
            }
        }
    }
}

#[test]
fn the_lens_map_matches_pixel_by_pixel() {
    let folder = Folder::new();
    for (case, backend) in cases().map(|case| (case, "cpu")).chain([("strong", "gpu"), ("pair/flyby", "gpu")]) {
        let words =
            format!("render --backend {backend} --quality exact --size 320x180 --set sky.kind=black --map a.npy");
        succeeds(folder.command(&words).arg(data(&format!("reference/{case}/scene.toml"))));
        let (header, map) = read_map(&folder.read("a.npy"));
        assert!(
            header.starts_with("{'descr': '<f4', 'fortran_order': False, 'shape': (180, 320, 6)")
                && map.len() == 180 * 320
        );
        let error = |(place, want): (&str, Value)| {
            let (column, row) = place.split_once(',').unwrap();
            let [fate, x, y, z, shift, v] = map[320 * row.parse::<usize>().unwrap() + column.parse::<usize>().unwrap()];
            let fate = ["sky", "horizon", "disk", "failed", "outside", "companion"][fate as usize];
            ray_error(&json!({ "fate": fate, "direction": [x, y, z], "shift": shift, "v": v }), &want)
        };
        let errors =
            read(case, "pixels.csv").lines().skip(1).zip(lines(&read(case, "pixels.jsonl"))).map(error).collect();
        assert_within(errors, 5e-4, case);
    }
}
