//! From the components that a user names to a symmetric trace-free tensor.

use crate::math::Symmetric;
use crate::math::tensor::Component;

/// Numbers that were rounded to four digits still agree to this fraction of the largest.
pub const ROUNDING: f64 = 1e-3;

pub fn largest_magnitude<'a>(values: impl IntoIterator<Item = &'a f64>) -> f64 {
    values.into_iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// The tensor with these components. An independent one that is left out is zero; the others must then agree
/// to within `tolerance`. An error gives the index of the entry at fault, and why.
pub fn assemble(rank: usize, given: &[(Component, f64)], tolerance: f64) -> Result<Symmetric, (usize, String)> {
    let first = |component| given.iter().find(|entry| entry.0 == component).map(|entry| entry.1);
    let tensor = Symmetric::from_independent(rank, |component| first(component).unwrap_or(0.0));
    let Some(index) = given.iter().position(|&(component, value)| (tensor[component] - value).abs() > tolerance) else {
        return Ok(tensor);
    };
    let (component, value) = given[index];
    // Adding zero turns −0 into 0.
    let (name, implied) = (component.name(rank), tensor[component] + 0.0);
    if component.z < 2 {
        return Err((
            index,
            format!("is {value:e}, but {name} is also given as {implied:e}, and the tensor is symmetric"),
        ));
    }
    let partners = [0, 2].map(|y| Component { y: component.y + y, z: component.z - 2 });
    let [a, b] = partners.map(|partner| partner.name(rank));
    let remedy = match partners.map(first) {
        [None, None] if rank == 2 => {
            format!("for a tide that is symmetric about z, add xx and yy, each {:e}", -value / 2.0)
        }
        [Some(other), None] => format!("add {b} = {:.4e}", -value - other),
        [None, Some(other)] => format!("add {a} = {:.4e}", -value - other),
        _ => format!("leave {name} out, or correct the others"),
    };
    let rule = format!("a zero trace needs {name} = −({a} + {b}) = {implied:.4e}, where a component left out is zero");
    Err((index, format!("is {value:e}, but {rule}; {remedy}")))
}
