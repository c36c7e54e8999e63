//! The viewer's real window, under Xvfb, driven by xdotool.

mod desk;
mod measure;

use serde_json::{Value, json};

use crate::support::{Folder, exits};
use desk::{Desk, with_display};

fn number(state: &Value, pointer: &str) -> f64 {
    state.pointer(pointer).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {pointer} in {state}"))
}

/// Saves a screenshot, and waits until the screen shows that very picture.
fn check_screenshot(desk: &mut Desk, name: &str) {
    // Xvfb draws the pointer into its screen, so that is moved away.
    desk.xdotool("mousemove 1399 899 key F12");
    desk.until("the screenshot", |state| state["notice"].as_str().is_some_and(|text| text.ends_with(name)));
    let saved = image::open(desk.folder.path(name)).unwrap().into_rgb8();
    assert_eq!(json!([saved.width(), saved.height()]), desk.state["size"]);
    let ([left, top], y) = (desk.place("Picture", [0.0, 0.0]), saved.height() * 2 / 3);
    let row: Vec<_> = (0..saved.width()).map(|x| saved[(x, y)].0).collect();
    assert!(row.iter().any(|pixel| *pixel != row[0]));
    desk.wait("the saved picture on the screen", |desk| desk.pixels([left, top + y], row.len()) == row);
}

#[test]
fn drag_slider_resize_screenshot_save_lesson_and_quit() {
    let mut desk = Desk::open("", 1);
    assert_eq!(desk.xdotool("getwindowname WINDOW").trim(), "default – tidelens");

    desk.xdotool("windowsize WINDOW 900 640");
    desk.settle("the new size", |state| state["window"] == json!([900, 640]));
    assert_eq!(number(&desk.state, "/size/0"), 900.0 - number(&desk.state, "/controls/Picture/0"));

    desk.press("Picture", [0.4, 0.6]);
    desk.point_at("Picture", [0.6, 0.6]);
    desk.until("the camera to circle", |state| number(state, "/scene/camera/position/0") < -8.0);
    desk.release();
    let [x, y, z] = [0, 1, 2].map(|axis| number(&desk.state, &format!("/scene/camera/position/{axis}")));
    assert!((x.hypot(y) - 15.0).abs() < 1e-9 && z.abs() < 1e-9, "{x} {y} {z}");

    desk.press("Gain", [0.2, 0.5]);
    desk.release();
    desk.settle("a weaker tide", |state| (0.1..0.6).contains(&number(state, "/scene/tide/gain")));
    check_screenshot(&mut desk, "tidelens-001.png");

    desk.xdotool("key ctrl+s");
    desk.until("the chooser", |state| state["typing"] == true);
    desk.xdotool("type mine");
    desk.xdotool("key Return");
    desk.until("the saved scene", |state| state["title"] == "mine.toml – tidelens");
    let size = format!("{}x{}", desk.state["size"][0], desk.state["size"][1]);

    desk.xdotool("key l");
    desk.until("the lesson", |state| state["title"] == "The shadow, step 1 – tidelens");
    desk.xdotool("key Next Right");
    desk.settle("its third step", |state| state["scene"]["horizon"]["paint"] == "grid");
    assert_eq!(desk.xdotool("getwindowname WINDOW").trim(), "The shadow, step 3 – tidelens");

    let folder = desk.quit();
    folder.run("render tidelens-001.png -o again.png");
    folder.run(&format!("render mine.toml --size {size} -o mine.png"));
    let [shot, again, mine] = ["tidelens-001.png", "again.png", "mine.png"].map(|name| folder.read(name));
    assert!(shot == again, "the screenshot does not render the same");
    assert!(shot == mine, "the saved scene does not render the same");
}

#[test]
fn at_twice_the_scale_edits_outlive_minimising_a_huge_window_and_a_lost_device() {
    let mut desk = Desk::open("view grid --backend gpu --window 300x200", 2);
    desk.point_at("Picture", [0.5, 0.5]);
    desk.xdotool("click 4 key c");
    let is_edited = |state: &Value| state["scene"]["overlay"]["split"] == 0.5;
    desk.settle("the edits", |state| is_edited(state) && number(state, "/scene/camera/position/1") > -14.5);
    assert_eq!(desk.state["size"], json!([600, 400]));

    desk.xdotool("windowsize WINDOW 1 1");
    desk.settle("a window of one pixel", |state| state["window"] == json!([1, 1]));
    let edited = desk.state["scene"].clone();
    desk.xdotool("windowsize WINDOW 9000 40");
    desk.settle("a window past the texture limit", |state| state["window"] == json!([8192, 40]));
    desk.xdotool(
        "windowunmap --sync WINDOW windowsize WINDOW 500 300 windowmap --sync WINDOW windowfocus --sync WINDOW",
    );
    desk.settle("the window's return", |state| state["window"] == json!([500, 300]));

    let (replaced, traced) = (number(&desk.state, "/screens_replaced"), number(&desk.state, "/traced"));
    desk.xdotool("key ctrl+g");
    desk.settle("new devices", |state| {
        number(state, "/screens_replaced") > replaced && number(state, "/traced") > traced
    });
    assert_eq!(desk.state["scene"], edited);
    check_screenshot(&mut desk, "tidelens-001.png");
    desk.quit();
}

#[test]
fn with_no_display_or_no_driver_it_says_what_to_do() {
    let message = |output: std::process::Output| String::from_utf8_lossy(&output.stderr).into_owned();
    let mut bare = Folder::new().command("");
    bare.current_dir("/").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    let said = message(exits(1, &mut bare));
    assert!(said.contains("there is no display") && said.contains("tidelens render"), "{said}");
    with_display("view", |command| {
        // Linux has no Metal, so wgpu finds no driver.
        let said = message(exits(1, command.env("WGPU_BACKEND", "metal")));
        assert!(said.contains("mesa-vulkan-drivers") && said.contains("tidelens render"), "{said}");
    });
}

#[test]
fn bad_input_is_refused_before_a_window_opens() {
    let folder = Folder::new();
    for (words, cause) in [
        ("view --set camera.fov=900", "camera.fov"),
        ("view --set tide.gain=900 --set tide.fade=9,18", "signature"),
        ("view --lesson shadwo", "did you mean `shadow`?"),
        ("view --adapter nonesuch", "matches none"),
        ("view --window 0x0", "--window"),
    ] {
        assert!(folder.fails(2, words).contains(cause), "{words}");
    }
}
