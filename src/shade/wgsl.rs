//! The shaders of the shading stage: their files, after the constants that they share with Rust.

use super::black_body::{BLACK_BODY_STEPS, LOG2_COLDEST, LOG2_WHITE, STEPS_PER_OCTAVE};
use super::cube::{BRIGHTEST, LEVEL_BLEND, LEVELS, MOST_TAPS, TAP_ROUNDING, TAP_SPACING, WIDEST_TAP};
use super::cube_faces::BEND;
use super::disk::*;
use super::footprint::{DOME_EXCESS, LONE_FOOTPRINT, RowShape};
use super::grid::*;
use super::horizon::{GLOBE, HORIZON_LINES, LINE_TINT};
use super::horizon_table::{LATITUDES, LONGITUDES};
use super::legend::PALETTE_SIZE;
use super::numerics::{ARCTANGENT, INDEX_MARGIN};
use super::pixel::{FAILED, OUTSIDE};
use super::settings::{SkyKind, View};
use super::star_field::{APRON, BinnedStar, CELLS, HAZE_SIDE, REACH, STAR_LEVELS};
use super::starlight::{LEAST_SOURCE_ANGLE, MOST_DEMAGNIFICATION, SOURCE_RADIUS};
use super::uniforms::{Band, HoleUniforms, HorizonStage, SliceRange, Stages, Uniforms};
use super::view::{NO_VALUE, OTHER_FATE};
use crate::gpu::Shader;
use crate::gpu::wgsl::{constants, files, polynomial};
use crate::lens::Span;
use crate::trace::Hit;

/// The width of a texture that holds a list.
pub const LIST_WIDTH: u32 = 4096;

/// The workgroup is square, so that its lanes take the same branches. A narrower one leaves lavapipe's eight lanes idle.
pub fn shade(stages: Stages, are_samples: bool) -> Shader<impl Fn() -> String> {
    let Stages { view, sky, disk, horizon } = stages;
    let what = if are_samples { "_samples" } else { "" };
    let name = format!("shade_{view:?}_{sky:?}_{horizon:?}{}{what}", if disk { "_disk" } else { "" }).to_lowercase();
    Shader {
        name,
        stage: "shading",
        workgroup: [8, 8],
        operations: 3000,
        source: move || constants!(ARE_SAMPLES = are_samples) + &source(stages),
    }
}

pub fn resolve() -> Shader<impl Fn() -> String> {
    let source = || shared() + files!("shade/resolve");
    Shader { name: "resolve".into(), stage: "shading", workgroup: [64, 1], operations: 5000, source }
}

fn shared() -> String {
    let structs =
        [HoleUniforms::declaration(), Uniforms::declaration(), SliceRange::declaration(), Band::declaration()];
    structs.concat() + &Span::wgsl() + files!("camera/circle", "shade/cover")
}

/// The stages are constants, so that the driver drops the code of those that a picture does not use.
fn source(stages: Stages) -> String {
    [
        constants!(SKY = stages.sky as u32, SKY_STARS = SkyKind::Stars as u32, SKY_GRID = SkyKind::Grid as u32),
        constants!(HORIZON = stages.horizon as u32, HORIZON_GRID = HorizonStage::Grid as u32),
        constants!(HORIZON_FIELD = HorizonStage::Field as u32, DISK = stages.disk),
        constants!(PICTURE = stages.view == View::Picture, VIEW = stages.view as u32),
        constants!(VIEW_DISPLACEMENT = View::Displacement as u32, VIEW_SHIFT = View::Shift as u32),
        constants!(VIEW_WINDING = View::Winding as u32, VIEW_COST = View::Cost as u32),
        constants!(FAILED, OUTSIDE, OTHER_FATE, NO_VALUE, PALETTE_SIZE, LONE_FOOTPRINT, DOME_EXCESS, INDEX_MARGIN),
        constants!(BLACK_BODY_STEPS, LOG2_COLDEST, STEPS_PER_OCTAVE, LOG2_WHITE),
        constants!(LEVELS, LEVEL_BLEND, BEND, BRIGHTEST, MOST_TAPS),
        constants!(TAP_SPACING, TAP_ROUNDING, WIDEST_TAP),
        constants!(STAR_LEVELS, CELLS, APRON, HAZE_SIDE, REACH, LIST_WIDTH),
        constants!(SOURCE_RADIUS, LEAST_SOURCE_ANGLE, MOST_DEMAGNIFICATION),
        constants!(GRID_SPACING, LINE_BLUR, ROWS_PER_LINE, QUADRANTS, SKY_INK, SKY_LINES),
        constants!(FILTER_WIDTHS, POLAR_CAP, LABEL_SHARPNESS, MOST_SHARPNESS, LEAST_ASPECT),
        constants!(LATITUDES, LONGITUDES, GLOBE, HORIZON_LINES, LINE_TINT),
        constants!(RINGS, RINGS_PER_OCTAVE, CELLS_AROUND, CELLS_OUTWARD, TRAIL),
        constants!(NOISE_OCTAVES, PERSISTENCE, DOMAIN_WARP, STAGGER, OCTAVE_FADE),
        constants!(TAPER_WIDTH, RIM_FLUX, RIM_WIDTH, INNER_FLUX),
        polynomial("arctangent_series", &ARCTANGENT),
        shared() + &RowShape::declaration() + &BinnedStar::declaration() + &Hit::wgsl(),
        files!("shade/bindings", "shade/numerics", "shade/black_body", "shade/footprint", "shade/cube").into(),
        files!("shade/starlight", "shade/grid", "shade/disk", "shade/horizon", "shade/view", "shade/pixel").into(),
    ]
    .concat()
}

#[cfg(test)]
pub fn all() -> Vec<(String, String)> {
    let plain = Stages { view: View::Picture, sky: SkyKind::Black, disk: false, horizon: HorizonStage::Black };
    let views = [View::Displacement, View::Shift, View::Winding, View::Cost, View::Constraint];
    let mut all: Vec<Stages> = views.map(|view| Stages { view, ..plain }).into();
    for sky in [SkyKind::Stars, SkyKind::Grid, SkyKind::Black] {
        for horizon in [HorizonStage::Black, HorizonStage::Grid, HorizonStage::Field] {
            all.extend([false, true].map(|disk| Stages { sky, horizon, disk, ..plain }));
        }
    }
    let both = |stages| [false, true].map(|are_samples| shade(stages, are_samples).named_wgsl());
    all.into_iter().flat_map(both).chain([resolve().named_wgsl()]).collect()
}
