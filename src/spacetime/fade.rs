//! The shell in which the tide fades to nothing. This is our model, not the paper's.

use crate::math::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fade {
    pub inner: f64,
    pub outer: f64,
}

impl Fade {
    /// 1 within `inner`, 0 beyond `outer`, and twice differentiable throughout.
    pub fn weight<T: Real>(&self, r: T) -> T {
        let s = (r - T::from(self.inner)) * (self.outer - self.inner).recip();
        match s.value() {
            ..=0.0 => T::from(1.0),
            1.0.. => T::from(0.0),
            _ => T::from(1.0) - s * s * s * (T::from(10.0) - s * 15.0 + s * s * 6.0),
        }
    }
}
