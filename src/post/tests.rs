use std::io::{Cursor, Seek, Write};
use std::path::Path;

use exr::prelude::{ReadChannels, ReadLayers};
use glam::{DVec2, DVec3};
use image::Rgb32FImage;

use super::*;
use crate::camera::{CameraSettings, Projection, Viewport};
use crate::error::ErrorKind;
use crate::shade::{ColourMap, Legend, Radiance};

const PLAIN: FilmSettings =
    FilmSettings { exposure: 0.0, bloom: false, bloom_strength: 1.0, tone_map: false, dither: false };
const ALL_GLOW: FilmSettings = FilmSettings { bloom: true, ..PLAIN };
const PROJECTIONS: [Projection; 3] = [Projection::Pinhole, Projection::Equirect, Projection::Fisheye];

/// Light, and what is drawn over it.
struct Frame {
    viewport: Viewport,
    eyes: Vec<Vec<Radiance>>,
    outline: Vec<[f32; 2]>,
    annotations: Annotations,
}

impl Frame {
    fn overlays(&self) -> Overlays {
        let outlines = vec![self.outline.clone(); self.eyes.len()];
        Overlays { viewport: self.viewport, annotations: self.annotations.clone(), outlines }
    }

    fn pixels(&self, film: &FilmSettings, depth: Depth) -> Pixels {
        let mut pixels = HdrImage { viewport: self.viewport, eyes: self.eyes.clone() }.finish(film, depth);
        self.overlays().draw_on(&mut pixels);
        pixels
    }

    fn finish(&self, film: &FilmSettings) -> image::RgbImage {
        let [width, height] = self.overlays().size();
        image::RgbImage::from_raw(width, height, self.pixels(film, Depth::Eight).bytes().to_vec()).unwrap()
    }

    fn linear(&self, film: &FilmSettings) -> Vec<f32> {
        bytemuck::pod_collect_to_vec(self.pixels(film, Depth::Linear).bytes())
    }

    fn encode(
        &self,
        film: &FilmSettings,
        format: Format,
        scene: &str,
        mut out: impl Write + Seek,
    ) -> crate::error::Result<()> {
        format.encode(&self.pixels(film, format.depth()), &self.overlays(), scene, &mut out)
    }
}

fn decoded(file: &[u8], format: Format) -> Rgb32FImage {
    if format != Format::Exr {
        return image::load_from_memory(file).unwrap().into_rgb32f();
    }
    let layers = exr::prelude::read().no_deep_data().largest_resolution_level().rgb_channels(
        |size, _| Rgb32FImage::new(size.0 as u32, size.1 as u32),
        |light, at, (red, green, blue)| light.put_pixel(at.0 as u32, at.1 as u32, [red, green, blue].into()),
    );
    layers.first_valid_layer().all_attributes().from_buffered(Cursor::new(file)).unwrap().layer_data.channel_data.pixels
}

fn hdr(projection: Projection, [width, height]: [u32; 2], mut light: impl FnMut(u32, u32) -> Radiance) -> Frame {
    let viewport = Viewport::new(&CameraSettings { projection, ..Default::default() }, width, height);
    let eyes = vec![(0..width * height).map(|i| light(i % width, i / width)).collect()];
    Frame { viewport, eyes, outline: Vec::new(), annotations: Annotations::default() }
}

fn grey(level: f32) -> Radiance {
    [level, level, level, 0.0]
}

fn star(projection: Projection, size: [u32; 2], at: [u32; 2]) -> Frame {
    hdr(projection, size, |x, y| grey(if [x, y] == at { 1.0 } else { 0.0 }))
}

/// The glow's red channel at each pixel's centre.
fn glow(hdr: &Frame) -> Vec<(DVec2, f64)> {
    let width = hdr.viewport.width as usize;
    let at = |(i, red): (usize, f32)| (DVec2::new((i % width) as f64, (i / width) as f64) + 0.5, f64::from(red));
    hdr.linear(&ALL_GLOW).into_iter().step_by(3).enumerate().map(at).collect()
}

fn encoded(hdr: &Frame, film: &FilmSettings, format: Format, scene: &str) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    hdr.encode(film, format, scene, &mut file).unwrap();
    file.into_inner()
}

fn every_annotation(companion: DVec3) -> Annotations {
    Annotations {
        legend: Some(Legend { title: "Curvature (1/M²)".into(), colours: ColourMap::Viridis, range: [-2e-4, 5e-4] }),
        split: Some(0.5),
        companion: Some(companion.normalize()),
        hole: DVec3::Z,
        parameters: "binary, mass 10, separation 60, gain 20".into(),
        caption: "A long caption, which must be wrapped. ".repeat(4) + &"\nline".repeat(40),
        credit: Some(&credit::MILKY_WAY),
        draws_credit: true,
    }
}

#[test]
fn bloom_conserves_a_stars_light_even_in_a_corner() {
    for projection in [Projection::Pinhole, Projection::Equirect] {
        for at in [[0, 0], [150, 80], [151, 81], [300, 100]] {
            let total: f64 = glow(&star(projection, [301, 163], at)).iter().map(|pixel| pixel.1).sum();
            assert!((total - 1.0).abs() < 0.01, "{projection:?} {at:?}: {total}");
        }
    }
}

#[test]
fn bloom_keeps_a_flat_field_flat_and_a_domes_corners_black() {
    for projection in PROJECTIONS {
        let flat = hdr(projection, [203, 151], |_, _| grey(0.5));
        for (point, light) in glow(&flat) {
            assert!(
                (light - if flat.viewport.covers(point) { 0.5 } else { 0.0 }).abs() < 1e-5,
                "{projection:?} {point}"
            );
        }
    }
}

#[test]
fn bloom_looks_the_same_at_any_resolution() {
    let profile = |scale: u32| {
        let (size, centre) = ([320 * scale, 180 * scale], [160 * scale, 90 * scale]);
        let glow = glow(&star(Projection::Pinhole, size, centre));
        let centre = DVec2::from(centre.map(f64::from)) + 0.5;
        let within =
            |radius: f64| glow.iter().filter(move |pixel| pixel.0.distance(centre) < radius * f64::from(scale));
        [4.0, 10.0, 30.0].map(|radius| within(radius).map(|pixel| pixel.1).sum::<f64>())
    };
    let (small, large) = (profile(1), profile(5));
    assert!(small.iter().zip(large).all(|(a, b)| (a - b).abs() < 0.015) && large[2] < 0.99, "{small:?} {large:?}");
}

#[test]
fn a_panoramas_bloom_wraps_and_is_round_on_the_sky() {
    // A star on the seam at latitude 60°, where a degree of sky is twice as wide as it is high.
    let glow = glow(&star(Projection::Equirect, [720, 360], [0, 60]));
    let at = |x: usize, y: usize| glow[y * 720 + x].1;
    assert!((at(710, 60) / at(10, 60) - 1.0).abs() < 1e-2);
    assert!((2.0 * at(10, 60) / (at(0, 55) + at(0, 65)) - 1.0).abs() < 0.2);
}

#[test]
fn the_largest_pictures_bloom_within_a_default_buffer() {
    let limit = wgpu::Limits::default().max_storage_buffer_binding_size as usize;
    for projection in [Projection::Pinhole, Projection::Fisheye] {
        for height in 1000..=16384 {
            let viewport = Viewport::new(&CameraSettings { projection, ..Default::default() }, 16384, height);
            let [across, _] = bloom::octaves(&viewport, &FilmSettings::default())[0].grid;
            assert!(across * height as usize * size_of::<Radiance>() <= limit, "{projection:?}, {height}");
        }
    }
}

#[test]
fn eyes_do_not_bloom_into_each_other() {
    let mut stereo = star(Projection::Equirect, [128, 64], [64, 63]);
    stereo.eyes.push(vec![grey(0.0); 128 * 64]);
    let picture = stereo.finish(&FilmSettings { exposure: 12.0, ..Default::default() });
    assert!(picture.get_pixel(60, 63)[0] > 50 && picture.as_raw()[3 * 128 * 64..].iter().all(|&level| level == 0));
}

#[test]
fn paint_matches_its_legend_whatever_the_film() {
    let linear = |level: u32| ((level as f32 / 255.0 + 0.055) / 1.055).powf(2.4);
    let paint = |x, y| if y < 20 { [linear(x + 11), 0.0, 1.0, 1.0] } else { grey(50.0) };
    let picture =
        hdr(Projection::Pinhole, [245, 40], paint).finish(&FilmSettings { exposure: 3.0, ..Default::default() });
    assert!(picture.enumerate_pixels().all(|(x, y, pixel)| y >= 20 || pixel.0 == [x as u8 + 11, 0, 255]));
    let beside_paint = hdr(Projection::Pinhole, [64, 64], |x, _| if x < 32 { [1.0; 4] } else { grey(0.0) });
    assert_eq!(beside_paint.finish(&ALL_GLOW).get_pixel(32, 9).0, [0; 3]);
}

#[test]
fn dither_is_unbiased_and_leaves_black_black() {
    let mean = |light: f32, dither| {
        let picture = hdr(Projection::Pinhole, [64, 64], |_, _| grey(light)).finish(&FilmSettings { dither, ..PLAIN });
        picture.iter().map(|&level| f32::from(level)).sum::<f32>() / picture.len() as f32
    };
    let light = 4.3 / 255.0 / 12.92;
    assert!((mean(light, true) - 4.3).abs() < 0.02);
    assert_eq!([mean(light, false), mean(0.0, true), mean(1.0, true)], [4.0, 0.0, 255.0]);
}

#[test]
fn any_light_at_any_size_gives_a_finite_picture_and_the_same_file_twice() {
    let mut rng = fastrand::Rng::with_seed(5);
    let values = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, -1.0, 0.0, 1e-42, 0.3, f32::MAX];
    for size in [[1, 1], [2, 700], [900, 1], [13, 11], [201, 121]] {
        for projection in PROJECTIONS {
            let mut wild = hdr(projection, size, |_, _| [(); 4].map(|()| values[rng.usize(..values.len())]));
            wild.annotations = every_annotation(DVec3::NEG_Z);
            wild.outline = vec![[f32::NAN, 0.0], [-3.0, 1e30], [0.5, 0.5]];
            let film = FilmSettings { exposure: 30.0, ..Default::default() };
            assert!(wild.linear(&film).iter().all(|light| light.is_finite() && *light >= 0.0));
            for format in [Format::Png8, Format::Png16, Format::Jpeg, Format::Exr] {
                assert!(encoded(&wild, &film, format, "") == encoded(&wild, &film, format, ""));
            }
        }
    }
}

#[test]
fn every_format_encodes_srgb_exactly_once() {
    let card = hdr(Projection::Pinhole, [33, 17], |_, _| grey(0.09));
    let film = FilmSettings { exposure: 1.0, ..PLAIN };
    for (format, want, tolerance) in [
        (Format::Png8, 0.461356, 2e-3),
        (Format::Png16, 0.461356, 1e-5),
        (Format::Jpeg, 0.461356, 6e-3),
        (Format::Exr, 0.18, 0.0),
    ] {
        let picture = decoded(&encoded(&card, &film, format, ""), format);
        assert_eq!(picture.dimensions(), (33, 17));
        assert!(picture.iter().all(|level| (level - want).abs() <= tolerance), "{format:?}");
    }
}

#[test]
fn a_full_disk_is_an_error_in_every_format() {
    let mut rng = fastrand::Rng::with_seed(1);
    let noise = hdr(Projection::Pinhole, [400, 300], |_, _| grey(rng.f32()));
    for format in [Format::Png8, Format::Png16, Format::Jpeg, Format::Exr] {
        let length = encoded(&noise, &PLAIN, format, "").len();
        for room in [0, length / 2, length - 20] {
            assert!(
                noise.encode(&PLAIN, format, "", Cursor::new(&mut vec![0; room][..])).is_err(),
                "{format:?} {room}"
            );
        }
    }
}

#[test]
fn only_panoramas_carry_360_degree_metadata() {
    let mut panorama = star(Projection::Equirect, [64, 32], [0, 0]);
    for format in [Format::Png8, Format::Jpeg] {
        let xmp = |hdr: &Frame| {
            let reader = image::ImageReader::new(Cursor::new(encoded(hdr, &PLAIN, format, "")));
            let mut decoder = reader.with_guessed_format().unwrap().into_decoder().unwrap();
            image::ImageDecoder::xmp_metadata(&mut decoder).unwrap().map(|xmp| String::from_utf8(xmp).unwrap())
        };
        assert_eq!(xmp(&star(Projection::Pinhole, [64, 32], [0, 0])), None);
        panorama.eyes.truncate(1);
        assert!(xmp(&panorama).is_some_and(|xmp| xmp.contains(">equirectangular<") && xmp.contains(">mono<")));
        panorama.eyes.push(panorama.eyes[0].clone());
        assert!(
            xmp(&panorama).is_some_and(|xmp| xmp.contains("FullPanoHeightPixels>32<") && xmp.contains("top-bottom"))
        );
    }
}

#[test]
fn a_png_carries_its_scene_and_damage_is_named() {
    let (folder, scene) = (tempfile::tempdir().unwrap(), "version = 1\n# κ, 潮\n");
    let path = folder.path().join("picture.png");
    let read = |bytes: &[u8]| std::fs::write(&path, bytes).map(|()| embedded_scene(&path)).unwrap();
    let picture = star(Projection::Pinhole, [20, 20], [3, 3]);
    let good = encoded(&picture, &PLAIN, Format::Png16, scene);
    assert_eq!(read(&good), Ok(Some(scene.into())));
    assert_eq!(read(&encoded(&picture, &PLAIN, Format::Png8, "")), Ok(None));
    let within_scene = good.windows(7).position(|bytes| bytes == b"version").unwrap();
    let mut flipped = good.clone();
    flipped[within_scene] ^= 1;
    for (bytes, fault) in [(&flipped[..], "damaged"), (&good[..within_scene], "cut short"), (b"", "not a PNG")] {
        let error = read(bytes).unwrap_err();
        let message = error.to_string();
        assert!(
            error.kind() == ErrorKind::Input && message.contains("picture.png") && message.contains(fault),
            "{message}"
        );
    }
}

#[test]
fn the_extension_and_depth_choose_the_format() {
    assert_eq!(Format::of(Path::new("a.b/A.PNG"), Some(16)), Ok(Format::Png16));
    assert_eq!(Format::of(Path::new("a.jpeg"), None), Ok(Format::Jpeg));
    for (name, depth) in [("a.gif", None), ("png", None), ("a.jpg", Some(16)), ("a.png", Some(12)), ("a.exr", Some(8))]
    {
        assert_eq!(Format::of(Path::new(name), depth).unwrap_err().kind(), ErrorKind::Input);
    }
}

#[test]
fn overlays_stay_within_a_dome_and_are_alike_at_both_depths() {
    let mut dome = hdr(Projection::Fisheye, [400, 400], |_, _| grey(0.0));
    dome.annotations = every_annotation(DVec3::NEG_Y);
    let (picture, deep) =
        (dome.finish(&PLAIN), bytemuck::pod_collect_to_vec::<u8, u16>(dome.pixels(&PLAIN, Depth::Sixteen).bytes()));
    let inked = || picture.enumerate_pixels().filter(|pixel| pixel.2.0 != [0; 3]);
    assert!(inked().count() > 3000);
    assert!(inked().all(|(x, y, _)| dome.viewport.covers(DVec2::new(x.into(), y.into()) + 0.5)));
    assert!(picture.iter().zip(deep).all(|(&level, deep)| (f32::from(level) - f32::from(deep) / 257.0).abs() < 2.0));
}

#[test]
fn the_companions_marker_is_on_its_side_of_the_picture() {
    for (companion, side) in [
        (DVec3::new(0.3, 0.0, 1.0), DVec2::X),
        (DVec3::NEG_X, DVec2::NEG_X),
        (DVec3::new(0.0, 0.2, -1.0), DVec2::NEG_Y),
    ] {
        let mut view = hdr(Projection::Pinhole, [320, 180], |_, _| grey(0.0));
        view.annotations = Annotations { companion: Some(companion.normalize()), hole: DVec3::Z, ..Default::default() };
        let picture = view.finish(&PLAIN);
        let marked = picture.enumerate_pixels().filter(|pixel| pixel.2[0] > 100);
        let offset: DVec2 = marked.map(|(x, y, _)| DVec2::new(x.into(), y.into()) - DVec2::new(160.0, 90.0)).sum();
        assert!(offset.normalize().dot(side) > 0.95, "{companion}: {offset}");
    }
}

#[test]
fn every_format_carries_a_credit_that_is_owed_and_no_other() {
    let notice =
        "Milky Way: ESA/Gaia/DPAC, CC BY-SA 3.0 IGO, adapted (https://creativecommons.org/licenses/by-sa/3.0/igo/)";
    let mut picture = star(Projection::Equirect, [64, 32], [0, 0]);
    for credit in [None, Some(&credit::MILKY_WAY)] {
        picture.annotations.credit = credit;
        for (format, fields) in [
            (Format::Png8, &["Copyright\0", "x-default\">"][..]),
            (Format::Png16, &["Copyright\0", "x-default\">"]),
            (Format::Jpeg, &["x-default\">"]),
            (Format::Exr, &["owner\0string\0i\0\0\0"]),
        ] {
            let file = encoded(&picture, &PLAIN, format, "");
            let text = String::from_utf8_lossy(&file);
            assert!(
                fields.iter().all(|field| text.contains(&format!("{field}{notice}")) == credit.is_some()),
                "{format:?}"
            );
            assert_eq!(text.contains(">equirectangular<"), format != Format::Exr);
            assert_eq!(decoded(&file, format).width(), 64);
        }
    }
}

#[test]
fn the_credit_is_drawn_only_when_it_is_owed_and_wanted() {
    for projection in PROJECTIONS {
        let mut picture = hdr(projection, [400, 300], |_, _| grey(0.0));
        for (credit, draws_credit) in
            [(None, true), (Some(&credit::MILKY_WAY), false), (Some(&credit::MILKY_WAY), true)]
        {
            picture.annotations = Annotations { credit, draws_credit, ..Default::default() };
            let inked = picture.finish(&PLAIN).pixels().filter(|pixel| pixel[0] > 60).count();
            assert!(if credit.is_some() && draws_credit { inked > 200 } else { inked == 0 }, "{projection:?}: {inked}");
        }
    }
}
