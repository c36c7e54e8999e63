use super::*;

#[track_caller]
fn assert_stream(video: &Path, facts: &[&str]) {
    let stream = probe_video(video);
    facts.iter().for_each(|fact| assert!(stream.lines().any(|line| line == *fact), "no {fact} in\n{stream}"));
}

/// The mean distance, in levels, between a video's first frame and a picture.
fn distance(video: &Path, picture: &Path) -> f64 {
    let picture = image::open(picture).unwrap().into_rgb8();
    let filter = format!(
        "scale=flags=accurate_rnd+full_chroma_int,format=rgb24,crop={}:{}:0:0",
        picture.width(),
        picture.height()
    );
    let mut ffmpeg = Command::new("ffmpeg");
    let decoded =
        ffmpeg.arg("-i").arg(video).args(["-frames:v", "1", "-vf", &filter, "-f", "rawvideo", "-"]).output().unwrap();
    assert_eq!(decoded.stdout.len(), picture.len());
    decoded.stdout.iter().zip(picture.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>()
        / picture.len() as f64
}

#[test]
fn odd_sizes_become_videos_with_true_colours() {
    let studio = studio();
    let [mp4, webm, first] =
        ["-a: b%d.mp4", "film.webm", "-a: b%d.frames/frame_000000.png"].map(|name| studio.path(name));
    expect(
        animate(&studio, "--size 1001x563 --frames ..2 --keep-frames").arg("--output=-a: b%d.mp4"),
        0,
        "frames are kept",
    );
    expect(studio.command("encode -o film.webm --frames ..2 --").arg("-a: b%d.frames"), 0, "");
    let colour = ["color_range=tv", "color_space=bt709", "color_primaries=bt709", "color_transfer=iec61966-2-1"];
    for (video, codec) in [(mp4, "codec_name=h264"), (webm, "codec_name=vp9")] {
        assert_stream(
            &video,
            &[codec, "width=1002", "height=564", "pix_fmt=yuv420p", "nb_read_frames=2", "r_frame_rate=8/1"],
        );
        assert_stream(&video, &colour);
        assert!(!probe_video(&video).contains("Spherical"));
        let distance = distance(&video, &first);
        assert!(distance < 2.5, "{codec}: {distance}");
    }
}

#[test]
fn a_360_degree_video_says_so() {
    let studio = studio();
    for name in ["round.mp4", "round.webm"] {
        for stereo in [false, true] {
            let words = format!(
                "-o {name} --size 64x64 --frames ..2 --set camera.projection=equirect --set camera.stereo={stereo}"
            );
            expect(&mut animate(&studio, &words), 0, "");
            let video = studio.path(name);
            assert_stream(
                &video,
                &["side_data_type=Spherical Mapping", "projection=equirectangular", "nb_read_frames=2"],
            );
            assert_eq!(probe_video(&video).contains("type=top and bottom"), stereo);
        }
    }
    assert_eq!(names(&studio), ["film.toml", "round.mp4", "round.webm"]);
}

#[test]
fn linear_frames_are_developed_for_a_video_as_a_png_would_be() {
    let studio = studio();
    expect(
        &mut animate(
            &studio,
            "-o exr.mp4 --format exr --size 640x360 --frames 0 --set film.exposure=1 --set sky.kind=stars --set disk=on",
        ),
        0,
        "",
    );
    expect(
        &mut animate(
            &studio,
            "-o png --size 640x360 --frames 0 --set film.exposure=1 --set sky.kind=stars --set disk=on",
        ),
        0,
        "",
    );
    let distance = distance(&studio.path("exr.mp4"), &studio.path("png/frame_000000.png"));
    assert!(distance < 2.5, "{distance}");
}

#[test]
fn a_missing_ffmpeg_is_reported_before_any_frame_is_traced() {
    let studio = studio();
    expect(animate(&studio, "-o film.mp4").env("PATH", studio.as_ref()), 1, "needs ffmpeg");
    assert_eq!(names(&studio), ["film.toml"]);
}
