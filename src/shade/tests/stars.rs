use super::*;

const LONE_STAR: &str = "ra,dec,mag\n0,0,2\n";
/// The flux of magnitude 2.
const FLUX: f64 = 2.4e-4 * 0.158_489;

fn spread(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |a, &b| b.max(a)) / values.iter().fold(f64::MAX, |a, &b| b.min(a)) - 1.0
}

#[test]
fn a_stars_flux_is_steady_over_a_pan_even_across_the_cubes_edges() {
    let mut shader = Shader::default();
    // The middle of a face, an edge and a corner.
    for (ra, dec) in [(0.0, 0.0), (45.0, 0.0), (45.0, 35.264_f64)] {
        let (mut setup, _files) = under_stars("camera.fov = 2", &format!("ra,dec,mag\n{ra},{dec},2\n"));
        let toward = glam::DQuat::from_rotation_z(f64::to_radians(ra)) * glam::DQuat::from_rotation_x(dec.to_radians());
        let mut band = setup.unlensed(32, 32);
        band.hits.iter_mut().for_each(|hit| hit.direction = toward.as_quat() * hit.direction);
        let pixel = setup.viewport(&band).pixel_angle();
        for step in 0..36 {
            setup.sky.rotation = [step / 6, 0, step % 6].map(|sixths| pixel.to_degrees() * f64::from(sixths) / 6.0);
            let flux = total(&setup.shade(&mut shader, &band)) * pixel * pixel;
            assert!((flux / FLUX - 1.0).abs() < 0.01, "{flux} at ({ra}, {dec}), step {step}");
        }
    }
}

#[test]
fn a_lensed_star_does_not_blink_as_the_camera_pans() {
    let (mut setup, _files) = under_stars("camera.fov = 90", "ra,dec,mag\n12,9,2\n");
    let mut shader = Shader::default();
    let pan = |step: i32| {
        setup.camera.look_at = [0.017, 0.0, 0.011].map(|rate| rate * f64::from(step));
        total(&setup.shade(&mut shader, &setup.trace(320, 240)))
    };
    let fluxes: Vec<f64> = (0..8).map(pan).collect();
    assert!(spread(&fluxes) < 0.02, "{fluxes:?}");
}

/// Far from the hole, a point lens's two images magnify by (u² + 2)/(u √(u² + 4)), at u Einstein radii.
#[test]
fn near_the_einstein_ring_a_star_follows_the_magnification() {
    let (mut setup, _files) = under_stars("camera = { position = [0, -10000, 0], fov = 5 }", LONE_STAR);
    let (band, mut shader) = (setup.trace_at(Quality::Exact, 640, 640), Shader::default());
    let (einstein_radius, pixel) = ((4.0_f64 / 10000.0).sqrt(), setup.viewport(&band).pixel_angle());
    // The last two put the images within three pixels of the ring, where an interpolated map's error would count.
    let interpolated = setup.trace(640, 640);
    for (u, band) in
        [(1.0, &interpolated), (0.3, &interpolated), (0.1, &interpolated), (0.01, &band), (0.03_f64, &band)]
    {
        setup.sky.rotation = [0.6, 0.0, 0.8].map(|share| share * (u * einstein_radius).to_degrees());
        let magnification = total(&setup.shade(&mut shader, band)) * pixel * pixel / FLUX;
        let wanted = (u * u + 2.0) / (u * (u * u + 4.0).sqrt());
        assert!((magnification / wanted - 1.0).abs() < 0.02, "{magnification} for {wanted} at {u}");
    }
    setup.light.magnification = false;
    // The first two images only: the others crowd round the shadow.
    let picture = setup.shade(&mut shader, &band).into_iter().enumerate();
    let on_ring = picture.filter(|&(index, _)| centre(index, 640).distance(DVec2::splat(320.0)) > 100.0);
    let images = on_ring.map(|(_, pixel)| luminance(&pixel)).sum::<f64>() * pixel * pixel / FLUX;
    assert!((images - 2.0).abs() < 0.1, "{images}");
}

#[test]
fn stars_are_round_on_the_sphere_near_a_pole_and_at_a_domes_rim() {
    for (projection, ra, dec) in
        [("equirect", 180.0, 89.8), ("equirect", 70.0, -88.0), ("equirect", 180.0, 75.0), ("fisheye", 30.0, 6.0)]
    {
        let scene = format!("camera = {{ projection = '{projection}', tilt = 0 }}");
        let (setup, _files) = under_stars(&scene, &format!("ra,dec,mag\n{ra},{dec},2\n"));
        let band = setup.unlensed(if projection == "fisheye" { 256 } else { 512 }, 256);
        let (picture, viewport) = (setup.shade(&mut Shader::default(), &band), setup.viewport(&band));
        let [ra, dec] = [ra, dec].map(|angle: f64| DVec2::from_angle(angle.to_radians()));
        let star = DVec3::new(-ra.y * dec.x, ra.x * dec.x, dec.y);
        let radius = 2.0 * viewport.pixel_angle();
        let peak = FLUX * 5.0 / (std::f64::consts::PI * radius * radius);
        for (pixel, hit) in picture.iter().zip(&band.hits) {
            let wanted = (1.0 - (hit.direction.as_dvec3().distance(star) / radius).powi(2)).max(0.0).powi(4);
            assert!((luminance(pixel) / peak - wanted).abs() < 0.02, "{projection}: {pixel} at {}", hit.direction);
        }
    }
}

#[test]
fn no_starlight_is_lost_when_points_turn_to_haze_or_crowd_together() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut catalogue = String::from("ra,dec,mag\n");
    for star in 0..6000 {
        let (ra, dec) = (360.0 * random.f64(), (2.0 * random.f64() - 1.0).asin().to_degrees());
        let [ra, dec] = if star < 1000 { [20.0 + ra / 1e4, 10.0 + dec / 1e4] } else { [ra, dec] };
        catalogue += &format!("{ra},{dec},2\n");
    }
    let (setup, _files) = under_stars("camera.projection = 'equirect'", &catalogue);
    let mut shader = Shader::default();
    for height in [16, 50, 130, 400] {
        let picture = setup.shade(&mut shader, &setup.unlensed(2 * height, height));
        let angle = std::f64::consts::PI / f64::from(height);
        let row_flux =
            |(row, pixels): (usize, &[Vec4])| total(pixels) * angle * angle * ((row as f64 + 0.5) * angle).sin();
        let flux: f64 = picture.chunks(2 * height as usize).enumerate().map(row_flux).sum();
        assert!((flux / (6000.0 * FLUX) - 1.0).abs() < 0.03, "{} at {height} rows", flux / (6000.0 * FLUX));
    }
}

#[test]
fn a_shifted_star_is_a_black_body_at_the_shifted_temperature_unless_switched_off() {
    let seen = |temperature: f64, shift: f32, switches: &str| {
        let (setup, _files) =
            under_stars(&format!("camera.fov = 2\n{switches}"), &format!("ra,dec,mag,teff\n0,0,2,{temperature}\n"));
        let mut band = setup.unlensed(16, 16);
        band.hits.iter_mut().for_each(|hit| hit.shift = shift);
        let light = setup.shade(&mut Shader::default(), &band).into_iter().sum::<Vec4>();
        (light.truncate() / luminance(&light) as f32, luminance(&light))
    };
    let (cool, hot, shifted) = (seen(4000.0, 1.0, ""), seen(8000.0, 1.0, ""), seen(4000.0, 2.0, ""));
    let planck = |temperature: f64| 1.0 / (1.4388e7 / 555.0 / temperature).exp_m1();
    assert!(shifted.0.abs_diff_eq(hot.0, 1e-3) && cool.0.x > 1.5 * cool.0.z);
    assert!((shifted.1 / cool.1 / (planck(8000.0) / planck(4000.0)) - 1.0).abs() < 0.02);
    let (same_colour, same_brightness) =
        (seen(4000.0, 2.0, "light.colour_shift = false"), seen(4000.0, 2.0, "light.brightness_shift = false"));
    assert!(same_colour.0.abs_diff_eq(cool.0, 1e-3) && (same_colour.1 / shifted.1 - 1.0).abs() < 1e-6);
    assert!(same_brightness.0.abs_diff_eq(hot.0, 1e-3) && (same_brightness.1 / cool.1 - 1.0).abs() < 1e-6);
}

#[test]
fn catalogues_are_read_by_their_usual_names_or_refused_with_the_line() {
    let picture = |catalogue: &str| {
        let (setup, _files) = under_stars("", catalogue);
        let band = setup.unlensed(40, 40);
        setup.prepare(&mut Shader::default(), &band).map(|shading| shade(&shading, &band, None))
    };
    let plain = picture("ra,dec,mag,temperature\n15,5,1,5778\n").unwrap();
    for same in [
        "Vmag;B-V;DEJ2000;RAJ2000\n1;0,65;5;15\n",
        "name,ra_hours,dec,mag,ci\nA,1,5,1,0.65\n",
        "ra,rarad,dec,mag,ci\n1,0.2617994,5,1,0.65\n",
    ] {
        assert!(picture(same).unwrap().iter().zip(&plain).all(|(a, b)| a.abs_diff_eq(*b, 1e-2 * b.x + 1e-7)), "{same}");
    }
    assert!(total(&plain) > 0.0);
    let hours: String = (0..12).map(|hour| format!("{},{},1\n", 2 * hour, 10 * hour - 55)).collect();
    let refused = [
        ("ra,dec,mag\n1,2,3\n1,91,3\n", "line 3: dec: must be between -90 and 90"),
        ("ra,dec,mag\n1,2,99\n", "line 2: mag"),
        ("ra,dec,mag,teff\n1,2,3,0\n", "line 2: temperature"),
        ("dec,mag\n2,3\n", "no right ascension"),
        (&format!("ra,dec,mag\n{hours}"), "looks like hours"),
    ];
    for (catalogue, cause) in refused {
        let error = picture(catalogue).unwrap_err().to_string();
        assert!(error.contains("stars.csv") && error.contains(cause), "{error}");
    }
}
