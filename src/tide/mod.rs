//! The tidal environment: the moments, as functions of advanced time v.

mod binary;
mod components;
pub mod harmonics;
mod kepler;
mod moments;
mod orbit;
pub mod pair;
mod rigid;
mod settings;
mod smoothing;
mod spline;
mod table;
#[cfg(test)]
pub mod testing;

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::DVec3;

use crate::error::{Error, Result};
use crate::files::Text;
use crate::math::tensor::Component;
use binary::Binary;
use kepler::Kepler;
pub use moments::{HISTORY_LENGTH, History, Moment, Moments};
use pair::Pair;
use rigid::Rigid;
pub use settings::{TideKind, TideSettings};
pub use smoothing::Smoothing;
use table::Table;
pub use table::is_built_in;
#[cfg(feature = "viewer")]
pub use table::is_table;

/// The spacing of the nine times that are sampled round periapsis, as a fraction of the orbit's timescale there.
const PERIAPSIS_SPACING: f64 = 0.15;

#[derive(Clone, Debug)]
enum Source {
    Rigid(Arc<Rigid>),
    Binary(Binary),
    /// On the hole with this number.
    Pair(Arc<Pair>, usize),
    Table(Arc<Table>),
}

/// What raises the tide, where that is known.
#[derive(Clone, Debug)]
enum Companion {
    Newtonian(Kepler),
    /// A much larger hole, round which this one follows an exact geodesic.
    Giant(Kepler),
    /// The partner of the pair's hole with this number.
    Hole(Arc<Pair>, usize),
}

#[derive(Clone, Debug)]
pub struct Tide {
    source: Source,
    gain: f64,
    order: u32,
    companion: Option<Companion>,
}

impl Tide {
    pub fn new(settings: &TideSettings) -> Result<Self> {
        settings.validate()?;
        let rigid = |rigid| Source::Rigid(Arc::new(rigid));
        let (source, companion) = match (settings.kind, &settings.file) {
            (TideKind::Moments, _) => {
                let mut moments = Moments::zero();
                for moment in Moment::ALL {
                    moments[moment] = settings.tensor(moment)?;
                }
                (rigid(Rigid::new(moments, settings.omega)), None)
            }
            (TideKind::Binary, _) => {
                let binary = Binary::new(settings.mass, settings.separation, settings.eccentricity);
                let circular = || rigid(Rigid::new(binary.history(0.0)[0], binary.orbit.fastest_rate()));
                (
                    if settings.eccentricity == 0.0 { circular() } else { Source::Binary(binary) },
                    Some(Companion::Newtonian(binary.orbit)),
                )
            }
            (TideKind::Pair, _) => {
                let pair = Pair::new(settings.mass, settings.separation, settings.eccentricity);
                return Ok(Self::in_pair(&Arc::new(pair), 0));
            }
            (TideKind::Orbit, _) => {
                let path = Kepler { total_mass: settings.mass, periapsis: settings.radius, eccentricity: 0.0 };
                (rigid(orbit::circular_geodesic(settings.mass, settings.radius)), Some(Companion::Giant(path)))
            }
            (TideKind::Table, Some(file)) => (Source::Table(Arc::new(Table::read(file, settings.smoothing)?)), None),
            (TideKind::Table, None) => {
                let text = Text::from(settings.rows.as_deref().unwrap_or_default());
                (Source::Table(Arc::new(Table::parse("tide.rows", &text.content, settings.smoothing)?)), None)
            }
            (TideKind::None, _) => (rigid(Rigid::new(Moments::zero(), 0.0)), None),
        };
        Ok(Self { source, gain: settings.gain, order: settings.order, companion })
    }

    /// The tide on one hole of a pair, in units of that hole's mass.
    pub fn in_pair(pair: &Arc<Pair>, hole: usize) -> Self {
        let source = if pair.is_circular {
            Source::Rigid(Arc::new(Rigid::new(pair.history(hole, 0.0)[0], pair.turning_rate(hole))))
        } else {
            Source::Pair(Arc::clone(pair), hole)
        };
        Self { source, gain: 1.0, order: 4, companion: Some(Companion::Hole(Arc::clone(pair), hole)) }
    }

    pub fn pair(&self) -> Option<&Arc<Pair>> {
        if let Some(Companion::Hole(pair, _)) = &self.companion { Some(pair) } else { None }
    }

    /// Moments that turn rigidly about +z.
    pub fn turning(moments: Moments, omega: f64, order: u32) -> Self {
        Self { source: Source::Rigid(Arc::new(Rigid::new(moments, omega))), gain: 1.0, order, companion: None }
    }

    /// The same tide with another gain.
    pub fn with_gain(&self, gain: f64) -> Self {
        Self { gain, ..self.clone() }
    }

    pub fn gain(&self) -> f64 {
        self.gain
    }

    /// The metric keeps terms through this power of 1/R.
    pub fn order(&self) -> u32 {
        self.order
    }

    /// All six moments and their derivatives at `v`, with the gain, whatever the order.
    pub fn history(&self, v: f64) -> History {
        let history = match &self.source {
            Source::Rigid(rigid) => rigid.history(v),
            Source::Binary(binary) => binary.history(v),
            Source::Pair(pair, hole) => pair.history(*hole, v),
            Source::Table(table) => table.history(v),
        };
        if self.gain == 1.0 { history } else { history.map(|moments| moments.map(|tensor| *tensor * self.gain)) }
    }

    /// The rate at which the tide turns about +z, if that is all it does.
    pub fn rigid_rate(&self) -> Option<f64> {
        match &self.source {
            Source::Rigid(rigid) => Some(rigid.omega),
            _ => None,
        }
    }

    /// Whether the spacetime is plain Schwarzschild.
    pub fn is_zero(&self) -> bool {
        self.gain == 0.0 || matches!(&self.source, Source::Rigid(rigid) if *rigid.initial() == Moments::zero())
    }

    /// Whether the tide is always its own mirror image in the plane z = 0.
    pub fn is_planar(&self) -> bool {
        match &self.source {
            Source::Rigid(rigid) => is_planar(rigid.initial()),
            Source::Binary(_) | Source::Pair(..) => true,
            Source::Table(table) => table.is_planar(),
        }
    }

    /// The companion's position at `v`, if the tide has one.
    pub fn companion(&self, v: f64) -> Option<DVec3> {
        self.companion.as_ref().map(|companion| match companion {
            Companion::Newtonian(orbit) | Companion::Giant(orbit) => orbit.state(v).0.extend(0.0),
            Companion::Hole(pair, hole) => pair.other_hole(*hole, v),
        })
    }

    pub fn closest_approach(&self) -> Option<f64> {
        self.companion.as_ref().map(|companion| match companion {
            Companion::Newtonian(orbit) | Companion::Giant(orbit) => orbit.periapsis,
            Companion::Hole(pair, hole) => pair.closest / pair.masses.0[*hole],
        })
    }

    /// m/b at the closest approach, if the companion is Newtonian: the size of the corrections that its tide lacks.
    pub fn newtonian_error(&self) -> f64 {
        if let Some(Companion::Newtonian(orbit)) = &self.companion { orbit.total_mass / orbit.periapsis } else { 0.0 }
    }

    /// The time after which the tide repeats itself, if it changes and does repeat. An eccentric pair's precesses.
    pub fn period(&self) -> Option<f64> {
        match &self.source {
            Source::Rigid(rigid) => (rigid.omega != 0.0).then(|| std::f64::consts::TAU / rigid.omega.abs()),
            Source::Binary(binary) => binary.orbit.period(),
            Source::Pair(pair, hole) => Some(pair.proper_time(*hole, pair.period()?) / pair.masses.0[*hole]),
            Source::Table(_) => None,
        }
    }

    fn table(&self) -> Option<&Table> {
        if let Source::Table(table) = &self.source { Some(table) } else { None }
    }

    /// The range of v in which the tide is known, if that is not all of time.
    pub fn known_span(&self) -> Option<RangeInclusive<f64>> {
        self.table().map(Table::span)
    }

    /// The name of the table that the tide was read from, if it was.
    pub fn table_name(&self) -> Option<&str> {
        Some(&self.table()?.name)
    }

    /// Notes on how a table's rows were changed: restarts joined, and columns smoothed.
    pub fn notes(&self) -> &[String] {
        self.table().map_or(&[], |table| &table.notes)
    }

    /// Refuses a v at which the tide is not known.
    pub fn require_known(&self, v: f64) -> Result<()> {
        let (first, last) = self.known_span().map_or((-1e10, 1e10), RangeInclusive::into_inner);
        if (first..=last).contains(&v) {
            return Ok(());
        }
        let source = if self.known_span().is_some() { "its table covers" } else { "it is computed for" };
        Err(Error::input(format!("this needs the tide at v = {v:?}, but {source} v from {first} to {last}")))
    }

    /// A few values of v among which the tide is at its strongest and its fastest, to within a turn about z.
    pub fn extreme_times(&self) -> Vec<f64> {
        let round_periapsis = |timescale: f64| (-4..=4).map(|i| PERIAPSIS_SPACING * f64::from(i) * timescale).collect();
        match &self.source {
            Source::Rigid(_) => vec![0.0],
            Source::Binary(binary) => round_periapsis(binary.orbit.fastest_rate().recip()),
            Source::Pair(pair, hole) => round_periapsis(pair.timescale([0.0; 2]) / pair.masses.0[*hole]),
            Source::Table(table) => peak_times(table),
        }
    }
}

/// For each moment and each derivative of it in the metric, the sample at which it is largest.
fn peak_times(table: &Table) -> Vec<f64> {
    let mut peaks = [[(0.0, table.times()[0]); 6]; 3];
    for &v in table.times() {
        for (moments, peaks) in table.history(v).iter().zip(&mut peaks) {
            for (moment, peak) in Moment::ALL.into_iter().zip(peaks) {
                let size = moments[moment].norm();
                if size > peak.0 {
                    *peak = (size, v);
                }
            }
        }
    }
    let mut times: Vec<f64> = peaks.as_flattened().iter().map(|peak| peak.1).collect();
    times.sort_unstable_by(f64::total_cmp);
    times.dedup();
    times
}

fn is_planar(moments: &Moments) -> bool {
    Moment::ALL.into_iter().all(|moment| {
        Component::independent(moment.rank()).all(|c| moment.is_kept_by_mirror(c) || moments[moment][c] == 0.0)
    })
}
