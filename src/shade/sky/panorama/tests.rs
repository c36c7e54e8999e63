use std::io::Cursor;

use ::exr::meta::attribute::Chromaticities;
use ::exr::prelude::{self as openexr, WritableImage};
use ::tiff::encoder::{TiffEncoder, colortype};
use glam::{DMat3, DVec3, Vec3A};
use image::codecs::png::PngEncoder;
use image::{DynamicImage, ImageEncoder, ImageFormat, RgbImage};

use super::*;
use crate::shade::settings::{PanoramaAxes, SkySettings};
use crate::shade::sky::{axes, catalogue};

fn file_of(bytes: &[u8]) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    file
}

fn decoded(bytes: &[u8]) -> Result<Decoded, String> {
    decode::decode(file_of(bytes).path()).map_err(|fault| fault.to_string())
}

fn gradient(width: u32, height: u32) -> DynamicImage {
    RgbImage::from_fn(width, height, |x, y| [3 * x as u8, 5 * y as u8, 200].into()).into()
}

fn encoded(image: &DynamicImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    if format == ImageFormat::OpenExr {
        let light = image.to_rgb32f();
        let channels = openexr::SpecificChannels::rgb(|at: openexr::Vec2<usize>| {
            <(f32, f32, f32)>::from(light[(at.0 as u32, at.1 as u32)].0)
        });
        let size = (image.width() as usize, image.height() as usize);
        openexr::Image::from_channels(size, channels).write().to_buffered(&mut bytes).unwrap();
    } else {
        image.write_to(&mut bytes, format).unwrap();
    }
    bytes.into_inner()
}

fn jpeg_with_segment(image: &DynamicImage, segment: &[u8]) -> Vec<u8> {
    let jpeg = encoded(image, ImageFormat::Jpeg);
    [&jpeg[..2], &[0xFF, 0xE1], &(segment.len() as u16 + 2).to_be_bytes(), segment, &jpeg[2..]].concat()
}

/// An 8 × 4 picture with one value all over each channel.
fn exr_of(channels: &[(&str, f32)], change: impl FnOnce(&mut openexr::ImageAttributes)) -> Vec<u8> {
    let channel =
        |&(name, value): &(&str, f32)| openexr::AnyChannel::new(name, openexr::FlatSamples::F32(vec![value; 32]));
    let mut image =
        openexr::Image::from_channels((8, 4), openexr::AnyChannels::sort(channels.iter().map(channel).collect()));
    change(&mut image.attributes);
    let mut bytes = Cursor::new(Vec::new());
    image.write().to_buffered(&mut bytes).unwrap();
    bytes.into_inner()
}

#[track_caller]
fn assert_colour(bytes: &[u8], want: [f32; 3]) {
    let got = decoded(bytes).unwrap().image.to_rgb32f()[(5, 2)].0;
    assert!(Vec3A::from(got).abs_diff_eq(want.into(), 2e-3), "{got:?}");
}

#[test]
fn every_format_is_read_whole_and_refused_when_cut_short() {
    use ImageFormat::*;
    let (coded, linear) = (gradient(64, 32), DynamicImage::from(gradient(64, 32).to_rgb32f()));
    let rgbe = [b"#?RGBE", &encoded(&linear, Hdr)[10..]].concat();
    // A thumbnail's end must not pass for the picture's.
    let jpeg = jpeg_with_segment(&coded, &encoded(&gradient(8, 4), Jpeg));
    let files = [(&coded, Png), (&coded, WebP), (&linear, Hdr), (&linear, OpenExr)];
    let files = files.map(|(picture, format)| encoded(picture, format));
    let [mut levels, mut floats] = [(); 2].map(|()| Cursor::new(Vec::new()));
    TiffEncoder::new(&mut levels).unwrap().write_image::<colortype::RGB8>(64, 32, coded.as_bytes()).unwrap();
    TiffEncoder::new(&mut floats).unwrap().write_image::<colortype::RGB32Float>(64, 32, &coded.to_rgb32f()).unwrap();
    assert!(decoded(&[&jpeg[..], b"a video"].concat()).is_ok());
    for (index, bytes) in files.into_iter().chain([levels.into_inner(), floats.into_inner(), rgbe, jpeg]).enumerate() {
        let got = decoded(&bytes).unwrap().image.to_rgb8();
        assert!(got.iter().zip(coded.as_bytes()).all(|(a, b)| a.abs_diff(*b) <= 6), "file {index}");
        for percent in [30, 60, 85] {
            let fault = decoded(&bytes[..bytes.len() * percent / 100]).err().unwrap_or_default();
            assert!(fault.contains("cut short"), "file {index} at {percent}%: {fault}");
        }
    }
}

#[test]
fn every_exif_orientation_is_undone_unless_it_is_stale() {
    let upright = gradient(16, 8);
    let tagged = |stored: &DynamicImage, tag: u8| {
        let exif = [b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0", &[tag][..], &[0; 7]].concat();
        let mut bytes = Vec::new();
        let mut encoder = PngEncoder::new(&mut bytes);
        encoder.set_exif_metadata(exif).unwrap();
        stored.write_with_encoder(encoder).unwrap();
        decoded(&bytes).unwrap()
    };
    let (left, right) = (upright.rotate270(), upright.rotate90());
    let stored = [
        upright.clone(),
        upright.fliph(),
        upright.rotate180(),
        upright.flipv(),
        right.fliph(),
        left.clone(),
        left.fliph(),
        right,
    ];
    for (tag, stored) in (1..).zip(&stored) {
        let got = tagged(stored, tag);
        assert!(got.image == upright && got.notes.is_empty(), "orientation {tag}");
    }
    let stale = tagged(&upright, 6);
    assert!(stale.image == upright && stale.notes[0].contains("ignored"));
}

#[test]
fn a_grey_tiff_of_floats_is_linear_light() {
    let mut bytes = Cursor::new(Vec::new());
    TiffEncoder::new_big(&mut bytes).unwrap().write_image::<colortype::Gray32Float>(8, 4, &[2.5; 32]).unwrap();
    assert_colour(bytes.get_ref(), [2.5; 3]);
}

#[test]
fn an_exr_shows_its_finished_layer_or_its_grey() {
    let plain = |channels: &[(&str, f32)]| exr_of(channels, |_| ());
    let passes = [("View.Albedo.R", 9.0), ("View.Albedo.G", 9.0), ("View.Albedo.B", 9.0), ("View.Depth.Z", 9.0)];
    let layered =
        plain(&[&passes[..], &[("View.Combined.R", 0.1), ("View.Combined.G", 0.2), ("View.Combined.B", 0.3)]].concat());
    assert_colour(&layered, [0.1, 0.2, 0.3]);
    assert_eq!(decoded(&layered).unwrap().notes, ["of its 2 layers, `View.Combined` is shown"]);
    assert_colour(&plain(&[&passes[..], &[("R", 0.3), ("G", 0.2), ("B", 0.1)]].concat()), [0.3, 0.2, 0.1]);
    assert_colour(&plain(&[("Y", 0.4), ("A", 1.0)]), [0.4; 3]);
    assert_colour(&plain(&[("Y", 0.2126), ("RY", 1.0 / 0.2126 - 1.0), ("BY", -1.0)]), [1.0, 0.0, 0.0]);
    let fault = decoded(&plain(&[("N.X", 0.0), ("N.Y", 0.0), ("N.Z", 1.0)])).err().unwrap();
    assert!(fault.contains("its channels are N.X, N.Y, N.Z"), "{fault}");
}

#[test]
fn a_wide_gamut_exr_is_converted() {
    // sRGB's red, on the primaries of ACEScg and of Rec. 2020.
    let (aces, rec2020) =
        ([("R", 0.6131), ("G", 0.0702), ("B", 0.0206)], [("R", 0.6274), ("G", 0.0691), ("B", 0.0164)]);
    let [red, green, blue, white] = [(0.713, 0.293), (0.165, 0.83), (0.128, 0.044), (0.32168, 0.33767)].map(Into::into);
    assert_colour(
        &exr_of(&aces, |file| file.chromaticities = Some(Chromaticities { red, green, blue, white })),
        [1.0, 0.0, 0.0],
    );
    let name = openexr::AttributeValue::Text("lin_rec2020_scene".into());
    assert_colour(&exr_of(&rec2020, |file| drop(file.other.insert("colorInteropID".into(), name))), [1.0, 0.0, 0.0]);
}

#[test]
fn a_cropped_photo_sphere_lies_where_its_metadata_says() {
    let white = DynamicImage::from(RgbImage::from_pixel(32, 16, [255; 3].into()));
    // Halved since it was tagged. It spans 90° across the seam, and the 45° above the horizon.
    let properties = [
        ("FullPanoWidth", 256),
        ("FullPanoHeight", 128),
        ("CroppedAreaImageWidth", 64),
        ("CroppedAreaImageHeight", 32),
        ("CroppedAreaLeft", 208),
        ("CroppedAreaTop", 32),
    ];
    let attributes = properties.map(|(name, value)| format!("GPano:{name}Pixels=\"{value}\" ")).concat();
    let elements = properties.map(|(name, value)| format!("<GPano:{name}Pixels>{value}</GPano:{name}Pixels>")).concat();
    for (xmp, is_mirrored, side) in [(&attributes, false, 1.0), (&elements, true, -1.0)] {
        let file = file_of(&jpeg_with_segment(&white, format!("http://ns.adobe.com/xap/1.0/\0{xmp}").as_bytes()));
        let cube = read(file.path(), is_mirrored).unwrap().0;
        for (longitude, latitude, want) in [
            (-120.0, 20.0, 1.0),
            (165.0, 38.0, 1.0),
            (-105.0, 20.0, 0.0),
            (150.0, 20.0, 0.0),
            (180.0, -7.0, 0.0),
            (180.0, 52.0, 0.0),
        ] {
            let toward = catalogue::star(side * longitude, latitude, 0.0, 0.0, &DMat3::IDENTITY).direction;
            assert!((cube.trilinear(toward, 0.0).y - want).abs() < 0.02, "{longitude}, {latitude}, {is_mirrored}");
        }
    }
    assert!(Placement::new([64, 20], &attributes).unwrap_err().to_string().contains("metadata that fits it"));
}

#[test]
fn a_catalogue_follows_the_panoramas_axes() {
    // The Galaxy's centre, the ecliptic's pole, and points whose right ascension is 12 and 18 hours.
    for (panorama_axes, panorama_centre, [ra, dec], want) in [
        (PanoramaAxes::Galactic, 0.0, [266.405, -28.936], DVec3::X),
        (PanoramaAxes::Ecliptic, 0.0, [270.0, 66.561], DVec3::Z),
        (PanoramaAxes::Equatorial, 180.0, [180.0, 0.0], DVec3::X),
        (PanoramaAxes::Equatorial, 180.0, [270.0, 0.0], DVec3::Y),
    ] {
        let sky =
            SkySettings { panorama: Some("map.png".into()), panorama_axes, panorama_centre, ..Default::default() };
        let got = catalogue::star(ra, dec, 0.0, 0.0, &axes::of_catalogue(&sky)).direction;
        assert!(got.as_dvec3().abs_diff_eq(want, 1e-4), "{panorama_axes:?}: {got}");
    }
}
