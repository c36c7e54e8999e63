//! A field over the whole sphere in Mollweide's equal-area projection, seen from outside with +x in the middle.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{DVec3, Vec2, Vec3};
use rayon::prelude::*;

use super::{Chart, Heading, QUIET, TEXT, write_label};
use crate::draw::{Canvas, ColourBar, Ink, Text, bilinear, covering, ink};
use crate::shade::Legend;

/// The field is sampled at this many steps of latitude, and twice as many of longitude.
const STEPS: usize = 144;
const WHITE: Ink = ink([255; 3], 1.0);

pub struct SphereMap {
    heading: Heading,
    legend: Legend,
    /// From the south pole and longitude −180°, with both ends included each way.
    samples: Vec<f64>,
    companion: Option<Vec3>,
}

impl SphereMap {
    pub fn new(
        heading: Heading,
        legend: Legend,
        companion: Option<DVec3>,
        field: impl Fn(DVec3) -> f64 + Sync,
    ) -> Self {
        let sample = |i: usize| {
            let angle = |steps: usize| (steps as f64 / STEPS as f64 * 180.0).to_radians();
            let (from_south, from_behind) = (angle(i / (2 * STEPS + 1)), angle(i % (2 * STEPS + 1)));
            field(-(glam::DVec2::from_angle(from_behind) * from_south.sin()).extend(from_south.cos()))
        };
        let samples = (0..(STEPS + 1) * (2 * STEPS + 1)).into_par_iter().map(sample).collect();
        Self { heading, legend, samples, companion: companion.map(|direction| direction.normalize().as_vec3()) }
    }

    /// The colour at a point of the unit disc.
    fn colour(&self, point: Vec2) -> Ink {
        let theta = point.y.clamp(-1.0, 1.0).asin();
        let latitude = ((2.0 * theta + (2.0 * theta).sin()) / PI).clamp(-1.0, 1.0).asin();
        let longitude = (PI * point.x / theta.cos().max(1e-6)).clamp(-PI, PI);
        let [low, high] = self.legend.range;
        let fraction = bilinear(Vec2::new(longitude + PI, latitude + FRAC_PI_2) * (STEPS as f32 / PI), |cell| {
            let (column, row) = ((cell.x as usize).min(2 * STEPS), (cell.y as usize).min(STEPS));
            ((self.samples[row * (2 * STEPS + 1) + column] - low) / (high - low)) as f32
        });
        ink(self.legend.colours.srgb(fraction.into()), 1.0)
    }
}

/// Mollweide's auxiliary angle θ, for which 2θ + sin 2θ = π sin(latitude).
fn auxiliary_angle(latitude: f32) -> f32 {
    (1..24).fold(0.0, |theta: f32, halvings| {
        let excess = 2.0 * theta + (2.0 * theta).sin() - PI * latitude.sin();
        theta - (FRAC_PI_2 / (1 << halvings) as f32).copysign(excess)
    })
}

impl Chart for SphereMap {
    fn heading(&self) -> &Heading {
        &self.heading
    }

    fn draw(&self, canvas: &mut Canvas, low: Vec2, high: Vec2, em: f32) {
        let bar = ColourBar::new(&self.legend, em, 26.0 * em);
        let middle = (low.x + high.x) / 2.0;
        bar.draw(canvas, Vec2::new(middle - bar.size().x / 2.0, high.y - bar.size().y), TEXT);

        let bottom = high.y - bar.size().y - 0.5 * em;
        let half_height = ((bottom - low.y) / 2.0 - 1.4 * em).min((high.x - low.x) / 4.0 - em);
        let (centre, radii) = (Vec2::new(middle, (low.y + bottom) / 2.0), Vec2::new(2.0, -1.0) * half_height);
        canvas.fill(centre - radii.abs(), centre + radii.abs(), |point| {
            let disc = (point - centre) / radii;
            let outside = (disc.length() - 1.0) * disc.length() / (disc / radii).length().max(1e-9);
            covering(self.colour(disc), if disc.length() < 0.5 { -1.0 } else { outside })
        });

        let project =
            |longitude: f32, theta: f32| centre + radii * Vec2::new(longitude / PI * theta.cos(), theta.sin());
        let count = (8.0 * half_height) as u32;
        let along = || (0..=count).map(|i| i as f32 / count as f32 - 0.5);
        let parallels =
            [-60f32, -30.0, 0.0, 30.0, 60.0].map(|degrees| (degrees, auxiliary_angle(degrees.to_radians())));
        let meridians = (-3..=3).flat_map(|step| along().map(move |t| project(step as f32 * PI / 4.0, t * PI)));
        let rings = parallels.iter().flat_map(|&(_, theta)| along().map(move |t| project(t * TAU, theta)));
        canvas.curve(meridians.chain(rings), em / 20.0, ink([150; 3], 0.5));
        canvas.curve(
            [-PI, PI].into_iter().flat_map(|edge| along().map(move |t| project(edge, t * PI))),
            em / 16.0,
            QUIET,
        );

        for (degrees, theta) in parallels {
            let words = format!("{degrees}°").replace('-', "−");
            let point = project(-PI, theta) - Vec2::X * ((0.4 + degrees.abs() / 75.0) * em);
            write_label(canvas, &words, 0.85 * em, point, [1.0, 0.5 + degrees / 120.0], QUIET);
        }
        write_label(canvas, "+z", em, project(0.0, FRAC_PI_2), [0.5, 1.2], TEXT);
        write_label(canvas, "−z", em, project(0.0, -FRAC_PI_2), [0.5, -0.15], TEXT);
        write_label(canvas, "−x", em, project(PI, 0.0), [-0.4, 0.5], TEXT);
        for (words, longitude) in [("−y", -FRAC_PI_2), ("+x", 0.0), ("+y", FRAC_PI_2)] {
            tag(canvas, words, em, project(longitude, 0.0));
        }
        if let Some(n) = self.companion {
            let point = project(n.y.atan2(n.x), auxiliary_angle(n.z.asin()));
            canvas.ring(point, 1.3 * em, em / 4.0, TEXT.with_w(0.6));
            canvas.ring(point, 1.3 * em, em / 9.0, WHITE);
            let inward = if point.x > centre.x { -em } else { em } * (point.x - centre.x).abs() / half_height;
            tag(canvas, "companion", em, point + Vec2::new(inward, -2.3 * em));
        }
    }
}

/// Words that read on any colour.
fn tag(canvas: &mut Canvas, words: &str, em: f32, centre: Vec2) {
    let text = Text::new(words, em);
    let half = text.size() / 2.0 + Vec2::new(0.3, 0.12) * em;
    canvas.panel(centre - half, centre + half, 0.3 * em, WHITE.with_w(0.85));
    canvas.text(&text, centre, Vec2::splat(0.5), TEXT);
}
