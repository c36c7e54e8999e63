//! The viewer's real window, under Xvfb, driven by xdotool, and under weston.

mod measure;
mod session;
mod weston;
mod xvfb;

use std::os::unix::fs::PermissionsExt;

use serde_json::{Value, json};

use crate::gpu::stand_in::StandIn;
use crate::support::{Folder, exits};
use xvfb::{XvfbSession, with_display};

fn number(state: &Value, pointer: &str) -> f64 {
    state.pointer(pointer).and_then(Value::as_f64).unwrap_or_else(|| panic!("no {pointer} in {state}"))
}

/// Saves a screenshot, and waits until the screen shows that very picture.
fn check_screenshot(session: &mut XvfbSession, name: &str) {
    // Xvfb draws the pointer into its screen, so that is moved away.
    session.xdotool("mousemove 1399 899 key F12");
    session.until("the screenshot", |state| state["notice"].as_str().is_some_and(|text| text.ends_with(name)));
    let saved = image::open(session.folder.path(name)).unwrap().into_rgb8();
    assert_eq!(json!([saved.width(), saved.height()]), session.state["size"]);
    let ([left, top], y) = (session.place("Picture", [0.0, 0.0]), saved.height() * 2 / 3);
    let row: Vec<_> = (0..saved.width()).map(|x| saved[(x, y)].0).collect();
    assert!(row.iter().any(|pixel| *pixel != row[0]));
    session.wait("the saved picture on the screen", |session| session.pixels([left, top + y], row.len()) == row);
}

#[test]
fn drag_slider_resize_screenshot_save_lesson_and_quit() {
    // With no session bus, the file dialog is zenity's. This stand-in answers with a name that lacks its extension.
    let programs = Folder::new();
    programs.write("zenity", "#!/bin/sh\necho \"$PWD/mine\"\n");
    std::fs::set_permissions(programs.path("zenity"), PermissionsExt::from_mode(0o755)).unwrap();
    let mut session = XvfbSession::open_with("", 1, |command| {
        command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:").env("PATH", programs.path(""));
    });
    assert_eq!(session.xdotool("getwindowname WINDOW").trim(), "default – tidelens");

    session.xdotool("windowsize WINDOW 900 640");
    session.settle("the new size", |state| state["window"] == json!([900, 640]));
    assert_eq!(number(&session.state, "/size/0"), 900.0 - number(&session.state, "/controls/Picture/0"));

    session.press("Picture", [0.4, 0.6]);
    session.point_at("Picture", [0.6, 0.6]);
    session.until("the camera to circle", |state| number(state, "/scene/camera/position/0") < -8.0);
    session.release();
    let [x, y, z] = [0, 1, 2].map(|axis| number(&session.state, &format!("/scene/camera/position/{axis}")));
    assert!((x.hypot(y) - 15.0).abs() < 1e-9 && z.abs() < 1e-9, "{x} {y} {z}");

    session.press("Gain", [0.2, 0.5]);
    session.release();
    session.settle("a weaker tide", |state| (0.1..0.6).contains(&number(state, "/scene/tide/gain")));
    check_screenshot(&mut session, "tidelens-001.png");

    session.xdotool("key ctrl+s");
    session.until("the saved scene", |state| state["title"] == "mine.toml – tidelens");
    let size = format!("{}x{}", session.state["size"][0], session.state["size"][1]);

    session.xdotool("key l");
    session.until("the lesson", |state| state["title"] == "The shadow, step 1 – tidelens");
    session.xdotool("key Next Right");
    session.settle("its third step", |state| state["scene"]["horizon"]["paint"] == "grid");
    assert_eq!(session.xdotool("getwindowname WINDOW").trim(), "The shadow, step 3 – tidelens");

    let folder = session.quit();
    folder.run("render tidelens-001.png -o again.png");
    folder.run(&format!("render mine.toml --size {size} -o mine.png"));
    let [shot, again, mine] = ["tidelens-001.png", "again.png", "mine.png"].map(|name| folder.read(name));
    assert!(shot == again, "the screenshot does not render the same");
    assert!(shot == mine, "the saved scene does not render the same");
}

#[test]
fn at_twice_the_scale_edits_outlive_minimising_a_huge_window_and_a_lost_device() {
    let mut session = XvfbSession::open("view grid --backend gpu --window 300x200", 2);
    session.point_at("Picture", [0.5, 0.5]);
    session.xdotool("click 4 key c");
    let is_edited = |state: &Value| state["scene"]["overlay"]["split"] == 0.5;
    session.settle("the edits", |state| is_edited(state) && number(state, "/scene/camera/position/1") > -14.5);
    assert_eq!(session.state["size"], json!([600, 400]));

    session.xdotool("windowsize WINDOW 1 1");
    session.settle("a window of one pixel", |state| state["window"] == json!([1, 1]));
    let edited = session.state["scene"].clone();
    session.xdotool("windowsize WINDOW 9000 40");
    session.settle("a window past the texture limit", |state| state["window"] == json!([8192, 40]));
    session.xdotool(
        "windowunmap --sync WINDOW windowsize WINDOW 500 300 windowmap --sync WINDOW windowfocus --sync WINDOW",
    );
    session.settle("the window's return", |state| state["window"] == json!([500, 300]));

    let (replaced, traced) = (number(&session.state, "/screens_replaced"), number(&session.state, "/traced"));
    session.xdotool("key ctrl+g");
    session.settle("new devices", |state| {
        number(state, "/screens_replaced") > replaced && number(state, "/traced") > traced
    });
    assert_eq!(session.state["scene"], edited);
    check_screenshot(&mut session, "tidelens-001.png");
    session.quit();
}

#[test]
fn on_a_real_gpu_it_has_one_device_reads_little_back_and_outlives_a_reset() {
    let gpu = StandIn::build();
    let mut session = XvfbSession::open_with("view grid --window 400x280", 1, |command| _ = gpu.give_to(command));
    session.point_at("Picture", [0.5, 0.5]);
    session.xdotool("click 4 key c");
    session.settle("the edits", |state| {
        state["scene"]["overlay"]["split"] == 0.5 && number(state, "/scene/camera/position/1") > -14.5
    });

    let (pictures, [_, down]) = (number(&session.state, "/pictures"), gpu.traffic());
    session.xdotool("key space");
    session.until("twenty pictures", |state| number(state, "/pictures") >= pictures + 20.0);
    let read_back = (gpu.traffic()[1] - down) as f64 / (number(&session.state, "/pictures") - pictures);
    assert!(read_back < 4096.0 && gpu.events("device").len() == 1, "{read_back} bytes a picture");

    // The first reset comes while it plays, and the second at rest.
    gpu.reset();
    session.until("a new device", |state| number(state, "/screens_replaced") == 1.0);
    session.xdotool("key space");
    session.settle("the picture", |_| true);
    let edited = session.state["scene"].clone();
    gpu.reset();
    session.point_at("Picture", [0.3, 0.3]);
    session.settle("another device", |state| number(state, "/screens_replaced") == 2.0);
    assert!(session.state["scene"] == edited && edited["overlay"]["split"] == 0.5);
    check_screenshot(&mut session, "tidelens-001.png");
    session.quit();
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
