//! From frames on disk to a video file, through ffmpeg.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::Stdio;

use image::{ImageBuffer, Pixel};

use super::codec::{Codec, Container, VideoFormat, coded_size};
use super::credit::credit_of;
use super::ffmpeg::{Ffmpeg, require_ffmpeg, scratch_name};
use super::interrupt::{Scratch, uninterrupted};
use super::{FrameFormat, Manifest, frame_file, spherical, ycbcr};
use crate::error::{Error, Result};
use crate::platform::{AtomicFile, folder_of};
use crate::post::Credit;
use crate::scene::Scene;

/// A video that is being encoded. It takes its name only when it is finished.
pub struct Video {
    container: Container,
    frames: FrameFormat,
    /// Whether ffmpeg is given 16-bit Y′CbCr, and not 8-bit RGB.
    is_deep: bool,
    output: AtomicFile,
    /// Gives the size, the projection, and how linear frames are tone-mapped.
    scene: Scene,
    encoder: Ffmpeg,
    scratch: Scratch,
}

impl Video {
    /// Fails at once if ffmpeg is missing, or `path` cannot be written.
    pub fn start(path: &Path, format: VideoFormat, film: &Manifest, fps: f64) -> Result<Self> {
        let (VideoFormat { container, codec, .. }, scene) = (format, film.first_scene().clone());
        require_ffmpeg(codec)?;
        let output = AtomicFile::create(path)?;
        let name: OsString =
            [".".as_ref(), path.file_name().unwrap_or_default(), ".encoding".as_ref()].into_iter().collect();
        let unwritable = |error| Error::failure(format!("cannot write beside {}: {error}", path.display()));
        let scratch = Scratch::new(folder_of(path).join(name)).map_err(unwritable)?;

        let is_deep = codec == Codec::ProRes && film.format == FrameFormat::Png16;
        // With no suffix, yuv444p16 has this machine's byte order.
        let ([width, height], levels) = (coded_size(scene.size()), if is_deep { "yuv444p16" } else { "rgb24" });
        let input =
            format!("-f rawvideo -pixel_format {levels} -video_size {width}x{height} -framerate {fps} -i pipe:0");
        // 360° boxes can be added only to an MP4 or a MOV, so a WebM begins as an MP4.
        let first = if container == Container::Mov { Container::Mov } else { Container::Mp4 };
        let coding = format!(
            "{input} {} -c:v {} {} -f {}",
            ycbcr::colour_options(codec, is_deep),
            codec.encoder(),
            codec.options(width),
            first.name()
        );
        let (tags, coded) = (film.clips().find_map(credit_of).map(tags), scratch_name("coded"));
        let tags = tags.iter().flatten().flat_map(|tag| ["-metadata", tag]);
        let encoder =
            Ffmpeg::spawn(scratch.path(), coding.split_whitespace().chain(tags).chain([&*coded]), Stdio::piped())?;
        Ok(Self { container, frames: film.format, is_deep, output, scene, encoder, scratch })
    }

    /// Adds the frame in this file.
    pub fn add(&mut self, frame: &Path) -> Result<()> {
        let damaged = |why: String| Error::input(format!("{why}; remove it, and render it again")).at(frame.display());
        let picture = frame_file::levels(frame, self.frames, &self.scene).map_err(damaged)?;
        if self.is_deep {
            self.encoder.write(bytemuck::cast_slice(&ycbcr::planes(&with_even_sides(picture.into_rgb16()))))
        } else {
            self.encoder.write(with_even_sides(picture.into_rgb8()).as_raw())
        }
    }

    /// Adds any 360° metadata, puts the stream in its container without coding it again, and names the file.
    pub fn finish(mut self) -> Result<()> {
        self.encoder.wait()?;
        let (scratch, mut name) = (self.scratch.path(), scratch_name("coded"));
        if self.scene.camera.projection.is_panorama() {
            spherical::mark(&scratch.join(&name), self.scene.camera.stereo)
                .map_err(|error| Error::failure(format!("cannot mark the video as 360°: {error}")))?;
        }
        // A MOV is complete, and ffmpeg would drop its 360° boxes. In an MP4 it keeps them as unofficial.
        if self.container != Container::Mov {
            let coded = std::mem::replace(&mut name, scratch_name("whole"));
            let options = if self.container == Container::Mp4 { "-strict unofficial -movflags +faststart" } else { "" };
            let arguments = format!("-i {coded} -c copy {options} -f {} {name}", self.container.name());
            Ffmpeg::spawn(scratch, arguments.split_whitespace(), Stdio::null())?.wait()?;
            let _ = fs::remove_file(scratch.join(coded));
        }
        let whole = scratch.join(name);
        self.output.write_with(|file| io::copy(&mut File::open(&whole)?, file).map(drop))?;
        let _ = fs::remove_file(whole);
        uninterrupted(|| self.output.commit())
    }
}

/// Some players and file managers show only the comment.
fn tags(credit: &Credit) -> [String; 2] {
    ["copyright", "comment"].map(|key| format!("{key}={}", credit.notice()))
}

/// Repeating the last row or column leaves every other pixel as it is.
fn with_even_sides<P: Pixel>(picture: ImageBuffer<P, Vec<P::Subpixel>>) -> ImageBuffer<P, Vec<P::Subpixel>> {
    let (width, height) = picture.dimensions();
    let even = coded_size([width, height]);
    if even == [width, height] {
        return picture;
    }
    ImageBuffer::from_fn(even[0], even[1], |x, y| *picture.get_pixel(x.min(width - 1), y.min(height - 1)))
}
