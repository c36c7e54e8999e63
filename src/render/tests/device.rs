//! Whole frames on the GPU: against the processor's, and against themselves made in other ways.

use std::time::Duration;

use super::*;
use crate::gpu::{Gpu, SLICE};
use crate::render::survey::PictureError;
use crate::trace::tests::{CPU, GPU};

fn frame(renderer: &mut Renderer, request: Request<'_>, depth: Depth) -> Pixels {
    let request = Request { targets: &[Target::Pixels(depth)], ..request };
    renderer.render_frame(request, Progress::ignored()).unwrap().pixels(depth).clone()
}

fn of(instants: &[Scene]) -> Request<'_> {
    Request { instants, ..Default::default() }
}

/// Few kernels are used, since each takes seconds to compile.
fn disk(keys: &[&str]) -> Scene {
    scene("disk", &[&["tide.order=2", "picture.size=[161, 90]"], keys].concat())
}

#[test]
fn the_gpu_finishes_every_kind_of_picture_as_the_processor_does() {
    let mut renderers = [&*GPU, &CPU].map(|tracer| Renderer::sharing(tracer.clone(), SLICE));
    let blurred = ["camera.time=0", "camera.time=9", "camera.fov=72"].map(|key| disk(&[key]));
    let cases = [
        (vec![disk(&[])], None),
        (vec![disk(&["picture.quality=exact", "film.exposure=2", "film.bloom=false", "film.tone_map=false"])], None),
        (
            vec![disk(&[
                "picture.quality=draft",
                "overlay.split=0.4",
                "overlay.outline=true",
                "horizon.paint=curvature",
            ])],
            None,
        ),
        (vec![disk(&["camera.projection=fisheye", "camera.tilt=80", "camera.position=[0, -16, 3]"])], None),
        (vec![disk(&["camera.projection=equirect", "camera.stereo=true", "film.bloom_strength=0.8"])], None),
        (vec![disk(&["light.view=displacement"])], None),
        (vec![disk(&["picture.size=[1, 1]"])], None),
        (blurred.into(), None),
        (vec![disk(&["picture.size=[240, 136]"])], Some([61, 34])),
    ];
    for (number, (instants, lens_size)) in cases.iter().enumerate() {
        let [got, want] = renderers
            .each_mut()
            .map(|renderer| frame(renderer, Request { lens_size: *lens_size, ..of(instants) }, Depth::Eight));
        let error = PictureError::new(got.bytes(), want.bytes());
        assert!(error.mean < 0.02 && error.visible < 5e-4, "case {number}: {error:?}");
    }
}

#[test]
fn the_gpu_writes_deep_levels_and_linear_light_as_the_processor_does() {
    for depth in [Depth::Sixteen, Depth::Linear] {
        let [got, want] = [&*GPU, &CPU].map(|tracer| {
            match frame(&mut Renderer::sharing(tracer.clone(), SLICE), of(&[disk(&[])]), depth) {
                Pixels::Sixteen(levels) => levels.into_iter().map(|level| f32::from(level) / 65535.0).collect(),
                Pixels::Linear(light) => light,
                Pixels::Eight(_) => unreachable!(),
            }
        });
        let gap: f32 = got.iter().zip(&want).map(|(got, want)| (got - want).abs()).sum();
        assert!(got.len() == 3 * 161 * 90 && gap < 3e-4 * want.iter().sum::<f32>(), "{depth:?}: {gap}");
    }
}

#[test]
fn neither_bands_nor_slices_nor_earlier_frames_change_a_bit() {
    let looks = [&["horizon.paint=curvature"][..], &["camera.projection=equirect", "overlay.split=0.3"]];
    for (tracer, keys) in [&*GPU, &CPU].into_iter().flat_map(|tracer| looks.map(|keys| (tracer, keys))) {
        let (instants, mut usual) =
            ([disk(&[keys, &["picture.size=[97, 54]"]].concat())], Renderer::sharing(tracer.clone(), SLICE));
        let whole = frame(&mut usual, of(&instants), Depth::Linear);
        // Slices this short also park every ray after four steps.
        let mut sliced = Renderer::sharing(tracer.clone(), Duration::from_micros(50));
        assert!(whole == frame(&mut sliced, of(&instants), Depth::Linear), "slices, {keys:?}");
        assert!(
            whole == frame(&mut usual, Request { band_pixels: Some(1500), ..of(&instants) }, Depth::Linear),
            "bands, {keys:?}"
        );
        frame(&mut usual, of(&[disk(&["camera.fov=20", "picture.size=[100, 54]"])]), Depth::Linear);
        assert!(whole == frame(&mut usual, of(&instants), Depth::Linear), "again, {keys:?}");
    }
}

#[test]
fn a_disk_seen_edge_on_draws_no_line_along_the_middle_row() {
    for (tracer, order) in [(&*GPU, "tide.order=2"), (&CPU, "tide.order=4"), (&CPU, "tide.order=3")] {
        let keys = [
            "camera.position=[0, -29, 0]",
            "camera.up=[0, 0, 1]",
            "sky.kind=black",
            "disk.turbulence=0",
            "film.bloom=false",
        ];
        let edge_on = disk(&[&keys[..], &[order, "picture.size=[201, 113]"]].concat());
        let pixels = frame(&mut Renderer::sharing(tracer.clone(), SLICE), of(&[edge_on]), Depth::Eight);
        let row = |row: usize| &pixels.bytes()[3 * 201 * row..][..3 * 201];
        let worst = row(56).iter().zip(row(55)).map(|(middle, above)| middle.abs_diff(*above)).max();
        assert!(row(56).iter().any(|&level| level > 150) && worst < Some(16), "{order}: {worst:?}");
    }
}

#[test]
fn a_lost_device_is_opened_again_unless_it_is_a_windows() {
    let (instants, gpu) =
        ([scene("schwarzschild", &["picture.size=[48, 27]", "sky.kind=grid"])], Gpu::open(None).unwrap());
    let mut own = Renderer::on(Tracer::Gpu(gpu.clone()), Some(None), SLICE);
    let mut shared = Renderer::sharing(Tracer::Gpu(gpu.clone()), SLICE);
    let before = frame(&mut own, of(&instants), Depth::Eight);
    gpu.device.destroy();
    let after = own.render_still(&instants[0], Depth::Eight, Progress::ignored()).unwrap();
    assert!(*after.pixels(Depth::Eight) == before && after.warnings().concat().contains("opened again"));
    let error = shared.render_still(&instants[0], Depth::Eight, Progress::ignored()).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Failure);
}

#[test]
fn a_cancelled_frame_leaves_the_renderer_usable() {
    let mut renderer = Renderer::sharing(GPU.clone(), SLICE).reusing(Reuse::LastMap);
    let (instants, want) =
        ([disk(&[])], frame(&mut Renderer::sharing(GPU.clone(), SLICE), of(&[disk(&[])]), Depth::Eight));
    for share in [0.1, 0.5, 0.9, 0.97] {
        let stopped = renderer.render_still(&instants[0], Depth::Eight, Progress::new(&|done| done < share));
        assert_eq!(stopped.err().unwrap().kind(), ErrorKind::Cancelled);
    }
    assert!(frame(&mut renderer, of(&instants), Depth::Eight) == want);
}
