//! The values of the radial functions at one radius.

use std::ops::{Index, IndexMut};

use super::radial_table::Radial;
use crate::math::{Real, array};

#[derive(Clone, Debug)]
pub struct RadialValues<T>([T; Radial::ALL.len()]);

impl<T: Real> RadialValues<T> {
    pub fn at(r: T) -> Self {
        let x = r * 0.5;
        let (one, inverse, log, dilog) = (T::from(1.0), x.recip(), x.ln(), x.dilog(0));
        let f = one - inverse;
        let powers_of_f = [one, f, f * f];
        let mut inverse_powers = [one; 7];
        for k in 1..inverse_powers.len() {
            inverse_powers[k] = inverse_powers[k - 1] * inverse;
        }
        Self(array(|index| {
            let (power_of_f, terms) = Radial::ALL[index].definition();
            let total = terms.iter().fold(T::from(0.0), |total, term| {
                let [a, b, c] = term.numerator;
                let share = |numerator: i32| f64::from(numerator) / f64::from(term.denominator);
                let power = inverse_powers[term.power];
                let logs = || (log * share(b) + dilog * share(c)) * power;
                if [b, c] == [0, 0] { total + power * share(a) } else { total + power * share(a) + logs() }
            });
            powers_of_f[power_of_f] * total
        }))
    }
}

impl<T> Index<Radial> for RadialValues<T> {
    type Output = T;
    fn index(&self, function: Radial) -> &T {
        &self.0[function as usize]
    }
}

impl<T> IndexMut<Radial> for RadialValues<T> {
    fn index_mut(&mut self, function: Radial) -> &mut T {
        &mut self.0[function as usize]
    }
}
