//! The Tide tab: what pulls on the hole.

use egui::Ui;

use super::View;
use crate::math::tensor::Component;
use crate::scene::Scene;
use crate::tide::{Moment, TideKind, TideSettings};
use crate::viewer::action::{Action, Purpose};
use crate::viewer::figures::orbit_diagram;
use crate::viewer::navigate;
use crate::viewer::widgets::{self, Choice, Slider};

const SOURCES: &[Choice<TideKind>] = &[
    (TideKind::None, "No tide", "The hole is alone, and perfectly round."),
    (TideKind::Moments, "A pure tide", "Stretching and squeezing, given directly, with no body to cause it."),
    (TideKind::Pair, "A companion", "A second hole that circles this one, or flies past it. Both are true to scale."),
    (TideKind::Binary, "A companion's tide, exaggerated", "Only the tide of a companion, which can be made stronger."),
    (TideKind::Orbit, "A giant hole", "This hole circles a much larger one."),
    (TideKind::Table, "A table", "A tide that is read from a file, such as one from a simulation."),
];

const ORDERS: &[Choice<u32>] = &[
    (2, "Order 2", "Only the quadrupole: an even stretch along one axis."),
    (3, "Order 3", "Adds the octupole, which pulls harder on the near side."),
    (4, "Order 4", "Adds the hexadecapole, and the tide's action on itself."),
];

pub fn show(ui: &mut Ui, view: &mut View<'_>) {
    widgets::heading(ui, "What raises the tide");
    let mut kind = view.scene.tide.kind;
    if widgets::menu(ui, "Source", &mut kind, SOURCES) {
        choose_source(view.scene, kind);
    }
    if let Some(subject) = view.subject().filter(|_| kind != TideKind::None) {
        orbit_diagram(ui, subject);
    }
    let tide = &mut view.scene.tide;
    match kind {
        TideKind::None => return widgets::remark(ui, "Choose a companion to deform the hole."),
        TideKind::Moments => {
            let tip = "A tide that turns kneads the horizon, and heats it.";
            Slider::linear("Rate of turning", -0.1..=0.1).unit(" / M").show(ui, &mut tide.omega, tip);
        }
        TideKind::Binary => binary(ui, tide),
        TideKind::Pair => pair(ui, view.scene),
        TideKind::Orbit => giant(ui, tide),
        TideKind::Table => {
            let tip = "A CSV file with the columns v, E2.xx, E2.xy and so on.";
            view.on_click(widgets::button(ui, "Open a table…"), tip, Action::Choose(Purpose::Table));
        }
    }
    if kind != TideKind::Pair {
        let tip = "Multiplies the whole tide. Real tides barely change the picture; 1 is the true strength.";
        Slider::logarithmic("Gain", 0.0..=100.0, 0.1).unit(" ×").show(ui, &mut view.scene.tide.gain, tip);
        ui.add_space(4.0);
        widgets::fold(ui, "Advanced", "Every moment, the order and the fade.", |ui| advanced(ui, view));
    }
    if view.session.tour.is_none() {
        widgets::heading(ui, "New to this?");
        widgets::remark(
            ui,
            "A neighbour's gravity stretches a black hole, as the Moon stretches our oceans. \
             The picture follows light through the warped space round it.",
        );
        view.on_click(
            widgets::button(ui, "Start the lessons"),
            "Ten short lessons, from the shadow to falling in (L).",
            Action::Lesson(0),
        );
    }
}

/// Each kind starts from its preset, which is known to show something.
fn choose_source(scene: &mut Scene, kind: TideKind) {
    let preset = ["schwarzschild", "default", "binary", "pair", "orbit", "table"][kind as usize];
    if let Ok(preset) = Scene::preset(preset) {
        // A pair is seen from afar, and a lone hole from near by.
        if kind == TideKind::Pair || scene.tide.kind == TideKind::Pair {
            (scene.camera, scene.sky.rotation, scene.companion_disk) = (preset.camera, preset.sky.rotation, None);
            scene.animation = Default::default();
        }
        (scene.tide, scene.camera.time) = (preset.tide, 0.0);
        navigate::drop_comparisons(scene);
        (scene.overlay.companion, scene.horizon.range) = (preset.overlay.companion, None);
    }
}

fn binary(ui: &mut Ui, tide: &mut TideSettings) {
    let tip = "In units of the hole's own mass, M. The tide grows in step with it.";
    let is_heavier = Slider::logarithmic("Mass", 0.1..=300.0, 0.1).unit(" M").show(ui, &mut tide.mass, tip);
    let tip = "At its closest. Half the distance gives eight times the tide. The horizon's radius is 2 M.";
    let is_moved = Slider::logarithmic("Distance", 15.0..=2000.0, 1.0).unit(" M").show(ui, &mut tide.separation, tip);
    let tip = "0 is a circle, and up to 1 an ellipse. From 1 on, the companion flies past only once.";
    if Slider::linear("Eccentricity", 0.0..=2.0).show(ui, &mut tide.eccentricity, tip) || is_heavier || is_moved {
        tide.separation = tide.separation.max((1.25 * tide.least_separation()).ceil());
    }
}

fn pair(ui: &mut Ui, scene: &mut Scene) {
    let (before, tide) = (scene.tide.clone(), &mut scene.tide);
    let tip = "In units of the first hole's mass, M.";
    Slider::logarithmic("Mass", 0.1..=100.0, 0.1).unit(" M").show(ui, &mut tide.mass, tip);
    let tip = "At their closest. The holes are matched well from about 14 times their total mass.";
    Slider::logarithmic("Distance", 15.0..=5000.0, 1.0).unit(" M").show(ui, &mut tide.separation, tip);
    let tip = "0 is a circle, and a little more an ellipse. From about 1 on, the holes pass each other only once.";
    Slider::linear("Eccentricity", 0.0..=2.0).show(ui, &mut tide.eccentricity, tip);
    if *tide == before {
        return;
    }
    tide.separation = tide.separation.max((1.2 * tide.least_separation()).ceil());
    // The camera keeps its place in the scene: beside its hole, or outside the pair.
    let (hole, share) = scene.camera.frame.hole_and_share();
    let growth =
        [1.0, tide.mass / before.mass][hole].powf(1.0 - share) * (tide.separation / before.separation).powf(share);
    for point in [&mut scene.camera.position, &mut scene.camera.look_at] {
        *point = point.map(|coordinate| coordinate * growth);
    }
}

fn giant(ui: &mut Ui, tide: &mut TideSettings) {
    let mut radii = tide.radius / tide.mass;
    let tip = "In units of our hole's mass, M. At the same orbit, a larger giant has a gentler tide.";
    let is_heavier = Slider::logarithmic("Mass", 10.0..=1e4, 1.0).unit(" M").show(ui, &mut tide.mass, tip);
    let tip = "In units of the giant's mass. The last stable orbit is at 6, and light itself circles at 3.";
    if Slider::logarithmic("Distance", 3.2..=50.0, 1.0).show(ui, &mut radii, tip) || is_heavier {
        tide.radius = radii * tide.mass;
    }
}

fn advanced(ui: &mut Ui, view: &mut View<'_>) {
    let Some(subject) = view.subject() else { return };
    let (time, tide, automatic) = (subject.event.x, &mut view.scene.tide, subject.spacetime.fade());
    widgets::segments(ui, &mut tide.order, ORDERS);
    let tip = "The theory holds only near the hole, so we fade the tide out further away. This is our model.";
    widgets::optional(ui, "Set the fade by hand", &mut tide.fade, || [automatic.inner, automatic.outer], tip);
    if let Some([inner, outer]) = &mut tide.fade {
        let tip = "Within this radius, the spacetime is exactly the paper's.";
        if Slider::logarithmic("Fade starts", 3.0..=100.0, 1.0).unit(" M").show(ui, inner, tip) {
            *outer = outer.max(1.2 * *inner);
        }
        if Slider::logarithmic("Fade ends", 3.6..=200.0, 1.0).unit(" M").show(
            ui,
            outer,
            "Beyond this, there is no tide.",
        ) {
            *inner = inner.min(*outer / 1.2);
        }
    }
    widgets::heading(ui, "Moments");
    if tide.kind == TideKind::Moments {
        return Moment::ALL.into_iter().for_each(|moment| moment_sliders(ui, tide, moment));
    }
    let tip = "Turns the tide of this instant into a pure, steady one, whose every moment can be changed.";
    if widgets::button(ui, "Freeze and edit the moments").on_hover_text(tip).clicked() {
        let moments = subject.spacetime.tide().with_gain(1.0).history(time)[0];
        *tide = TideSettings { order: tide.order, gain: tide.gain, fade: tide.fade, ..Default::default() };
        for moment in Moment::ALL {
            let rank = moment.rank();
            let named = Component::independent(rank).map(|part| (part.name(rank), moments[moment][part]));
            *tide.components_mut(moment) = named.filter(|(_, value)| *value != 0.0).collect();
        }
    }
}

fn moment_sliders(ui: &mut Ui, tide: &mut TideSettings, moment: Moment) {
    let rank = moment.rank();
    let (parity, action) =
        if moment.is_magnetic() { ("magnetic", "twists") } else { ("electric", "stretches and squeezes") };
    let title = format!("{}: {parity} {}", moment.name(), ["quadrupole", "octupole", "hexadecapole"][rank - 2]);
    let tip = format!("It {action} in a pattern of order {rank}. Components with zz follow from a zero trace.");
    // Each rank has a like effect at r = 15 at the end of its range.
    let most = [4e-3, 6e-4, 8e-5][rank - 2];
    widgets::fold(ui, &title, &tip, |ui| {
        for indices in Component::independent(rank).map(|part| part.name(rank)) {
            let (name, named) = (format!("{}.{indices}", moment.name()), tide.components_mut(moment));
            let mut value = named.get(&indices).copied().unwrap_or(0.0);
            if Slider::linear(&name, -most..=most).show(ui, &mut value, &tip) {
                named.insert(indices, value);
            }
        }
    });
}
