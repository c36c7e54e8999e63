//! Moments that turn rigidly about +z.

use std::f64::consts::TAU;

use glam::DMat3;

use super::{HISTORY_LENGTH, History, Moments};

/// A tensor of rank 4 holds the harmonics 0 to 4 of the turning angle.
const HARMONICS: usize = 5;

#[derive(Clone, Debug)]
pub struct Rigid {
    pub omega: f64,
    /// The cosine and sine amplitudes of each harmonic: far cheaper to sum than a tensor is to rotate.
    harmonics: [[Moments; 2]; HARMONICS],
    initial: Moments,
}

impl Rigid {
    pub fn new(initial: Moments, omega: f64) -> Self {
        const SAMPLES: usize = 2 * HARMONICS - 1;
        let mut harmonics = [[Moments::zero(); 2]; HARMONICS];
        for angle in (0..SAMPLES).map(|i| TAU * i as f64 / SAMPLES as f64) {
            let turned = initial.map(|tensor| tensor.rotated(DMat3::from_rotation_z(angle)));
            for (m, amplitudes) in harmonics.iter_mut().enumerate() {
                let weight = if m == 0 { 1.0 } else { 2.0 } / SAMPLES as f64;
                let (sin, cos) = (m as f64 * angle).sin_cos();
                for (amplitude, wave) in amplitudes.iter_mut().zip([cos, sin]) {
                    *amplitude = Moments::from_fn(|moment| amplitude[moment] + turned[moment] * (weight * wave));
                }
            }
        }
        Self { omega, harmonics, initial }
    }

    pub fn initial(&self) -> &Moments {
        &self.initial
    }

    pub fn history(&self, v: f64) -> History {
        let mut history = [self.at(v); HISTORY_LENGTH];
        for nth in 1..HISTORY_LENGTH {
            history[nth] = history[nth - 1].map(|tensor| tensor.turning_rate() * self.omega);
        }
        history
    }

    fn at(&self, v: f64) -> Moments {
        if self.omega * v == 0.0 {
            return self.initial;
        }
        let waves: [_; HARMONICS] = std::array::from_fn(|m| (m as f64 * self.omega * v).sin_cos());
        Moments::from_fn(|moment| {
            (1..=moment.rank()).fold(self.harmonics[0][0][moment], |total, m| {
                let ([cosine, sine], (sin, cos)) = (&self.harmonics[m], waves[m]);
                total + cosine[moment] * cos + sine[moment] * sin
            })
        })
    }
}
