//! The tensors that are bilinear in two quadrupoles (the paper's Tables III to VI). Their definitions hold in any
//! frame, so they are formed in the ray's own, where few products contribute to each component.

use crate::complex::Complex;
use crate::graph::Expr;
use crate::spin::Spin;

/// The trace-free product of this rank.
pub fn bilinear(a: &Spin, b: &Spin, rank: usize) -> Spin {
    let parts = |tensor: &Spin| [tensor.0[0].re, tensor.0[1].re, tensor.0[1].im, tensor.0[2].re, tensor.0[2].im];
    let (a, b, basis) = (parts(a), parts(b), Full::orthonormal_basis(rank));
    // The coefficients are found with plain numbers, so that only the products of components reach the graph.
    let coefficients: Vec<Vec<[f64; 2]>> = (0..25)
        .map(|pair| {
            let (x, y) = (Full::quadrupole(pair / 5), Full::quadrupole(pair % 5));
            let tensor = Full::from_fn(rank, |indices| product(&x, &y, indices)).projected(&basis);
            (0..=rank).map(|spin| tensor.spin_component(rank, spin)).collect()
        })
        .collect();
    let part = |spin: usize, part: usize| {
        sum_by_size((0..25).map(|pair| (a[pair / 5], b[pair % 5], coefficients[pair][spin][part])))
    };
    Spin((0..=rank).map(|spin| Complex::new(part(spin, 0), part(spin, 1))).collect())
}

/// A component of the product with these indices, before it is made symmetric and trace-free.
fn product(x: &Full, y: &Full, indices: &[usize]) -> f64 {
    let over_p = |term: &dyn Fn(usize) -> f64| (0..3).map(term).sum::<f64>();
    match *indices {
        [] => over_p(&|p| product(x, y, &[p, p])),
        [a] => over_p(&|p| product(x, y, &[a, p, p])),
        [a, b] => over_p(&|p| x.at(&[p, a]) * y.at(&[p, b])),
        [a, b, c] => {
            let (p, q) = ((a + 1) % 3, (a + 2) % 3);
            x.at(&[p, b]) * y.at(&[q, c]) - x.at(&[q, b]) * y.at(&[p, c])
        }
        _ => x.at(&indices[..2]) * y.at(&indices[2..]),
    }
}

/// Σ weight · a · b. Products whose weights are of one size are added first, and other components share those sums.
fn sum_by_size(terms: impl Iterator<Item = (Expr, Expr, f64)>) -> Expr {
    let is_same = |a: f64, b: f64| (a - b).abs() < 1e-9;
    let mut products: Vec<(Expr, f64)> = Vec::new();
    for (a, b, weight) in terms.filter(|term| !is_same(term.2, 0.0)) {
        match products.iter_mut().find(|known| known.0 == a * b) {
            Some(known) => known.1 += weight,
            None => products.push((a * b, weight)),
        }
    }
    let mut groups: Vec<(Expr, f64)> = Vec::new();
    for (product, weight) in products {
        match groups.iter_mut().find(|group| is_same(group.1.abs(), weight.abs())) {
            Some(group) => group.0 = group.0 + product.negated_if(group.1 * weight < 0.0),
            None => groups.push((product, weight)),
        }
    }
    groups.into_iter().map(|(sum, weight)| sum * ((weight * 1e12).round() / 1e12)).sum()
}

/// A tensor of plain numbers, with all of its 3^rank components.
struct Full(Vec<f64>);

fn indices_of(rank: usize, flat: usize) -> Vec<usize> {
    (0..rank as u32).map(|place| flat / 3usize.pow(place) % 3).collect()
}

/// The factor that these indices have in mˢ n^(rank − s), where m = x̂ + i ŷ and n = ẑ, whichever indices are m's.
fn spin_factor(indices: &[usize], spin: usize) -> [f64; 2] {
    let count = |axis| indices.iter().filter(|&&index| index == axis).count();
    let power_of_i = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][count(1) % 4];
    if count(0) + count(1) == spin { power_of_i } else { [0.0; 2] }
}

impl Full {
    fn from_fn(rank: usize, value: impl Fn(&[usize]) -> f64) -> Self {
        Self((0..3usize.pow(rank as u32)).map(|flat| value(&indices_of(rank, flat))).collect())
    }

    fn at(&self, indices: &[usize]) -> f64 {
        self.0[indices.iter().rev().fold(0, |flat, index| 3 * flat + index)]
    }

    /// The quadrupole whose `part`th real spin component is 1, and whose others are 0.
    fn quadrupole(part: usize) -> Self {
        Self(match part {
            0 => vec![-0.5, 0., 0., 0., -0.5, 0., 0., 0., 1.],
            1 => vec![0., 0., 1., 0., 0., 0., 1., 0., 0.],
            2 => vec![0., 0., 0., 0., 0., 1., 0., 1., 0.],
            3 => vec![0.5, 0., 0., 0., -0.5, 0., 0., 0., 0.],
            _ => vec![0., 0.5, 0., 0.5, 0., 0., 0., 0., 0.],
        })
    }

    fn spin_component(&self, rank: usize, spin: usize) -> [f64; 2] {
        let share = |flat: usize, part: usize| {
            let indices = indices_of(rank, flat);
            let is_in_order = indices[spin..].iter().all(|&index| index == 2);
            if is_in_order { self.0[flat] * spin_factor(&indices, spin)[part] } else { 0.0 }
        };
        [0, 1].map(|part| (0..self.0.len()).map(|flat| share(flat, part)).sum())
    }

    /// Of the symmetric trace-free tensors of this rank.
    fn orthonormal_basis(rank: usize) -> Vec<Self> {
        // Any component follows from those with at most one z: a pair of z is minus a pair of x and a pair of y.
        fn component(one_at: [usize; 2], y: usize, z: usize) -> f64 {
            if z < 2 {
                f64::from([y, z] == one_at)
            } else {
                -component(one_at, y, z - 2) - component(one_at, y + 2, z - 2)
            }
        }
        let mut basis: Vec<Self> = Vec::new();
        for one_at in (0..=rank).map(|y| [y, 0]).chain((0..rank).map(|y| [y, 1])) {
            let count = |indices: &[usize], axis| indices.iter().filter(|&&index| index == axis).count();
            let tensor = Self::from_fn(rank, |indices| component(one_at, count(indices, 1), count(indices, 2)));
            let rest: Vec<f64> =
                tensor.0.iter().zip(tensor.projected(&basis).0).map(|(all, part)| all - part).collect();
            let length = rest.iter().map(|part| part * part).sum::<f64>().sqrt();
            basis.push(Self(rest.iter().map(|part| part / length).collect()));
        }
        basis
    }

    fn projected(&self, basis: &[Self]) -> Self {
        let mut projection = vec![0.0; self.0.len()];
        for unit in basis {
            let share: f64 = self.0.iter().zip(&unit.0).map(|(a, b)| a * b).sum();
            projection.iter_mut().zip(&unit.0).for_each(|(total, part)| *total += part * share);
        }
        Self(projection)
    }
}
