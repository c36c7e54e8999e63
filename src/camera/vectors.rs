//! Four-vectors and their spatial parts.

use glam::{DVec3, DVec4, Vec4Swizzles};

use crate::error::{Error, Result};
use crate::math::vector::direction_of;

/// The x, y and z of a four-vector.
#[inline]
pub fn spatial(vector: DVec4) -> DVec3 {
    vector.yzw()
}

pub fn four_vector(v: f64, spatial: DVec3) -> DVec4 {
    DVec4::new(v, spatial.x, spatial.y, spatial.z)
}

/// The unit vector along a direction of any length, however large or small.
pub fn unit_vector(direction: DVec3) -> Result<DVec3> {
    direction_of(direction)
        .ok_or_else(|| Error::input(format!("{direction} is no direction: it must be finite and not zero")))
}
