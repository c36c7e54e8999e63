//! The whole numbers in which a finished picture is stored.

use glam::Vec3A;

/// A channel's stored value.
pub trait Level: bytemuck::Pod + Into<f32> + Send + Sync {
    const WHITE: f32;

    fn from_low_bits(bits: u32) -> Self;

    /// Rounds levels that are within half a level of the range.
    #[inline]
    fn nearest(levels: Vec3A) -> [Self; 3] {
        // Floats this large are whole numbers, so the sum holds the rounded level in its low bits.
        let whole = levels + 1.5 * (1 << 23) as f32;
        [whole.x, whole.y, whole.z].map(|sum| Self::from_low_bits(sum.to_bits()))
    }
}

impl Level for u8 {
    const WHITE: f32 = 255.0;
    #[inline]
    fn from_low_bits(bits: u32) -> Self {
        bits as Self
    }
}

impl Level for u16 {
    const WHITE: f32 = 65535.0;
    #[inline]
    fn from_low_bits(bits: u32) -> Self {
        bits as Self
    }
}
