//! From frames on disk to an MP4 or a WebM, through ffmpeg.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use image::{DynamicImage, ImageReader, RgbImage};

use super::interrupt::{Scratch, uninterrupted};
use super::spherical;
use crate::camera::{CameraSettings, Projection, Viewport};
use crate::error::{Error, Result};
use crate::files::{AtomicFile, folder_of};
use crate::post::{Annotations, EyeLight, FilmSettings, HdrImage};
use crate::scene::Scene;

/// Frames are sRGB, which has the primaries of BT.709. Unless it is told, ffmpeg converts with BT.601's matrix.
const COLOUR: &str = "-vf scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,format=yuv420p,\
    setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1 \
    -color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1";

/// A kind of video file, each with the codec that plays most widely in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Mp4,
    WebM,
}

impl Container {
    /// The kind that a file's extension names, if any.
    pub fn of(path: &Path) -> Option<Self> {
        [Self::Mp4, Self::WebM]
            .into_iter()
            .find(|kind| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(kind.name())))
    }

    fn name(self) -> &'static str {
        if self == Self::Mp4 { "mp4" } else { "webm" }
    }

    /// Stars are single pixels, so the quality is well above ffmpeg's usual.
    fn encoder(self) -> (&'static str, &'static str) {
        match self {
            Self::Mp4 => ("libx264", "-crf 16 -preset medium"),
            Self::WebM => ("libvpx-vp9", "-crf 20 -b:v 0 -row-mt 1 -deadline good -cpu-used 3"),
        }
    }

    /// Fails unless ffmpeg runs, and has the encoder.
    pub fn require_ffmpeg(self) -> Result<()> {
        let remedy = "or give -o a folder, and later run `tidelens encode` on it where there is one";
        let list = ffmpeg().arg("-encoders").stdin(Stdio::null()).output().map_err(|error| {
            Error::failure(format!(
                "a video needs ffmpeg, which cannot be run: {error}. Install it on the PATH, {remedy}"
            ))
        })?;
        let encoder = self.encoder().0;
        if !String::from_utf8_lossy(&list.stdout).split_whitespace().any(|word| word == encoder) {
            return Err(Error::failure(format!(
                "this ffmpeg has no {encoder} encoder. Install a full ffmpeg, {remedy}"
            )));
        }
        Ok(())
    }
}

fn ffmpeg() -> Command {
    let mut command = Command::new("ffmpeg");
    command.args(["-hide_banner", "-loglevel", "error", "-y"]);
    command
}

/// A video that is being encoded. It takes its name only when it is finished.
pub struct Video {
    container: Container,
    output: AtomicFile,
    /// Gives the size, the projection, and how linear frames are developed.
    scene: Scene,
    encoder: Running,
    scratch: Scratch,
}

impl Video {
    /// Fails at once if ffmpeg is missing, or `path` cannot be written.
    pub fn start(path: &Path, container: Container, scene: &Scene, fps: f64) -> Result<Self> {
        container.require_ffmpeg()?;
        let output = AtomicFile::create(path)?;
        let name: OsString =
            [".".as_ref(), path.file_name().unwrap_or_default(), ".encoding".as_ref()].into_iter().collect();
        let unwritable = |error| Error::failure(format!("cannot write beside {}: {error}", path.display()));
        let scratch = Scratch::new(folder_of(path).join(name)).map_err(unwritable)?;
        let ([width, height], (codec, quality)) = (scene.size().map(even), container.encoder());
        let input = format!("-f rawvideo -pixel_format rgb24 -video_size {width}x{height} -framerate {fps} -i pipe:0");
        let arguments = format!("{input} {COLOUR} -c:v {codec} {quality} -f mp4 {}", pass_name("coded"));
        let encoder = spawn(&scratch, &arguments, Stdio::piped())?;
        Ok(Self { container, output, scene: scene.clone(), encoder, scratch })
    }

    /// Adds the frame in this file.
    pub fn add(&mut self, frame: &Path) -> Result<()> {
        let damaged = |why: String| Error::input(format!("{why}; remove it, and render it again")).at(frame.display());
        let picture = self.read(frame).map_err(damaged)?;
        let Some(pipe) = &mut self.encoder.0.stdin else { return Err(complaint(&self.scratch)) };
        if pipe.write_all(with_even_sides(picture).as_raw()).is_err() {
            wait(&mut self.encoder, &self.scratch)?;
            return Err(complaint(&self.scratch));
        }
        Ok(())
    }

    fn read(&self, frame: &Path) -> Result<RgbImage, String> {
        let unreadable = |error: image::ImageError| format!("cannot be read: {error}");
        let ((width, height), wanted) = (image::image_dimensions(frame).map_err(unreadable)?, self.scene.size());
        if [width, height] != wanted {
            return Err(format!("is {width}x{height}, and the film is {}x{}", wanted[0], wanted[1]));
        }
        let mut reader = ImageReader::open(frame).map_err(|error| unreadable(error.into()))?;
        reader.no_limits();
        Ok(match reader.decode().map_err(unreadable)? {
            DynamicImage::ImageRgb32F(linear) => {
                // An EXR has had its exposure and its bloom.
                let film = FilmSettings { exposure: 0.0, bloom: false, ..self.scene.film.clone() };
                let pixels = linear.pixels().map(|pixel| [pixel[0], pixel[1], pixel[2], 0.0]).collect();
                let viewport = Viewport::new(&CameraSettings::default(), width, height);
                let eyes = vec![EyeLight { pixels, ..Default::default() }];
                HdrImage { viewport, eyes, annotations: Annotations::default() }.finish(&film)
            }
            levels => levels.into_rgb8(),
        })
    }

    /// Adds any 360° metadata, puts the stream in its container without coding it again, and names the file.
    pub fn finish(mut self) -> Result<()> {
        wait(&mut self.encoder, &self.scratch)?;
        let [coded, whole] = ["coded", "whole"].map(pass_name);
        if self.scene.camera.projection == Projection::Equirect {
            spherical::mark(&self.scratch.path().join(&coded), self.scene.camera.stereo)
                .map_err(|error| Error::failure(format!("cannot mark the video as 360°: {error}")))?;
        }
        // ffmpeg counts the 360° boxes as unofficial.
        let options = if self.container == Container::Mp4 { "-strict unofficial -movflags +faststart" } else { "" };
        let arguments = format!("-i {coded} -c copy {options} -f {} {whole}", self.container.name());
        wait(&mut spawn(&self.scratch, &arguments, Stdio::null())?, &self.scratch)?;
        let [coded, whole] = [coded, whole].map(|name| self.scratch.path().join(name));
        let _ = fs::remove_file(coded);
        self.output.write_with(|file| io::copy(&mut File::open(&whole)?, file).map(drop))?;
        let _ = fs::remove_file(whole);
        uninterrupted(|| self.output.commit())
    }
}

/// An ffmpeg that is stopped if its video is abandoned.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// An ffmpeg that outlived a killed command may still be writing its own file in the same scratch folder.
fn pass_name(pass: &str) -> String {
    format!("{pass}-{}", std::process::id())
}

fn log_path(scratch: &Scratch) -> PathBuf {
    scratch.path().join(pass_name("log"))
}

/// ffmpeg works in the scratch folder, so no name of the user's reaches it, to be taken for an option or a URL.
fn spawn(scratch: &Scratch, arguments: &str, input: Stdio) -> Result<Running> {
    let spawned = File::create(log_path(scratch)).and_then(|log| {
        let mut command = ffmpeg();
        command.args(arguments.split_whitespace()).current_dir(scratch.path());
        command.stdin(input).stdout(Stdio::null()).stderr(log).spawn()
    });
    spawned.map(Running).map_err(|error| Error::failure(format!("cannot run ffmpeg: {error}")))
}

/// ffmpeg can report success although it could not finish its file, but it then logs an error.
fn wait(ffmpeg: &mut Running, scratch: &Scratch) -> Result<()> {
    let succeeded = ffmpeg.0.wait().is_ok_and(|status| status.success());
    let log = fs::read_to_string(log_path(scratch)).unwrap_or_default();
    if succeeded && !log.contains("Error") { Ok(()) } else { Err(complaint(scratch)) }
}

fn complaint(scratch: &Scratch) -> Error {
    let log = fs::read_to_string(log_path(scratch)).unwrap_or_default();
    let reason = log.lines().next().unwrap_or("it stopped with no message; is the disk full?");
    Error::failure(format!("ffmpeg could not make the video, and the frames are kept: {reason}"))
}

fn even(length: u32) -> u32 {
    length.next_multiple_of(2)
}

/// Colour is stored once for 2 × 2 pixels. Repeating the last row or column leaves every other pixel as it is.
fn with_even_sides(picture: RgbImage) -> RgbImage {
    let (width, height) = picture.dimensions();
    if (width, height) == (even(width), even(height)) {
        return picture;
    }
    RgbImage::from_fn(even(width), even(height), |x, y| *picture.get_pixel(x.min(width - 1), y.min(height - 1)))
}
