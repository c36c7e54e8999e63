//! The WGSL against the Rust.

use super::*;
use crate::gpu::{Engine, SLICE};
use crate::lens::DeviceBand;
use crate::trace::tests::GPU;

/// Both twins, which keep their skies.
struct Twins(Shader, DeviceShader);

impl Twins {
    fn new() -> Self {
        Self(Shader::default(), DeviceShader::new(GPU.gpu().unwrap()))
    }

    /// One lens map, shaded by the processor and by the GPU.
    fn shade(&mut self, setup: &Setup, band: &LensBand, undeformed: &LensBand) -> [Vec<Vec4>; 2] {
        let (shading, gpu) = (setup.prepare(&mut self.0, band).unwrap(), GPU.gpu().unwrap());
        let mut engine = Engine::new(gpu.clone(), SLICE);
        let upload = async |engine: &mut Engine, band: &LensBand| -> Result<DeviceBand> {
            Ok(DeviceBand {
                rows: band.rows.clone(),
                hits: engine.upload(&band.hits).await?,
                spans: engine.upload(&band.spans).await?,
                span_count: band.spans.len() as u32,
                whole_spans: band.spans.iter().filter(|span| span.is_whole()).count() as u32,
                horizon_times: band.horizon_times(),
            })
        };
        let on_device = gpu.block_on(async {
            let (map, plain) = (upload(&mut engine, band).await?, upload(&mut engine, undeformed).await?);
            let light = engine.buffer::<Radiance>(band.own_hits().len());
            let recording = self.1.shade(&engine, &shading, (&map, Some(&plain)), &whole(band), &light)?;
            engine.fetch(recording, &light, 0..band.own_hits().len()).await
        });
        [shade(&shading, band, Some(undeformed)), on_device.unwrap()]
    }
}

/// A footprint is a small difference of directions, so rounding alone moves a steep pixel by parts in a thousand.
fn assert_alike(case: &str, width: u32, [cpu, gpu]: [Vec<Vec4>; 2]) {
    assert!(total(&cpu) > 0.0, "{case}");
    let errors = cpu.iter().zip(&gpu).map(|(a, b)| (*a - *b).abs().max_element() / (a.truncate().max_element() + 0.02));
    let mut errors: Vec<(f32, usize)> = errors.zip(0..).collect();
    errors.sort_by(|a, b| b.0.total_cmp(&a.0));
    let ((worst, index), (typical, _)) = (errors[0], errors[errors.len() / 1000]);
    assert!(
        worst < 1e-2 && typical < 3e-4,
        "{case}: {typical}; at {}, {} against {}",
        centre(index, width),
        gpu[index],
        cpu[index]
    );
}

#[test]
fn the_gpu_shades_every_feature_as_the_cpu_does() {
    let mut twins = Twins::new();
    let turning = "tide = { omega = 0.03, E2 = { xx = -3e-4, yy = 1e-4 } }\ndisk = {}";
    let flyby = "tide = { kind = 'binary', mass = 10, separation = 40, eccentricity = 1.2 }\ndisk = {}";
    let pair = "tide = { kind = 'pair', mass = 2, separation = 45, eccentricity = 0.3 }\ndisk.outer = 9\n\
        companion_disk = { outer = 9, temperature = 9000 }";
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
    // The first is an odd size, and more than one slice.
    let pictures = [
        (turning, "pinhole", [501, 283], &plain[..]),
        (turning, "pinhole", [120, 80], &[&painted[..], &views].concat()),
        (turning, "equirect", [200, 100], &plain),
        (turning, "fisheye", [151, 151], &plain),
        (flyby, "pinhole", [90, 60], &heating),
        (pair, "equirect", [160, 80], &heating),
    ];
    for (tide, projection, [width, height], looks) in pictures {
        let scene =
            format!("{tide}\ncamera = {{ position = [2, -22, 5], fov = 80, time = 70, projection = '{projection}' }}");
        let band = Setup::new(&scene).trace(width, height);
        let undeformed = Setup { tide: TideSettings::default(), ..Setup::new(&scene) }.trace(width, height);
        for look in looks {
            let setup = Setup::new(&format!("{scene}\n{look}"));
            let pictures = twins.shade(&setup, &band, &undeformed);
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
    assert_alike("crowded", 45, Twins::new().shade(&setup, &band, &band));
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
    let mut twins = Twins::new();
    for more in ["", "light.magnification = false\nsky.star_brightness = 1e6\nhorizon.range = [0, 1e-300]"] {
        for picture in twins.shade(&Setup::new(&format!("{scene}\n{more}")), &band, &band) {
            assert!(picture.iter().all(|pixel| pixel.is_finite() && pixel.min_element() >= 0.0 && pixel.w <= 1.0));
        }
    }
}
