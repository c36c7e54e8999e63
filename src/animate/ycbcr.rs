//! From sRGB levels to a video's Y′CbCr. sRGB has the primaries of BT.709, so that matrix is used, in limited range.

use image::{ImageBuffer, Rgb};

use super::codec::Codec;

/// The weights of red and blue in luma.
const KR: f32 = 0.2126;
const KB: f32 = 0.0722;

/// ffmpeg's options to convert and to tag. Unless it is told, it uses BT.601's matrix.
pub fn colour_options(codec: Codec, is_from_planes: bool) -> String {
    let source = if is_from_planes { "in_color_matrix=bt709:in_range=tv:" } else { "" };
    format!(
        "-vf scale={source}out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,format={},\
         setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1 \
         -color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1",
        codec.pixel_format()
    )
}

/// The planes of `yuv444p16`. ffmpeg's own conversion of 16-bit RGB takes 65280 for white, and is 0.4% too bright.
pub fn planes(picture: &ImageBuffer<Rgb<u16>, Vec<u16>>) -> Vec<u16> {
    let count = picture.pixels().len();
    let mut planes = vec![0; 3 * count];
    for (index, pixel) in picture.pixels().enumerate() {
        let [red, green, blue] = pixel.0.map(|level| f32::from(level) / 65535.0);
        let luma = KR * red + (1.0 - KR - KB) * green + KB * blue;
        let (cb, cr) = ((blue - luma) / (1.0 - KB), (red - luma) / (1.0 - KR));
        for (plane, level) in [16.0 + 219.0 * luma, 128.0 + 112.0 * cb, 128.0 + 112.0 * cr].into_iter().enumerate() {
            planes[plane * count + index] = (256.0 * level + 0.5) as u16;
        }
    }
    planes
}
