//! The tidal part of the metric and its derivatives, in the frame (θ̂, φ̂, n).
//!
//! Each tensor is added to every sum that holds it and then dropped. So few values are alive at once, and a GPU keeps
//! them all in registers.

use crate::bilinear::bilinear;
use crate::complex::Complex;
use crate::graph::next_loop;
use crate::moments::Moments;
use crate::spin::Spin;
use crate::tensors::{BILINEARS, MOMENTS, Tensor};
use crate::terms::{AB, TRACE, Term, VA, VV};
use crate::variant::{Motion, Variant};
use crate::weights::Weights;

/// One part of h, before the fade.
pub struct Part {
    terms: &'static [Term],
    pub spin: usize,
    pub value: Complex,
    /// r ∂/∂r
    pub radial: Complex,
    /// r ∂/∂v, for a varying tide.
    pub rate: Complex,
    /// The sums of the components of the next spin up and down, in units of their factors for the lowest rank.
    raised: Complex,
    lowered: Complex,
}

impl Part {
    fn new(terms: &'static [Term], spin: usize) -> Self {
        let zero = Complex::zero();
        Self { terms, spin, value: zero, radial: zero, rate: zero, raised: zero, lowered: zero }
    }

    /// When n moves by α e₁ + β e₂, the component aₛ of a tensor of rank l changes by
    /// ½(l − s)(α − iβ) aₛ₊₁ − ½(l + s)(α + iβ) aₛ₋₁. For s = 0 the two are conjugates.
    fn ladder_factors(&self, rank: usize) -> [f64; 2] {
        let (l, s) = (rank as f64, self.spin as f64);
        if self.spin == 0 { [l, 0.0] } else { [(l - s) / 2.0, (l + s) / 2.0] }
    }

    fn ladder_units(&self) -> [f64; 2] {
        [self.ladder_factors(2.max(self.spin + 1))[0], self.ladder_factors(2)[1].max(1.0)]
    }

    fn add(&mut self, weights: &Weights, tensor: Tensor, components: &Spin, rates: Option<&Spin>) {
        let Some(term) = self.terms.iter().find(|term| term.2 == tensor) else { return };
        // An odd potential is turned a quarter about n.
        let potential = |tensor_in_frame: &Spin, spin: usize| {
            let component = tensor_in_frame.0.get(spin).copied().unwrap_or_else(Complex::zero);
            if tensor.is_odd() { component.times_i() } else { component }
        };
        let ([weight, slope], own) = (weights.of(term), potential(components, self.spin));
        let ([up, down], units) = (self.ladder_factors(tensor.rank()), self.ladder_units());
        self.value = self.value + own.scaled(weight);
        self.radial = self.radial + own.scaled(slope);
        self.raised = self.raised + potential(components, self.spin + 1).scaled(weight * (up / units[0]));
        if self.spin > 0 {
            self.lowered = self.lowered + potential(components, self.spin - 1).scaled(weight * (down / units[1]));
        }
        self.rate = rates.map_or(self.rate, |rates| self.rate + potential(rates, self.spin).scaled(weight));
    }

    /// The gradient of `seed` · `value` as n moves toward e₁ and e₂.
    pub fn angular_gradient(&self, seed: Complex) -> Complex {
        let [up, down] = self.ladder_units();
        seed.conjugate().scaled(up) * self.raised - seed.scaled(down) * self.lowered.conjugate()
    }
}

/// h_vv; h_va; then h_ab, as its trace and its two polarisations.
pub struct Perturbation(pub [Part; 4]);

impl Perturbation {
    pub fn new(variant: Variant, mut moments: Moments, weights: &Weights) -> Self {
        let mut h = Self([Part::new(VV, 0), Part::new(VA, 1), Part::new(TRACE, 0), Part::new(AB, 2)]);
        let varies = variant.motion == Motion::Varying;
        // Each quadrupole, with its rate.
        let mut quadrupoles: Vec<(Spin, Option<Spin>)> = Vec::new();
        for family in MOMENTS.into_iter().filter(|family| family[0].order() <= variant.order) {
            let (rank, count) = (family[0].rank(), family.iter().filter(|t| t.order() <= variant.order).count());
            let series = moments.read(rank, family[0].is_odd(), count + usize::from(varies));
            for (d, &tensor) in family[..count].iter().enumerate() {
                // The graph shares equal terms, so a rate is not turned again when it is the next tensor.
                let (components, rates) =
                    (moments.in_frame(&series[d]), varies.then(|| moments.in_frame(&series[d + 1])));
                h.add(weights, tensor, &components, rates.as_ref());
                quadrupoles.extend((tensor.order() == 2).then_some((components, rates)));
            }
            if family[0] == Tensor::Bq && variant.order == 4 {
                h.add_bilinears(weights, &quadrupoles);
            }
            if varies && family[0].is_odd() && rank < variant.order {
                next_loop();
            }
        }
        h
    }

    fn add(&mut self, weights: &Weights, tensor: Tensor, components: &Spin, rates: Option<&Spin>) {
        if !components.0.iter().all(|component| component.is_zero()) {
            self.0.iter_mut().for_each(|part| part.add(weights, tensor, components, rates));
        }
    }

    fn add_bilinears(&mut self, weights: &Weights, quadrupoles: &[(Spin, Option<Spin>)]) {
        for (factors, tensors) in BILINEARS {
            let [(a, a_rate), (b, b_rate)] = factors.map(|factor| &quadrupoles[factor]);
            for &tensor in tensors {
                let rates = a_rate.as_ref().zip(b_rate.as_ref()).map(|(a_rate, b_rate)| {
                    let first = bilinear(a_rate, b, tensor.rank());
                    let second =
                        if factors[0] == factors[1] { first.clone() } else { bilinear(a, b_rate, tensor.rank()) };
                    first.map(|spin, part| part + second.0[spin])
                });
                self.add(weights, tensor, &bilinear(a, b, tensor.rank()), rates.as_ref());
            }
        }
    }
}
