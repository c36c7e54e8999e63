//! Converts symmetric trace-free tensors of rank 0 to 4 to their spherical-harmonic components, and back.
//!
//! A tensor of rank l is given by its 2l + 1 components with at most one z, in alphabetical order: for a quadrupole
//! xx, xy, xz, yy, yz. Its harmonic components are in the paper's normalisation and order: m = 0, 1c, 1s, 2c, 2s, …
//!
//! ```
//! let tensor = [-2.0, 0.0, 0.0, 1.0, 0.0];
//! let harmonic = tidelens::harmonics::from_tensor(&tensor)?;
//! assert!((harmonic[0] + 0.5).abs() < 1e-12 && (harmonic[3] + 1.5).abs() < 1e-12);
//! assert!((tidelens::harmonics::to_tensor(&harmonic)?[0] + 2.0).abs() < 1e-12);
//! # Ok::<(), tidelens::Error>(())
//! ```

use crate::error::{Error, Result};
use crate::math::Symmetric;
use crate::math::tensor::Component;
use crate::tide::harmonics::{from_harmonic, to_harmonic};

fn wrong_count(components: &[f64]) -> Error {
    Error::input(format!("a tensor of rank 0 to 4 has 1, 3, 5, 7 or 9 components, not {}", components.len()))
}

/// The harmonic components of a tensor.
pub fn from_tensor(components: &[f64]) -> Result<Vec<f64>> {
    if components.len().is_multiple_of(2) || components.len() > 9 {
        return Err(wrong_count(components));
    }
    let mut next = components.iter().copied();
    Ok(to_harmonic(&Symmetric::from_independent(components.len() / 2, |_| next.next().unwrap_or_default())))
}

/// The tensor that has these harmonic components.
pub fn to_tensor(components: &[f64]) -> Result<Vec<f64>> {
    let tensor = from_harmonic(components).ok_or_else(|| wrong_count(components))?;
    Ok(Component::independent(tensor.rank()).map(|component| tensor[component]).collect())
}
