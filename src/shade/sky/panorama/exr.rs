//! OpenEXR pictures: the colour layer among a renderer's many, in linear sRGB.

use std::io::{Read, Seek};

use exr::block::lines::LineRef;
use exr::block::reader::{ChunksReader, Reader};
use exr::meta::attribute::{AttributeValue, SampleType, Text};
use exr::meta::header::Header;
use exr::prelude::f16;
use glam::Vec3A;
use image::metadata::Orientation;
use image::{DynamicImage, Rgb32FImage};

use super::decoded::Decoded;
use super::{Fault, gamut};
use crate::shade::black_body::LUMINANCE;
use crate::shade::cube::BRIGHTEST;

/// What renderers call the finished picture, in lower case, the likeliest first.
const FINISHED: [&str; 8] = ["composite", "combined", "beauty", "finalimage", "rgba", "rgb", "c", "color"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Encoding {
    Rgb,
    LuminanceAndChroma,
    Grey,
}

struct Layer {
    /// The index of the file's part that holds it.
    part: usize,
    name: String,
    has_prefix: bool,
    encoding: Encoding,
    /// The part's channels that fill a pixel's three samples.
    channels: [usize; 3],
}

pub fn decode(file: impl Read + Seek) -> Result<Decoded, Fault> {
    let reader = exr::block::read(file, false)?;
    let parts = reader.headers().iter().enumerate().filter(|(_, header)| !header.deep);
    let layers: Vec<Layer> = parts.flat_map(|(part, header)| layers(part, header)).collect();
    let Some(layer) = layers.iter().min_by_key(|layer| layer.rank()) else {
        let channels = reader.headers().iter().flat_map(|header| &header.channels.list);
        let names: Vec<String> = channels.take(8).map(|channel| channel.name.to_string()).collect();
        return Err(
            format!("it has no flat layer of R, G and B, or of Y; its channels are {}", names.join(", ")).into()
        );
    };
    let header = reader.headers()[layer.part].clone();
    let size = header.shared_attributes.display_window.size;
    let size = [size.0, size.1].map(|side| u32::try_from(side).unwrap_or(u32::MAX));
    let mut decoded = Decoded::new(size, Orientation::NoTransforms, &[], || {
        let mut image = read_layer(reader, &header, layer, size)?;
        to_srgb(&mut image, &header, layer.encoding);
        Ok(DynamicImage::ImageRgb32F(image))
    })?;
    if layers.len() > 1 && layer.has_prefix {
        decoded.notes.push(format!("of its {} layers, `{}` is shown", layers.len(), layer.name));
    }
    Ok(decoded)
}

impl Layer {
    /// Lower is better: colour before grey, and plain channels before those of a named layer.
    fn rank(&self) -> (Encoding, bool, usize) {
        let name = self.name.to_lowercase();
        let finished = FINISHED.iter().position(|word| name.split('.').any(|own| own == *word));
        (self.encoding, self.has_prefix, if name.is_empty() { 0 } else { finished.unwrap_or(FINISHED.len()) })
    }
}

/// A channel's name is its layer's, a dot, and its own.
fn layers(part: usize, header: &Header) -> Vec<Layer> {
    let names: Vec<String> = header.channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let names: Vec<(&str, &str)> = names.iter().map(|name| name.rsplit_once('.').unwrap_or(("", name))).collect();
    let mut prefixes: Vec<&str> = names.iter().map(|name| name.0).collect();
    prefixes.sort_unstable();
    prefixes.dedup();
    let layer = |prefix: &str| {
        let own = || (0..names.len()).filter(|&at| names[at].0 == prefix && !names[at].1.eq_ignore_ascii_case("a"));
        let find = |wanted: [&str; 3]| {
            let [first, second, third] = wanted.map(|name| own().find(|&at| names[at].1.eq_ignore_ascii_case(name)));
            Some([first?, second?, third?])
        };
        // A lone Z is a depth, and a Y beside an X is part of a vector.
        let grey = || own().next().filter(|&at| own().count() == 1 && names[at].1 != "Z");
        let (encoding, channels) =
            (find(["r", "g", "b"]).or(find(["red", "green", "blue"])).map(|rgb| (Encoding::Rgb, rgb)))
                .or_else(|| Some((Encoding::LuminanceAndChroma, find(["ry", "y", "by"])?)))
                .or_else(|| Some((Encoding::Grey, [grey()?; 3])))
                .or_else(|| Some((Encoding::Grey, find(["y"; 3]).filter(|_| find(["x"; 3]).is_none())?)))?;
        let part_name = header.own_attributes.layer_name.as_ref().map(Text::to_string).unwrap_or_default();
        let name = if prefix.is_empty() { part_name } else { prefix.to_owned() };
        Some(Layer { part, name, has_prefix: !prefix.is_empty(), encoding, channels })
    };
    prefixes.into_iter().filter_map(layer).collect()
}

/// The display window, which is black where the data window does not reach. Other layers take no memory.
fn read_layer(
    reader: Reader<impl Read + Seek>,
    header: &Header,
    layer: &Layer,
    [width, height]: [u32; 2],
) -> Result<Rgb32FImage, Fault> {
    let (data, display) = (header.own_attributes.layer_position, header.shared_attributes.display_window.position);
    let offset = [i64::from(data.0) - i64::from(display.0), i64::from(data.1) - i64::from(display.1)];
    let mut image = Rgb32FImage::new(width, height);
    let blocks =
        reader.filter_chunks(false, |_, _, block| block.layer == layer.part && block.level == (0, 0).into())?;
    blocks.decompress_sequential(false, |_, block| {
        for line in block.lines(&header.channels).filter(|line| layer.channels.contains(&line.location.channel)) {
            let (channel, start) = (line.location.channel, line.location.position);
            let Ok(y) = u32::try_from(offset[1] + start.1 as i64) else { continue };
            for (x, sample) in
                (offset[0] + start.0 as i64..).zip(samples(line, header.channels.list[channel].sample_type)?)
            {
                if let Some(pixel) = u32::try_from(x).ok().and_then(|x| image.get_pixel_mut_checked(x, y)) {
                    (0..3).filter(|&slot| layer.channels[slot] == channel).for_each(|slot| pixel[slot] = sample);
                }
            }
        }
        Ok(())
    })?;
    Ok(image)
}

fn samples(line: LineRef<'_>, kind: SampleType) -> exr::error::Result<Vec<f32>> {
    match kind {
        SampleType::F16 => line.read_samples::<f16>().map(|sample| sample.map(f32::from)).collect(),
        SampleType::F32 => line.read_samples().collect(),
        SampleType::U32 => line.read_samples::<u32>().map(|sample| sample.map(|whole| whole as f32)).collect(),
    }
}

fn to_srgb(image: &mut Rgb32FImage, header: &Header, encoding: Encoding) {
    if encoding == Encoding::LuminanceAndChroma {
        let weights = LUMINANCE.as_vec3();
        for pixel in image.pixels_mut() {
            let [red, blue] = [pixel[0], pixel[2]].map(|chroma| (chroma + 1.0) * pixel[1]);
            pixel.0 = [red, (pixel[1] - weights.x * red - weights.z * blue) / weights.y, blue];
        }
    }
    let Some(matrix) = primaries(header).and_then(gamut::to_srgb) else { return };
    for pixel in image.pixels_mut() {
        // An infinite sample would turn the whole pixel into NaN, and the Sun black.
        let finite = pixel.0.map(|sample| if sample.is_nan() { 0.0 } else { sample.clamp(-BRIGHTEST, BRIGHTEST) });
        pixel.0 = (matrix * Vec3A::from(finite)).into();
    }
}

fn primaries(header: &Header) -> Option<gamut::Primaries> {
    let stated = header.shared_attributes.chromaticities;
    let stated = stated.map(|own| [own.red, own.green, own.blue, own.white].map(|xy| [xy.0, xy.1].map(f64::from)));
    let mut attributes = header.own_attributes.other.iter().chain(&header.shared_attributes.other);
    stated.or_else(|| match attributes.find(|(key, _)| **key == *"colorInteropID")?.1 {
        AttributeValue::Text(name) => gamut::named(&name.to_string()),
        _ => None,
    })
}
