//! Diagnostic views: one quantity of the lens map, in false colour.

use std::f32::consts::{LOG10_2, TAU};

use glam::{Vec3A, Vec4};

use super::black_body::octaves_of;
use super::legend::palette_colour;
use super::numerics::{angle_of, log2};
use super::uniforms::Uniforms;
use super::{ColourMap, Legend, LightSettings, View};
use crate::trace::{Fate, Hit};

/// Where the tide changes what a ray meets, and where a view has no value.
pub const OTHER_FATE: Vec4 = Vec4::ONE;
pub const NO_VALUE: Vec4 = Vec4::new(0.02, 0.02, 0.02, 1.0);

/// The ranges are fixed, so that the frames of a film share them.
pub fn legend_of(light: &LightSettings) -> Option<Legend> {
    let (title, colours, range) = match light.view {
        View::Picture => return None,
        View::Displacement => ("Displacement by the tide (log10 degrees)", ColourMap::Magma, [-2.0, 2.0]),
        View::Shift => ("Redshift (octaves)", ColourMap::Diverging, [-1.0, 1.0]),
        View::Winding => ("Winding round the hole (turns)", ColourMap::Viridis, [0.0, 1.5]),
        View::Cost => ("Evaluations of the metric", ColourMap::Inferno, [0.0, 300.0]),
        View::Constraint => ("Null constraint error (log10)", ColourMap::Cividis, [-9.0, -3.0]),
    };
    Some(Legend { title: title.into(), colours, range: light.range.unwrap_or(range) })
}

fn log10(x: f32) -> f32 {
    log2(x.max(1e-30)) * LOG10_2
}

pub fn view_paint(uniforms: &Uniforms, view: View, palette: &[Vec4], hit: &Hit, undeformed: &Hit) -> Vec4 {
    let value = match view {
        View::Displacement if hit.fate() != undeformed.fate() => return OTHER_FATE,
        View::Displacement => {
            let (a, b) = (Vec3A::from(hit.direction), Vec3A::from(undeformed.direction));
            log10(2.0 * angle_of((a + b).length(), (a - b).length()).to_degrees())
        }
        View::Shift if hit.surface() != Fate::Horizon => -octaves_of(hit.shift),
        View::Winding => hit.sweep / TAU,
        View::Cost => hit.evaluations() as f32,
        View::Constraint => log10(hit.constraint_error()),
        View::Shift | View::Picture => return NO_VALUE,
    };
    palette_colour(palette, (value - uniforms.view_low) * uniforms.view_scale)
}
