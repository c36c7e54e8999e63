//! What a real GPU would feel: the traffic on its bus, its registers, and its resets.

pub mod stand_in;

use std::collections::HashSet;

use crate::support::{Folder, exits, succeeds};
use stand_in::StandIn;

#[test]
fn a_further_frame_of_a_film_sends_up_almost_nothing_and_brings_down_only_its_pixels() {
    let (gpu, folder) = (StandIn::build(), Folder::new());
    // A pair's windows do not shrink with the picture, so its film is larger.
    for (preset, [width, height]) in [("dense", [320, 180]), ("pair", [1280, 720])] {
        let [one, three] = [1, 3].map(|frames| {
            let film = format!("animate {preset} --size {width}x{height} --frames 0..{frames} -o {preset}{frames}");
            succeeds(gpu.give_to(&mut folder.command(&film)));
            assert_eq!(gpu.events("device").len(), 1);
            gpu.traffic()
        });
        let [up, down] = [0, 1].map(|way| (three[way] as f64 - one[way] as f64) / f64::from(2 * width * height));
        assert!(up < 0.5 && (2.9..4.5).contains(&down), "{preset}: {up} bytes a pixel up, and {down} down");
    }
}

#[test]
fn no_presets_pipeline_spills_a_register_on_amds_compiler() {
    let (gpu, folder, mut entries) = (StandIn::build(), Folder::new(), HashSet::new());
    let listed = folder.run("presets");
    let presets: Vec<&str> = listed.lines().filter_map(|line| line.split_whitespace().next()).collect();
    assert!(presets.contains(&"flyby") && presets.contains(&"dense"), "{listed}");
    for preset in presets {
        succeeds(
            gpu.give_to(&mut folder.command(&format!("render {preset} --size 16x12")))
                .env("RADV_FORCE_FAMILY", "navi23"),
        );
        for pipeline in gpu.events("pipeline") {
            assert!(pipeline["Spilled VGPRs"] == 0 && pipeline["Scratch size"] == 0, "{preset}: {pipeline}");
            entries.insert(pipeline["entry"].to_string());
        }
    }
    assert!(entries.contains("\"trace\"") && entries.contains("\"shade\""), "{entries:?}");
}

const FILM: &str = "animate schwarzschild --size 40x24 --frames 0..2 --set sky.kind=black --set horizon.paint=grid \
    --set animation.motion_blur=2";

#[test]
fn a_film_outlives_a_reset_at_any_submission_with_the_same_frames() {
    let (gpu, folder) = (StandIn::build(), Folder::new());
    let frames = |name: &str| [0, 1].map(|frame| folder.read(&format!("{name}/frame_00000{frame}.png")));
    succeeds(gpu.give_to(&mut folder.command(&format!("{FILM} -o calm"))));
    let mut resets = 0;
    // How many submissions a film takes depends on the machine's speed, so this goes on until one is never reached.
    for submission in 1.. {
        let mut command = folder.command(&format!("{FILM} -o {submission}"));
        let said = exits(0, gpu.give_to(&mut command).env("STANDIN_RESET_AT", submission.to_string())).stderr;
        let said = String::from_utf8_lossy(&said);
        assert!(
            frames(&submission.to_string()) == frames("calm") && !said.contains("panicked"),
            "{submission}: {said}"
        );
        if gpu.events("reset").is_empty() {
            break;
        }
        resets += usize::from(said.contains("opened again"));
    }
    assert!(resets >= 10, "{resets}");
}

#[test]
fn a_gpu_that_keeps_failing_ends_a_film_clearly_and_its_frames_stay() {
    let (gpu, folder) = (StandIn::build(), Folder::new());
    let film = "animate schwarzschild --size 40x24 --set sky.kind=black -o film";
    succeeds(gpu.give_to(&mut folder.command(&format!("{film} --frames 0..1"))));
    let first = folder.read("film/frame_000000.png");
    let said = exits(1, gpu.give_to(&mut folder.command(film)).env("STANDIN_RESET_ALWAYS", "1")).stderr;
    let said = String::from_utf8_lossy(&said);
    assert!(said.contains("4 times in a row") && said.contains("frame 1") && !said.contains("panicked"), "{said}");
    assert!(folder.read("film/frame_000000.png") == first && !folder.path("film/frame_000001.png").exists());
}

#[test]
fn check_reports_the_driver_and_the_pictures_with_the_shaders_of_a_real_gpu() {
    let (gpu, folder) = (StandIn::build(), Folder::new());
    let mut command = folder.command("check schwarzschild --rays 50");
    let report = succeeds(gpu.give_to(&mut command).env("XDG_CACHE_HOME", folder.path("cache")));
    for words in [env!("CARGO_PKG_VERSION"), "discrete GPU", "Mesa", "384x216 against cpu", "test card", "agrees"] {
        assert!(report.contains(words), "no {words} in {report}");
    }
    assert_eq!(std::fs::read_dir(folder.path("cache/tidelens")).unwrap().count(), 1, "the pipelines are kept");
}
