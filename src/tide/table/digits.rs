//! How finely a column's numbers were printed, judging by the digits that they have.

/// The least rounding that accounts for every number of a column.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    /// The most significant digits of any number, which `%g` and `%e` fix.
    pub significant: i32,
    /// The power of ten of the finest last digit of any number, which `%f` fixes.
    last_place: i32,
    /// Every number is exactly a single-precision one.
    is_single: bool,
}

impl Digits {
    pub fn of(column: &[f64]) -> Self {
        let mut digits = Self { significant: 1, last_place: i32::MAX, is_single: true };
        for &value in column.iter().filter(|&&value| value != 0.0) {
            // Rust prints the shortest digits that give the number back, and so those that the file had.
            let text = format!("{:e}", value.abs());
            let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
            let count = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
            digits.significant = digits.significant.max(count);
            digits.last_place = digits.last_place.min(exponent.parse::<i32>().unwrap_or(0) - count + 1);
            digits.is_single &= f64::from(value as f32) == value;
        }
        digits
    }

    /// The root mean square of the error of rounding a number of this size: a step over √12.
    pub fn error_at(self, value: f64) -> f64 {
        let relative = 10_f64.powf(value.abs().log10().floor() - f64::from(self.significant - 1));
        let fixed = if self.last_place == i32::MAX { 0.0 } else { 10_f64.powi(self.last_place) };
        let single = if self.is_single { value.abs().log2().floor().exp2() * f64::from(f32::EPSILON) } else { 0.0 };
        relative.max(fixed).max(single) / 12_f64.sqrt()
    }
}
