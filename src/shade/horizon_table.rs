//! A field on the horizon, tabulated over the sphere and in time, since it is far too slow to evaluate for each pixel.
//!
//! Slices lie at fixed multiples of a step in v, so a frame is the same whichever frames were shaded before it.

use std::collections::BTreeMap;
use std::f64::consts::{PI, TAU};
use std::sync::{Arc, Mutex, PoisonError};

use glam::{DVec2, Vec4};
use rayon::prelude::*;

use super::uniforms::SliceRange;
use super::{ColourMap, HorizonSettings, Legend};
use crate::math::significant;
use crate::spacetime::Spacetime;
use crate::spacetime::horizon::{Field, Slice, field_range};
use crate::tide::{History, Moment, Tide};

pub const LONGITUDES: usize = 32;
/// From pole to pole, with one more row beyond each for the cubic.
pub const LATITUDES: usize = LONGITUDES / 2 + 3;
/// The most slices that one band uses, and that are kept. Light older than that shows the oldest of them.
const MOST_SLICES: i64 = 512;
/// The step between slices is this share of the time in which the moments, at their fastest, change by their own size.
const STEP_SHARE: f64 = 0.33;
const STEP_LIMITS: [f64; 2] = [0.5, 1e4];
/// To find that time, a tide's known span is sampled in so many steps, besides its extremes.
const SPAN_SAMPLES: i32 = 32;

/// Consecutive slices. An entry holds the field at four neighbouring longitudes, as fractions of the legend's range.
#[derive(Default)]
pub struct HorizonSlices {
    pub values: Vec<Vec4>,
    pub range: SliceRange,
}

/// A slice by its v's bits, with the moments that it was made from.
type SliceCache = BTreeMap<u64, (History, Arc<[f64]>)>;

/// What is kept of one field of one tide from frame to frame.
pub struct FieldCache {
    key: FieldKey,
    range: [f64; 2],
    /// The v between slices; none for a tide that only turns.
    step: Option<f64>,
    slices: Mutex<SliceCache>,
}

/// What a field's range and step depend on.
#[derive(PartialEq)]
struct FieldKey {
    field: Field,
    order: u32,
    rigid: bool,
    samples: Vec<(f64, History)>,
}

/// A field as one picture paints it.
pub struct HorizonTable {
    /// The field's values at the ends of the palette, in the hole's own units.
    range: [f64; 2],
    cache: Arc<FieldCache>,
    spacetime: Spacetime,
    time: f64,
}

impl HorizonTable {
    /// Each hole's table, with the legend of them all. None unless the paint is a field.
    pub fn all(
        kept: &mut [Option<Arc<FieldCache>>; 2],
        settings: &HorizonSettings,
        spacetime: &Spacetime,
        epochs: [f64; 3],
    ) -> Option<(Vec<Self>, Legend)> {
        let field = settings.paint.field()?;
        let holes = spacetime.holes().zip(kept).zip(epochs);
        let mut tables: Vec<Self> = holes.map(|((hole, kept), time)| Self::new(kept, field, hole, time)).collect();
        let (mut title, mut scales) = (format!("{} ({})", field.title(), field.unit()), vec![1.0]);
        if let [hole, companion] = &tables[..] {
            // Unequal holes' fields differ manyfold, so the companion's is read from the scale with a factor.
            let size = |table: &Self| table.range[1].max(-table.range[0]);
            let unit = companion.spacetime.unit().powi(field.dimension());
            let factor = significant(size(companion) / unit / size(hole), 2);
            title += &if factor == 1.0 { String::new() } else { format!("; companion × {factor}") };
            scales.push(unit * factor);
        }
        let shown = || tables.iter().zip(&scales).flat_map(|(table, scale)| table.range.map(|end| end / scale));
        let (low, high) = (shown().fold(0.0, f64::min), shown().fold(0.0, f64::max));
        let (colours, largest) = (settings.colours.unwrap_or(ColourMap::usual_for(field)), high.max(-low));
        let range =
            settings.range.unwrap_or(if colours == ColourMap::Diverging { [-largest, largest] } else { [low, high] });
        tables.iter_mut().zip(scales).for_each(|(table, scale)| table.range = range.map(|end| end * scale));
        Some((tables, Legend { title, colours, range }))
    }

    fn new(kept: &mut Option<Arc<FieldCache>>, field: Field, spacetime: Spacetime, time: f64) -> Self {
        let tide = spacetime.tide();
        let mut times = tide.extreme_times();
        times.extend(tide.known_span().into_iter().flat_map(|span| {
            (0..=SPAN_SAMPLES)
                .map(move |i| span.start() + (span.end() - span.start()) * f64::from(i) / f64::from(SPAN_SAMPLES))
        }));
        let samples = times.into_iter().map(|v| (v, tide.history(v))).collect();
        let key = FieldKey { field, order: tide.order(), rigid: tide.rigid_rate().is_some(), samples };
        kept.take_if(|cache| cache.key != key);
        let cache = Arc::clone(kept.get_or_insert_with(|| {
            let step = (!key.rigid).then(|| time_step(&key.samples));
            Arc::new(FieldCache { key, range: field_range(&spacetime, field), step, slices: Mutex::default() })
        }));
        Self { range: cache.range, cache, spacetime, time }
    }

    /// The slices round a span of times, which count from the epoch.
    pub fn covering(&self, span: Option<[f32; 2]>) -> HorizonSlices {
        let Some(step) = self.cache.step else {
            return HorizonSlices {
                values: self.entries(0.0),
                range: SliceRange { count: 1, ..SliceRange::default() },
            };
        };
        let Some(span) = span else { return HorizonSlices::default() };
        let [first, last] = span.map(|v| ((self.time + f64::from(v)) / step).clamp(-1e18, 1e18).floor() as i64);
        let (first, last) = ((first - 1).max(last + 3 - MOST_SLICES), last + 2);
        let values = (first..=last).into_par_iter().flat_map_iter(|slice| self.entries(slice as f64 * step)).collect();
        let now = self.time / step;
        let offset = (now.floor() - first as f64).clamp(-1e9, 1e9) as i32;
        let (now, rate, count) = ((now - now.floor()) as f32, (1.0 / step) as f32, (last + 1 - first) as u32);
        HorizonSlices { values, range: SliceRange { offset, now, rate, count } }
    }

    fn entries(&self, v: f64) -> Vec<Vec4> {
        let (values, [low, high]) = (self.slice(v), self.range);
        let entry = |index: usize| {
            let (row, column) = (index / LONGITUDES, index % LONGITUDES);
            let value = |i: usize| values[row * LONGITUDES + (column + LONGITUDES + i - 1) % LONGITUDES];
            Vec4::from_array([0, 1, 2, 3].map(|i| ((value(i) - low) / (high - low)).clamp(-1e6, 1e6) as f32))
        };
        (0..values.len()).map(entry).collect()
    }

    fn slice(&self, v: f64) -> Arc<[f64]> {
        let v = within_span(self.spacetime.tide(), v);
        let history = self.spacetime.tide().history(v);
        let lock = || self.cache.slices.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, values)) = lock().get(&v.to_bits()).filter(|kept| kept.0 == history) {
            return Arc::clone(values);
        }
        let slice = Slice::new(&self.spacetime, v);
        let value = |index: usize| {
            let longitude = DVec2::from_angle((index % LONGITUDES) as f64 * TAU / LONGITUDES as f64);
            let latitude = DVec2::from_angle(((index / LONGITUDES) as f64 - 1.0) * TAU / LONGITUDES as f64 - PI / 2.0);
            slice.field(self.cache.key.field, (longitude * latitude.x).extend(latitude.y))
        };
        let values: Arc<[f64]> = (0..LATITUDES * LONGITUDES).map(value).collect();
        let mut kept = lock();
        if kept.len() > MOST_SLICES as usize {
            kept.clear();
        }
        kept.insert(v.to_bits(), (history, Arc::clone(&values)));
        values
    }
}

fn within_span(tide: &Tide, v: f64) -> f64 {
    tide.known_span().map_or(v, |span| v.clamp(*span.start(), *span.end()))
}

fn time_step(samples: &[(f64, History)]) -> f64 {
    let largest = |derivative: usize| {
        let size =
            |history: &History| Moment::ALL.iter().map(|&moment| history[derivative][moment].norm()).sum::<f64>();
        samples.iter().map(|sample| size(&sample.1)).fold(1e-300, f64::max)
    };
    let rate = (largest(1) / largest(0)).max((largest(2) / largest(0)).sqrt());
    (STEP_SHARE / rate).clamp(STEP_LIMITS[0], STEP_LIMITS[1])
}
