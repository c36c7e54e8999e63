//! Small vectors and matrices over any kind of number.

use super::{Real, Ring, array, sum};

pub type Matrix<T, const N: usize> = [[T; N]; N];

#[inline(always)]
pub fn dot<T: Ring, const N: usize>(a: [T; N], b: [T; N]) -> T {
    sum(N, |i| a[i] * b[i])
}

#[inline(always)]
pub fn cross<T: Ring>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

#[inline(always)]
pub fn length_and_direction<T: Real>(vector: [T; 3]) -> (T, [T; 3]) {
    let length = dot(vector, vector).sqrt();
    (length, vector.map(|part| part * length.recip()))
}

/// The matrix times the vector.
#[inline(always)]
pub fn apply<T: Ring, const N: usize>(matrix: &Matrix<T, N>, vector: [T; N]) -> [T; N] {
    array(|i| dot(matrix[i], vector))
}

/// a + scale · b
#[inline(always)]
pub fn add_scaled<T: Ring, const N: usize>(a: [T; N], scale: T, b: [T; N]) -> [T; N] {
    array(|i| a[i] + scale * b[i])
}

/// A symmetric matrix, from the entries on and above its diagonal.
#[inline(always)]
pub fn symmetric<T: Copy>(entry: impl Fn(usize, usize) -> T) -> Matrix<T, 3> {
    let (xy, xz, yz) = (entry(0, 1), entry(0, 2), entry(1, 2));
    [[entry(0, 0), xy, xz], [xy, entry(1, 1), yz], [xz, yz, entry(2, 2)]]
}

pub fn identity<T: Ring, const N: usize>() -> Matrix<T, N> {
    array(|i| array(|j| T::from(if i == j { 1.0 } else { 0.0 })))
}

/// Gauss–Jordan elimination. It pivots, because a light-cone metric has zeros on its diagonal.
pub fn inverse<T: Real, const N: usize>(mut matrix: Matrix<T, N>) -> Matrix<T, N> {
    let mut result = identity();
    for column in 0..N {
        let size = |row: &usize| matrix[*row][column].value().abs();
        let pivot = (column..N).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(column);
        matrix.swap(column, pivot);
        result.swap(column, pivot);
        let scale = matrix[column][column].recip();
        matrix[column] = matrix[column].map(|entry| entry * scale);
        result[column] = result[column].map(|entry| entry * scale);
        for row in (0..N).filter(|&row| row != column) {
            let factor = -matrix[row][column];
            matrix[row] = add_scaled(matrix[row], factor, matrix[column]);
            result[row] = add_scaled(result[row], factor, result[column]);
        }
    }
    result
}

/// The unit vector along one of any length but zero. Scaling first keeps the squares from overflowing or vanishing.
pub fn direction_of(vector: glam::DVec3) -> Option<glam::DVec3> {
    (vector / vector.abs().max_element()).try_normalize()
}
