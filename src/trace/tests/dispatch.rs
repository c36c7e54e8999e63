//! How rays are handed to a device.

use super::*;
use crate::progress::Progress;
use crate::trace::kernel::Ray;

#[test]
fn a_parked_ray_ends_exactly_where_an_unbroken_one_does() {
    let spacetime = dense(0.02);
    let photons = pixel_photons(&eye(&spacetime, "position = [0, -9, 2]\nfov = 120", [17, 11]));
    let (setup, gpu) =
        (TraceSetup { disks: [Some([4.0, 25.0]), None], ..setup(&spacetime, &photons) }, GPU.gpu().unwrap());
    let kernel = GpuKernel::new(gpu, &setup);
    let rays: Vec<Ray> = photons.iter().map(|&photon| kernel.kernel.ray(photon)).collect();
    let parked = kernel.trace(gpu, &rays, 1, Progress::ignored()).unwrap();
    assert!(parked == trace(&GPU, &setup, &photons));
}

#[test]
fn a_lost_device_is_an_error_and_no_panic() {
    let (tracer, spacetime) = (Tracer::new(Backend::Gpu, None).unwrap(), Spacetime::schwarzschild());
    let photons = [seen_at_rest(&spacetime, DVec3::X * 9.0, DVec3::Y)];
    let setup = setup(&spacetime, &photons);
    let prepared = tracer.prepare(&setup);
    tracer.gpu().unwrap().device.destroy();
    assert_eq!(prepared.trace_all(&photons).unwrap_err().kind(), crate::error::ErrorKind::Failure);
}
