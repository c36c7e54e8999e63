use std::path::Path;

use image::{DynamicImage, Rgb32FImage};

use super::*;

/// Light that is a smooth function of direction, with its centre along +y.
fn smooth_light(direction: Vec3) -> Vec3 {
    0.5 + 0.4 * direction
}

fn smooth_panorama(encode: fn(f32) -> f32) -> DynamicImage {
    let band = Setup::new("camera.projection = 'equirect'").unlensed(128, 64);
    let samples = band.hits.iter().flat_map(|hit| smooth_light(hit.direction).map(encode).to_array());
    Rgb32FImage::from_raw(128, 64, samples.collect()).unwrap().into()
}

fn save(image: &DynamicImage, path: &Path) {
    if path.extension().unwrap() != "exr" {
        return image.save(path).unwrap();
    }
    let light = image.to_rgba32f();
    let pixel = |x, y| <(f32, f32, f32, f32)>::from(light[(x as u32, y as u32)].0);
    exr::prelude::write_rgba_file(path, image.width() as usize, image.height() as usize, pixel).unwrap();
}

fn srgb(linear: f32) -> f32 {
    1.055 * linear.powf(1.0 / 2.4) - 0.055
}

fn with_panorama(scene: &str, path: &Path) -> Setup {
    let mut setup = Setup::new(scene);
    setup.sky.panorama = Some(path.into());
    setup
}

/// The largest error anywhere on the sphere.
fn error_of(path: &Path, wanted: impl Fn(Vec3) -> Vec3) -> f32 {
    let setup = with_panorama("camera.projection = 'equirect'", path);
    let band = setup.unlensed(201, 101);
    let picture = setup.shade(&mut Shader::default(), &band);
    let errors = picture
        .iter()
        .zip(&band.hits)
        .map(|(pixel, hit)| (pixel.truncate() - wanted(hit.direction)).abs().max_element());
    errors.fold(0.0, f32::max)
}

#[test]
fn panoramas_of_every_format_give_the_same_unmirrored_light() {
    let folder = tempfile::tempdir().unwrap();
    let (linear, coded) = (smooth_panorama(|x| x), smooth_panorama(srgb));
    let mut translucent = coded.to_rgba16();
    translucent.pixels_mut().for_each(|pixel| pixel[3] = 32768);
    let grey = smooth_panorama(srgb).to_rgb8();
    let grey = DynamicImage::from(image::GrayImage::from_fn(128, 64, |x, y| [grey[(x, y)][2]].into()));
    let colour: fn(Vec3) -> Vec3 = smooth_light;
    let blue = |n| Vec3::splat(smooth_light(n).z);
    let cases = [
        ("8.png", coded.to_rgb8().into(), colour, 0.01),
        ("16.png", coded.to_rgb16().into(), colour, 0.005),
        ("alpha.png", translucent.into(), |n| smooth_light(n) / 2.0, 0.005),
        ("grey.png", grey.clone(), blue, 0.01),
        ("grey-alpha.png", grey.to_luma_alpha16().into(), blue, 0.01),
        ("8.jpg", coded.to_rgb8().into(), colour, 0.05),
        ("linear.hdr", linear.clone(), colour, 0.01),
        ("alpha.exr", linear.to_rgba32f().into(), colour, 0.005),
        ("bright.exr", smooth_panorama(|x| 1000.0 * x), |n| 1000.0 * smooth_light(n), 5.0),
    ];
    for (name, image, wanted, tolerance) in cases {
        let (path, image): (_, DynamicImage) = (folder.path().join(name), image);
        save(&image, &path);
        assert!(error_of(&path, wanted) < tolerance, "{name}: {}", error_of(&path, wanted));
    }

    let path = folder.path().join("paletted.png");
    let mut encoder = png::Encoder::new(std::fs::File::create(&path).unwrap(), 128, 64);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette((0..=255).flat_map(|code| [0, 0, code]).collect::<Vec<u8>>());
    encoder.write_header().unwrap().write_image_data(grey.as_bytes()).unwrap();
    assert!(error_of(&path, |n| smooth_light(n) * Vec3::Z) < 0.01);
}

#[test]
fn a_smooth_panorama_stays_smooth_at_its_seam_its_poles_and_the_cubes_corners() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut shader) = (folder.path().join("smooth.exr"), Shader::default());
    save(&smooth_panorama(|x| x), &path);
    for rotation in ["[0, 0, 180]", "[90, 0, 0]", "[-90, 0, 0]", "[45, 0, 35.264]"] {
        let setup = with_panorama(&format!("camera.fov = 20\nsky.rotation = {rotation}"), &path);
        let picture = setup.shade(&mut shader, &setup.unlensed(100, 100));
        for index in (100..picture.len()).filter(|index| index % 100 > 0) {
            // The light itself changes by up to 0.0014 in a pixel.
            let is_near = |other: usize| picture[index].abs_diff_eq(picture[other], 0.003);
            assert!(is_near(index - 1) && is_near(index - 100), "a step at {} with {rotation}", centre(index, 100));
        }
    }
}

#[test]
fn a_long_footprint_averages_along_itself_and_keeps_the_detail_across() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("stripes.png");
    // Red alternates with longitude and green with latitude, each with a period of 8 pixels.
    image::RgbImage::from_fn(512, 256, |x, y| [255 * (x / 4 % 2) as u8, 255 * (y / 4 % 2) as u8, 0].into())
        .save(&path)
        .unwrap();
    let period = std::f64::consts::TAU / 64.0;
    let band = made_up(5, 32, |point| {
        hit(Fate::Sky, DVec3::new((point.x - 2.3) * period, 1.0, (point.y - 16.0) * period / 8.0))
    });
    let picture = with_panorama("", &path).shade(&mut Shader::default(), &band);
    let swing = picture.iter().fold(Vec4::MIN, |a, &b| a.max(b)) - picture.iter().fold(Vec4::MAX, |a, &b| a.min(b));
    assert!(swing.x < 0.2 && swing.y > 0.9, "{swing}");
}

#[test]
fn a_bad_panorama_is_refused_with_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    image::GrayImage::new(64, 64).save(path("square.png")).unwrap();
    std::fs::write(path("words.txt"), "no picture").unwrap();
    // Only a header, so it must be refused before it is decoded.
    std::fs::write(path("huge.hdr"), "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 8200 +X 16400\n").unwrap();
    std::fs::write(path("cut.hdr"), "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 8 +X 16\n").unwrap();
    let causes = [
        ("square.png", "twice as wide"),
        ("words.txt", "not a PNG"),
        ("huge.hdr", "at most 16384×8192"),
        ("cut.hdr", ""),
        ("absent.png", ""),
    ];
    for (name, cause) in causes {
        let setup = with_panorama("", &path(name));
        let error = setup.prepare(&mut Shader::default(), &setup.unlensed(2, 2)).err().unwrap();
        assert_eq!(error.key(), Some("sky.panorama"));
        assert!(error.to_string().contains(name) && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_panorama_is_read_again_when_its_file_changes() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut shader) = (folder.path().join("sky.png"), Shader::default());
    let setup = with_panorama("", &path);
    for (height, code, light) in [(1, 0, 0.0), (64, 255, 1.0)] {
        image::GrayImage::from_pixel(2 * height, height, [code].into()).save(&path).unwrap();
        assert!((setup.shade(&mut shader, &setup.unlensed(2, 2))[0].y - light).abs() < 0.005);
    }
}

/// The cell above and to the left of a panorama's centre is red and reads L5. An L's ink lies to its left and bottom.
#[test]
fn the_labelled_sky_reads_correctly_in_every_projection() {
    let mut shader = Shader::default();
    for (projection, width, height) in [("pinhole", 301, 169), ("equirect", 1400, 700), ("fisheye", 301, 301)] {
        let camera = format!(
            "position = [0, 500, 0], look_at = [0, 600, 0], projection = '{projection}', tilt = 90, aperture = 60"
        );
        let setup = Setup::new(&format!("camera = {{ {camera} }}\nsky.kind = 'grid'"));
        let band = setup.trace(width, height);
        let (picture, viewport) = (setup.shade(&mut shader, &band), setup.viewport(&band));
        let point = |right: f64, up: f64| {
            viewport.point(DVec3::new(right.to_radians().tan(), up.to_radians().tan(), 1.0).normalize()).unwrap()
        };
        let colour = |right, up| picture[point(right, up).y as usize * width as usize + point(right, up).x as usize];
        let [red, green, blue, yellow] =
            [(-2.0, 2.0), (2.0, 2.0), (-2.0, -2.0), (2.0, -2.0)].map(|(right, up)| colour(right, up));
        assert!(
            red.x > 5.0 * red.y && green.y > 5.0 * green.x && blue.z > 5.0 * blue.x && yellow.y > 5.0 * yellow.z,
            "{projection}"
        );

        let (first, last) = (point(-13.0, 13.0), point(-7.6, 2.0));
        let ink = (0..picture.len()).filter(|&index| picture[index].z > 0.35).map(|index| centre(index, width));
        let ink: Vec<DVec2> = ink.filter(|point| point.cmpgt(first).all() && point.cmplt(last).all()).collect();
        let middle = (ink.iter().fold(last, |a, &b| a.min(b)) + ink.iter().fold(first, |a, &b| a.max(b))) / 2.0;
        let lean = ink.iter().sum::<DVec2>() / ink.len() as f64 - middle;
        assert!(lean.x < -0.5 && lean.y > 0.5, "{projection}: {lean}");
    }
}

/// Sirius is below the plane, the Large Magellanic Cloud too, and a mirrored sky would put both on the other side.
#[test]
fn the_built_in_stars_and_milky_way_stand_where_the_real_ones_do() {
    let mut shader = Shader::default();
    let mut light_at = |scene: &str, longitude: f64, latitude: f64| {
        let setup = Setup::new(scene);
        let [longitude, latitude] = [longitude, latitude].map(|angle| DVec2::from_angle(angle.to_radians()));
        let toward = sky::orientation(&setup.sky) * (longitude * latitude.x).extend(latitude.y);
        let (right, up) = toward.any_orthonormal_pair();
        let band =
            made_up(8, 8, |point| hit(Fate::Sky, toward + (right * (point.x - 4.0) + up * (point.y - 4.0)) * 1e-3));
        total(&setup.shade(&mut shader, &band)) * 1e-6
    };
    let sirius = light_at("sky.brightness = 0", 227.23, -8.89);
    assert!((sirius / (2.4e-4 * 10_f64.powf(0.4 * 1.46)) - 1.0).abs() < 0.02, "{sirius}");
    let [cloud, mirrored] = [280.0, 80.0].map(|longitude| light_at("sky.star_brightness = 0", longitude, -33.0));
    assert!(cloud > 10.0 * mirrored, "{cloud} against {mirrored}");
}
