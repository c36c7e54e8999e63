//! Symmetric trace-free tensors, held as their 2ℓ + 1 components with at most one z, in alphabetical order.

use crate::graph::{Expr, Vector};

#[derive(Clone, Debug)]
pub struct TraceFree(pub Vec<Expr>);

/// How many of the indices of the `i`th independent component are y and z.
fn counts(i: usize) -> (usize, usize) {
    if i > 0 && i.is_multiple_of(2) { (i / 2 - 1, 1) } else { (i.div_ceil(2), 0) }
}

pub fn has_z(i: usize) -> bool {
    counts(i).1 == 1
}

/// Any component, from the independent ones: a pair of z is minus a pair of x and a pair of y.
fn component<T: Copy + std::ops::Neg<Output = T> + std::ops::Add<Output = T>>(parts: &[T], y: usize, z: usize) -> T {
    match z {
        0 => parts[(2 * y).saturating_sub(1)],
        1 => parts[2 * y + 2],
        _ => -(component(parts, y, z - 2) + component(parts, y + 2, z - 2)),
    }
}

impl TraceFree {
    pub fn zero(rank: usize) -> Self {
        Self(vec![0.0.into(); 2 * rank + 1])
    }

    pub fn rank(&self) -> usize {
        self.0.len() / 2
    }

    /// `addend` plus this tensor with one index contracted with `n`.
    pub fn contracted_onto(&self, n: Vector, addend: &Self) -> Self {
        let part = |(i, &start): (usize, &Expr)| {
            let (y, z) = counts(i);
            let at = |y, z| component(&self.0, y, z);
            start + at(y, z) * n[0] + at(y + 1, z) * n[1] + at(y, z + 1) * n[2]
        };
        Self(addend.0.iter().enumerate().map(part).collect())
    }

    /// The trace-free part, of this rank, of `product(a, b, indices)`, which is bilinear in two quadrupoles.
    /// Its coefficients are found with plain numbers, so that only the products of components reach the graph.
    pub fn bilinear(a: &Self, b: &Self, rank: usize, product: impl Fn(&Full, &Full, &[usize]) -> f64) -> Self {
        let coefficients = |j: usize, k: usize| {
            let (a, b) = (Full::basis(2, j), Full::basis(2, k));
            Full::from_fn(rank, |indices| product(&a, &b, indices)).independent_trace_free_parts(rank)
        };
        let mut terms: Vec<(Expr, Vec<f64>)> = Vec::new();
        for (j, k) in (0..25).map(|pair| (pair / 5, pair % 5)) {
            let (factor, weights) = (a.0[j] * b.0[k], coefficients(j, k));
            match terms.iter_mut().find(|term| term.0 == factor) {
                Some(twin) => twin.1.iter_mut().zip(weights).for_each(|(total, weight)| *total += weight),
                None => terms.push((factor, weights)),
            }
        }
        let tidy = |weight: f64| (weight * 1e12).round() / 1e12;
        Self((0..=2 * rank).map(|i| terms.iter().map(|(factor, weights)| *factor * tidy(weights[i])).sum()).collect())
    }
}

/// A tensor of plain numbers, with all of its 3^rank components.
pub struct Full(Vec<f64>);

impl Full {
    fn from_fn(rank: usize, value: impl Fn(&[usize]) -> f64) -> Self {
        let indices = |flat: usize| (0..rank as u32).map(|place| flat / 3usize.pow(place) % 3).collect::<Vec<_>>();
        Self((0..3usize.pow(rank as u32)).map(|flat| value(&indices(flat))).collect())
    }

    pub fn at(&self, indices: &[usize]) -> f64 {
        self.0[indices.iter().rev().fold(0, |flat, index| 3 * flat + index)]
    }

    /// The trace-free tensor whose `i`th independent component is 1, and whose others are 0.
    fn basis(rank: usize, i: usize) -> Self {
        let parts: Vec<f64> = (0..=2 * rank).map(|j| f64::from(u8::from(i == j))).collect();
        let count = |indices: &[usize], axis| indices.iter().filter(|&&index| index == axis).count();
        Self::from_fn(rank, |indices| component(&parts, count(indices, 1), count(indices, 2)))
    }

    /// The projection onto `basis`, which is of length 1.
    fn along(&self, basis: &Self) -> impl Iterator<Item = f64> {
        let share: f64 = self.0.iter().zip(&basis.0).map(|(a, b)| a * b).sum();
        basis.0.iter().map(move |part| part * share)
    }

    /// Projects onto an orthonormal basis of the symmetric trace-free tensors.
    fn independent_trace_free_parts(&self, rank: usize) -> Vec<f64> {
        let mut orthonormal: Vec<Self> = Vec::new();
        let mut projection = Self::from_fn(rank, |_| 0.0);
        for i in 0..=2 * rank {
            let (basis, mut rest) = (Self::basis(rank, i), Self::basis(rank, i).0);
            for earlier in &orthonormal {
                rest.iter_mut().zip(basis.along(earlier)).for_each(|(rest, part)| *rest -= part);
            }
            let length = rest.iter().map(|part| part * part).sum::<f64>().sqrt();
            let unit = Self(rest.iter().map(|part| part / length).collect());
            projection.0.iter_mut().zip(self.along(&unit)).for_each(|(total, part)| *total += part);
            orthonormal.push(unit);
        }
        let indices = |(y, z): (usize, usize)| [vec![0; rank - y - z], vec![1; y], vec![2; z]].concat();
        (0..=2 * rank).map(|i| projection.at(&indices(counts(i)))).collect()
    }
}
