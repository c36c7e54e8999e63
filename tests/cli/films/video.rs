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
    // ffmpeg might take such a name for an option, a protocol or a pattern. Windows forbids the colon.
    let stem = if cfg!(windows) { "-a b%d" } else { "-a: b%d" };
    let [mp4, first] = ["mp4", "frames/frame_000000.png"].map(|end| studio.path(&format!("{stem}.{end}")));
    let output = format!("--output={stem}.mp4");
    expect(animate(&studio, "--size 1001x563 --frames ..2 --keep-frames").arg(output), 0, "frames are kept");
    for words in ["-o film.webm", "-o hevc.mp4 --codec hevc", "-o film.mov"] {
        expect(studio.command(&format!("encode {words} --frames ..2 --")).arg(format!("{stem}.frames")), 0, "");
    }
    let colour = ["color_range=tv", "color_space=bt709", "color_primaries=bt709", "color_transfer=iec61966-2-1"];
    for (video, codec) in [
        (mp4, ["codec_name=h264", "codec_tag_string=avc1", "pix_fmt=yuv420p"]),
        (studio.path("film.webm"), ["codec_name=vp9", "profile=Profile 0", "pix_fmt=yuv420p"]),
        (studio.path("hevc.mp4"), ["codec_name=hevc", "codec_tag_string=hvc1", "pix_fmt=yuv420p"]),
        (studio.path("film.mov"), ["codec_name=prores", "codec_tag_string=apch", "pix_fmt=yuv422p10le"]),
    ] {
        assert_stream(&video, &codec);
        assert_stream(&video, &["width=1002", "height=564", "nb_read_frames=2", "r_frame_rate=8/1"]);
        assert_stream(&video, &colour);
        assert!(!probe_video(&video).contains("Spherical"));
        let distance = distance(&video, &first);
        assert!(distance < 2.5, "{codec:?}: {distance}");
    }
}

#[test]
fn a_360_degree_video_says_so() {
    let studio = studio();
    for (name, codec) in [("hevc.mp4", "hevc"), ("round.mov", "prores"), ("round.mp4", "h264"), ("round.webm", "vp9")] {
        for stereo in [false, true] {
            let words = format!(
                "-o {name} --codec {codec} --size 64x64 --frames ..2 --set camera.projection=equirect --set camera.stereo={stereo}"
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
    assert_eq!(names(&studio), ["film.toml", "hevc.mp4", "round.mov", "round.mp4", "round.webm"]);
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

#[test]
fn prores_keeps_more_than_eight_bits_of_deep_frames() {
    let studio = studio();
    expect(&mut animate(&studio, "-o grid.mov --depth 16 --frames 0 --size 640x360 --keep-frames"), 0, "");
    let distance = distance(&studio.path("grid.mov"), &studio.path("grid.frames/frame_000000.png"));
    assert!(distance < 2.5, "{distance}");

    expect(&mut animate(&studio, "-o deep --depth 16 --frames 0 --size 255x16"), 0, "");
    // All of this ramp lies between the 8-bit levels 100 and 101.
    let ramp = image::ImageBuffer::from_fn(255, 16, |x, _| image::Rgb([100 * 257 + x as u16; 3]));
    ramp.save(studio.path("deep/frame_000000.png")).unwrap();
    expect(&mut studio.command("encode deep -o deep.mov --frames 0"), 0, "");
    let mut ffmpeg = Command::new("ffmpeg");
    let decoded = exits(0, ffmpeg.arg("-i").arg(studio.path("deep.mov")).args(["-f", "rawvideo", "-"])).stdout;
    for (x, luma) in decoded.as_chunks().0[..255].iter().enumerate() {
        let wanted = 64.0 + 876.0 * (100.0 + x as f64 / 257.0) / 255.0;
        assert!((f64::from(u16::from_le_bytes(*luma)) - wanted).abs() < 1.2, "{x}: {luma:?}, not {wanted}");
    }
}

#[test]
fn a_size_or_a_codec_that_cannot_be_is_refused_before_anything_is_written() {
    let studio = studio();
    for (words, cause) in [
        ("-o film.mov --size 16384x16384", "more than ffmpeg can hold"),
        ("-o film.mp4 --codec hevc --size 32x8", "too small for HEVC"),
        ("-o film.mp4 --codec prores", "ends in .mov"),
        ("-o frames --codec hevc", "--codec is for a video"),
    ] {
        for command in ["animate", "animate --shard 0/2", "slurm", "slurm --print"] {
            expect(&mut studio.command(&format!("{command} film.toml {words}")), 2, cause);
        }
    }
    assert_eq!(names(&studio), ["film.toml"]);
    expect(&mut studio.command("slurm film.toml --print -o film.mp4 --size 4096x4096"), 0, "use --codec hevc");
    expect(
        &mut studio.command("slurm film.toml --print -o film.mp4 --size 8192x8192"),
        0,
        "exceeds level 6.2 of H.264",
    );

    expect(&mut animate(&studio, "-o thin --size 32x8 --frames 0"), 0, "");
    expect(&mut studio.command("encode thin -o thin.mp4 --codec hevc --frames 0"), 2, "too small for HEVC");
    expect(&mut studio.command("encode thin --codec hevc"), 2, "--output");
}

#[test]
fn a_folder_that_is_named_like_a_mov_still_takes_frames() {
    let studio = studio();
    fs::create_dir(studio.path("old.mov")).unwrap();
    expect(&mut animate(&studio, "-o old.mov --frames 0"), 0, "");
    assert_eq!(frames_in(studio.path("old.mov")).len(), 1);
}

#[test]
fn a_film_that_shows_the_milky_way_at_any_time_credits_it() {
    let studio = studio();
    let notice =
        "Milky Way: ESA/Gaia/DPAC, CC BY-SA 3.0 IGO, adapted (https://creativecommons.org/licenses/by-sa/3.0/igo/)";
    let credits = |name: &str| {
        let mut ffprobe = Command::new("ffprobe");
        let said = expect(ffprobe.args(["-v", "error", "-show_format"]).arg(studio.path(name)), 0, "").to_lowercase();
        ["copyright", "comment"].map(|tag| said.contains(&format!("tag:{tag}={}", notice.to_lowercase())))
    };
    let later = SCENE
        .replace("turns = 0.2", "keyframe = [{ at = 0.125, sky.kind = 'stars' }, { at = 0.25, sky.kind = 'black' }]");
    studio.write("later.toml", later);
    expect(&mut studio.command("animate later.toml --backend cpu -o later --frames ..3"), 0, "");
    let frames = frames_in(studio.path("later"));
    let credited: Vec<_> = frames.values().map(|file| String::from_utf8_lossy(file).contains(notice)).collect();
    assert_eq!(credited, [false, true, false]);
    for name in ["later.mp4", "later.mov", "later.webm"] {
        expect(&mut studio.command(&format!("encode later -o {name} --frames ..3")), 0, "");
        assert_eq!(credits(name), [true; 2], "{name}");
    }
    expect(&mut animate(&studio, "-o grid.mp4 --frames 0"), 0, "");
    assert_eq!(credits("grid.mp4"), [false; 2]);
}
