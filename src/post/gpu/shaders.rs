//! The shaders of post-processing, and their uniforms.

use glam::UVec2;

use crate::gpu::Shader;
use crate::gpu::wgsl::{constants, files, shared_struct};
use crate::post::finish::BRIGHTEST;
use crate::post::tone;

shared_struct! {
    pub struct Resample {
        pub size: UVec2,
        pub source_size: UVec2,
        /// The first row to write, and the one after the last.
        pub rows: UVec2,
        /// The first rows in the output's buffer, and in the source's.
        pub first_held_row: u32,
        pub first_source_row: u32,
        /// These multiply what the output holds, and what is added to it. Only [`Axis::Across`] keeps any.
        pub keep: f32,
        pub scale: f32,
        pub wraps: u32,
        pub is_fisheye: u32,
    }
}

shared_struct! {
    pub struct Finish {
        pub size: UVec2,
        pub rows: UVec2,
        pub glow_width: u32,
        pub words_per_row: u32,
        /// These multiply the pixel's own light, and the glow.
        pub kept: f32,
        pub spread: f32,
        pub maps_tones: u32,
        pub dither: f32,
        pub is_fisheye: u32,
        pub wraps: u32,
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axis {
    /// From a picture's light.
    AcrossLight,
    Across,
    Down,
}

/// How finished pixels are laid out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Layout {
    Eight,
    Sixteen,
    Linear,
    Rgba,
    Bgra,
}

impl Layout {
    const ALL: [Self; 5] = [Self::Eight, Self::Sixteen, Self::Linear, Self::Rgba, Self::Bgra];

    pub fn bytes_per_pixel(self) -> u32 {
        [3, 6, 12, 4, 4][self as usize]
    }
}

fn shared() -> String {
    constants!(BRIGHTEST) + files!("camera/circle", "post/light", "post/resize")
}

pub fn resample(axis: Axis) -> Shader<impl Fn() -> String> {
    let source = move || {
        let choice = constants!(IS_LIGHT = axis == Axis::AcrossLight, IS_DOWN = axis == Axis::Down);
        choice + &Resample::declaration() + &shared() + files!("post/resample")
    };
    Shader {
        name: format!("resample_{axis:?}").to_lowercase(),
        stage: "bloom",
        workgroup: [16, 4],
        operations: 2000,
        source,
    }
}

pub fn widen() -> Shader<impl Fn() -> String> {
    Shader {
        name: "widen".into(),
        stage: "bloom",
        workgroup: [64, 1],
        operations: 1500,
        source: || files!("post/widen").into(),
    }
}

pub fn finish(layout: Layout) -> Shader<impl Fn() -> String> {
    let source = move || {
        let [eight, sixteen, linear, rgba, bgra] = Layout::ALL.map(|layout| layout as u32);
        let layouts = constants!(EIGHT = eight, SIXTEEN = sixteen, LINEAR = linear, RGBA = rgba, BGRA = bgra);
        let chosen = constants!(FORMAT = layout as u32, BYTES_PER_PIXEL = layout.bytes_per_pixel());
        layouts + &chosen + &Finish::declaration() + &shared() + &tone::wgsl() + files!("post/finish")
    };
    Shader {
        name: format!("finish_{layout:?}").to_lowercase(),
        stage: "tone map",
        workgroup: [16, 4],
        operations: 2500,
        source,
    }
}

#[cfg(test)]
pub fn all() -> Vec<(String, String)> {
    let resampling = [Axis::AcrossLight, Axis::Across, Axis::Down].map(|axis| resample(axis).named_wgsl());
    [&resampling[..], &[widen().named_wgsl()], &Layout::ALL.map(|layout| finish(layout).named_wgsl())].concat()
}
