//! What a scene wants written and drawn over its picture.

use super::view_setup::ViewSetup;
use crate::camera::spatial;
use crate::post::{Annotations, Credit};
use crate::scene::Scene;
use crate::shade::Legend;
use crate::tide::{Moment, TideKind, TideSettings};

pub fn annotations(scene: &Scene, view: &ViewSetup, legend: Option<Legend>) -> Annotations {
    let (overlay, frame) = (&scene.overlay, &view.eyes[0].frame);
    let companion = view.setup.spacetime.tide().companion(view.time).filter(|_| overlay.companion);
    Annotations {
        legend: legend.filter(|_| overlay.legend),
        split: overlay.split,
        companion: companion.map(|position| frame.local_direction(position).normalize()),
        hole: frame.local_direction(-spatial(frame.event)).normalize(),
        parameters: if overlay.parameters { parameters(&scene.tide, view.time) } else { String::new() },
        caption: overlay.caption.clone(),
        credit: Credit::of(scene.look()),
        draws_credit: overlay.credit,
    }
}

pub fn parameters(tide: &TideSettings, time: f64) -> String {
    let round = |value: f64| format!("{value:.2e}").parse().unwrap_or(value);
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
        TideKind::Orbit => format!("Orbiting a hole of {mass} M at r = {} M", round(tide.radius)),
        TideKind::Table => "Tide from a table".into(),
    };
    let gain = if tide.gain == 1.0 { "gain 1".into() } else { format!("gain {} (not to scale)", round(tide.gain)) };
    format!("{source} · {gain} · order {} · v = {time:.0} M", tide.order)
}
