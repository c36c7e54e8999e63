//! A star's magnitude and colour, and the marks that stand for a missing value.

use super::names::Quantity;
use crate::error::{Result, require_within};
use crate::files::{Heading, Sheet, cells};
use crate::shade::settings::TEMPERATURES;

/// B − V is held above this, as its formula has a pole just beyond the bluest stars.
const BLUEST_B_V: f64 = -0.4;
/// Rough effective temperatures of main-sequence stars, by Gaia's BP − RP.
const BP_RP_TEMPERATURES: [(f64, f64); 12] = [
    (-0.5, 30_000.0),
    (-0.3, 17_000.0),
    (-0.12, 10_700.0),
    (0.0, 9_400.0),
    (0.38, 7_200.0),
    (0.82, 5_770.0),
    (1.0, 5_250.0),
    (1.43, 4_400.0),
    (1.84, 3_850.0),
    (2.23, 3_550.0),
    (3.0, 3_200.0),
    (4.8, 2_400.0),
];

#[derive(Clone, Debug)]
pub struct ValueColumn {
    quantity: Quantity,
    pub position: usize,
    pub heading: Heading,
}

impl ValueColumn {
    /// The column with the quantity's best name. Of `Gmag` and `gmag`, which are two bands, the usual spelling wins.
    pub fn find(quantity: Quantity, sheet: &Sheet<'_>) -> Result<Option<Self>> {
        let merit = |(position, heading): (usize, &Heading)| {
            let rank = quantity.rank(&heading.name)?;
            Some(((rank, heading.name != quantity.names()[rank]), position))
        };
        let mut found: Vec<_> = sheet.headings().iter().enumerate().filter_map(merit).collect();
        found.sort_unstable();
        match found[..] {
            [] => Ok(None),
            [first, second, ..] if first.0 == second.0 => {
                Err(sheet.ambiguity_error([first.1, second.1], quantity.names()[0]))
            }
            [(_, position), ..] => Ok(Some(Self { quantity, position, heading: sheet.headings()[position].clone() })),
        }
    }

    /// A magnitude; or from any other quantity, a temperature in kelvin.
    pub fn read(&self, cells: &[&str]) -> Result<Option<f64>, String> {
        let Some(cell) = present(cells[self.position], &self.heading) else { return Ok(None) };
        let value = cells::number(cell).map_err(|why| cells::fault(cell, &self.heading.name, why))?;
        let (range, convert): (_, fn(f64) -> f64) = match self.quantity {
            Quantity::Magnitude => (-30.0..=40.0, |magnitude| magnitude),
            Quantity::Temperature => (TEMPERATURES, |kelvin| kelvin),
            Quantity::BMinusV => (-1.0..=6.0, temperature_of_b_v),
            Quantity::BpMinusRp => (-9.0..=15.0, temperature_of_bp_rp),
        };
        // No star is as bright as −9.99 either.
        if (!range.contains(&value) || value == -9.99 || value == -9.999) && is_placeholder(value) {
            return Ok(None);
        }
        require_within(self.quantity.names()[0], value, range).map_err(|error| error.to_string())?;
        Ok(Some(convert(value)))
    }
}

/// The cell, unless it marks a missing value.
pub fn present<'a>(cell: &'a str, heading: &Heading) -> Option<&'a str> {
    (!cells::is_missing(cell) && cell != heading.null).then_some(cell)
}

/// Whether an impossible value is one that tables use for none: all nines, as 99.99 and −999, or vast, as 1e20.
pub fn is_placeholder(value: f64) -> bool {
    value.abs() >= 1e20 || value.to_string().chars().all(|letter| "-.9".contains(letter))
}

/// The black body that has this B − V (Ballesteros, 2012).
fn temperature_of_b_v(colour_index: f64) -> f64 {
    let index = 0.92 * colour_index.max(BLUEST_B_V);
    4600.0 * (1.0 / (index + 1.7) + 1.0 / (index + 0.62))
}

/// A colour index is nearly linear in the reciprocal of the temperature.
fn temperature_of_bp_rp(colour_index: f64) -> f64 {
    let table = BP_RP_TEMPERATURES;
    let next = table.partition_point(|entry| entry.0 < colour_index).clamp(1, table.len() - 1);
    let ((blue, hot), (red, cool)) = (table[next - 1], table[next]);
    let share = ((colour_index - blue) / (red - blue)).clamp(0.0, 1.0);
    ((1.0 - share) / hot + share / cool).recip()
}
