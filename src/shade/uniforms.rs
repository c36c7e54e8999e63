//! The numbers that set up one picture, in the form that both twins read.

use glam::{UVec2, Vec4};

use super::settings::{Look, Paint, SkyKind, View};
use crate::gpu::wgsl::shared_struct;

shared_struct! {
    /// One hole's disk and horizon, in units of its mass.
    pub struct HoleUniforms {
        pub disk_inner: f32,
        pub disk_outer: f32,
        /// log₂ of the temperature at which the disk's profile is 1.
        pub disk_log2_temperature: f32,
        /// Log₂ of the luminance that is shown as `disk_brightness`.
        pub disk_reference: f32,
        pub disk_brightness: f32,
        /// The octaves of temperature for a unit of the pattern.
        pub disk_turbulence: f32,
        /// The turns through which a rigid tide has gone at the epoch, less whole ones, and its turns in unit time.
        pub horizon_turns: f32,
        pub horizon_rate: f32,
    }
}

shared_struct! {
    /// One horizon's consecutive slices.
    pub struct SliceRange {
        /// The epoch is `now` past the slice at `offset`, which need not be one of these. The whole part is kept apart,
        /// so that rounding does not depend on which slices a band holds.
        pub offset: i32,
        pub now: f32,
        /// The slices in unit time; zero where one slice only turns.
        pub rate: f32,
        pub count: u32,
    }
}

shared_struct! {
    /// Switches are factors of 0 or 1.
    pub struct Uniforms {
        /// The columns of the rotation from the scene's axes to the sky's.
        pub to_sky: [Vec4; 3],
        pub width: u32,
        pub height: u32,
        /// Whether the left and right edges are one line.
        pub wraps: u32,
        /// The angle that a fisheye's pixel spans; zero for other projections.
        pub fisheye_scale: f32,

        pub colour_shift: f32,
        pub brightness_shift: f32,
        pub magnification: f32,
        pub travel_time: f32,

        pub sky_brightness: f32,
        pub star_brightness: f32,
        /// The radius of a star's image, in pixels.
        pub star_radius: f32,
        /// The angle that a footprint spans where nothing is lensed.
        pub pixel_angle: f32,
        /// Whether some stars are haze even for the smallest footprint.
        pub crowded: u32,
        /// The side of the panorama's cube, and the finest level that each face has, in four bits a face.
        pub panorama_side: u32,
        pub panorama_finest: u32,

        pub horizon_lines: f32,

        pub holes: [HoleUniforms; 2],

        /// A view's value at the low end of the palette, and the share of the palette for a unit of it.
        pub view_low: f32,
        pub view_scale: f32,
        pub padding: [u32; 2],
    }
}

shared_struct! {
    /// A band of the lens map, as a dispatch shades it.
    pub struct Band {
        /// On the device, the companion's slices follow the hole's.
        pub slices: [SliceRange; 2],
        /// The first column, and the one after the last. Likewise its own rows, counted from its first stored one.
        pub columns: UVec2,
        pub own_rows: UVec2,
        pub first_stored_row: u32,
        pub stored_rows: u32,
        pub span_count: u32,
        pub whole_spans: u32,
        pub weight: f32,
        pub adds: u32,
        pub padding: [u32; 2],
    }
}

/// The choices that decide which stages run. The GPU has a pipeline for each that is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stages {
    pub view: View,
    pub sky: SkyKind,
    pub disk: bool,
    pub horizon: HorizonStage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HorizonStage {
    Black,
    Grid,
    Field,
}

impl Stages {
    pub fn of(look: Look<'_>) -> Self {
        let view = look.light.view;
        if view != View::Picture {
            return Self { view, sky: SkyKind::Black, disk: false, horizon: HorizonStage::Black };
        }
        let horizon = match look.horizon.paint {
            Paint::Black => HorizonStage::Black,
            Paint::Grid => HorizonStage::Grid,
            Paint::Curvature | Paint::SurfaceGravity | Paint::Heating => HorizonStage::Field,
        };
        Self { view, sky: look.sky.kind, disk: look.disks != [None; 2], horizon }
    }
}
