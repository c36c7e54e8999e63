//! Whole lens maps against the reference's. The other program's answers, in `tests/data`, cover only a few pixels.

use std::f32::consts::PI;

use super::*;
use crate::trace::tests::{CPU, GPU, assert_agree};

#[test]
fn every_pixel_has_the_references_fate_direction_shift_and_time() {
    for case in ["quadrupole", "order3", "dense", "strong", "binary", "flyby", "orbit"] {
        let keys = ["picture.size=[24, 14]", "picture.quality=exact"];
        let scene = scene(&format!("tests/data/reference/{case}/scene.toml"), &keys);
        let view = ViewSetup::new(&scene, &scene.tide, &scene.spacetime().unwrap(), true).unwrap();
        let map = |tracer: &Tracer| {
            let mut hits = Vec::new();
            survey::lens_map(tracer, &view, Some(&mut |band| hits.extend_from_slice(band.own_hits()))).unwrap();
            hits
        };
        let want = map(&Tracer::Reference);
        assert_eq!(want.len(), 24 * 14);
        for tracer in [&CPU, &GPU] {
            let (got, what) = (map(tracer), format!("{case} on {:?}", tracer.backend()));
            assert_agree(&got, &want, &what);
            for (pixel, (got, want)) in got.iter().zip(&want).enumerate() {
                let error = (got.v - want.v).abs() / (want.sweep - PI).exp().max(1.0);
                assert!(error < 3e-3, "{what}, pixel {pixel}: v is {}, not {}", got.v, want.v);
            }
        }
    }
}
