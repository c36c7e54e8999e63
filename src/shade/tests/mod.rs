//! Shading is tested on traced lens maps, and on made-up ones where a case must be exact or extreme.

mod skies;
mod stars;
mod surfaces;
mod twins;

use glam::{DVec2, DVec3, Vec3};
use serde::Deserialize;

use super::*;
use crate::camera::{CameraSettings, Eye};
use crate::lens::{BandRows, Quality, Sampling, trace_band};
use crate::progress::Progress;
use crate::tide::TideSettings;
use crate::trace::{Fate, Hit, TraceSetup, Tracer};

/// The tables of a scene that matter here.
#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Setup {
    tide: TideSettings,
    camera: CameraSettings,
    sky: SkySettings,
    disk: Option<DiskSettings>,
    companion_disk: Option<DiskSettings>,
    horizon: HorizonSettings,
    light: LightSettings,
}

impl Setup {
    fn new(text: &str) -> Self {
        toml::from_str(text).unwrap()
    }

    fn look(&self) -> Look<'_> {
        Look { sky: &self.sky, disks: [self.disk, self.companion_disk], horizon: &self.horizon, light: &self.light }
    }

    fn spacetime(&self) -> Spacetime {
        Spacetime::new(&self.tide).unwrap()
    }

    fn viewport(&self, band: &LensBand) -> Viewport {
        Viewport::new(&self.camera, band.rows.width, band.rows.stored.end)
    }

    fn trace(&self, width: u32, height: u32) -> LensBand {
        self.trace_at(Quality::Normal, width, height)
    }

    fn trace_at(&self, quality: Quality, width: u32, height: u32) -> LensBand {
        let spacetime = self.spacetime();
        let eye = &Eye::all(&spacetime, &self.camera, width, height).unwrap()[0];
        let disks = self.look().disks.map(|disk| disk.map(|disk| [disk.inner, disk.outer]));
        let setup =
            TraceSetup { disks, ..TraceSetup::new(&spacetime.in_chart(eye.frame.chart), vec![eye.frame.event]) };
        let (sampler, rows) = ((&Tracer::Cpu(None).prepare(&setup), eye), BandRows::new(&eye.viewport, 0..height));
        trace_band(&sampler, Sampling::new(quality, &setup), rows, Progress::ignored()).unwrap().0
    }

    /// The lens map of empty space, for a camera that looks along +y.
    fn unlensed(&self, width: u32, height: u32) -> LensBand {
        let viewport = Viewport::new(&self.camera, width, height);
        made_up(width, height, |point| {
            let DVec3 { x: right, y: up, z: forward } = viewport.direction(point);
            hit(Fate::Sky, DVec3::new(right, forward, up))
        })
    }

    fn prepare(&self, shader: &mut Shader, band: &LensBand) -> Result<Shading> {
        shader.prepare(self.look(), &self.spacetime(), &self.viewport(band), [self.camera.time; 3])
    }

    fn shade(&self, shader: &mut Shader, band: &LensBand) -> Vec<Vec4> {
        shade(&self.prepare(shader, band).unwrap(), band, None)
    }
}

fn whole(band: &LensBand) -> Blend {
    Blend { columns: 0..band.rows.width, weight: 1.0, adds: false }
}

fn shade(shading: &Shading, band: &LensBand, undeformed: Option<&LensBand>) -> Vec<Vec4> {
    let mut out = vec![[f32::NAN; 4]; band.own_hits().len()];
    shading.shade(band, undeformed, &whole(band), &mut out);
    out.into_iter().map(Vec4::from).collect()
}

fn hit(fate: Fate, direction: DVec3) -> Hit {
    Hit { direction: direction.normalize().as_vec3(), shift: 1.0, ..Hit::empty(fate) }
}

fn centre(index: usize, width: u32) -> DVec2 {
    DVec2::new((index as u32 % width).into(), (index as u32 / width).into()) + 0.5
}

fn made_up(width: u32, height: u32, mut hit: impl FnMut(DVec2) -> Hit) -> LensBand {
    let hits = (0..(width * height) as usize).map(|index| hit(centre(index, width))).collect();
    LensBand { rows: BandRows { width, own: 0..height, stored: 0..height }, hits, spans: Vec::new() }
}

fn luminance(pixel: &Vec4) -> f64 {
    pixel.truncate().as_dvec3().dot(black_body::LUMINANCE)
}

fn total(picture: &[Vec4]) -> f64 {
    picture.iter().map(luminance).sum()
}

/// A scene whose sky holds nothing but this catalogue, with RA 0 along +y, and the folder that holds its files.
fn under_stars(scene: &str, catalogue: &str) -> (Setup, tempfile::TempDir) {
    let (mut setup, folder) = (Setup::new(scene), tempfile::tempdir().unwrap());
    let [panorama, stars] = ["black.png", "stars.csv"].map(|name| folder.path().join(name));
    image::GrayImage::new(2, 1).save(&panorama).unwrap();
    std::fs::write(&stars, catalogue).unwrap();
    (setup.sky.panorama, setup.sky.catalogue) = (Some(panorama), Some(stars));
    (setup, folder)
}

#[test]
fn bad_settings_are_refused_by_their_keys() {
    let cases = [
        "sky.rotation = [0, nan, 0]",
        "sky.brightness = -1",
        "sky.star_brightness = inf",
        "sky.star_size = 0.5",
        "disk.inner = 3.4",
        "disk.outer = 1001",
        "disk.outer = 6",
        "disk.temperature = 0",
        "disk.brightness = nan",
        "disk.turbulence = 3",
        "horizon.range = [1, 1]",
        "light.range = [0, inf]",
    ];
    for case in cases {
        assert_eq!(Setup::new(case).look().validate().unwrap_err().key(), case.split(' ').next());
    }
}

#[test]
fn a_picture_of_a_few_pixels_has_no_neighbours_to_read() {
    for (width, height, projection) in [(1, 1, "pinhole"), (1, 7, "equirect"), (7, 1, "equirect"), (3, 2, "fisheye")] {
        let setup = Setup::new(&format!("camera.projection = '{projection}'\nsky.kind = 'black'"));
        assert_eq!(total(&setup.shade(&mut Shader::default(), &setup.unlensed(width, height))), 0.0);
    }
}
