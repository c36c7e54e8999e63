//! The validity meter: how far the picture can be trusted, in plain words.

use std::sync::Arc;
use std::time::Duration;

use egui::{Color32, Context, RichText, Sense, Ui, vec2};

use super::View;
use crate::spacetime::strain::STRAIN_LIMIT;
use crate::spacetime::validity::{NEWTONIAN_LIMIT, RESIDUAL_LIMIT, Validity};
use crate::viewer::background_query::BackgroundQuery;
use crate::viewer::render_thread::Subject;
use crate::viewer::theme;
use crate::viewer::widgets;
use crate::viewer::widgets::number;

/// Below this strain, or this residual of a pair, the verdict is "accurate".
const GENTLE_STRAIN: f64 = 0.1;
const SMALL_RESIDUAL: f64 = 0.005;
/// The bar's length, in units of the limit that is marked on it.
const FULL_SCALE: f64 = 1.5;

pub struct Meter(BackgroundQuery<Arc<Subject>, Validity>);

#[derive(Debug)]
struct Reading {
    verdict: &'static str,
    colour: Color32,
    /// From 0 to 1.
    level: f32,
    remarks: Vec<String>,
}

impl Reading {
    fn of(validity: &Validity) -> Self {
        if let Some(residual) = validity.residual() {
            let (verdict, colour) = match residual.worst {
                RESIDUAL_LIMIT.. => ("Too close: only a sketch", theme::BAD),
                SMALL_RESIDUAL.. => ("A close pair: a good likeness", theme::GOOD),
                _ => ("A wide pair: accurate", theme::GOOD),
            };
            let remark = format!("It departs from empty space by {residual} of its curvature. There are no waves.");
            return Self {
                verdict,
                colour,
                level: (residual.worst / (FULL_SCALE * RESIDUAL_LIMIT)).min(1.0) as f32,
                remarks: vec![remark],
            };
        }
        if validity.region.is_none() {
            return Self { verdict: "Exact: there is no tide", colour: theme::GOOD, level: 0.0, remarks: Vec::new() };
        }
        let strain = validity.strain_at_camera.max(validity.strain_at_fade);
        let (verdict, colour) = match strain {
            // The automatic fade starts at the limit, to within rounding.
            _ if strain >= STRAIN_LIMIT + 0.005 => ("Too strong: only a sketch", theme::BAD),
            _ if validity.change_per_crossing > 2.0 => ("Too fast: only a sketch", theme::BAD),
            _ if validity.is_outside_region() => ("Too far out: you see our model", theme::BAD),
            _ if validity.newtonian_error >= NEWTONIAN_LIMIT => ("A close companion: a rough likeness", theme::WARM),
            GENTLE_STRAIN.. => ("A strong tide: a fair likeness", theme::WARM),
            _ => ("A gentle tide: accurate", theme::GOOD),
        };
        let remarks = [
            (validity.gain != 1.0)
                .then(|| format!("The tide is shown at {} times its strength.", number(validity.gain))),
            validity
                .is_outside_region()
                .then(|| "Out here the tide is faded away by hand, and that bends light too.".into()),
            (validity.newtonian_error >= NEWTONIAN_LIMIT).then(|| {
                format!(
                    "Its tide is Newton's, and lacks corrections of about {:.0}%.",
                    100.0 * validity.newtonian_error
                )
            }),
        ];
        let level = (strain / (FULL_SCALE * STRAIN_LIMIT)).min(1.0) as f32;
        Self {
            verdict,
            colour,
            level,
            remarks: remarks.into_iter().flatten().chain(validity.table.notes.clone()).collect(),
        }
    }
}

impl Meter {
    pub fn new(context: &Context) -> Self {
        let measure = |subject: &Arc<Subject>| Validity::new(&subject.spacetime, subject.event.to_array());
        Self(BackgroundQuery::new(context, Duration::from_millis(300), measure))
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View<'_>) {
        ui.set_min_height(84.0);
        ui.spacing_mut().item_spacing.y = 3.0;
        let Some(validity) = view.subject().and_then(|subject| self.0.latest(subject)) else { return };
        let reading = Reading::of(validity);
        let meter = ui.scope(|ui| {
            widgets::remark(ui, "Can I trust this picture?");
            ui.label(RichText::new(reading.verdict).color(reading.colour).size(15.0));
            let (mut bar, _) = ui.allocate_exact_size(vec2(ui.available_width(), 6.0), Sense::hover());
            ui.painter().rect_filled(bar, 3.0, theme::CONTROL);
            let limit = bar.left() + bar.width() / FULL_SCALE as f32;
            ui.painter().vline(limit, bar.expand(2.0).y_range(), (1.0, theme::QUIET));
            bar.set_width(bar.width() * reading.level);
            ui.painter().rect_filled(bar, 3.0, reading.colour);
            reading.remarks.into_iter().for_each(|remark| widgets::remark(ui, remark));
        });
        let bar = if validity.residuals.is_some() {
            let limit = 100.0 * RESIDUAL_LIMIT;
            format!(
                "Einstein's equations ask for no Ricci curvature. The bar is the worst that is left. Its mark is at {limit}%."
            )
        } else {
            format!(
                "The theory holds near the hole, for a tide that is weak and slow. The bar is the strain: how much the \
                 tide distorts lengths and times. Its mark is at {STRAIN_LIMIT}."
            )
        };
        meter.response.on_hover_text(format!("{bar}\n\nHere: {validity}."));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_follow_the_strain_and_agree_with_the_warnings() {
        let reading = |strain_at_fade, gain, camera_radius| {
            let validity = Validity { strain_at_fade, gain, camera_radius, region: Some(20.0), ..Default::default() };
            let reading = Reading::of(&validity);
            assert_eq!(reading.remarks.len() + usize::from(strain_at_fade > 0.3), validity.warnings().len());
            reading
        };
        assert!(reading(0.02, 1.0, 10.0).verdict.contains("accurate"));
        assert!(reading(0.3, 1.0, 10.0).verdict.contains("fair"));
        assert!(reading(0.02, 1.0, 30.0).verdict.contains("our model"));
        assert!(reading(0.4, 1.0, 10.0).verdict.contains("sketch"));
        assert!(reading(0.1, 8.0, 10.0).remarks[0].contains("8 times"));
        assert!(Reading::of(&Validity::default()).verdict.starts_with("Exact"));
    }

    #[test]
    fn a_close_newtonian_companion_and_a_pair_each_get_their_own_verdict() {
        let reading = |preset| {
            let subject = crate::viewer::tests::subject(preset, &[]);
            Reading::of(&Validity::new(&subject.spacetime, subject.event.to_array()))
        };
        assert!(reading("binary").verdict.contains("rough") && reading("binary").remarks[1].contains("18%"));
        assert!(reading("pair").verdict.contains("good") && reading("pair").remarks[0].contains("departs"));
    }
}
