mod device;
mod pair;
mod shaders;

use super::*;
use crate::error::ErrorKind;
use crate::post::Pixels;
use crate::tide::Moment;
use crate::tide::testing::random_direction;

fn scene(name: &str, keys: &[&str]) -> Scene {
    Scene::open(Some(name.as_ref()), &keys.iter().map(|key| key.to_string()).collect::<Vec<_>>()).unwrap()
}

fn renderer(reuse: Reuse) -> Renderer {
    Renderer::new(Backend::Cpu, None).unwrap().reusing(reuse)
}

fn render_hdr(renderer: &mut Renderer, scene: &Scene) -> Rendered {
    renderer.render_still(scene, Depth::Linear, Progress::ignored()).unwrap()
}

/// A scene whose numbers span many powers of ten, so that about half are refused.
fn wild_scene(rng: &mut fastrand::Rng) -> String {
    let mut numbers = rng.fork();
    let mut number = |low: f64, high: f64| 10f64.powf(low + (high - low) * numbers.f64());
    let mut words = rng.fork();
    let mut word = |choices: &'static str| words.choice(choices.split(' ').collect::<Vec<_>>()).unwrap();
    let mass = number(-1.0, 4.0);
    let source = match word("moments binary orbit") {
        "binary" => format!(
            "'binary'\nmass = {mass}\nseparation = {}\neccentricity = {}",
            (1.0 + mass) * number(0.3, 2.0),
            word("0 0.5 0.99 1 3")
        ),
        "orbit" => format!("'orbit'\nmass = {mass}\nradius = {}", mass * number(0.45, 2.0)),
        _ => Moment::ALL.into_iter().fold(format!("'moments'\nomega = {}", number(-4.0, 0.0)), |text, moment| {
            let (indices, size) =
                ("x".repeat(moment.rank() - 1) + word("x y z"), number(-3.0, -1.0).powi(moment.rank() as i32));
            format!("{text}\n{} = {{ {indices} = {size:e} }}", moment.name())
        }),
    };
    let (inner, disk) = (number(0.4, 2.0), number(0.55, 1.5));
    let fade = if rng.bool() { format!("fade = [{inner}, {}]", inner * number(0.03, 0.6)) } else { String::new() };
    let disk = if rng.bool() {
        format!("[disk]\ninner = {disk}\nouter = {}", disk * number(0.01, 1.0))
    } else {
        String::new()
    };
    let position = (random_direction(rng) * if rng.bool() { number(-0.6, 1.0) } else { number(0.5, 5.0) }).to_array();
    let velocity = (random_direction(rng) * rng.f64()).to_array();
    format!(
        "version = 1\n[tide]\nkind = {source}\norder = {}\ngain = {}\n{fade}\n{disk}\n\
         [camera]\nposition = {position:?}\nvelocity = {velocity:?}\nfov = {}\ntime = {}\nproper_time = {}\n\
         observer = '{}'\nprojection = '{}'\n[horizon]\npaint = '{}'\n[light]\nview = '{}'\n\
         [overlay]\noutline = {}\ncompanion = true\nparameters = true\n[picture]\nsize = [{}, {}]\nquality = '{}'",
        word("2 3 4"),
        number(-2.0, 2.0),
        number(-1.0, 2.25),
        number(-1.0, 6.0),
        number(-3.0, 1.0),
        word("static moving falling falling"),
        word("pinhole equirect fisheye"),
        word("black black grid curvature"),
        word("picture picture picture displacement shift winding cost constraint"),
        rng.bool(),
        rng.u32(1..24),
        rng.u32(1..24),
        word("draft normal exact"),
    )
}

#[test]
fn any_scene_gives_a_finite_picture_or_a_clear_refusal() {
    let (mut rng, mut renderer, mut pictures) = (fastrand::Rng::with_seed(11), renderer(Reuse::Never), 0);
    for _ in 0..120 {
        let text = wild_scene(&mut rng);
        match Scene::from_toml(&text)
            .and_then(|scene| Ok((renderer.render_still(&scene, Depth::Linear, Progress::ignored())?, scene)))
        {
            Ok((rendered, scene)) => {
                let light: &[f32] = bytemuck::cast_slice(rendered.pixels(Depth::Linear).bytes());
                assert!(light.iter().all(|value| value.is_finite()), "{text}");
                assert_eq!(light.len() as u32, 3 * scene.size().iter().product::<u32>());
                renderer.render_still(&scene, Depth::Eight, Progress::ignored()).unwrap();
                pictures += 1;
            }
            Err(error) => assert!(error.kind() == ErrorKind::Input && error.key().is_some(), "{error}\n{text}"),
        }
    }
    assert!(pictures >= 40, "only {pictures} scenes were accepted");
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
