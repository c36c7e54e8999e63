//! `tidelens render`: one picture.

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::arguments::SceneArguments;
use super::console::{note, warn, with_progress};
use super::options::{BackendArguments, PictureArguments};
use crate::error::{Error, Result};
use crate::platform::{AtomicFile, Stdout, folder_of};
use crate::post::Format;
use crate::render::{MapFile, Request, Target};

/// Render one picture
#[derive(Args, Debug)]
#[command(after_help = "Examples:
  tidelens render
  tidelens render disk -o disk.jpg --size 3840x2160
  tidelens render binary --set tide.gain=5 --set overlay.split=0.5
  tidelens render picture.png -o again.exr
  tidelens render flyby --quality exact --map flyby.npy")]
pub struct Render {
    #[command(flatten)]
    scene: SceneArguments,
    /// The picture to write: .png, .jpg or .exr
    #[arg(short, long, value_name = "FILE", default_value = "tidelens.png")]
    output: PathBuf,
    /// Bits for each channel of a PNG: 8 or 16
    #[arg(long, value_name = "BITS")]
    depth: Option<u8>,
    #[command(flatten)]
    picture: PictureArguments,
    #[command(flatten)]
    backend: BackendArguments,
    /// Also write the lens map, as a NumPy array
    #[arg(long, value_name = "FILE.npy")]
    map: Option<PathBuf>,
}

impl Render {
    pub fn run(self) -> Result<()> {
        let started = Instant::now();
        let mut scene = self.scene.open()?;
        self.picture.apply_to(&mut scene)?;
        let format = Format::of(&self.output, self.depth)?;
        self.require_distinct_files()?;
        let mut file = AtomicFile::create(&self.output)?;
        let mut map = self.map.as_deref().map(|path| MapFile::create(path, scene.size())).transpose()?;
        let mut renderer = self.backend.renderer()?;

        let (instants, targets) = (std::slice::from_ref(&scene), &[Target::Pixels(format.depth())]);
        let request = Request { instants, targets, map: map.as_mut().map(|map| map as _), ..Default::default() };
        let rendered = with_progress("tracing", |progress| renderer.render_frame(request, progress))?;
        note(rendered.validity());
        warn(rendered.warnings());
        file.write_with(|file| rendered.encode(format, &scene.to_toml(), file))?;
        file.commit()?;
        map.map_or(Ok(()), MapFile::commit)?;
        let ([width, height], rays, seconds) =
            (scene.size(), rendered.tracing.tally.rays, started.elapsed().as_secs_f64());
        note(format_args!("{width}x{height} pixels from {rays} rays, in {seconds:.1} s"));
        Stdout::line(self.output.display())
    }

    /// A PNG may be rendered over itself, since it carries its scene. Nothing else that was given may be overwritten.
    fn require_distinct_files(&self) -> Result<()> {
        let place = |path: &Path| {
            path.canonicalize()
                .or_else(|_| {
                    folder_of(path).canonicalize().map(|folder| folder.join(path.file_name().unwrap_or_default()))
                })
                .ok()
        };
        let Some(map) = &self.map else { return Ok(()) };
        let is_map = |other: &PathBuf| place(map).is_some() && place(map) == place(other);
        if is_map(&self.output) || self.scene.scene.iter().any(is_map) {
            return Err(Error::input(format!("--map {} would overwrite the picture or the scene", map.display())));
        }
        Ok(())
    }
}
