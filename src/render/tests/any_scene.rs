//! Scenes whose numbers span many powers of ten, so that about half are refused.

use proptest::array::uniform6;
use proptest::option;
use proptest::prelude::*;

use super::*;
use crate::error::Error;
use crate::math::strategies::{decades, direction, for_all, word};
use crate::tide::Moment;

/// Lines of a scene file. Each key has one of its values.
fn keys<const N: usize>(keys: [(&'static str, BoxedStrategy<String>); N]) -> impl Strategy<Value = String> {
    keys.map(|(key, values)| values.prop_map(move |value| format!("{key} = {value}\n")))
        .prop_map(|lines| lines.concat())
}

fn number(powers: std::ops::Range<f64>) -> BoxedStrategy<String> {
    decades(powers).prop_map(|number| number.to_string()).boxed()
}

fn one_of(values: &'static str) -> BoxedStrategy<String> {
    word(values).prop_map(String::from).boxed()
}

fn vector(length: impl Strategy<Value = f64> + 'static) -> BoxedStrategy<String> {
    (direction(), length).prop_map(|(n, length)| (n * length).to_string()).boxed()
}

fn tide() -> impl Strategy<Value = String> {
    let component = |(moment, (last, size)): (Moment, (&str, f64))| {
        let (indices, size) = ("x".repeat(moment.rank() - 1) + last, size.powi(moment.rank() as i32));
        format!("{}.{indices} = {size:e}\n", moment.name())
    };
    let moments =
        (decades(-4.0..0.0), uniform6((word("x y z"), decades(-3.0..-1.0)))).prop_map(move |(omega, parts)| {
            format!("omega = {omega}\n{}", Moment::ALL.into_iter().zip(parts).map(component).collect::<String>())
        });
    let binary = (decades(-1.0..4.0), decades(0.3..2.0), word("0 0.5 0.99 1 3")).prop_map(|(mass, gap, e)| {
        format!("kind = 'binary'\nmass = {mass}\nseparation = {}\neccentricity = {e}\n", (1.0 + mass) * gap)
    });
    let orbit = (decades(-1.0..4.0), decades(0.45..2.0))
        .prop_map(|(mass, radius)| format!("kind = 'orbit'\nmass = {mass}\nradius = {}\n", mass * radius));
    let fade = (decades(0.4..2.0), decades(0.03..0.6)).prop_map(|(r, ratio)| format!("fade = [{r}, {}]\n", r * ratio));
    let strength = keys([("order", one_of("2 3 4")), ("gain", number(-2.0..2.0))]);
    (prop_oneof![moments, binary, orbit], strength, option::of(fade))
        .prop_map(|(source, strength, fade)| format!("[tide]\n{source}{strength}{}", fade.unwrap_or_default()))
}

fn one_hole() -> impl Strategy<Value = String> {
    let disk = (decades(0.55..1.5), decades(0.01..1.0))
        .prop_map(|(inner, ratio)| format!("disk = {{ inner = {inner}, outer = {} }}\n", inner * ratio));
    let view = keys([
        ("camera.position", vector(prop_oneof![decades(-0.6..1.0), decades(0.5..5.0)])),
        ("camera.velocity", vector(0.0..1.0)),
        ("camera.fov", number(-1.0..2.25)),
        ("camera.time", number(-1.0..6.0)),
        ("camera.proper_time", number(-3.0..1.0)),
        ("camera.observer", one_of("'static' 'moving' 'falling' 'falling'")),
        ("camera.projection", one_of("'pinhole' 'equirect' 'fisheye'")),
        ("horizon.paint", one_of("'black' 'black' 'grid' 'curvature'")),
        ("light.view", one_of("'picture' 'picture' 'picture' 'displacement' 'shift' 'winding' 'cost' 'constraint'")),
        ("overlay.outline", one_of("false true")),
        ("picture.size", (1..24, 1..24).prop_map(|(width, height)| format!("[{width}, {height}]")).boxed()),
        ("picture.quality", one_of("'draft' 'normal' 'exact'")),
    ]);
    (view, option::of(disk), tide()).prop_map(|(view, disk, tide)| view + &disk.unwrap_or_default() + &tide)
}

fn pair() -> impl Strategy<Value = String> {
    let view = keys([
        ("tide.eccentricity", one_of("0 0 0.3 0.9 1.5")),
        ("camera.frame", one_of("'hole' 'centre' 'companion' 0.2 0.9")),
        ("camera.time", number(0.0..6.0)),
        ("camera.proper_time", number(-1.0..2.0)),
        ("camera.observer", one_of("'static' 'static' 'moving' 'falling'")),
        ("camera.projection", one_of("'pinhole' 'equirect' 'fisheye'")),
        ("horizon.paint", one_of("'black' 'grid' 'curvature' 'heating'")),
    ]);
    let (orbit, disk) = ((decades(-2.0..2.0), decades(1.0..2.5)), word("# disk={} companion_disk.inner=3.5"));
    (orbit, direction(), decades(-1.3..1.0), view, disk).prop_map(|((mass, gap), n, distance, view, disk)| {
        let separation = (1.0 + mass) * gap;
        format!(
            "tide.kind = 'pair'\ntide.mass = {mass}\ntide.separation = {separation}\ncamera.position = {}\n\
             picture.size = [24, 16]\n{view}{disk}",
            n * separation * distance
        )
    })
}

/// None if the scene is refused, which must name a key.
fn picture(renderer: &mut Renderer, keys: &str) -> Option<(Scene, Rendered)> {
    let text = format!("version = 1\noverlay.companion = true\noverlay.parameters = true\n{keys}");
    let render = |scene| renderer.render_still(&scene, Depth::Linear, Progress::ignored()).map(|done| (scene, done));
    let check = |error: &Error| assert!(error.kind() == ErrorKind::Input && error.key().is_some(), "{error}");
    Scene::from_toml(&text).and_then(render).inspect_err(check).ok()
}

#[test]
fn one_hole_gives_a_finite_picture_or_a_clear_refusal() {
    let (mut renderer, mut drawn) = (renderer(Reuse::Never), 0);
    for_all(120, one_hole(), |keys| {
        let Some((scene, rendered)) = picture(&mut renderer, &keys) else { return };
        let light: &[f32] = bytemuck::cast_slice(rendered.pixels(Depth::Linear).bytes());
        assert!(light.iter().all(|value| value.is_finite()));
        assert_eq!(light.len() as u32, 3 * scene.size().iter().product::<u32>());
        renderer.render_still(&scene, Depth::Eight, Progress::ignored()).unwrap();
        drawn += 1;
    });
    assert!(drawn >= 40, "only {drawn} scenes were accepted");
}

#[test]
fn a_pair_gives_a_picture_with_no_failed_ray_or_a_clear_refusal() {
    let (mut renderer, mut drawn) = (renderer(Reuse::Never), 0);
    for_all(70, pair(), |keys| {
        let Some((_, rendered)) = picture(&mut renderer, &keys) else { return };
        assert_eq!(rendered.tracing.tally.failed_rays, 0);
        drawn += 1;
    });
    assert!(drawn >= 40, "only {drawn} scenes were accepted");
}
