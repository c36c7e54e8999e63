//! Reading back a frame's file.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use exr::meta::MetaData;
use exr::prelude::{ReadChannels, ReadLayers, Vec2};
use image::codecs::png::PngDecoder;
use image::{DynamicImage, ImageDecoder, RgbImage};

use super::FrameFormat;
use crate::camera::{CameraSettings, Viewport};
use crate::post::{Depth, FilmSettings, HdrImage};
use crate::scene::Scene;

/// We never leave a frame cut short, but a copy from another machine may be.
pub fn is_whole(path: &Path, format: FrameFormat) -> bool {
    let Ok(mut file) = File::open(path) else { return false };
    if format == FrameFormat::Exr {
        // An EXR has no mark at its end, so only its header is checked.
        return MetaData::read_from_buffered(&mut BufReader::new(file), false).is_ok();
    }
    let mut end = [0; 8];
    file.seek(SeekFrom::End(-8)).and_then(|_| file.read_exact(&mut end)).is_ok() && end.starts_with(b"IEND")
}

/// The sRGB levels of a frame, or what is wrong with it. Its size is checked before any memory is taken for it.
pub fn levels(path: &Path, format: FrameFormat, scene: &Scene) -> Result<DynamicImage, String> {
    let (mut file, [width, height]) = (BufReader::new(File::open(path).map_err(unreadable)?), scene.size());
    let check = |(across, down): (u32, u32)| match [across, down] == [width, height] {
        true => Ok(()),
        false => Err(format!("is {across}x{down}, and the film is {width}x{height}")),
    };
    if format != FrameFormat::Exr {
        let decoder = PngDecoder::new(&mut file).map_err(unreadable)?;
        check(decoder.dimensions())?;
        return DynamicImage::from_decoder(decoder).map_err(unreadable);
    }
    let reader = exr::block::read(&mut file, false).map_err(unreadable)?;
    reader.headers().iter().try_for_each(|header| check((header.layer_size.0 as u32, header.layer_size.1 as u32)))?;
    let layers = exr::prelude::read().no_deep_data().largest_resolution_level().rgb_channels(
        |size, _| vec![[0.0; 4]; size.area()],
        move |light, Vec2(x, y), (red, green, blue)| light[y * width as usize + x] = [red, green, blue, 0.0],
    );
    let light = layers.first_valid_layer().all_attributes().from_chunks(reader).map_err(unreadable)?;
    // An EXR has had its exposure and its bloom.
    let film = FilmSettings { exposure: 0.0, bloom: false, ..scene.film.clone() };
    let viewport = Viewport::new(&CameraSettings::default(), width, height);
    let levels = HdrImage { viewport, eyes: vec![light.layer_data.channel_data.pixels] }.finish(&film, Depth::Eight);
    Ok(RgbImage::from_raw(width, height, levels.bytes().to_vec()).unwrap_or_default().into())
}

fn unreadable(error: impl Display) -> String {
    format!("cannot be read: {error}")
}
