//! The text and the markers of a scene's overlays.

use super::view_setup::ViewSetup;
use crate::math::significant;
use crate::post::{Annotations, Credit};
use crate::scene::Scene;
use crate::shade::Legend;
use crate::tide::{Moment, TideKind, TideSettings};

pub fn annotations(scene: &Scene, view: &ViewSetup, legend: Option<Legend>) -> Annotations {
    let (overlay, frame) = (&scene.overlay, &view.eyes[0].frame);
    let (spacetime, holes) = (&view.setup.spacetime, view.setup.spacetime.holes_from(frame.event));
    // Outside a pair, the companion is only the tide's source, and has only a direction.
    let companion = holes.get(1).map(|hole| hole.1).or_else(|| spacetime.tide().companion(view.time));
    let time = if holes.len() == 1 { view.time } else { scene.camera.time };
    Annotations {
        legend: legend.filter(|_| overlay.legend),
        split: overlay.split,
        companion: companion.filter(|_| overlay.companion).map(|position| frame.local_direction(position).normalize()),
        hole: frame.local_direction(holes[0].1).normalize(),
        parameters: if overlay.parameters { parameters(&scene.tide, Some(time)) } else { String::new() },
        caption: overlay.caption.clone(),
        credit: Credit::of(scene.look()),
        draws_credit: overlay.credit,
    }
}

pub fn parameters(tide: &TideSettings, time: Option<f64>) -> String {
    let round = |value| significant(value, 3);
    let (mass, separation, eccentricity) = (round(tide.mass), round(tide.separation), round(tide.eccentricity));
    let source = match tide.kind {
        TideKind::None => return "No tide".into(),
        TideKind::Moments => {
            let sized =
                |moment: Moment| Some((moment.name(), tide.tensor(moment).ok()?.norm())).filter(|size| size.1 > 0.0);
            let sizes =
                Moment::ALL.into_iter().filter_map(sized).map(|(name, size)| format!("|{name}| = {size:.1e}, "));
            format!("{}omega = {}", sizes.collect::<String>(), round(tide.omega))
        }
        TideKind::Binary if eccentricity == 0.0 => format!("Companion of {mass} M, circling at {separation} M"),
        TideKind::Binary => format!("Companion of {mass} M, closest at {separation} M, eccentricity {eccentricity}"),
        TideKind::Pair => {
            let orbit = if eccentricity == 0.0 { "circling" } else { &format!("eccentricity {eccentricity}, closest") };
            let time = time.map_or(String::new(), |time| format!(" · time {time:.0} M"));
            return format!("Holes of 1 M and {mass} M, {orbit} at {separation} M · true to scale{time}");
        }
        TideKind::Orbit => format!("Orbiting a hole of {mass} M at r = {} M", round(tide.radius)),
        TideKind::Table => "Tide from a table".into(),
    };
    let gain = if tide.gain == 1.0 { "gain 1".into() } else { format!("gain {} (not to scale)", round(tide.gain)) };
    format!("{source} · {gain} · order {}{}", tide.order, time.map_or(String::new(), |v| format!(" · v = {v:.0} M")))
}
