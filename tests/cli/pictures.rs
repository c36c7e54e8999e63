//! Finished pictures against stored ones, which `tests/data/pictures/README.md` describes.

use crate::support::{Folder, data, succeeds};

const PRESETS: [&str; 6] = ["default", "grid", "disk", "flyby", "dome", "disks"];

#[test]
fn each_stored_picture_is_made_again_from_the_scene_that_it_carries() {
    let folder = Folder::new();
    let on_gpu = [("default", "gpu"), ("disk", "gpu")];
    for (preset, backend) in PRESETS.map(|preset| (preset, "cpu")).into_iter().chain(on_gpu) {
        let stored = data(&format!("pictures/{preset}.png"));
        succeeds(folder.command(&format!("render --backend {backend} -o again.png")).arg(&stored));
        let [want, got] = [stored, folder.path("again.png")].map(|path| image::open(path).unwrap().into_rgb8());
        let gaps: Vec<f64> = want.iter().zip(got.iter()).map(|(want, got)| want.abs_diff(*got).into()).collect();
        let mean = gaps.iter().sum::<f64>() / gaps.len() as f64;
        let visible = gaps.iter().filter(|&&gap| gap > 8.0).count() as f64 / gaps.len() as f64;
        assert!(
            want.dimensions() == got.dimensions() && mean < 0.05 && visible < 1e-3,
            "tidelens render tests/data/pictures/{preset}.png --backend {backend}: mean {mean}, visible {visible}"
        );
    }
}
