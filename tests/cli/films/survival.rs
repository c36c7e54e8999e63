//! A film outlives a killed process and a full disk.

use std::process::Stdio;

use super::*;

const LONG: &str = "--set animation.fps=200";

fn assert_among(frames: &BTreeMap<String, Vec<u8>>, whole: &BTreeMap<String, Vec<u8>>) {
    frames.iter().for_each(|(name, bytes)| assert!(whole[name] == *bytes, "{name} is damaged"));
}

#[test]
fn a_run_that_is_interrupted_and_then_killed_resumes_to_the_same_frames() {
    let studio = studio();
    expect(&mut animate(&studio, &format!("{LONG} -o whole")), 0, "");
    let (whole, folder) = (frames_in(studio.path("whole")), studio.path("film.frames"));
    let command = || animate(&studio, &format!("{LONG} -o film.mp4"));
    // This encoder never ends its work, so the run cannot finish before its signal comes.
    let tools = Folder::new();
    let script = "#!/bin/sh
        case $* in *-encoders) exec echo libx264;; esac
        cat >/dev/null
        while kill -0 $PPID; do sleep 1; done";
    tools.write("ffmpeg.sh", script);
    expect(Command::new("install").args(["ffmpeg.sh", "ffmpeg"]).current_dir(&tools), 0, "");
    let path = format!("{}:{}", tools.as_ref().display(), std::env::var("PATH").unwrap());
    for signal in ["TERM", "KILL"] {
        // Frames that are missing are made again, so there is always work to interrupt.
        frames_in(&folder).keys().skip(20).for_each(|name| fs::remove_file(folder.join(name)).unwrap());
        let before = names(&folder).len();
        let mut worker = command().env("PATH", &path).stderr(Stdio::null()).spawn().unwrap();
        wait_until("frames appear", || names(&folder).len() > before + 3);
        expect(Command::new("sh").arg("-c").arg(format!("kill -{signal} {}", worker.id())), 0, "");
        assert!(!worker.wait().unwrap().success());
        assert_among(&frames_in(&folder), &whole);
        assert!(!studio.path("film.mp4").exists());
    }
    expect(&mut command(), 0, "there already");
    assert!(frames_in(&folder) == whole);
    assert_eq!(names(&folder).len(), whole.len() + 1);
    assert_eq!(names(&studio), ["film.frames", "film.mp4", "film.toml", "whole"]);
    assert!(probe_video(&studio.path("film.mp4")).contains("nb_read_frames=200\n"));
}

#[test]
fn a_full_disk_leaves_only_whole_frames_and_the_run_resumes() {
    let studio = studio();
    let words = "animate film.toml --backend cpu --size 96x54 -o";
    expect(&mut studio.command(&format!("{words} whole")), 0, "");
    let whole = frames_in(studio.path("whole"));
    fs::create_dir(studio.path("disk")).unwrap();

    // A limit on a file's size fails a write part-way, as a full disk does, and needs no privilege anywhere.
    let mut ways = vec![(vec!["sh"], format!("trap '' XFSZ; ulimit -f 8; \"$0\" {words} saved"), "too large")];
    // Where a user may have mounts of their own, a real disk fills up too.
    if Command::new("unshare")
        .args(["-rm", "mount", "-t", "tmpfs", "none"])
        .arg(studio.as_ref())
        .output()
        .is_ok_and(|o| o.status.success())
    {
        let size = 4 * whole["frame_000000.png"].len() + 8192;
        let fill = format!(
            "mount -t tmpfs -o size={size} none disk; \"$0\" {words} disk; code=$?; cp -R disk saved; exit $code"
        );
        ways.push((vec!["unshare", "-rm", "sh"], fill, "No space left"));
    }
    for (shell, script, reason) in ways {
        let saved = studio.path("saved");
        let mut command = Command::new(shell[0]);
        expect(
            command.args(&shell[1..]).args(["-c", &script, env!("CARGO_BIN_EXE_tidelens")]).current_dir(&studio),
            1,
            reason,
        );
        let frames = frames_in(&saved);
        assert!(frames.len() < whole.len() && names(&saved).len() == frames.len() + 1, "{:?}", names(&saved));
        assert_among(&frames, &whole);
        expect(&mut studio.command(&format!("{words} saved")), 0, &format!("{} there already", frames.len()));
        assert!(frames_in(&saved) == whole);
        fs::remove_dir_all(saved).unwrap();
    }
}
