//! `render`, `check` and `bench`: their files, their messages and their exit codes.

use std::process::{Command, Stdio};

use crate::support::{Folder, exits, read_map, succeeds};

fn without_drivers(mut command: Command) -> Command {
    command.env("WGPU_BACKEND", "noop");
    command
}

#[test]
fn every_preset_renders_with_no_failed_ray_and_is_not_black() {
    let folder = Folder::new();
    for line in folder.run("presets").lines() {
        let name = line.split_whitespace().next().unwrap();
        folder.run(&format!("render {name} --size 96x96 --map a.npy"));
        assert!(read_map(&folder.read("a.npy")).1.iter().all(|pixel| pixel[0] != 3.0), "{name}");
        let picture = image::open(folder.path("tidelens.png")).unwrap().into_luma8();
        assert!(picture.pixels().filter(|pixel| pixel[0] > 20).count() > 200, "{name}");
    }
}

#[test]
fn a_png_of_an_odd_size_renders_again_from_itself() {
    let folder = Folder::new();
    for backend in ["cpu", "gpu"] {
        folder.run(&format!(
            "render quadrupole --backend {backend} --size 1001x563 --quality draft --set camera.fov=70 -o a.png"
        ));
        folder.run(&format!("render a.png --backend {backend} -o b.png"));
        assert_eq!(image::image_dimensions(folder.path("b.png")).unwrap(), (1001, 563));
        assert!(folder.read("a.png") == folder.read("b.png"));
    }
}

#[test]
fn with_no_driver_auto_falls_back_and_says_so_but_gpu_fails() {
    let folder = Folder::new();
    let said = exits(0, &mut without_drivers(folder.command("render --size 16x9"))).stderr;
    assert!(String::from_utf8_lossy(&said).contains("since there is no graphics driver"));
    for words in ["render --backend gpu -o gpu.png", "check", "adapters"] {
        let said = exits(1, &mut without_drivers(folder.command(words))).stderr;
        assert!(String::from_utf8_lossy(&said).contains("Install your GPU's driver"));
    }
    assert!(!folder.path("gpu.png").exists());
}

#[test]
fn bad_input_gets_one_message_and_code_2_and_leaves_the_old_picture() {
    let folder = Folder::new();
    folder.write("tidelens.png", "old");
    folder.write("inside.toml", "version = 1\n[camera]\nposition = [0, 1.5, 0]\n");
    folder.write("strong.toml", "version = 1\n[tide]\nE2 = { xy = 0.01 }\ngain = 900\n");
    folder.write("inside.csv", "v,x,y,z,dx,dy,dz\n0,9,0,0,1,0,0\n0,1,0,0,1,0,0\n");
    folder.write("short.csv", "v,E2.xy\n-10,1e-4\n-8,1e-4\n-6,1e-4\n-4,1e-4\n-2,1e-4\n0,1e-4\n2,1e-4\n");
    folder.write("short.toml", "version = 1\n[tide]\nkind = 'table'\nfile = 'short.csv'\n");
    for (words, parts) in [
        ("render inside.toml", &["line 3", "camera.position", "falling"][..]),
        ("render strong.toml", &["line 4", "tide.gain", "signature"]),
        ("render short.toml --size 16x9", &["line 4", "covers v from -10 to 2", "needs v from -"]),
        ("render orbit --set tide.mass=10 --set tide.radius=30", &["tide.radius", "light ring"]),
        ("render plunge --set camera.proper_time=1e5", &["camera.proper_time", "at most"]),
        ("render --size 0x9", &["--size 0x9"]),
        ("render --size 100000x100000", &["16384"]),
        ("render --size big", &["1920x1080"]),
        ("render -o no/folder.png", &["does not exist"]),
        ("render -o picture.tiff", &[".png"]),
        ("render --map tidelens.png", &["overwrite"]),
        ("render --adapter nonesuch", &["nonesuch"]),
        ("render --adapter 0 --backend cpu", &["--adapter"]),
        ("probe rays default inside.csv", &["inside.csv, line 3", "stay still"]),
    ] {
        let said = folder.fails(2, words);
        assert!(said.matches("error:").count() == 1 && parts.iter().all(|part| said.contains(part)), "{words}: {said}");
    }
    assert_eq!(folder.read("tidelens.png"), b"old");
}

#[test]
fn check_passes_on_this_machines_adapter_and_bench_reports() {
    let folder = Folder::new();
    let report = folder.run("check --rays 100");
    assert!(report.contains("100 compared, 0 differing in fate, 0 failed") && report.contains("Ricci"), "{report}");
    let report = folder.run("bench quadrupole --size 64x36 --rays 20 --backend cpu");
    assert!(
        ["rays a second", "evaluations a ray", "share of peak", "99%"].iter().all(|row| report.contains(row)),
        "{report}"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn check_passes_through_opengl_too() {
    let report = succeeds(Folder::new().command("check quadrupole --rays 100").env("WGPU_BACKEND", "gl"));
    assert!(report.contains("Gl"), "{report}");
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let folder = Folder::new();
    folder.write("many.csv", format!("v\n{}", "1\n".repeat(2000)));
    for words in ["probe moments binary many.csv", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let said = exits(0, folder.command(words).stdout(writer).stderr(Stdio::piped())).stderr;
        assert!(!String::from_utf8_lossy(&said).contains("panic"));
    }
}

#[test]
fn every_command_has_an_example_in_its_help_and_a_completion() {
    let folder = Folder::new();
    let (help, completions) = (folder.run("--help"), succeeds(&mut folder.command("completions zsh")));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names: Vec<&str> =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|name| *name != "help").collect();
    assert!(names.contains(&"render"));
    for name in names {
        assert!(folder.run(&format!("{name} --help")).contains("Example") && completions.contains(name), "{name}");
    }
}
