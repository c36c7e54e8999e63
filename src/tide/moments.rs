//! The six tidal moments, in the paper's normalisation (its Eqs. 2.4 to 2.7).

use std::ops::{Index, IndexMut};

use crate::math::tensor::Component;
use crate::math::{Ring, Symmetric};

/// One of the tidal moments: electric or magnetic; quadrupole, octupole or hexadecapole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    E2,
    B2,
    E3,
    B3,
    E4,
    B4,
}

impl Moment {
    pub const ALL: [Self; 6] = [Self::E2, Self::B2, Self::E3, Self::B3, Self::E4, Self::B4];

    pub fn rank(self) -> usize {
        2 + self as usize / 2
    }

    pub fn is_magnetic(self) -> bool {
        self as usize % 2 == 1
    }

    /// A mirror in z = 0 keeps the electric components with an even number of z, and the magnetic ones with an odd.
    pub fn is_kept_by_mirror(self, component: Component) -> bool {
        (component.z % 2 == 1) == self.is_magnetic()
    }

    pub fn name(self) -> &'static str {
        ["E2", "B2", "E3", "B3", "E4", "B4"][self as usize]
    }
}

/// A symmetric trace-free tensor for each moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moments<T = f64>([Symmetric<T>; 6]);

/// How many entries a [`History`] has. The metric holds two derivatives, and its curvature two more.
pub const HISTORY_LENGTH: usize = 5;

/// The moments at one v, then their first, second, … derivatives with respect to v.
pub type History = [Moments; HISTORY_LENGTH];

impl<T: Ring> Moments<T> {
    #[inline]
    pub fn from_fn(mut tensor: impl FnMut(Moment) -> Symmetric<T>) -> Self {
        use Moment::*;
        Self([tensor(E2), tensor(B2), tensor(E3), tensor(B3), tensor(E4), tensor(B4)])
    }

    pub fn zero() -> Self {
        Self::from_fn(|moment| Symmetric::zero(moment.rank()))
    }

    pub fn map<U: Ring>(&self, change: impl Fn(&Symmetric<T>) -> Symmetric<U>) -> Moments<U> {
        Moments::from_fn(|moment| change(&self[moment]))
    }
}

impl<T> Index<Moment> for Moments<T> {
    type Output = Symmetric<T>;
    fn index(&self, moment: Moment) -> &Symmetric<T> {
        &self.0[moment as usize]
    }
}

impl<T> IndexMut<Moment> for Moments<T> {
    fn index_mut(&mut self, moment: Moment) -> &mut Symmetric<T> {
        &mut self.0[moment as usize]
    }
}
