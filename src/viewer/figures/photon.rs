//! One photon's path, traced by the reference, with its fate and its shift.

use egui::{Color32, Ui};
use glam::{DVec2, DVec3};

use super::{Sketch, circle, words};
use crate::camera::{Eye, spatial};
use crate::scene::Scene;
use crate::spacetime::{HORIZON, Spacetime};
use crate::trace::reference::{Ending, trace_path};
use crate::trace::{Fate, TraceSetup};
use crate::viewer::navigate;
use crate::viewer::render_thread::Subject;
use crate::viewer::ui::{number, theme};

const PHOTON_SPHERE: f64 = 3.0;

pub struct Study {
    ending: Ending,
    /// From the camera, back to the source.
    path: Vec<DVec3>,
    /// The same line of sight with no tide, if there is a tide.
    plain_path: Option<Vec<DVec3>>,
    disk: Option<[f64; 2]>,
    /// The ray's plane, with the camera on the left.
    plane: [DVec3; 2],
}

/// `offset` is from the picture's centre, to the right and down, in widths.
fn follow(scene: &Scene, spacetime: &Spacetime, offset: DVec2) -> Option<(Ending, Vec<DVec3>)> {
    let [width, height] = scene.size();
    let eyes = Eye::all(spacetime, &scene.camera, width, height).ok()?;
    let mut point = DVec2::new(width.into(), height.into()) / 2.0 + offset * f64::from(width);
    let eye_height = f64::from(eyes[0].viewport.height);
    let index = ((point.y / eye_height) as usize).min(eyes.len() - 1);
    point.y -= eye_height * index as f64;
    let photon = eyes[index].viewport.covers(point).then(|| eyes[index].photon(point))?;
    let disk = scene.disk.as_ref().map(|disk| [disk.inner, disk.outer]);
    let (ending, photons) =
        trace_path(&TraceSetup { disk, ..TraceSetup::new(spacetime, vec![photon.event]) }, photon, 0.08);
    let mut path: Vec<_> = photons.iter().map(|photon| spatial(photon.event)).collect();
    if ending.fate == Fate::Sky {
        // The rest of the way is found by quadrature, and is nearly straight.
        let last = *path.last()?;
        path.push(last + ending.direction * 4.0 * path[0].length().max(30.0));
    }
    Some((ending, path))
}

impl Study {
    pub fn new(subject: &Subject, offset: DVec2) -> Option<Self> {
        let scene = &subject.scene;
        let (ending, path) = follow(scene, &subject.spacetime, offset)?;
        let has_tide = !subject.spacetime.tide().is_zero();
        let plain = has_tide.then(|| follow(scene, &Spacetime::schwarzschild(), offset)).flatten();
        let inward = -path.first()?.normalize();
        let aside = path.get(1).and_then(|next| next.reject_from_normalized(inward).try_normalize());
        let aside = aside.filter(|aside| aside.dot(inward).abs() < 1e-3).unwrap_or(inward.any_orthonormal_vector());
        // A ray that passes below the hole is drawn below it.
        let is_below = aside.dot(navigate::axes(&scene.camera)[1]) < -0.5;
        let plane = [inward, if is_below { -aside } else { aside }];
        let disk = scene.disk.as_ref().map(|disk| [disk.inner, disk.outer]);
        Some(Self { ending, path, plain_path: plain.map(|plain| plain.1), disk, plane })
    }

    pub fn show(&self, ui: &mut Ui, turn: &mut DVec2, scale: f32) {
        let nearest = self.path.iter().map(|point| point.length()).fold(f64::INFINITY, f64::min);
        let reach = (1.5 * nearest).max(0.86 * self.path[0].length().min(15.0)).max(1.1 * self.ending.radius).max(6.0);
        let sketch = Sketch::new(ui, 180.0, reach, self.plane, Some(turn), scale);
        for radius in self.disk.into_iter().flatten() {
            sketch.line(circle(radius, [DVec3::X, DVec3::Y]), 1.0, theme::BAD.gamma_multiply(0.6));
        }
        let [horizon, ring] = [HORIZON, PHOTON_SPHERE].map(|radius| (radius * sketch.zoom) as f32);
        sketch.painter.circle_stroke(sketch.centre, ring, (scale, theme::RULE));
        sketch.painter.circle(sketch.centre, horizon, Color32::BLACK, (scale, theme::QUIET));
        self.plain_path
            .iter()
            .for_each(|path| sketch.line(path.iter().copied(), 1.0, theme::ACCENT.gamma_multiply(0.7)));
        sketch.line(self.path.iter().copied(), 2.0, theme::WARM);
        // A distant camera is marked where its ray leaves the sketch.
        let bounds = sketch.rect.shrink(6.0 * scale);
        let inside = self.path.iter().map(|&point| sketch.place(point)).position(|place| bounds.contains(place));
        let camera = sketch.place(self.path[inside.unwrap_or(0).saturating_sub(1)]);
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
        words(ui, self.story(nearest), scale);
    }

    fn story(&self, nearest: f64) -> String {
        let Ending { fate, shift, radius, .. } = self.ending;
        let source = match fate {
            Fate::Sky => {
                let steps: Vec<_> = self.path.windows(2).map(|pair| pair[1] - pair[0]).collect();
                let bend = steps.windows(2).map(|pair| pair[0].angle_between(pair[1])).sum::<f64>().to_degrees();
                format!(
                    "It came from the sky, passed {} M from the centre, and was bent by about {bend:.0}°.",
                    number(nearest)
                )
            }
            Fate::Disk => format!("It came from the disk, {} M from the centre.", number(radius)),
            Fate::Horizon => return "It leads back to the horizon, which sends no light. This is the shadow.".into(),
            Fate::Failed | Fate::Outside => return "This ray could not be followed to its source.".into(),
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
        let study = |preset, across, down| Study::new(&subject(preset, &["camera.fov=90"]), DVec2::new(across, down));
        // From r = 15 the shadow's edge is at sin α = √(27 × 13/15)/15, which is 0.1704 widths at 90°.
        let [inside, outside] = [0.168, 0.173].map(|across| study("schwarzschild", across, 0.0).unwrap());
        assert!(inside.story(2.0).contains("horizon") && inside.path.last().unwrap().length() < 2.03);
        assert!((outside.ending.shift - (15f64 / 13.0).sqrt()).abs() < 1e-6 && outside.story(3.0).contains("bluer"));
        assert!(study("default", 0.0, 0.0).unwrap().plain_path.is_some() && study("dome", 0.49, 0.49).is_none());
    }
}
