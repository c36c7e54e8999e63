//! Choosing a video's format, before any work is done for it.

use std::path::Path;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::animate::{Codec, Container, VIDEO_EXTENSIONS, VideoFormat};
use crate::cli::console::warn;
use crate::error::{Error, Result};

#[derive(Args, Debug)]
pub struct VideoArguments {
    /// The video's codec [default: h264 for .mp4, prores for .mov, vp9 for .webm]
    #[arg(long, value_parser = codecs())]
    pub codec: Option<Codec>,
}

fn codecs() -> impl TypedValueParser<Value = Codec> {
    let named = |word: String| Codec::ALL.into_iter().find(|codec| codec.name() == word).ok_or("no such codec");
    PossibleValuesParser::new(Codec::ALL.map(Codec::name)).try_map(named)
}

impl VideoArguments {
    /// The format for a film of this size; none if `output` names no video. It warns of a size that few players take.
    pub fn format(&self, output: &Path, size: [u32; 2]) -> Result<Option<VideoFormat>> {
        // A folder of frames may have a name that ends in .mov.
        let container = Container::of(output).filter(|&kind| kind != Container::Mov || !output.is_dir());
        let checked = || match container {
            None if self.codec.is_none() => Ok(None),
            None => Err(Error::input(format!("--codec is for a video, whose name ends in {VIDEO_EXTENSIONS}"))),
            Some(container) => {
                let format = VideoFormat::new(container, self.codec)?;
                warn(format.check_size(size)?);
                Ok(Some(format))
            }
        };
        checked().map_err(|error| error.at(output.display()))
    }
}
