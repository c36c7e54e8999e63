//! Rounding in decimal, for labels.

/// The nearest number that has at most so many significant digits.
pub fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The largest power of ten, or one of the `digits` times such a power, that is at most `limit`.
pub fn round_down(limit: f64, digits: &[f64]) -> f64 {
    let power = 10f64.powi(limit.log10().floor() as i32);
    digits.iter().map(|digit| digit * power).filter(|&round| round <= limit).fold(power, f64::max)
}
