//! The Look tab: the sky, the disk, the horizon's paint, and each effect of light.

use egui::Ui;

use super::View;
use crate::scene::Scene;
use crate::shade::{self, DiskSettings, Paint, SkyKind, SkySettings};
use crate::viewer::action::{Action, Purpose};
use crate::viewer::session::file_name;
use crate::viewer::widgets::{self, Choice, Slider, check};

const SKIES: &[Choice<SkyKind>] = &[
    (SkyKind::Stars, "Stars", "Our own night sky, or your panorama."),
    (SkyKind::Grid, "Grid", "A labelled sky in four colours, which shows how the lens bends it."),
    (SkyKind::Black, "Black", "No sky, to see the disk or the horizon alone."),
];

const PAINTS: &[Choice<Paint>] = &[
    (Paint::Black, "Black, as it really is", "No light leaves the horizon."),
    (Paint::Grid, "A globe's grid", "Shows which part of the horizon each line of sight meets."),
    (Paint::Curvature, "Curvature", "Where the tide bends the horizon more sharply, and where it flattens it."),
    (Paint::SurfaceGravity, "Surface gravity", "How the tide changes the strength of gravity at the horizon."),
    (Paint::Heating, "Tidal heating", "Where the horizon absorbs energy. Only a changing tide heats it."),
];

const VIEWS: &[Choice<shade::View>] = &[
    (shade::View::Picture, "Light", "What a camera would see."),
    (shade::View::Displacement, "How far the tide moves the sky", "The angle by which each pixel's source has moved."),
    (shade::View::Shift, "Frequency shift", "How much bluer or redder the light arrives than it left."),
    (shade::View::Winding, "Winding", "How far each ray went round the hole."),
    (shade::View::Cost, "Cost", "How much work each ray took to follow."),
    (shade::View::Constraint, "Error", "How far each computed ray strays from the speed of light."),
];

pub fn show(ui: &mut Ui, view: &mut View<'_>) {
    widgets::heading(ui, "Horizon");
    let horizon = &mut view.scene.horizon;
    if widgets::menu(ui, "Paint", &mut horizon.paint, PAINTS) {
        (horizon.range, horizon.colours) = (None, None);
    }
    widgets::heading(ui, "Sky");
    widgets::segments(ui, &mut view.scene.sky.kind, SKIES);
    let tip = "Brightens or darkens the picture. Each stop doubles the light.";
    Slider::linear("Exposure", -4.0..=6.0).unit(" stops").show(ui, &mut view.scene.film.exposure, tip);
    if view.scene.sky.kind == SkyKind::Stars {
        widgets::fold(ui, "More of the sky", "Your own panorama and stars, and the sky's direction.", |ui| {
            sky(ui, view)
        });
    }
    widgets::heading(ui, "Disk");
    let tip = "Hot gas that circles the hole. It is a prop: its orbits ignore the tide.";
    widgets::optional(ui, "Glowing disk", &mut view.scene.disk, DiskSettings::default, tip);
    view.scene.disk.iter_mut().for_each(|settings| disk(ui, settings));
    if view.scene.tide.pair_mass().is_some() {
        let tip = "Its radii are in units of the companion's own mass. Both disks end where their holes' charts do.";
        widgets::optional(ui, "Disk round the companion", &mut view.scene.companion_disk, DiskSettings::default, tip);
        ui.push_id("companion", |ui| view.scene.companion_disk.iter_mut().for_each(|settings| disk(ui, settings)));
    }
    widgets::heading(ui, "Drawn over the picture");
    overlays(ui, view.scene);
    widgets::heading(ui, "Effects");
    effects(ui, view.scene);
}

fn sky(ui: &mut Ui, view: &mut View<'_>) {
    let panorama_tip = if view.takes_drops {
        "An equirectangular picture. You can also drop one here."
    } else {
        "An equirectangular picture."
    };
    let SkySettings { panorama, catalogue, .. } = &mut view.scene.sky;
    for (file, name, tip, purpose) in [
        (panorama, "Open a panorama…", panorama_tip, Purpose::Panorama),
        (catalogue, "Open a star catalogue…", "A CSV file of stars.", Purpose::Catalogue),
    ] {
        let label = file.as_deref().map_or(name.into(), |path| format!("Remove {:.28}", file_name(path)));
        if widgets::button(ui, &label).on_hover_text(tip).clicked() && file.take().is_none() {
            view.actions.push(Action::Choose(purpose));
        }
    }
    let sky = &mut view.scene.sky;
    Slider::logarithmic("Glow", 0.0..=30.0, 0.05).show(ui, &mut sky.brightness, "Of the Milky Way, or your panorama.");
    Slider::logarithmic("Starlight", 0.0..=30.0, 0.05).show(
        ui,
        &mut sky.star_brightness,
        "The brightness of the stars.",
    );
    Slider::linear("Star size", 1.0..=4.0).show(ui, &mut sky.star_size, "Wider stars carry better on a projector.");
    for (angle, name) in sky.rotation.iter_mut().zip(["Turn about x", "Turn about y", "Turn about z"]) {
        Slider::linear(name, -180.0..=180.0).unit("°").show(
            ui,
            angle,
            "Turns the sky, to put other stars behind the hole.",
        );
    }
}

fn disk(ui: &mut Ui, disk: &mut DiskSettings) {
    let tip = "The last stable orbit is at 6 M; further in, gas would plunge.";
    if Slider::linear("Inner edge", 3.5..=20.0).unit(" M").show(ui, &mut disk.inner, tip) {
        disk.outer = disk.outer.max(disk.inner + 1.0);
    }
    if Slider::linear("Outer edge", 4.5..=40.0).unit(" M").show(ui, &mut disk.outer, "Where the disk ends.") {
        disk.inner = disk.inner.min(disk.outer - 1.0);
    }
    let tip = "Of the hottest ring. Cool gas glows red, and hot gas blue.";
    Slider::logarithmic("Temperature", 1500.0..=3e4, 1.0).unit(" K").show(ui, &mut disk.temperature, tip);
    Slider::logarithmic("Brightness", 0.05..=20.0, 0.01).show(
        ui,
        &mut disk.brightness,
        "Of the disk, against the sky.",
    );
    Slider::linear("Turbulence", 0.0..=2.0).show(
        ui,
        &mut disk.turbulence,
        "An invented pattern that shows the motion.",
    );
}

fn overlays(ui: &mut Ui, scene: &mut Scene) {
    let overlay = &mut scene.overlay;
    for (name, value, tip) in [
        ("The shadow with no tide", &mut overlay.outline, "A blue line where the round hole's shadow would end."),
        ("The companion's direction", &mut overlay.companion, "Marks where the tide comes from."),
        ("The tide's numbers", &mut overlay.parameters, "Prints the tide and its gain on the picture."),
        ("The colour scale", &mut overlay.legend, "Says what the colours of a paint or a map mean."),
        ("The Milky Way's credit", &mut overlay.credit, "Its licence asks for this when you publish a picture."),
    ] {
        check(ui, name, value, tip);
    }
}

fn effects(ui: &mut Ui, scene: &mut Scene) {
    let (light, film) = (&mut scene.light, &mut scene.film);
    if widgets::menu(ui, "View", &mut light.view, VIEWS) {
        light.range = None;
    }
    for (name, value, tip) in [
        ("Colour shift", &mut light.colour_shift, "Light turns blue as it falls, or when its source approaches."),
        ("Beaming", &mut light.brightness_shift, "Light that is shifted to the blue is also brighter."),
        ("Magnification", &mut light.magnification, "A lens gathers a star's light, and makes it brighter."),
        ("Light's travel time", &mut light.travel_time, "You see the disk and the horizon as they were earlier."),
        ("Bloom", &mut film.bloom, "Bright things glow, as they do in an eye or a lens."),
        ("Soft highlights", &mut film.tone_map, "The brightest light fades to white, as on film, and does not clip."),
        ("Dither", &mut film.dither, "A trace of noise hides the steps in smooth shading."),
    ] {
        check(ui, name, value, tip);
    }
}
