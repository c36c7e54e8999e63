//! The tracers, held to closed forms, to conservation laws and to each other. The GPU's tests fail without an adapter.

mod agreement;
mod closed_forms;
mod conservation;
mod dispatch;
mod pair;
mod shaders;

use std::sync::LazyLock;

use glam::DVec3;

use super::kernel::Variant;
use super::*;
use crate::camera::{CameraSettings, Eye, Photon, four_vector};
use crate::spacetime::{Fade, Spacetime};
use crate::tide::Tide;
use crate::tide::testing::random_moments;
pub use shaders::{every_kernel, other_shaders};

/// One device for all tests, so that each shader is compiled once.
pub static GPU: LazyLock<Tracer> =
    LazyLock::new(|| Tracer::new(Backend::Gpu, None).expect("these tests need an adapter"));
pub static CPU: Tracer = Tracer::Cpu(None);

fn fast_tracers() -> [&'static Tracer; 2] {
    [&CPU, &GPU]
}

/// Each back end, with the error in radians that it is allowed.
fn all_tracers() -> [(&'static Tracer, f64); 3] {
    [(&Tracer::Reference, 1e-6), (&CPU, 1e-4), (&GPU, 1e-4)]
}

/// Every term of the metric, with a strain of about 0.1 at the fade.
pub fn dense(omega: f64) -> Spacetime {
    Spacetime::unchecked(Tide::turning(random_moments(3, 0.025), omega, 4), Fade { inner: 10.0, outer: 20.0 })
}

fn spacetime(tide: &str) -> Spacetime {
    Spacetime::new(&toml::from_str(tide).unwrap()).unwrap()
}

pub fn eye(spacetime: &Spacetime, camera: &str, [width, height]: [u32; 2]) -> Eye {
    let camera: CameraSettings = toml::from_str(camera).unwrap();
    Eye::all(spacetime, &camera, width, height).unwrap().remove(0)
}

pub fn pixel_photons(eye: &Eye) -> Vec<Photon> {
    let (width, height) = (eye.viewport.width, eye.viewport.height);
    (0..width * height).map(|i| eye.photon(glam::DVec2::new((i % width).into(), (i / width).into()) + 0.5)).collect()
}

fn seen_at_rest(spacetime: &Spacetime, position: DVec3, direction: DVec3) -> Photon {
    Photon::seen_at_rest(spacetime, four_vector(0.0, position), direction).unwrap()
}

fn setup(spacetime: &Spacetime, photons: &[Photon]) -> TraceSetup {
    TraceSetup::new(&spacetime.in_chart(photons[0].chart), photons.iter().map(|photon| photon.event).collect())
}

fn trace(tracer: &Tracer, setup: &TraceSetup, photons: &[Photon]) -> Vec<Hit> {
    tracer.prepare(setup).trace_all(photons).unwrap()
}

fn trace_one(tracer: &Tracer, spacetime: &Spacetime, photon: Photon) -> Hit {
    trace(tracer, &setup(spacetime, &[photon]), &[photon])[0]
}

#[track_caller]
pub fn assert_agree(hits: &[Hit], reference: &[Hit], what: impl std::fmt::Display) {
    let accuracy = Accuracy::new(hits, reference);
    let (median, worst) = (accuracy.unwound_percentile(50.0), accuracy.unwound_percentile(100.0));
    let (differing, failed) = (accuracy.differing, accuracy.failed);
    assert!(
        accuracy.is_acceptable(),
        "{what}: median {median:e}, worst {worst:e}, {differing} differ, {failed} failed"
    );
}
