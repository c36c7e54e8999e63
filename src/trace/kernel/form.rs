//! Which of the generated routines a chart needs, and what they read.

use super::layout::{HEAD, exterior, matched};
use super::variant::{Amplitude, Motion, Variant, WINDOW_DEGREES};
use crate::math::tensor::{Component, Symmetric};
use crate::spacetime::Spacetime;
use crate::tide::{Moment, Tide};

/// One routine of `src/codegen`.
pub struct Generated {
    pub name: &'static str,
    /// Additions, multiplications and function calls.
    pub operations: usize,
    pub wgsl: &'static str,
}

include!(concat!(env!("OUT_DIR"), "/kernels.rs"));

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// A single hole.
    Faded(Variant),
    /// One hole of a pair, and the exterior of both.
    Matched,
    Exterior,
}

impl Form {
    /// That of the first hole's chart.
    pub fn of(spacetime: &Spacetime) -> Self {
        spacetime.matched().map_or_else(|| Self::Faded(Variant::of(spacetime.tide())), |_| Self::Matched)
    }

    pub fn name(self) -> &'static str {
        if let Self::Faded(variant) = self { FLOWS[variant.index()].name } else { "pair" }
    }

    pub fn is_pair(self) -> bool {
        !matches!(self, Self::Faded(_))
    }

    pub fn is_varying(self) -> bool {
        if let Self::Faded(variant) = self { variant.is_varying() } else { true }
    }

    /// How many numbers the kernel reads at a time: a rigid tide's constants, or one window.
    pub fn stride(self) -> usize {
        match self {
            Self::Faded(variant) => variant.stride(),
            Self::Matched => matched::STRIDE,
            Self::Exterior => exterior::STRIDE,
        }
    }

    /// All that a shader needs. The first two of a pair's make one evaluation in a buffer.
    pub fn routines(self) -> Vec<&'static Generated> {
        match self {
            Self::Faded(variant) => vec![&FLOWS[variant.index()]],
            Self::Matched | Self::Exterior => [&FLOWS[Variant::MATCHED.index()]].into_iter().chain(&PAIR).collect(),
        }
    }

    /// Those of the costliest evaluation.
    pub fn operations(self) -> usize {
        self.routines().iter().take(2).map(|routine| routine.operations).sum()
    }
}

impl Variant {
    /// The cheapest variant that holds every term of this tide.
    pub fn of(tide: &Tide) -> Self {
        let order = if tide.is_zero() { 0 } else { tide.order() as usize };
        let (planar, rate) = (order == 0 || tide.is_planar(), if order == 0 { Some(0.0) } else { tide.rigid_rate() });
        let follows = |motion: Motion| match motion {
            Motion::Steady => rate == Some(0.0),
            Motion::Turning => rate.is_some(),
            Motion::Varying => rate.is_none(),
        };
        let serves = |v: &Self| follows(v.motion) && v.order == order && (planar || !v.planar);
        Self::ALL.into_iter().find(serves).expect("every order has a general variant, rigid and varying")
    }

    pub fn is_varying(self) -> bool {
        self.motion == Motion::Varying
    }

    /// Every number that the kernel knows of the tide at one v.
    pub(super) fn all_amplitudes(self) -> impl Iterator<Item = (Moment, Amplitude)> {
        let of = move |moment: Moment| self.amplitudes(moment.rank(), moment.is_magnetic()).map(move |a| (moment, a));
        Moment::ALL.into_iter().flat_map(of)
    }

    /// How many numbers the kernel reads about the tide, in whole vectors of four: its constants, or one window.
    pub fn stride(self) -> usize {
        let terms =
            |(moment, _): (Moment, _)| if self.is_varying() { WINDOW_DEGREES[moment.rank() - 2] + 1 } else { 1 };
        (if self.is_varying() { HEAD } else { 0 } + self.all_amplitudes().map(terms).sum::<usize>())
            .max(1)
            .next_multiple_of(4)
    }

    pub fn index(self) -> usize {
        Self::ALL.iter().position(|variant| *variant == self).expect("variants come from the list")
    }
}

impl Amplitude {
    pub(super) fn of(self, tensor: &Symmetric) -> f64 {
        // The binomial expansion of (x̂ + i ŷ)ᵐ.
        let term = |y: usize| {
            let binomial = (0..y).fold(1.0, |ways, i| ways * (self.m - i) as f64 / (i + 1) as f64);
            binomial * (-1f64).powi(y as i32 / 2) * tensor[Component { y, z: tensor.rank() - self.m }]
        };
        (usize::from(self.is_imaginary)..=self.m).step_by(2).map(term).sum::<f64>() / Self::scale(self.m)
    }
}
