//! Round numbers for an axis, short and distinct however large, small or narrow its range.

use super::text::SUPERSCRIPTS;

/// Labels count from an offset when the values are so many times larger than their range.
const OFFSET_RATIO: f64 = 1e3;

#[derive(Debug, PartialEq)]
pub struct Scale {
    /// Each label, at its fraction of the way from the range's first end to its second.
    pub ticks: Vec<(f32, String)>,
    /// What turns a label into a value, such as "×10⁻⁷ + 0.25"; empty if the labels are the values.
    pub note: String,
}

impl Scale {
    /// Two or more ticks, at most `most_steps` (five or more) steps across. A range of no width has one.
    pub fn new([first, second]: [f64; 2], most_steps: u32) -> Self {
        let (low, high) = (first.min(second), first.max(second));
        let (span, size) = (high - low, low.abs().max(high.abs()));
        if !(span.is_finite() && span > 1e-300 && span > 1e-14 * size) {
            return Self { ticks: vec![(0.5, with_minus(format!("{first:.3e}")))], note: String::new() };
        }
        let least_step = span / f64::from(most_steps);
        let (step, step_power) = [(1.0, 0), (2.0, 0), (5.0, 0), (1.0, 1)]
            .map(|(digit, carry)| (digit * 10f64.powi(power(least_step) + carry), power(least_step) + carry))
            .into_iter()
            .find(|step| step.0 >= least_step * (1.0 - 1e-9))
            .unwrap_or((span, power(span)));

        // Digits that every label would share move into the note.
        let offset_power = power(span) + 1;
        let offset_unit = 10f64.powi(offset_power);
        let offset =
            if size > OFFSET_RATIO * span { (low.midpoint(high) / offset_unit).round() * offset_unit } else { 0.0 };
        let (low, high) = (low - offset, high - offset);
        let shared_power =
            Some(power(low.abs().max(high.abs()))).filter(|power| !(-2..=3).contains(power)).unwrap_or(0);
        let decimals = (shared_power - step_power).max(0) as usize;

        let ticks = ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64).map(|count| {
            let value = count as f64 * step;
            let label = format!("{:.*}", if count == 0 { 0 } else { decimals }, value / 10f64.powi(shared_power));
            (((value - (first - offset)) / (second - first)) as f32, with_minus(label))
        });
        let factor = (shared_power != 0).then(|| power_of_ten(shared_power));
        let sign = if offset < 0.0 { '−' } else { '+' };
        let shift = (offset != 0.0).then(|| format!("{sign} {}", exact(offset.abs(), offset_power)));
        Self { ticks: ticks.collect(), note: factor.into_iter().chain(shift).collect::<Vec<_>>().join(" ") }
    }
}

/// The power of ten of the leading digit.
fn power(value: f64) -> i32 {
    (value.log10() + 1e-12).floor() as i32
}

fn with_minus(number: String) -> String {
    number.replace('-', "−")
}

fn power_of_ten(power: i32) -> String {
    let raise = |plain: char| SUPERSCRIPTS.iter().find(|pair| pair.0 == plain).map_or(plain, |pair| pair.1);
    format!("×10{}", with_minus(power.to_string()).chars().map(raise).collect::<String>())
}

/// A positive multiple of 10^`last_power`, with no more digits than it needs.
fn exact(value: f64, last_power: i32) -> String {
    let shared = Some(power(value)).filter(|power| !(-4..=6).contains(power)).unwrap_or(0);
    let digits = format!("{:.*}", (shared - last_power).max(1) as usize, value / 10f64.powi(shared));
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    if shared == 0 { digits.into() } else { format!("{digits}{}", power_of_ten(shared)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::strategies::{decades, for_all};

    #[test]
    fn labels_are_round_and_the_note_restores_them() {
        for (range, labels, note) in [
            ([0.0, 1.0], "0 0.2 0.4 0.6 0.8 1.0", ""),
            ([-5.5e-4, 3e-4], "−4 −2 0 2", "×10⁻⁴"),
            ([0.2494, 0.2512], "0.2495 0.2500 0.2505 0.2510", ""),
            ([0.25 - 3e-9, 0.25 + 5e-9], "−2 0 2 4", "×10⁻⁹ + 0.25"),
            ([-1e7 - 30.0, -1e7 + 10.0], "−30 −20 −10 0 10", "− 1×10⁷"),
            ([300.0, 0.0], "0 100 200 300", ""),
        ] {
            let scale = Scale::new(range, 5);
            let got: Vec<&str> = scale.ticks.iter().map(|tick| tick.1.as_str()).collect();
            assert_eq!((got.join(" ").as_str(), scale.note.as_str()), (labels, note));
        }
        assert_eq!(Scale::new([300.0, 0.0], 5).ticks[0].0, 1.0);
    }

    #[test]
    fn any_range_has_short_distinct_labels_within_it() {
        for_all(2000, (-0.5..0.5f64, decades(-60.0..60.0), decades(-12.0..3.0)), |(digits, size, width)| {
            let low = digits * size;
            let ticks = Scale::new([low, low + low.abs() * width], 5).ticks;
            assert!((2..=6).contains(&ticks.len()) && ticks.windows(2).all(|pair| pair[0].1 != pair[1].1), "{ticks:?}");
            let fits = |(place, label): &(_, String)| (-1e-3..=1.001).contains(place) && label.chars().count() <= 9;
            assert!(ticks.iter().all(fits), "{ticks:?}");
        });
        for range in [[1.0, 1.0], [0.0, f64::INFINITY], [f64::NAN, 1.0], [0.0, 5e-324], [-1e308, 1e308]] {
            assert_eq!(Scale::new(range, 5).ticks.len(), 1);
        }
    }
}
