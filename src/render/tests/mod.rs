mod any_scene;
mod device;
mod lens_map;
mod pair;
mod shaders;

use super::*;
use crate::error::ErrorKind;
use crate::post::Pixels;

fn scene(name: &str, keys: &[&str]) -> Scene {
    Scene::open(Some(name.as_ref()), &keys.iter().map(|key| key.to_string()).collect::<Vec<_>>()).unwrap()
}

fn renderer(reuse: Reuse) -> Renderer {
    Renderer::new(Backend::Cpu, None).unwrap().reusing(reuse)
}

fn render_hdr(renderer: &mut Renderer, scene: &Scene) -> Rendered {
    renderer.render_still(scene, Depth::Linear, Progress::ignored()).unwrap()
}

#[test]
fn a_change_of_shading_reuses_the_lens_map_and_gives_the_same_picture() {
    let first = scene("disk", &["picture.size=[48, 27]"]);
    let later = scene("disk", &["picture.size=[48, 27]", "sky.kind=grid", "camera.time=30"]);
    let mut keeping = renderer(Reuse::LastMap);
    assert!(render_hdr(&mut keeping, &first).tracing.time.is_some());
    let (reused, fresh) = (render_hdr(&mut keeping, &later), render_hdr(&mut renderer(Reuse::Never), &later));
    assert!(reused.tracing.time.is_none() && reused.pixels(Depth::Linear) == fresh.pixels(Depth::Linear));
    assert!(
        render_hdr(&mut keeping, &scene("disk", &["picture.size=[48, 27]", "camera.fov=50"])).tracing.time.is_some()
    );
}

#[cfg(feature = "viewer")]
#[test]
fn the_viewer_changes_the_paint_without_tracing() {
    let mut viewer = renderer(Reuse::AnyPaint);
    render_hdr(&mut viewer, &scene("disk", &["picture.size=[48, 27]"]));
    let repainted = render_hdr(&mut viewer, &scene("disk", &["picture.size=[48, 27]", "horizon.paint=grid"]));
    assert!(repainted.tracing.time.is_none());
}

#[test]
fn a_split_shows_the_undeformed_hole_on_the_left() {
    let mut renderer = renderer(Reuse::Never);
    let [split, deformed, plain] = ["overlay.split=0.25", "overlay.legend=true", "tide.kind=none"].map(|key| {
        let rendered = render_hdr(&mut renderer, &scene("grid", &["picture.size=[40, 21]", key]));
        bytemuck::pod_collect_to_vec::<u8, [f32; 3]>(rendered.pixels(Depth::Linear).bytes())
    });
    assert!(deformed != plain);
    assert!((0..40 * 21).all(|i| split[i] == if i % 40 < 10 { plain[i] } else { deformed[i] }));
}

#[test]
fn the_outline_is_the_edge_of_the_undeformed_shadow_for_any_observer() {
    for keys in [
        &["camera.fov=90"][..],
        &["camera.observer=moving", "camera.velocity=[0.3, 0.2, 0]"],
        &["camera.observer=falling", "camera.position=[0, -1.5, 0]", "camera.projection=fisheye"],
    ] {
        let scene = scene("schwarzschild", &[keys, &["picture.size=[200, 200]"]].concat());
        let view = ViewSetup::new(&scene, &scene.tide, &Spacetime::schwarzschild(), true).unwrap();
        let points = outline::shadow_outline(&view.eyes[0]);
        assert!(points.len() > 200);
        let tracer = Tracer::Cpu(None);
        let prepared = tracer.prepare(&view.setup);
        for point in points.into_iter().step_by(97).map(|point| glam::Vec2::from(point).as_dvec2()) {
            let around = [(0.05, 0.0), (-0.05, 0.0), (0.0, 0.05), (0.0, -0.05)];
            let hits =
                prepared.trace_all(&around.map(|(x, y)| view.eyes[0].photon(point + glam::dvec2(x, y)))).unwrap();
            assert!(hits.iter().any(|hit| hit.fate() != hits[0].fate()), "{keys:?} at {point}");
        }
    }
}

#[test]
fn a_black_picture_comes_with_a_warning() {
    let rendered =
        render_hdr(&mut renderer(Reuse::Never), &scene("schwarzschild", &["picture.size=[8, 8]", "camera.fov=1"]));
    assert!(rendered.warnings().concat().contains("wholly black"));
}
