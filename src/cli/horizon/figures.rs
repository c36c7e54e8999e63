//! The horizon's map, plot and mesh.

use std::io::{self, Write};

use super::report::{HistoryRow, Report, short};
use crate::error::{Error, Result};
use crate::figures::{Graph, Heading, Mesh, MeshFormat, Plot, SphereMap};
use crate::math::round_down;
use crate::shade::{ColourMap, Legend};
use crate::spacetime::horizon::{Field, Slice, colour_range, extremes};
use crate::spacetime::{Chart, HORIZON, Spacetime};
use crate::tide::TideSettings;

pub struct Figures<'a> {
    spacetime: &'a Spacetime,
    report: &'a Report,
    slice: Slice,
    field: Field,
    /// The tide in words, with its gain.
    tide: String,
}

impl<'a> Figures<'a> {
    pub fn new(spacetime: &'a Spacetime, report: &'a Report, field: Field, tide: &TideSettings) -> Self {
        let whose =
            if spacetime.chart() == Chart::Companion { " · the companion, with its own mass as M" } else { "" };
        let tide = crate::render::parameters(tide, None) + whose;
        Self { spacetime, report, slice: Slice::new(spacetime, report.v), field, tide }
    }

    fn legend(&self) -> Legend {
        let field = self.field;
        let range = colour_range(field, extremes(self.spacetime, &[self.report.v], |slice, n| slice.field(field, n)));
        Legend { title: format!("{} ({})", field.title(), field.unit()), colours: ColourMap::usual_for(field), range }
    }

    pub fn map(&self) -> SphereMap {
        let v = self.report.v;
        let heading = Heading {
            title: format!("The horizon at v = {}", short(v).replace('-', "−")),
            subtitle: self.tide.clone(),
        };
        SphereMap::new(heading, self.legend(), self.spacetime.tide().companion(v), |n| self.slice.field(self.field, n))
    }

    pub fn plot(&self) -> Plot {
        let history = &self.report.history;
        let graph = |title: &str, values: fn(&HistoryRow) -> [f64; 2]| Graph {
            title: title.into(),
            values: history.iter().map(values).collect(),
        };
        Plot {
            heading: Heading { title: "Tidal heating".into(), subtitle: self.tide.clone() },
            time_title: "Advanced time v (M)".into(),
            times: history.iter().map(|row| row.v).collect(),
            curve_names: ["renormalised area", "plain area"],
            graphs: vec![
                graph("Rate of heating, dM/dv", |row| [row.mass_rate_renormalised, row.mass_rate_plain]),
                graph("Mass gained (M)", |row| [row.mass_gain_renormalised, row.mass_gain_plain]),
            ],
        }
    }

    pub fn write_mesh(&self, format: MeshFormat, exaggeration: f64, out: impl Write) -> io::Result<()> {
        let Legend { colours, range: [low, high], .. } = self.legend();
        let mesh = Mesh::new(|n| {
            let colour = colours.srgb((self.slice.field(self.field, n) - low) / (high - low));
            (HORIZON * (1.0 + exaggeration * self.slice.shape(n)), colour)
        });
        let Report { v, order, gain, .. } = self.report;
        let comments = [
            format!("tidelens: the horizon's shape in flat space at v = {v}, order {order}, gain {gain}"),
            format!("exaggeration {}; lengths in M; z is up", short(exaggeration)),
            format!("colour: {}, from {} to {}", self.field.title().to_lowercase(), short(low), short(high)),
        ];
        mesh.write(format, &comments, out)
    }
}

/// The factor asked for, if it leaves the surface whole; or a round one that moves the radius by up to a quarter.
pub fn exaggeration([inward, outward]: [f64; 2], asked: Option<f64>) -> Result<f64> {
    let largest = outward.max(-inward);
    match asked {
        Some(factor) if factor * inward < -0.99 => {
            let fault = format!("--exaggeration {} would turn the surface inside out", short(factor));
            Err(Error::input(format!("{fault}; keep it below {}", short(-0.99 / inward))))
        }
        Some(factor) => Ok(factor),
        None if largest < 1e-290 => Ok(1.0),
        None => Ok(round_down(0.25 / largest, &[2.0, 5.0]).max(1.0)),
    }
}
