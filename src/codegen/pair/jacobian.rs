//! Solving with the map's Jacobian. Its time entry is near 1 and the rest near a rotation, so it needs no pivoting.

use std::array::from_fn;

use crate::graph::{Expr, cross, dot};

pub struct Jacobian {
    columns: [[Expr; 4]; 4],
    /// The rest of the time row, over its first entry.
    time_row: [Expr; 3],
    /// The rows of the inverse of the spatial block's Schur complement.
    inverse: [[Expr; 3]; 3],
}

impl Jacobian {
    pub fn new(columns: [[Expr; 4]; 4]) -> Self {
        let time_row = from_fn(|a| columns[a + 1][0] * columns[0][0].recip());
        let reduced: [[Expr; 3]; 3] = from_fn(|a| from_fn(|i| columns[a + 1][i + 1] - columns[0][i + 1] * time_row[a]));
        let adjugate: [[Expr; 3]; 3] = from_fn(|a| cross(reduced[(a + 1) % 3], reduced[(a + 2) % 3]));
        let scale = dot(&adjugate[0], &reduced[0]).at_least(1e-3).recip();
        Self { columns, time_row, inverse: adjugate.map(|row| row.map(|entry| entry * scale)) }
    }

    /// J⁻¹: a vector of the exterior, in the hole's chart.
    pub fn vector_in(&self, vector: [Expr; 4]) -> [Expr; 4] {
        let time = vector[0] * self.columns[0][0].recip();
        let rest: [Expr; 3] = from_fn(|i| vector[i + 1] - self.columns[0][i + 1] * time);
        let spatial @ [x, y, z] = self.inverse.map(|row| dot(&row, &rest));
        [time - dot(&self.time_row, &spatial), x, y, z]
    }

    /// Jᵀ: a covector of the exterior, in the hole's chart.
    pub fn covector_in(&self, covector: [Expr; 4]) -> [Expr; 4] {
        self.columns.map(|column| dot(&column, &covector))
    }

    /// J⁻ᵀ: a covector of the hole's chart, in the exterior.
    pub fn covector_out(&self, covector: [Expr; 4]) -> [Expr; 4] {
        let rest: [Expr; 3] = from_fn(|a| covector[a + 1] - self.time_row[a] * covector[0]);
        let spatial @ [x, y, z] = from_fn(|i| dot(&self.inverse.map(|row| row[i]), &rest));
        [(covector[0] - dot(&self.columns[0][1..], &spatial)) * self.columns[0][0].recip(), x, y, z]
    }
}
