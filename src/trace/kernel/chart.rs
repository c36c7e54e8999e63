//! What the kernel is told of one chart.

use super::constants::WINDOW_ROOM;
use super::form::Form;
use super::variant::Variant;
use super::windows::Windows;
use crate::gpu::wgsl::shared_struct;
use crate::spacetime::Fade;
use crate::trace::extent::WINDOW_STRIDE;
use crate::trace::setup::{STRETCH, TraceSetup};

/// The error that one step aims at.
const TOLERANCE: f64 = 5e-5;
/// A ray's first step, and the longest in the fade's shell for each e-fold of its radii.
const FIRST_STEP: f64 = 0.15;
const SHELL_STEP: f64 = 0.4;
/// The radians by which a rigid tide may turn in one step.
const MOST_TURN: f64 = 0.3;
/// An inbound ray at this r − 2 is well within the photon sphere, so its capture is certain.
const CERTAIN_CAPTURE: f32 = 0.5;
/// A smaller number changes nothing, and its products would be denormal, which is slow.
const NEGLIGIBLE: f64 = 1e-30;

shared_struct! {
    pub struct Parameters {
        pub omega: f32,
        pub fade_inner: f32,
        pub fade_outer: f32,
        /// 1/(outer − inner)
        pub fade_scale: f32,
        /// Where the paper's terms have faded to nothing, and 1/(the length over which they do).
        pub tide_end: f32,
        pub tide_scale: f32,
        pub exit_radius: f32,
        /// An inbound ray stops at this r − 2.
        pub capture_height: f32,
        /// Both are zero where there is no disk.
        pub disk_inner: f32,
        pub disk_outer: f32,
        pub tolerance: f32,
        pub first_step: f32,
        /// The longest step in the fade's shell.
        pub shell_step: f32,
        /// A step stays within its window, and sees a rigid tide turn only a little.
        pub longest_v_step: f32,
        /// A single hole's windows are evenly spaced: so many in unit v, into the past from this one.
        pub window_rate: f32,
        pub window_start: f32,
        pub window_count: f32,
        /// On a GPU, the companion's windows follow the hole's.
        pub first_window: u32,
        /// A ray that is in the tide before this has failed.
        pub earliest_v: f32,
        /// Always zero. A shader adds it to an index, so that its compiler reloads a value and frees the register.
        pub zero: f32,
    }
}

impl Parameters {
    pub(super) fn new(setup: &TraceSetup, fade @ Fade { inner, outer }: Fade, disk: Option<[f64; 2]>) -> Self {
        let [disk_inner, disk_outer] = disk.unwrap_or_default().map(|radius| radius as f32);
        let fade_scale = (outer - inner).recip() as f32;
        Self {
            fade_inner: inner as f32,
            fade_outer: outer as f32,
            fade_scale,
            tide_end: outer as f32,
            tide_scale: fade_scale,
            exit_radius: setup.exit_radius() as f32,
            capture_height: if setup.horizon_points { STRETCH as f32 } else { CERTAIN_CAPTURE },
            disk_inner,
            disk_outer,
            tolerance: (TOLERANCE * setup.tolerance_scale) as f32,
            first_step: (FIRST_STEP * setup.step_scale()) as f32,
            shell_step: shell_step(SHELL_STEP, setup, fade),
            earliest_v: -1e30,
            ..Self::default()
        }
    }
}

/// A share of a shell's width in log r, of which at most an octave counts.
pub(super) fn shell_step(share: f64, setup: &TraceSetup, shell: Fade) -> f32 {
    (share * setup.step_scale() * (shell.outer / shell.inner).min(2.0).ln()) as f32
}

/// What the kernel knows of one chart.
#[derive(Clone, Debug)]
pub struct ChartKernel {
    pub form: Form,
    pub parameters: Parameters,
    /// A rigid tide's constants, or windows. Each takes [`Form::stride`] numbers.
    pub numbers: Vec<f32>,
}

impl ChartKernel {
    pub(super) fn new(form: Form, parameters: Parameters, pieces: Vec<Vec<f64>>) -> Self {
        let parameters = Parameters { window_count: pieces.len() as f32, ..parameters };
        let padded = |piece: Vec<f64>| piece.into_iter().chain(std::iter::repeat(0.0)).take(form.stride());
        let numbers = pieces.into_iter().flat_map(padded).map(|x| if x.abs() < NEGLIGIBLE { 0.0 } else { x as f32 });
        Self { form, parameters, numbers: numbers.collect() }
    }

    pub(super) fn faded(setup: &TraceSetup) -> Self {
        let (tide, epoch) = (setup.spacetime.tide(), setup.epoch());
        let (variant, omega) = (Variant::of(tide), tide.rigid_rate().unwrap_or(0.0));
        // With no tide there are no edges to step onto: they are put out of reach.
        let fade = if variant.order == 0 { Fade { inner: 1e8, outer: 2e8 } } else { setup.spacetime.fade() };
        let mut parameters = Parameters { omega: omega as f32, ..Parameters::new(setup, fade, setup.disks[0]) };
        let pieces = if variant.is_varying() {
            let Windows { half_width, start, coefficients } = Windows::fit(setup, variant);
            let (start, stride) = (start - epoch, WINDOW_STRIDE * half_width);
            (parameters.window_start, parameters.window_rate) = (start as f32, stride.recip() as f32);
            parameters.earliest_v = (start - stride * coefficients.len() as f64) as f32;
            parameters.longest_v_step = WINDOW_ROOM * half_width as f32;
            coefficients
        } else {
            parameters.longest_v_step =
                (MOST_TURN / if variant.order > 0 { omega.abs().max(1e-9) } else { 1e-9 }) as f32;
            let moments = tide.history(epoch)[0];
            vec![variant.all_amplitudes().map(|(moment, amplitude)| amplitude.of(&moments[moment])).collect()]
        };
        Self::new(Form::Faded(variant), parameters, pieces)
    }
}
