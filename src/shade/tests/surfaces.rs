//! The disk, the horizon and the views.

use std::f64::consts::TAU;

use super::*;
use crate::spacetime::horizon::{Field, Slice};

/// One circle of the disk, all the way round, in 720 steps. Its light left at `v`.
fn circle_of_disk(radius: f32, v: f32) -> LensBand {
    made_up(720, 1, |point| Hit { radius, v, ..hit(Fate::Disk, DVec2::from_angle(point.x * TAU / 720.0).extend(0.0)) })
}

#[test]
fn the_disks_pattern_turns_at_keplers_rate_at_the_time_of_emission() {
    let (radius, mut shader) = (8.0, Shader::default());
    let period = TAU * f64::powf(radius, 1.5);
    let mut seen = |time: f64, v: f64, switches: &str| {
        let setup = Setup::new(&format!("sky.kind = 'black'\ndisk = {{}}\ncamera.time = {time:?}\n{switches}"));
        setup.shade(&mut shader, &circle_of_disk(radius as f32, v as f32)).iter().map(luminance).collect::<Vec<_>>()
    };
    let start = seen(0.0, 0.0, "");
    let is_turned = |later: Vec<f64>, steps: usize| {
        (1..719).filter(|i| (i + steps + 1) % 720 > 1).all(|i| (later[(i + steps) % 720] / start[i] - 1.0).abs() < 0.01)
    };
    assert!(start.iter().any(|light| *light > 2.0 * start[0] || *light < 0.5 * start[0]));
    assert!(is_turned(seen(period / 4.0, 0.0, ""), 180));
    assert!(is_turned(seen(period / 2.0, -period / 4.0, ""), 180));
    assert!(is_turned(seen(period / 2.0, -period / 4.0, "light.travel_time = false"), 360));
    assert!(is_turned(seen(period * 1_000_000.25, 0.0, ""), 180));
}

#[test]
fn a_smooth_disk_peaks_at_its_temperature_fades_at_both_edges_and_is_beamed() {
    let setup = Setup::new(
        "sky.kind = 'black'\ndisk = { turbulence = 0, temperature = 6500 }\ncamera = { position = [0, -40, 8] }",
    );
    let mut shader = Shader::default();
    let outward =
        made_up(801, 1, |point| Hit { radius: 6.0 + (point.x as f32 - 0.5) / 100.0, ..hit(Fate::Disk, DVec3::X) });
    let profile = setup.shade(&mut shader, &outward);
    let peak = (0..801).max_by(|&a, &b| profile[a].y.total_cmp(&profile[b].y)).unwrap();
    assert!((outward.hits[peak].radius - 6.0 * 49.0 / 36.0).abs() < 0.1);
    assert!((profile[peak].x / profile[peak].z - 1.0).abs() < 0.01);
    assert!(profile[0].y < 1e-4 && profile[800].y < 1e-4);

    // The disk turns anticlockwise, so from −y its left side approaches.
    let picture = setup.shade(&mut shader, &setup.trace(64, 36));
    let [left, right] = [0..32, 32..64].map(|side| picture.chunks(64).flat_map(|row| &row[side.clone()]).sum::<Vec4>());
    assert!(left.y > 2.0 * right.y && left.z / left.x > right.z / right.x);
}

#[test]
fn paint_is_the_legends_colour_for_the_field_at_the_rays_own_place_and_time() {
    let turning = "tide = { omega = 0.03, E2 = { xx = -6e-4, yy = 3e-4, xz = 2e-4 }, B3 = { xxz = 1e-5 } }";
    let flyby = "tide = { kind = 'binary', mass = 10, separation = 40, eccentricity = 1.2 }";
    let (mut shader, mut random) = (Shader::default(), fastrand::Rng::with_seed(2));
    let band = made_up(100, 1, |_| {
        let direction = DVec3::from_array([0; 3].map(|_| random.f64() - 0.5));
        Hit { v: -100.0 * random.f32(), ..hit(Fate::Horizon, direction) }
    });
    let fields =
        [("curvature", Field::Curvature), ("surface_gravity", Field::SurfaceGravity), ("heating", Field::Heating)];
    for ((tide, time), (paint, field)) in
        [(turning, 1e6), (flyby, 40.0)].into_iter().flat_map(|tide| fields.map(|field| (tide, field)))
    {
        let mut setup =
            Setup::new(&format!("{tide}\nsky.kind = 'black'\nhorizon = {{ paint = '{paint}', lines = false }}"));
        let earlier = setup.prepare(&mut shader, &band).unwrap();
        shade(&earlier, &band, None);
        setup.camera.time = time;
        let (picture, legend, spacetime) =
            (setup.shade(&mut shader, &band), earlier.legend().unwrap(), setup.spacetime());
        assert!(picture == setup.shade(&mut Shader::default(), &band), "a frame depends on the one before");
        assert_eq!(setup.prepare(&mut shader, &band).unwrap().legend().unwrap(), legend);
        let ([low, high], palette) = (legend.range, legend.colours.palette());
        for (hit, pixel) in band.hits.iter().zip(picture) {
            let wanted = (Slice::new(&spacetime, time + f64::from(hit.v))
                .field(field, hit.direction.as_dvec3().normalize())
                - low)
                / (high - low);
            let shown =
                (0..256).min_by(|&a, &b| palette[a].distance(pixel).total_cmp(&palette[b].distance(pixel))).unwrap();
            assert!((shown as f64 / 255.0 - wanted).abs() < 0.01 && pixel.w == 1.0, "{paint}: {shown} for {wanted}");
        }
    }
}

#[test]
fn a_uniform_field_is_one_colour_and_a_chosen_range_is_kept() {
    let mut setup =
        Setup::new("sky.kind = 'black'\nhorizon = { paint = 'curvature', lines = false, colours = 'diverging' }");
    let band = made_up(9, 9, |point| hit(Fate::Horizon, (point - 4.0).extend(1.0)));
    let picture = setup.shade(&mut Shader::default(), &band);
    assert!(picture.iter().all(|pixel| pixel.abs_diff_eq(picture[0], 1e-4) && pixel.min_element() > 0.8));
    setup.horizon.range = Some([0.0, 0.5]);
    assert_eq!(setup.prepare(&mut Shader::default(), &band).unwrap().legend().unwrap().range, [0.0, 0.5]);
}

#[test]
fn views_show_their_quantity_on_their_legend() {
    let tag = Hit::tag(Fate::Sky, 0, 150, 2_f32.powi(-20));
    let band =
        made_up(1, 1, |_| Hit { shift: 0.5_f32.sqrt(), sweep: 0.75 * TAU as f32, tag, ..hit(Fate::Sky, DVec3::X) });
    let undeformed = made_up(1, 1, |_| hit(Fate::Sky, DVec2::from_angle(10_f64.to_radians()).extend(0.0)));
    for (view, value) in
        [("displacement", 1.0), ("shift", 0.5), ("winding", 0.75), ("cost", 150.0), ("constraint", -6.0206)]
    {
        let shading = Setup::new(&format!("light.view = '{view}'")).prepare(&mut Shader::default(), &band).unwrap();
        let Legend { colours, range: [low, high], .. } = shading.legend().unwrap();
        let wanted = legend::palette_colour(&colours.palette(), ((value - low) / (high - low)) as f32);
        assert!(shade(&shading, &band, Some(&undeformed))[0].abs_diff_eq(wanted, 2e-3), "{view}");
    }
}

#[test]
fn an_edge_is_filtered_by_a_tent_and_a_failed_ray_is_not_shadow() {
    // The edge lies 3/8 of the way from the first pixel's centre to the second's.
    let mut band =
        made_up(5, 1, |point| Hit::empty(if [0.5, 2.5].contains(&point.x) { Fate::Failed } else { Fate::Horizon }));
    let pixels = glam::UVec2::new(0, 1);
    band.spans.push(crate::lens::Span { pixels, ends: pixels, inner: 2, flags: 6, length: 1.0, ..Default::default() });
    band.rows.width = 2;
    let picture = Setup::new("sky.kind = 'black'").shade(&mut Shader::default(), &band);
    let far_share = 0.5 * (3.0f32 / 8.0).powi(2);
    assert_eq!(picture, [0.5 + 3.0 / 8.0 - far_share, far_share].map(|share| Vec4::new(1.0, 0.0, 1.0, 1.0) * share));
}
