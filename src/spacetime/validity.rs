//! Where the approximation holds: figures to report, and warnings where it does not.

use std::fmt;

use glam::DVec3;

use super::pair::Residual;
use super::strain::{STRAIN_LIMIT, SampledTide};
use super::{Spacetime, table_hints};
use crate::math::{quadrature, significant};
use crate::tide::{Moment, Moments, Tide};

/// A Newtonian tide that lacks corrections of this share is worth a warning.
pub const NEWTONIAN_LIMIT: f64 = 0.1;
/// A pair's worst Ricci residual, up to which its matching is fair.
pub const RESIDUAL_LIMIT: f64 = 0.03;
/// The residual is sampled at this many points of each region. Their root mean square is then good to about a fifth.
const RESIDUAL_POINTS: u32 = 24;
/// The automatic fade starts at the strain's limit, so a strain that prints as the limit must not count as past it.
const STRAIN_ROUNDING: f64 = 0.005;
/// A region smaller than this suggests a table in the wrong units, and not a camera that is too far out.
const SMALL_REGION: f64 = 8.0;

/// How far a scene strains the paper's expansion. With no tide the metric is exact, and the figures are zero.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize)]
pub struct Validity {
    pub camera_radius: f64,
    /// The strain on the camera's sphere at the camera's v, after the fade.
    pub strain_at_camera: f64,
    /// Where the fade starts.
    pub fade_radius: f64,
    /// The strain there, when the tide is at its strongest.
    pub strain_at_fade: f64,
    /// The fraction by which the tide changes, at its fastest, while light travels from the fade to the hole.
    pub change_per_crossing: f64,
    /// The paper's region ends at the fade, or sooner halfway to the companion. With no tide it has no end.
    pub region: Option<f64>,
    pub gain: f64,
    /// The share of a Newtonian companion's tide that relativity would correct.
    pub newtonian_error: f64,
    /// For a pair, which has no fade: the Ricci residual in each buffer, and in the exterior.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub residuals: Option<[Residual; 3]>,
    #[serde(skip)]
    pub table: TableRemarks,
}

/// Sentences about a tide's table. Any other tide has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TableRemarks {
    /// What was done to its rows.
    pub notes: Vec<String>,
    /// Its rates of change make most of the strain, and so they also draw the automatic fade inward.
    pub abrupt: Option<String>,
    /// The tide's strength is the table's own, not amplified by a gain.
    pub strong: Option<String>,
}

impl Validity {
    pub fn new(spacetime: &Spacetime, [v, x, y, z]: [f64; 4]) -> Self {
        let (tide, fade, r) = (spacetime.tide(), spacetime.fade(), DVec3::new(x, y, z).length());
        let table = TableRemarks {
            notes: tide.notes().to_vec(),
            abrupt: table_hints::abrupt_table(tide, fade.inner),
            strong: table_hints::strong_table(tide),
        };
        let exact = Self { camera_radius: r, fade_radius: fade.inner, gain: tide.gain(), table, ..Self::default() };
        if let Some(matched) = spacetime.matched() {
            let residuals = Residual::measure(spacetime, matched, spacetime.sky_time(v), RESIDUAL_POINTS);
            return Self {
                camera_radius: spacetime.clearance([v, x, y, z].into()),
                residuals: Some(residuals),
                ..exact
            };
        }
        let times = tide.extreme_times();
        let histories: Vec<_> = times.iter().map(|&v| tide.history(v)).collect();
        let largest = |nth: usize| {
            histories.iter().map(|history| tidal_curvature(tide, &history[nth], fade.inner)).fold(0.0, f64::max)
        };
        if largest(0) == 0.0 {
            return exact;
        }
        Self {
            strain_at_camera: if r < fade.outer {
                fade.weight(r) * SampledTide::new(tide, &[v]).strain(r)
            } else {
                0.0
            },
            strain_at_fade: SampledTide::new(tide, &times).strain(fade.inner),
            change_per_crossing: fade.inner * largest(1) / largest(0),
            region: Some(tide.closest_approach().map_or(fade.inner, |b| fade.inner.min(b / 2.0))),
            newtonian_error: tide.newtonian_error(),
            ..exact
        }
    }

    /// A pair's residual where it is greatest.
    pub fn residual(&self) -> Option<Residual> {
        self.residuals?.into_iter().reduce(|a, b| Residual { rms: a.rms.max(b.rms), worst: a.worst.max(b.worst) })
    }

    /// Whether the camera looks through the fade, which is our model.
    pub fn is_outside_region(&self) -> bool {
        self.region.is_some_and(|region| self.camera_radius > region * (1.0 + 1e-9))
    }

    /// One sentence for each way in which the picture is not the paper's.
    pub fn warnings(&self) -> Vec<String> {
        if let Some(residual) = self.residual().filter(|residual| residual.worst > RESIDUAL_LIMIT) {
            return vec![format!(
                "the Ricci residual is {residual}, so this close a pair is only a sketch; raise tide.separation"
            )];
        }
        let Some(region) = self.region else { return Vec::new() };
        let mut warnings = self.table.notes.clone();
        let (strain, place) = if self.strain_at_camera > self.strain_at_fade {
            (self.strain_at_camera, "at the camera")
        } else {
            (self.strain_at_fade, "where the fade starts")
        };
        if strain >= STRAIN_LIMIT + STRAIN_ROUNDING {
            let fault =
                format!("the strain is {strain:.2} {place}, and past {STRAIN_LIMIT} the expansion is only a sketch");
            warnings.push(match (&self.table.abrupt, &self.table.strong) {
                (Some(cause), _) => format!("{fault}; {cause}"),
                (None, Some(cause)) => format!("{fault}; {cause}, or move tide.fade inward"),
                (None, None) => format!("{fault}; lower tide.gain, or move tide.fade inward"),
            });
        } else if let Some(cause) = &self.table.abrupt {
            warnings.push(format!(
                "the tide is too fast for the expansion, and fades from r = {:.1}; {cause}",
                self.fade_radius
            ));
        }
        if self.is_outside_region() && self.table.abrupt.is_none() {
            let is_suspect = self.strain_at_fade > STRAIN_LIMIT - STRAIN_ROUNDING && region < SMALL_REGION;
            let cause = self.table.strong.as_ref().filter(|_| is_suspect);
            warnings.push(format!(
                "the camera, at r = {:.2}, is outside the paper's region, r ≤ {region:.2}, \
                 so the shadow depends on how the tide is faded out{}",
                self.camera_radius,
                cause.map_or(String::new(), |cause| format!("; {cause}"))
            ));
        }
        if self.newtonian_error >= NEWTONIAN_LIMIT {
            let percent = 100.0 * self.newtonian_error;
            warnings.push(format!(
                "the companion is Newtonian, and this close its tide lacks corrections of about {percent:.0}%"
            ));
        }
        if self.gain != 1.0 {
            let gain = significant(self.gain, 4);
            warnings.push(format!("tide.gain is {gain}, so the tide is not shown at its true strength"));
        }
        warnings
    }
}

impl fmt::Display for Validity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some([hole, companion, exterior]) = self.residuals {
            return write!(
                out,
                "Ricci over Riemann {hole} round the hole, {companion} round the companion, {exterior} outside"
            );
        }
        if self.region.is_none() {
            return out.write_str("no tide: the metric is exactly Schwarzschild's");
        }
        let [camera, fade, change] =
            [self.strain_at_camera, self.strain_at_fade, self.change_per_crossing].map(two_digits);
        write!(out, "strain {camera} at the camera, {fade} at the fade (r = {:.1}); ", self.fade_radius)?;
        if self.change_per_crossing == 0.0 {
            out.write_str("the tide is static")
        } else {
            write!(out, "the tide changes by {change} per light-crossing time")
        }
    }
}

fn two_digits(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        ..0.01 => format!("{value:.1e}"),
        ..0.1 => format!("{value:.3}"),
        _ => format!("{value:.2}"),
    }
}

/// The size of the tide's own curvature at radius `r`, from the moments that the order keeps.
fn tidal_curvature(tide: &Tide, moments: &Moments, r: f64) -> f64 {
    let kept = Moment::ALL.into_iter().filter(|moment| moment.rank() <= tide.order() as usize);
    kept.map(|moment| moments[moment].norm() * r.powi(moment.rank() as i32 - 2)).fold(0.0, f64::hypot)
}

/// The largest component of the Ricci tensor on the sphere `r` at `v`, over the size of the tidal curvature there:
/// the share of the tide that is not vacuum. It is zero with no tide.
pub fn ricci_residual(spacetime: &Spacetime, v: f64, r: f64) -> f64 {
    let curvature = tidal_curvature(spacetime.tide(), &spacetime.tide().history(v)[0], r);
    if curvature == 0.0 {
        return 0.0;
    }
    let components = |(n, _): (DVec3, f64)| spacetime.ricci([v, r * n.x, r * n.y, r * n.z]).into_iter().flatten();
    quadrature::sphere(5).into_iter().flat_map(components).map(f64::abs).fold(0.0, f64::max) / curvature
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spacetime(tide: &str) -> Spacetime {
        Spacetime::new(&toml::from_str(tide).unwrap()).unwrap()
    }

    fn validity(tide: &str, r: f64) -> Validity {
        Validity::new(&spacetime(tide), [0.0, 0.0, r, 0.0])
    }

    const TIDE: &str = "order = 2\nE2 = { xx = -1e-3, yy = 5e-4 }\n";

    #[test]
    fn no_alarm_without_a_tide_or_at_the_automatic_fade() {
        for tide in ["kind = 'none'", "kind = 'none'\ngain = 3", "kind = 'binary'\neccentricity = 1\nmass = 0"] {
            let exact = validity(tide, 500.0);
            assert_eq!((exact.warnings(), exact.strain_at_fade), (vec![], 0.0), "{tide}");
        }
        let automatic = validity(TIDE, 10.0);
        assert!((automatic.strain_at_fade - STRAIN_LIMIT).abs() < 1e-4);
        assert_eq!(automatic.warnings(), Vec::<String>::new());
        // h_vv = −r² f² E_xx
        assert!((automatic.strain_at_camera - 0.064).abs() < 1e-14);
    }

    #[test]
    fn each_fault_has_its_own_warning() {
        for (extra, r, word) in
            [("fade = [25, 30]", 10.0, "strain"), ("", 100.0, "outside"), ("gain = 0.5", 9.0, "gain")]
        {
            let warnings = validity(&format!("{TIDE}{extra}"), r).warnings();
            assert!(warnings.len() == 1 && warnings[0].contains(word), "{warnings:?}");
        }
    }

    #[test]
    fn a_turning_bar_changes_at_twice_its_rate() {
        let bar = validity("omega = 0.01\nfade = [10, 20]\nE2 = { xy = 1e-4 }", 8.0);
        assert!((bar.change_per_crossing - 0.2).abs() < 1e-14);
        assert!(bar.to_string().ends_with("changes by 0.20 per light-crossing time"), "{bar}");
    }

    #[test]
    fn the_ricci_residual_falls_with_the_order() {
        let residual = |order| ricci_residual(&spacetime(&format!("kind = 'binary'\norder = {order}")), 3.0, 5.0);
        let [second, third, fourth] = [2, 3, 4].map(residual);
        assert!(second < 0.5 && third < second / 3.0 && fourth < third / 3.0, "{second} {third} {fourth}");
        assert_eq!(ricci_residual(&Spacetime::schwarzschild(), 0.0, 5.0), 0.0);
    }
}
