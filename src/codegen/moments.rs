//! Reading the tide's moments, and turning them into the ray's frame.

use std::f64::consts::{PI, TAU};
use std::ops::RangeFrom;

use crate::complex::Complex;
use crate::graph::{Expr, Function, Input, dot};
use crate::layout::{ANCHOR, HEAD, SCALE};
use crate::spin::Spin;
use crate::variant::{Motion, Variant, WINDOW_DEGREES};

/// A direction's angles. At a pole any azimuth will do, since nothing is differentiated through it.
#[derive(Clone, Copy)]
pub struct Angles {
    /// e^(iφ)
    pub azimuth: Complex,
    pub cos_polar: Expr,
    pub sin_polar: Expr,
}

/// The moments, which must be read in the order in which they are stored.
pub struct Moments {
    variant: Variant,
    angles: Angles,
    r: Expr,
    /// e^(−iφ), with φ measured in the frame that turns with a rigid tide.
    inverse_phase: Complex,
    /// For a varying tide, `basis[d][j]` is r^d times the dth derivative of tʲ with respect to v.
    basis: Vec<Vec<Expr>>,
    slots: RangeFrom<usize>,
}

impl Moments {
    pub fn new(variant: Variant, v: Expr, r: Expr, angles: Angles) -> Self {
        let mut moments =
            Self { variant, angles, r, inverse_phase: angles.azimuth.conjugate(), basis: Vec::new(), slots: 0.. };
        match variant.motion {
            Motion::Steady => {}
            Motion::Turning => moments.inverse_phase = moments.inverse_phase * phase(v * Input::Parameter("omega")),
            Motion::Varying => {
                let scale = Expr::from(Input::Window(SCALE));
                let t = ((v - Input::Window(ANCHOR)) * scale).named("t");
                let powers = std::iter::successors(Some(Expr::from(1.0)), |&power| Some(power * t));
                (moments.basis, moments.slots) = (vec![powers.take(WINDOW_DEGREES[0] + 1).collect()], HEAD..);
                for d in 0..3 {
                    let lowered = (1..=WINDOW_DEGREES[0]).map(|j| moments.basis[d][j - 1] * (scale * r * j as f64));
                    moments.basis.push([0.0.into()].into_iter().chain(lowered).collect());
                }
            }
        }
        moments
    }

    /// The next moment and its first derivatives with respect to v, `count` in all, about z and for the ray's azimuth.
    /// The dth is multiplied by r^(rank + d).
    pub fn read(&mut self, rank: usize, is_magnetic: bool, count: usize) -> Vec<Spin> {
        let mut series = vec![Spin::zero(rank); count];
        for amplitude in self.variant.amplitudes(rank, is_magnetic) {
            let values: Vec<Expr> = if self.variant.motion == Motion::Varying {
                let slots = self.slots.by_ref().take(WINDOW_DEGREES[rank - 2] + 1);
                let coefficients: Vec<Expr> = slots.map(|slot| Input::Window(slot).into()).collect();
                self.basis[..count].iter().map(|basis| dot(&coefficients, basis)).collect()
            } else {
                self.slots.by_ref().take(1).map(|slot| Input::Rigid(slot).into()).collect()
            };
            for (tensor, value) in series.iter_mut().zip(values) {
                let part = &mut tensor.0[amplitude.m];
                *(if amplitude.is_imaginary { &mut part.im } else { &mut part.re }) = value;
            }
        }
        let size = (0..rank).fold(Expr::from(1.0), |power, _| power * self.r);
        let rotated = |m: usize, part: Complex| {
            part * (0..m).fold(Complex::new(1.0, 0.0), |power, _| power * self.inverse_phase).scaled(size)
        };
        series = series.iter().map(|tensor| tensor.map(rotated)).collect();
        if self.variant.motion == Motion::Turning {
            let rate = self.r * Input::Parameter("omega");
            for d in 1..count {
                series[d] = series[d - 1].map(|m, part| part.times_i().scaled(rate * m as f64));
            }
        }
        series
    }

    pub fn in_frame(&self, moment: &Spin) -> Spin {
        moment.tilted(self.angles.cos_polar, self.angles.sin_polar)
    }
}

/// e^(i angle), by our own series, because WGSL allows the built-in sine an error of 5e-4.
fn phase(angle: Expr) -> Complex {
    let turns = angle * (1.0 / TAU);
    let half = (turns - turns.call(Function::Round)) * PI;
    let squared = half * half;
    let sin = half * squared.polynomial(&[1.0, -1. / 6., 1. / 120., -1. / 5040., 1. / 362_880., -1. / 39_916_800.]);
    // The last denominator is not 10!: it is adjusted to offset the truncation error toward half = ±π/2.
    let cos = squared.polynomial(&[1.0, -1. / 2., 1. / 24., -1. / 720., 1. / 40_320., -1. / 3_674_500.]);
    Complex::new(cos * cos - sin * sin, (sin + sin) * cos)
}
