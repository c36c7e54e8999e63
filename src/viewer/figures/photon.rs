//! One photon's path, traced by the reference, with its fate and its shift.

use egui::Ui;
use glam::{DVec2, DVec3};

use super::ray_path::RayPath;
use super::sketch::{Sketch, circle, words};
use crate::spacetime::Spacetime;
use crate::trace::Fate;
use crate::trace::reference::Ending;
use crate::viewer::navigate;
use crate::viewer::render_thread::Subject;
use crate::viewer::theme;
use crate::viewer::widgets::number;

const PHOTON_SPHERE: f64 = 3.0;

pub struct RayFigure {
    ray: RayPath,
    /// The same line of sight with no tide, if there is a tide and no second hole.
    plain_path: Option<Vec<DVec3>>,
    disks: [Option<[f64; 2]>; 2],
    /// The ray's plane, with the camera on the left.
    plane: [DVec3; 2],
}

impl RayFigure {
    /// `offset` is from the picture's centre, to the right and down, in widths.
    pub fn new(subject: &Subject, offset: DVec2) -> Option<Self> {
        let (scene, spacetime) = (&subject.scene, &subject.spacetime);
        let ray = RayPath::new(scene, spacetime, offset)?;
        let has_tide = !spacetime.tide().is_zero() && ray.holes.len() == 1;
        let plain = has_tide.then(|| RayPath::new(scene, &Spacetime::schwarzschild(), offset)).flatten();
        let plane = match ray.holes[..] {
            [(_, hole), (_, companion)] => {
                let along = (companion - hole).normalize_or(DVec3::X);
                let across = |point: &DVec3| (*point - hole).reject_from_normalized(along);
                // Of the planes through both holes, the one in which the ray passes them.
                let near = ray
                    .points
                    .iter()
                    .filter(|point| point.distance(hole.midpoint(companion)) < hole.distance(companion));
                let aside =
                    near.map(across).max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(across(&ray.points[0]));
                let side = (hole.midpoint(companion) - ray.points[0]).dot(along).signum();
                [along * side, aside.try_normalize().unwrap_or(along.any_orthonormal_vector())]
            }
            _ => {
                let inward = -ray.points[0].normalize();
                let aside = ray.points.get(1).and_then(|next| next.reject_from_normalized(inward).try_normalize());
                [
                    inward,
                    aside.filter(|aside| aside.dot(inward).abs() < 1e-3).unwrap_or(inward.any_orthonormal_vector()),
                ]
            }
        };
        // A ray that passes below the hole is drawn below it.
        let is_below = plane[1].dot(navigate::axes(&scene.camera)[1]) < -0.5;
        let plane = [plane[0], if is_below { -plane[1] } else { plane[1] }];
        Some(Self { ray, plain_path: plain.map(|plain| plain.points), disks: scene.disk_radii(), plane })
    }

    pub fn show(&self, ui: &mut Ui, turn: &mut DVec2, scale: f32) {
        let (RayPath { points: path, holes, ending, .. }, nearest) = (&self.ray, self.ray.nearest[0]);
        let (middle, reach) = match holes[..] {
            [(_, hole), (mass, companion)] => {
                (hole.midpoint(companion), 0.55 * hole.distance(companion) + 4.0 * mass.max(1.0))
            }
            _ => {
                (DVec3::ZERO, (1.5 * nearest).max(0.86 * path[0].length().min(15.0)).max(1.1 * ending.radius).max(6.0))
            }
        };
        let mut sketch = Sketch::new(ui, 180.0, reach, self.plane, Some(turn), scale);
        sketch.centre += sketch.centre - sketch.place(middle);
        for (&(mass, centre), disk) in holes.iter().zip(self.disks) {
            for radius in disk.into_iter().flatten() {
                let rim = circle(radius * mass, [DVec3::X, DVec3::Y]).map(|point| point + centre);
                sketch.line(rim, 1.0, theme::BAD.gamma_multiply(0.6));
            }
            let ring = (PHOTON_SPHERE * mass * sketch.zoom) as f32;
            sketch.painter.circle_stroke(sketch.place(centre), ring, (scale, theme::RULE));
            sketch.hole(centre, mass);
        }
        self.plain_path
            .iter()
            .for_each(|path| sketch.line(path.iter().copied(), 1.0, theme::ACCENT.gamma_multiply(0.7)));
        sketch.line(path.iter().copied(), 2.0, theme::WARM);
        // A distant camera is marked where its ray leaves the sketch.
        let bounds = sketch.rect.shrink(6.0 * scale);
        let inside = path.iter().map(|&point| sketch.place(point)).position(|place| bounds.contains(place));
        let camera = sketch.place(path[inside.unwrap_or(0).saturating_sub(1)]);
        sketch.dot(camera, if inside == Some(0) { "you" } else { "to you" }, theme::TEXT);
        if self.plain_path.is_some() {
            let font = egui::FontId::proportional(12.0 * scale);
            sketch.painter.text(
                bounds.left_bottom(),
                egui::Align2::LEFT_BOTTOM,
                "blue: with no tide",
                font,
                theme::ACCENT,
            );
        }
        words(ui, self.description(), scale);
    }

    fn description(&self) -> String {
        let (Ending { fate, shift, radius, .. }, RayPath { points, holes, nearest, .. }) = (self.ray.ending, &self.ray);
        let whose = ["the hole's", "the companion's"][usize::from(fate.surface() != fate)];
        let source = match fate.surface() {
            Fate::Sky => {
                let steps: Vec<_> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
                let bend = steps.windows(2).map(|pair| pair[0].angle_between(pair[1])).sum::<f64>().to_degrees();
                let passes = match nearest[..] {
                    [hole, companion] => {
                        format!("{} M from the hole and {} M from the companion", number(hole), number(companion))
                    }
                    _ => format!("{} M from the centre", number(nearest[0])),
                };
                format!("It came from the sky, passed {passes}, and was bent by about {bend:.0}°.")
            }
            Fate::Disk => {
                let mass = holes[usize::from(fate.surface() != fate)].0;
                format!("It came from {whose} disk, {} M from the centre.", number(radius * mass))
            }
            Fate::Horizon => {
                return format!("It leads back to {whose} horizon, which sends no light. This is the shadow.");
            }
            _ => return "This ray could not be followed to its source.".into(),
        };
        let colour = if shift >= 1.0 { "bluer" } else { "redder" };
        format!("{source} It arrives {colour}, at {shift:.3} times its frequency.")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::viewer::tests::subject;

    #[test]
    fn a_click_finds_the_shadow_the_sky_or_nothing() {
        let figure =
            |preset, across, down| RayFigure::new(&subject(preset, &["camera.fov=90"]), DVec2::new(across, down));
        // From r = 15 the shadow's edge is at sin α = √(27 × 13/15)/15, which is 0.1704 widths at 90°.
        let [inside, outside] = [0.168, 0.173].map(|across| figure("schwarzschild", across, 0.0).unwrap());
        assert!(inside.description().contains("horizon") && inside.ray.points.last().unwrap().length() < 2.03);
        assert!(
            (outside.ray.ending.shift - (15f64 / 13.0).sqrt()).abs() < 1e-11 && outside.description().contains("bluer")
        );
        assert!(figure("default", 0.0, 0.0).unwrap().plain_path.is_some() && figure("dome", 0.49, 0.49).is_none());
    }
}
