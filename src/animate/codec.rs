//! The kinds of video file, their codecs, and the sizes that each can hold.

use std::path::Path;

use crate::error::{Error, Result};

/// The luma samples in a picture at level 6.2, the highest of H.264 and VP9, and of the HEVC that players take: 8192 × 4352.
const LEVEL_6_PIXELS: u32 = 35_651_584;
/// The same at H.264's level 5.2, where most hardware decoders stop: 4096 × 2304.
const LEVEL_5_PIXELS: u32 = 9_437_184;
/// ffmpeg refuses a picture whose area, with 128 added to each side, is this or more.
const FFMPEG_PIXELS: u32 = 1 << 28;
/// ffmpeg's libx265 refuses a shorter side.
const HEVC_SHORTEST_SIDE: u32 = 16;

pub const VIDEO_EXTENSIONS: &str = ".mov, .mp4 or .webm";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Mp4,
    Mov,
    WebM,
}

impl Container {
    /// The kind that a file's extension names, if any.
    pub fn of(path: &Path) -> Option<Self> {
        let is_named = |kind: &Self| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(kind.name()));
        [Self::Mp4, Self::Mov, Self::WebM].into_iter().find(is_named)
    }

    /// The extension, which is also ffmpeg's name for it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mp4 => "mp4",
            Self::Mov => "mov",
            Self::WebM => "webm",
        }
    }

    /// The first is the default.
    fn codecs(self) -> &'static [Codec] {
        match self {
            Self::Mp4 => &[Codec::H264, Codec::Hevc],
            Self::Mov => &[Codec::ProRes, Codec::H264, Codec::Hevc],
            Self::WebM => &[Codec::Vp9],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codec {
    H264,
    Hevc,
    ProRes,
    Vp9,
}

impl Codec {
    pub const ALL: [Self; 4] = [Self::H264, Self::Hevc, Self::ProRes, Self::Vp9];

    /// Its word on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::H264 => "h264",
            Self::Hevc => "hevc",
            Self::ProRes => "prores",
            Self::Vp9 => "vp9",
        }
    }

    /// ffmpeg's name for the encoder.
    pub fn encoder(self) -> &'static str {
        match self {
            Self::H264 => "libx264",
            Self::Hevc => "libx265",
            Self::ProRes => "prores_ks",
            Self::Vp9 => "libvpx-vp9",
        }
    }

    /// Stars are single pixels, so the quality is well above ffmpeg's usual.
    pub fn options(self, width: u32) -> &'static str {
        match self {
            Self::H264 => "-crf 16 -preset medium",
            // Apple's players take only this tag. x265 must be let off the levels for a very large or thin picture.
            // Its lookahead overruns its memory on a picture narrower than one block.
            Self::Hevc if width < 64 => {
                "-crf 16 -preset medium -tag:v hvc1 -x265-params log-level=error:allow-non-conformance=1:cutree=0"
            }
            Self::Hevc => "-crf 16 -preset medium -tag:v hvc1 -x265-params log-level=error:allow-non-conformance=1",
            Self::ProRes => "-profile:v hq -vendor apl0",
            Self::Vp9 => "-crf 20 -b:v 0 -row-mt 1 -deadline good -cpu-used 3",
        }
    }

    pub fn pixel_format(self) -> &'static str {
        if self == Self::ProRes { "yuv422p10le" } else { "yuv420p" }
    }
}

/// A container, with a codec that it can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VideoFormat {
    pub container: Container,
    pub codec: Codec,
}

impl VideoFormat {
    pub fn new(container: Container, chosen: Option<Codec>) -> Result<Self> {
        let codec = chosen.unwrap_or(container.codecs()[0]);
        if !container.codecs().contains(&codec) {
            let ends = match codec {
                Codec::H264 | Codec::Hevc => ".mp4 or .mov",
                Codec::ProRes => ".mov",
                Codec::Vp9 => ".webm",
            };
            return Err(Error::input(format!("--codec {} needs a name that ends in {ends}", codec.name())));
        }
        Ok(Self { container, codec })
    }

    /// Refuses a size that cannot be written, and gives a warning for one that many players refuse.
    pub fn check_size(self, size: [u32; 2]) -> Result<Option<String>> {
        let ([width, height], name) = (coded_size(size), format!("{}x{}", size[0], size[1]));
        if (width + 128) * (height + 128) >= FFMPEG_PIXELS {
            return Err(Error::input(format!(
                "{name} is more than ffmpeg can hold in any codec; the largest square is 16254x16254. Choose a \
                 smaller size, or keep the film as a folder of frames, which dome systems take"
            )));
        }
        if self.codec == Codec::Hevc && width.min(height) < HEVC_SHORTEST_SIDE {
            return Err(Error::input(format!(
                "{name} is too small for HEVC, which needs {HEVC_SHORTEST_SIDE} pixels a side"
            )));
        }
        // Levels count whole blocks.
        let pixels = |block: u32| width.next_multiple_of(block) * height.next_multiple_of(block);
        let exceeded = match self.codec {
            Codec::H264 if pixels(16) > LEVEL_6_PIXELS => "H.264",
            Codec::Hevc if pixels(8) > LEVEL_6_PIXELS => "HEVC",
            Codec::Vp9 if pixels(1) > LEVEL_6_PIXELS => "VP9",
            Codec::H264 if pixels(16) > LEVEL_5_PIXELS || width.max(height) > 4096 => {
                return Ok(Some(format!(
                    "{name} is beyond most hardware decoders of H.264, which stop at 4096x2304; for a dome system or \
                     a headset, use --codec hevc"
                )));
            }
            _ => return Ok(None),
        };
        Ok(Some(format!(
            "{name} exceeds level 6.2 of {exceeded}, which holds 8192x4352, so few players take it. Use ProRes \
             (-o NAME.mov) or a folder of frames"
        )))
    }
}

/// Colour is stored once for two pixels, so sides are made even.
pub fn coded_size(size: [u32; 2]) -> [u32; 2] {
    size.map(|side| side.next_multiple_of(2))
}

#[cfg(test)]
mod tests {
    use super::Codec::*;
    use super::Container::*;
    use super::*;

    #[test]
    fn each_size_passes_or_gets_its_warning_or_its_refusal() {
        for (container, codec, size, wanted) in [
            (Mp4, None, [1, 1], "fine"),
            (Mp4, None, [4096, 2304], "fine"),
            (Mp4, None, [2160, 3840], "fine"),
            (Mp4, None, [4096, 2305], "warning: 4096x2305 is beyond most hardware"),
            (Mp4, None, [5120, 1440], "warning: 5120x1440 is beyond most hardware"),
            (Mp4, None, [8192, 4352], "warning: 8192x4352 is beyond most hardware"),
            (Mp4, None, [8192, 4353], "warning: 8192x4353 exceeds level 6.2 of H.264"),
            (Mp4, None, [5970, 5970], "warning: 5970x5970 exceeds"),
            (Mp4, Some(H264), [8192, 8192], "warning: 8192x8192 exceeds level 6.2 of H.264"),
            (Mp4, Some(Hevc), [8192, 4352], "fine"),
            (Mp4, Some(Hevc), [5968, 5968], "fine"),
            (Mp4, Some(Hevc), [8192, 8192], "warning: 8192x8192 exceeds level 6.2 of HEVC"),
            (Mp4, Some(Hevc), [15, 15], "fine"),
            (Mp4, Some(Hevc), [64, 14], "error: 64x14 is too small"),
            (WebM, None, [8192, 8192], "warning: 8192x8192 exceeds level 6.2 of VP9"),
            (Mov, None, [16254, 16254], "fine"),
            (Mov, None, [16384, 8192], "fine"),
            (Mov, None, [16255, 16255], "error: 16255x16255 is more than ffmpeg"),
            (Mp4, Some(H264), [16384, 16384], "error: 16384x16384 is more than ffmpeg"),
        ] {
            let said = match VideoFormat::new(container, codec).unwrap().check_size(size) {
                Ok(warning) => warning.map_or("fine".into(), |warning| format!("warning: {warning}")),
                Err(error) => format!("error: {error}"),
            };
            assert!(said.starts_with(wanted), "{container:?} {codec:?} {size:?}: {said}");
        }
    }
}
