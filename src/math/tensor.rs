//! Symmetric Cartesian tensors of rank 0 to 4.

use std::ops::{Add, Index, IndexMut, Mul, Sub};

use super::{Ring, array};

const MOST_COMPONENTS: usize = 15;

/// Names a component by how many of its indices are y and z; the rest are x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Component {
    pub y: usize,
    pub z: usize,
}

impl Component {
    /// Every component of a tensor of this rank.
    #[inline]
    pub fn all(rank: usize) -> impl Iterator<Item = Self> + Clone {
        const ALL: [Component; MOST_COMPONENTS] = {
            let mut all = [Component { y: 0, z: 0 }; MOST_COMPONENTS];
            let mut i = 0;
            while i < 25 {
                let component = Component { y: i / 5, z: i % 5 };
                if component.y + component.z <= 4 {
                    all[component.slot()] = component;
                }
                i += 1;
            }
            all
        };
        ALL[..(rank + 1) * (rank + 2) / 2].iter().copied()
    }

    /// The 2 × rank + 1 components with at most one z, which fix a trace-free tensor, in alphabetical order.
    pub fn independent(rank: usize) -> impl Iterator<Item = Self> + Clone {
        Self::all(rank).filter(|component| component.z <= 1)
    }

    /// Reads indices such as `xxz`, in any order and either case.
    pub fn parse(indices: &str, rank: usize) -> Option<Self> {
        let count = |axis: char| indices.chars().filter(|letter| letter.eq_ignore_ascii_case(&axis)).count();
        let (x, y, z) = (count('x'), count('y'), count('z'));
        (indices.len() == rank && x + y + z == rank).then_some(Self { y, z })
    }

    pub fn name(self, rank: usize) -> String {
        "x".repeat(rank - self.y - self.z) + &"y".repeat(self.y) + &"z".repeat(self.z)
    }

    /// How many orderings its indices have.
    #[inline]
    pub fn multiplicity(self, rank: usize) -> f64 {
        const PASCAL: [[f64; 5]; 5] = [
            [1., 0., 0., 0., 0.],
            [1., 1., 0., 0., 0.],
            [1., 2., 1., 0., 0.],
            [1., 3., 3., 1., 0.],
            [1., 4., 6., 4., 1.],
        ];
        PASCAL[rank][self.y] * PASCAL[rank - self.y][self.z]
    }

    /// Its indices in order, where 0, 1 and 2 are x, y and z.
    #[inline]
    pub fn indices<const RANK: usize>(self) -> [usize; RANK] {
        array(|place| usize::from(place + self.y + self.z >= RANK) + usize::from(place + self.z >= RANK))
    }

    #[inline]
    fn plus(self, y: usize, z: usize) -> Self {
        Self { y: self.y + y, z: self.z + z }
    }

    #[inline]
    const fn slot(self) -> usize {
        (self.y + self.z) * (self.y + self.z + 1) / 2 + self.z
    }
}

/// A symmetric tensor, which stores each distinct component once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Symmetric<T = f64> {
    rank: usize,
    components: [T; MOST_COMPONENTS],
}

impl<T: Ring> Symmetric<T> {
    pub fn zero(rank: usize) -> Self {
        Self { rank, components: [T::from(0.0); MOST_COMPONENTS] }
    }

    #[inline]
    pub fn from_fn(rank: usize, mut value: impl FnMut(Component) -> T) -> Self {
        let mut tensor = Self::zero(rank);
        for component in Component::all(rank) {
            tensor[component] = value(component);
        }
        tensor
    }

    /// The trace-free tensor that has these independent components.
    pub fn from_independent(rank: usize, mut value: impl FnMut(Component) -> T) -> Self {
        let mut tensor = Self::zero(rank);
        Component::independent(rank).for_each(|component| tensor[component] = value(component));
        for component in Component::all(rank).filter(|component| component.z >= 2) {
            let rest = Component { z: component.z - 2, ..component };
            tensor[component] = -(tensor[rest] + tensor[rest.plus(2, 0)]);
        }
        tensor
    }

    pub fn vector(vector: [T; 3]) -> Self {
        Self::from_fn(1, |component| vector[component.slot()])
    }

    fn delta() -> Self {
        Self::from_fn(2, |component| T::from(if component.y % 2 + component.z % 2 == 0 { 1.0 } else { 0.0 }))
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    pub fn map<U: Ring>(&self, change: impl Fn(T) -> U) -> Symmetric<U> {
        Symmetric::from_fn(self.rank, |component| change(self[component]))
    }

    /// The component with these indices, where 0, 1 and 2 are x, y and z.
    #[inline]
    pub fn at<const RANK: usize>(&self, indices: [usize; RANK]) -> T {
        debug_assert_eq!(RANK, self.rank);
        let count = |axis| indices.iter().filter(|&&index| index == axis).count();
        self[Component { y: count(1), z: count(2) }]
    }

    /// The matrix that is left when all indices but two are contracted with a vector.
    #[inline(always)]
    pub fn contract_to_matrix(&self, vector: [T; 3]) -> [[T; 3]; 3] {
        let mut parts = self.components;
        for rank in (2..self.rank).rev() {
            for c in Component::all(rank) {
                let [x, y, z] = [c, c.plus(1, 0), c.plus(0, 1)];
                parts[c.slot()] =
                    parts[x.slot()] * vector[0] + parts[y.slot()] * vector[1] + parts[z.slot()] * vector[2];
            }
        }
        let [xx, xy, xz, yy, yz, zz, ..] = parts;
        [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]]
    }

    /// Contracts one index with a vector.
    #[inline]
    pub fn contract(&self, [x, y, z]: [T; 3]) -> Self {
        Self::from_fn(self.rank - 1, |c| self[c] * x + self[c.plus(1, 0)] * y + self[c.plus(0, 1)] * z)
    }

    /// Contracts indices with a vector until `rank` of them are left.
    #[inline]
    pub fn contract_to(&self, rank: usize, vector: [T; 3]) -> Self {
        (rank..self.rank).fold(*self, |tensor, _| tensor.contract(vector))
    }

    /// Contracts every index with the same index of `other`.
    pub fn dot(&self, other: &Self) -> T {
        Component::all(self.rank).fold(T::from(0.0), |total, c| total + self[c] * other[c] * c.multiplicity(self.rank))
    }

    /// The symmetrised outer product.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::zero(self.rank + other.rank);
        let [left, right] =
            [self, other].map(|tensor| Self::from_fn(tensor.rank, |c| tensor[c] * c.multiplicity(tensor.rank)));
        for a in Component::all(self.rank) {
            for b in Component::all(other.rank) {
                let c = a.plus(b.y, b.z);
                product[c] = product[c] + left[a] * right[b];
            }
        }
        Self::from_fn(product.rank, |c| product[c] * c.multiplicity(product.rank).recip())
    }

    pub fn trace(&self) -> Self {
        Self::from_fn(self.rank - 2, |c| self[c] + self[c.plus(2, 0)] + self[c.plus(0, 2)])
    }

    /// The trace-free part: the paper's ⟨ ⟩.
    pub fn trace_free(&self) -> Self {
        let delta = Self::delta();
        match self.rank {
            0 | 1 => *self,
            2 => *self - delta.times(&self.trace()) * (1.0 / 3.0),
            3 => *self - delta.times(&self.trace()) * (3.0 / 5.0),
            _ => *self - delta.times(&(self.trace() * (6.0 / 7.0) - delta.times(&self.trace().trace()) * (3.0 / 35.0))),
        }
    }
}

impl Symmetric {
    /// The tensor carried along by a rotation.
    pub fn rotated(&self, rotation: glam::DMat3) -> Self {
        Self::from_fn(self.rank, |c| {
            let [x, y, z] = [0, 1, 2].map(|axis| rotation.row(axis).to_array());
            self.contract_to(self.rank - c.z, z).contract_to(self.rank - c.z - c.y, y).contract_to(0, x).at([])
        })
    }

    /// How fast the tensor changes while it turns about +z at unit rate.
    pub fn turning_rate(&self) -> Self {
        // Each y index turns from an x, and each x from minus a y.
        let mut rate = Self::zero(self.rank);
        for c in Component::all(self.rank.max(1) - 1).filter(|_| self.rank > 0) {
            let (more_x, more_y) = (c, c.plus(1, 0));
            rate[more_y] += more_y.y as f64 * self[more_x];
            rate[more_x] -= (self.rank - c.y - c.z) as f64 * self[more_y];
        }
        rate
    }

    pub fn norm(&self) -> f64 {
        self.dot(self).sqrt()
    }
}

impl<T> Index<Component> for Symmetric<T> {
    type Output = T;
    #[inline]
    fn index(&self, component: Component) -> &T {
        &self.components[component.slot()]
    }
}

impl<T> IndexMut<Component> for Symmetric<T> {
    #[inline]
    fn index_mut(&mut self, component: Component) -> &mut T {
        &mut self.components[component.slot()]
    }
}

impl<T: Ring> Add for Symmetric<T> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self { components: array(|slot| self.components[slot] + other.components[slot]), ..self }
    }
}

impl<T: Ring> Sub for Symmetric<T> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { components: array(|slot| self.components[slot] - other.components[slot]), ..self }
    }
}

impl<T: Ring> Mul<f64> for Symmetric<T> {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { components: array(|slot| self.components[slot] * factor), ..self }
    }
}

#[cfg(test)]
mod tests {
    use glam::DMat3;

    use super::*;

    fn random(rank: usize, seed: u64) -> Symmetric {
        let mut rng = fastrand::Rng::with_seed(seed);
        Symmetric::from_fn(rank, |_| rng.f64() - 0.5)
    }

    #[test]
    fn the_trace_free_part_is_an_orthogonal_projection() {
        for rank in 2..=4 {
            let tensor = random(rank, 1);
            let part = tensor.trace_free();
            assert!(part.trace().norm() < 1e-15);
            assert!(part.dot(&(tensor - part)).abs() < 1e-15);
            assert!((Symmetric::from_independent(rank, |c| part[c]) - part).norm() < 1e-15);
        }
    }

    #[test]
    fn the_turning_rate_is_the_derivative_of_a_rotation() {
        let tensor = random(4, 2);
        let turned = |angle| tensor.rotated(DMat3::from_rotation_z(angle));
        assert!(((turned(1e-5) - turned(-1e-5)) * 0.5e5 - tensor.turning_rate()).norm() < 1e-8);
    }

    #[test]
    fn indices_are_read_in_any_order() {
        assert_eq!(Component::parse("zX", 2).map(|c| c.name(2)).as_deref(), Some("xz"));
        assert_eq!(Component::parse("xw", 2), None);
        assert_eq!(Component::parse("xyz", 2), None);
    }
}
