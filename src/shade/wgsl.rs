//! The WGSL of the shading stage: its files, after the constants that it shares with Rust.

use glam::Vec4;

use super::black_body::{BLACK_BODY_STEPS, LOG2_COLDEST, LOG2_WHITE, STEPS_PER_OCTAVE};
use super::cube::{BEND, BRIGHTEST, LEVELS, MOST_TAPS, TAP_SPACING};
use super::disk::{CELLS_AROUND, CELLS_OUTWARD, CURL, NOISE_OCTAVES, PERSISTENCE, RINGS_PER_OCTAVE, TRAIL};
use super::footprint::LONE_FOOTPRINT;
use super::gpu::{WORKGROUP_HEIGHT, WORKGROUP_WIDTH};
use super::grid::GRID_SPACING;
use super::horizon_table::{LATITUDES, LONGITUDES};
use super::legend::PALETTE_SIZE;
use super::pixel::{FAILED, OUTSIDE};
use super::star_field::{APRON, CELLS, HAZE_SIDE, REACH, STAR_LEVELS};
use super::starlight::SOURCE_RADIUS;
use super::uniforms::{HorizonStage, Stages};
use super::view::{NO_VALUE, OTHER_FATE};
use super::{SkyKind, View};
use crate::trace::{Fate, Hit, SUBSAMPLES};

const FILES: [&str; 11] = [
    include_str!("../../shaders/shade/bindings.wgsl"),
    include_str!("../../shaders/shade/numerics.wgsl"),
    include_str!("../../shaders/shade/black_body.wgsl"),
    include_str!("../../shaders/shade/footprint.wgsl"),
    include_str!("../../shaders/shade/cube.wgsl"),
    include_str!("../../shaders/shade/starlight.wgsl"),
    include_str!("../../shaders/shade/grid.wgsl"),
    include_str!("../../shaders/shade/disk.wgsl"),
    include_str!("../../shaders/shade/horizon.wgsl"),
    include_str!("../../shaders/shade/view.wgsl"),
    include_str!("../../shaders/shade/pixel.wgsl"),
];

/// Pairs each constant with its name.
macro_rules! named {
    ($type:ty: $($name:ident),+) => { [$((stringify!($name), $name as $type)),+] };
}

/// The stages are constants, so that the driver drops the code of those that a picture does not use.
pub fn source(stages: Stages) -> String {
    let sizes = named!(u32: BLACK_BODY_STEPS, PALETTE_SIZE, LEVELS,  WORKGROUP_WIDTH, WORKGROUP_HEIGHT);
    let tables = named!(u32: STAR_LEVELS, CELLS, APRON, HAZE_SIDE, LATITUDES, LONGITUDES, NOISE_OCTAVES, SUBSAMPLES);
    let choices = [
        ("BRANCH_MASK", Hit { tag: u32::MAX, ..Hit::empty(Fate::Sky) }.branch()),
        ("FATE_SKY", Fate::Sky as u32),
        ("FATE_HORIZON", Fate::Horizon as u32),
        ("FATE_DISK", Fate::Disk as u32),
        ("FATE_OUTSIDE", Fate::Outside as u32),
        ("SKY", stages.sky as u32),
        ("SKY_STARS", SkyKind::Stars as u32),
        ("SKY_GRID", SkyKind::Grid as u32),
        ("HORIZON", stages.horizon as u32),
        ("HORIZON_GRID", HorizonStage::Grid as u32),
        ("HORIZON_FIELD", HorizonStage::Field as u32),
        ("VIEW", stages.view as u32),
        ("VIEW_DISPLACEMENT", View::Displacement as u32),
        ("VIEW_SHIFT", View::Shift as u32),
        ("VIEW_WINDING", View::Winding as u32),
        ("VIEW_COST", View::Cost as u32),
    ];
    let light = named!(f32: LOG2_COLDEST, STEPS_PER_OCTAVE, LOG2_WHITE, BRIGHTEST, REACH, SOURCE_RADIUS);
    let filters = named!(f32: BEND, MOST_TAPS, TAP_SPACING, LONE_FOOTPRINT, GRID_SPACING);
    let disk = named!(f32: RINGS_PER_OCTAVE, CELLS_OUTWARD, TRAIL, PERSISTENCE, CURL);

    let integers = sizes.iter().chain(&tables).chain(&choices).map(|&(name, value)| (name, format!("{value}u")));
    let reals = light.iter().chain(&filters).chain(&disk).map(|&(name, value)| (name, format!("{value:?}f")));
    let colours = named!(Vec4: FAILED, OUTSIDE, OTHER_FATE, NO_VALUE)
        .map(|(name, value)| (name, format!("vec4f{:?}", <(f32, f32, f32, f32)>::from(value))));
    let others = [
        ("CELLS_AROUND", format!("{CELLS_AROUND}i")),
        ("PICTURE", (stages.view == View::Picture).to_string()),
        ("DISK", stages.disk.to_string()),
    ];
    let constants = integers.chain(reals).chain(colours).chain(others);
    constants.map(|(name, value)| format!("const {name} = {value};\n")).chain(FILES.map(String::from)).collect()
}
