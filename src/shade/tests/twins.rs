//! The WGSL against the Rust.

use std::mem::offset_of;

use wgpu::naga;

use super::*;
use crate::shade::footprint::RowShape;
use crate::shade::gpu::{Run, Tile, take_completion_marks};
use crate::shade::star_field::FiledStar;

fn both() -> [Shader; 2] {
    [Shader::new(None), Shader::new(Some(Gpu::open(None).unwrap()))]
}

/// A footprint is a small difference of directions, so rounding alone moves a steep pixel by parts in a thousand.
fn assert_alike(case: &str, width: u32, [cpu, gpu]: [Vec<Vec4>; 2]) {
    assert!(total(&cpu) > 0.0, "{case}");
    let errors = cpu.iter().zip(&gpu).map(|(a, b)| (*a - *b).abs().max_element() / (a.truncate().max_element() + 0.02));
    let mut errors: Vec<(f32, usize)> = errors.zip(0..).collect();
    errors.sort_by(|a, b| b.0.total_cmp(&a.0));
    let ((worst, index), (typical, _)) = (errors[0], errors[errors.len() / 1000]);
    assert!(
        worst < 0.1 && typical < 5e-3,
        "{case}: {typical}; at {}, {} against {}",
        centre(index, width),
        gpu[index],
        cpu[index]
    );
}

#[test]
fn the_gpu_shades_every_feature_as_the_cpu_does() {
    let mut shaders = both();
    let turning = "tide = { omega = 0.03, E2 = { xx = -3e-4, yy = 1e-4 } }\ndisk = {}";
    let flyby = "tide = { kind = 'binary', mass = 10, separation = 40, eccentricity = 1.2 }\ndisk = {}";
    let switches = [
        "light.colour_shift = false",
        "light.brightness_shift = false",
        "light.magnification = false",
        "light.travel_time = false",
    ];
    let painted = switches.map(|switch| format!("horizon.paint = 'curvature'\n{switch}"));
    let views = ["displacement", "shift", "winding", "cost", "constraint"].map(|view| format!("light.view = '{view}'"));
    let plain = [
        "sky = { rotation = [10, 20, 30], brightness = 2, star_brightness = 3, star_size = 2 }",
        "sky.kind = 'grid'\nhorizon.paint = 'grid'",
    ]
    .map(String::from);
    let heating = ["sky.kind = 'black'\nhorizon = { paint = 'heating', lines = false }".to_owned()];
    // The first is an odd size, and more than one tile.
    let pictures = [
        (turning, "pinhole", [501, 283], &plain[..]),
        (turning, "pinhole", [120, 80], &[&painted[..], &views].concat()),
        (turning, "equirect", [200, 100], &plain),
        (turning, "fisheye", [151, 151], &plain),
        (flyby, "pinhole", [90, 60], &heating),
    ];
    for (tide, projection, [width, height], looks) in pictures {
        let scene =
            format!("{tide}\ncamera = {{ position = [2, -22, 5], fov = 80, time = 70, projection = '{projection}' }}");
        let band = Setup::new(&scene).trace(width, height);
        let undeformed = Setup { tide: TideSettings::default(), ..Setup::new(&scene) }.trace(width, height);
        let [part, undeformed] =
            [&band, &undeformed].map(|band| cut(band, u32::from(projection == "pinhole") * 3..height));
        for look in looks {
            let setup = Setup::new(&format!("{scene}\n{look}"));
            let pictures = shaders
                .each_mut()
                .map(|shader| shade(&setup.prepare(shader, &band).unwrap(), &part, Some(&undeformed)));
            assert_alike(&format!("{projection}, {look}"), width, pictures);
        }
    }
}

#[test]
fn the_gpu_bears_a_users_crowded_catalogue() {
    let stars: String = (0..20_000)
        .map(|star| format!("{},{},9\n", f64::from(star % 200) / 50.0, f64::from(star / 200) / 50.0))
        .collect();
    let (setup, _files) = under_stars("camera.fov = 12", &format!("ra,dec,mag\n{stars}"));
    let band = setup.unlensed(45, 45);
    assert_alike("crowded", 45, both().map(|mut shader| setup.shade(&mut shader, &band)));
}

#[test]
fn light_is_finite_for_any_shift_and_any_footprint() {
    let mut random = fastrand::Rng::with_seed(9);
    let band = made_up(96, 96, |point| {
        let fate =
            [Fate::Sky, Fate::Sky, Fate::Disk, Fate::Horizon][(point.x as usize / 8 + random.usize(..20) / 19) % 4];
        let scatter = 10_f64.powi(-(point.y as i32) / 8);
        let pole = if fate == Fate::Disk { DVec3::X } else { DVec3::Z };
        let direction = pole + DVec3::from_array([0; 3].map(|_| random.f64() - 0.5)) * 4.0 * scatter;
        let shift = [0.0, 1e-30, 1e-3, 1.0, 1e3, 1e30, f32::INFINITY][random.usize(..7)];
        let radius = if fate == Fate::Disk { [3.5, 4.0, 1000.0][random.usize(..3)] } else { 0.0 };
        Hit { shift, radius, v: -1e4 * random.f32(), ..hit(fate, direction) }
    });
    let scene =
        "disk = { inner = 3.5, outer = 1000, temperature = 1000, brightness = 1e6 }\nhorizon.paint = 'curvature'";
    for mut shader in both() {
        for more in ["", "light.magnification = false\nsky.star_brightness = 1e6\nhorizon.range = [0, 1e-300]"] {
            let picture = Setup::new(&format!("{scene}\n{more}")).shade(&mut shader, &band);
            assert!(picture.iter().all(|pixel| pixel.is_finite() && pixel.min_element() >= 0.0 && pixel.w <= 1.0));
        }
    }
}

#[test]
fn a_ray_that_the_gpu_did_not_shade_is_noticed() {
    let mut rays = [[0.0, 0.0, 0.0, 1.0], [0.5, 0.5, 0.5, 2.0]];
    assert!(take_completion_marks(&mut rays) && rays[1] == [0.5, 0.5, 0.5, 1.0]);
    assert!(!take_completion_marks(&mut [[0.0, 0.0, 0.0, 1.0], [0.0; 4]]));
}

#[test]
fn structs_have_the_same_layout_in_both_languages() {
    let module = naga::front::wgsl::parse_str(&wgsl::source(Stages::of(Setup::default().look()))).unwrap();
    macro_rules! assert_layout {
        ($name:ident: $($field:ident),+) => {
            let (_, found) = module.types.iter().find(|(_, found)| found.name.as_deref() == Some(stringify!($name))).unwrap();
            let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("not a struct") };
            let members: Vec<_> = members.iter().map(|member| (member.name.as_deref().unwrap(), member.offset as usize)).collect();
            assert_eq!(members, [$((stringify!($field), offset_of!($name, $field))),+]);
            assert_eq!(*span as usize, size_of::<$name>());
        };
    }
    assert_layout!(Hit: direction, shift, v, radius, sweep, tag);
    assert_layout!(FiledStar: place, flux, log2_temperature);
    assert_layout!(RowShape: stride, across, across_samples, down);
    assert_layout!(Run: shape, pixel);
    assert_layout!(Tile: run_length, run_count, lead, stored, are_samples, slices_now, slices_rate, slices_offset);
    assert_layout!(Uniforms: to_sky, width, height, wraps, fisheye_scale, colour_shift, brightness_shift, magnification,
        travel_time, sky_brightness, star_brightness, star_radius, pixel_angle, crowded, panorama_side,
        panorama_finest, disk_inner, disk_outer, disk_log2_temperature, disk_reference, disk_brightness, disk_turbulence,
        horizon_lines, horizon_turns, horizon_rate, view_low, view_scale, padding);
}
