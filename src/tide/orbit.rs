//! The exact tide on a small hole that circles a giant Schwarzschild hole, which lies toward +x at v = 0.

use super::{Moment, Moments, rigid::Rigid};
use crate::math::Symmetric;

pub fn circular_geodesic(mass: f64, radius: f64) -> Rigid {
    let u = mass / radius;
    let (f, d) = (1.0 - 2.0 * u, 1.0 - 3.0 * u);
    let component = |moment: Moment, indices: &str| match (moment, indices) {
        (Moment::E2, "xx") => -(2.0 - 3.0 * u),
        (Moment::E2, "yy") => d,
        (Moment::B2, "xz") => 3.0 * (u * f).sqrt(),
        (Moment::E3, "xxx") => -3.0 * f.sqrt() * (2.0 - 3.0 * u),
        (Moment::E3, "xyy") => f.sqrt() * (3.0 - 7.0 * u),
        (Moment::B3, "xxz") => 6.0 * f * u.sqrt(),
        (Moment::B3, "yyz") => -1.5 * f * u.sqrt(),
        (Moment::E4, "xxxx") => -3.0 * (56.0 - 200.0 * u + 173.0 * u * u) / 14.0,
        (Moment::E4, "xxyy") => 3.0 * (28.0 - 115.0 * u + 119.0 * u * u) / 14.0,
        (Moment::E4, "yyyy") => -9.0 * (7.0 - 30.0 * u + 31.0 * u * u) / 14.0,
        (Moment::B4, "xxxz") => 9.0 * (u * f).sqrt() * (28.0 - 59.0 * u) / 28.0,
        (Moment::B4, "xyyz") => -9.0 * (u * f).sqrt() * (7.0 - 13.0 * u) / 28.0,
        _ => 0.0,
    };
    let moments = Moments::from_fn(|moment| {
        let rank = moment.rank();
        let unit = mass / (d * radius.powi(rank as i32 + 1));
        Symmetric::from_independent(rank, |c| unit * component(moment, &c.name(rank)))
    });
    Rigid::new(moments, (mass / radius.powi(3)).sqrt())
}
