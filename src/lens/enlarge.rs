//! A small picture's lens map, standing in for the tracer of a large one. The viewer shades it at full size while
//! things move, so that stars stay points.

use glam::{DVec2, IVec2, Vec2, Vec4};
use rayon::prelude::*;

use super::band::LensBand;
use super::host::Sampler;
use crate::error::Result;
use crate::progress::Progress;
use crate::trace::Hit;

/// The distance in cells to the nearest edge, for a node whose spans meet none.
pub(super) const FAR_FROM_EDGES: f32 = 1.3;
/// Added to each corner's bilinear weight, so that the weights of one branch never sum to zero.
pub(super) const LEAST_CORNER_WEIGHT: f32 = 1e-6;

pub struct CoarseMap<'a> {
    /// A whole picture.
    band: &'a LensBand,
    /// For each node, how far the nearest edge is.
    distances: Vec<f32>,
    /// The scale and the offset that take a point of the large picture to this one.
    mapping: [DVec2; 2],
}

/// A hit's numbers, which are interpolated.
type Fields = [Vec4; 2];

fn fields(hit: &Hit) -> Fields {
    [hit.direction.extend(hit.shift), Vec4::new(hit.v, hit.radius, hit.sweep, 0.0)]
}

impl<'a> CoarseMap<'a> {
    pub fn new(band: &'a LensBand, mapping: [DVec2; 2]) -> Self {
        let mut distances = vec![FAR_FROM_EDGES; band.rows.stored_pixels()];
        for (span, quarter) in band.spans.iter().flat_map(|span| (0..4).map(move |quarter| (span, quarter))) {
            let [a, b] = [quarter, quarter + 1].map(|sample| band.hits[span.hit(sample)].branch());
            if a != b && !span.is_split(quarter, band.spans.len()) {
                let along = span.along(quarter as f32 + 0.5);
                for (node, distance) in [(span.pixels.x, along), (span.pixels.y, 1.0 - along)] {
                    distances[node as usize] = distances[node as usize].min(distance);
                }
            }
        }
        Self { band, distances, mapping }
    }

    fn last(&self) -> IVec2 {
        IVec2::new(self.band.rows.width as i32, self.band.rows.stored.end as i32) - 1
    }

    fn index(&self, node: IVec2) -> usize {
        let node = node.clamp(IVec2::ZERO, self.last());
        node.y as usize * self.band.rows.width as usize + node.x as usize
    }

    /// The change for one cell along `axis`, from the neighbours on the node's branch.
    fn slope(&self, node: IVec2, axis: IVec2) -> Fields {
        let (hits, own) = (&self.band.hits, self.index(node));
        let usable = |other: usize| if hits[other].branch() == hits[own].branch() { other } else { own };
        let [before, after] = [node - axis, node + axis].map(|other| usable(self.index(other)));
        let (first, last) = (fields(&hits[before]), fields(&hits[after]));
        [0, 1].map(|half| (last[half] - first[half]) * if before != own && after != own { 0.5 } else { 1.0 })
    }

    fn hit_at(&self, point: DVec2) -> Hit {
        let place = (point * self.mapping[0] + self.mapping[1]).as_vec2() - 0.5;
        let cell = place.floor().as_ivec2().min(self.last() - 1).max(IVec2::ZERO);
        let (offset, corners) = (place - cell.as_vec2(), [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE]);
        let within = offset.clamp(Vec2::ZERO, Vec2::ONE);
        let weights =
            corners.map(|corner| (1.0 - (corner.as_vec2() - within).abs()).element_product() + LEAST_CORNER_WEIGHT);
        let nodes = corners.map(|corner| self.index(cell + corner));
        let alike =
            |a: usize| (0..4).filter(move |&b| self.band.hits[nodes[a]].branch() == self.band.hits[nodes[b]].branch());

        // A corner's vote grows with its distance from the edge, which puts the edge where its spans found it.
        let votes = [0, 1, 2, 3].map(|a| alike(a).map(|b| weights[b] * self.distances[nodes[b]]).sum::<f32>());
        let winner = (1..4).fold(0, |best, corner| if votes[corner] > votes[best] { corner } else { best });
        // Half of each corner's slope makes the blend of all four exact for a quadratic. With fewer it extrapolates.
        let reach = if alike(winner).count() == 4 && within == offset { 0.5 } else { 1.0 };
        let (mut sum, mut total) = ([Vec4::ZERO; 2], 0.0);
        for corner in alike(winner) {
            let (node, step) = (cell + corners[corner], (offset - corners[corner].as_vec2()) * reach);
            let (own, across, down) =
                (fields(&self.band.hits[nodes[corner]]), self.slope(node, IVec2::X), self.slope(node, IVec2::Y));
            sum = [0, 1]
                .map(|half| sum[half] + (own[half] + across[half] * step.x + down[half] * step.y) * weights[corner]);
            total += weights[corner];
        }
        let [first, rest] = sum.map(|half| half / total);
        let tag = self.band.hits[nodes[winner]].traced_tag();
        Hit {
            direction: first.truncate().normalize_or_zero(),
            shift: first.w,
            v: rest.x,
            radius: rest.y,
            sweep: rest.z,
            tag,
        }
    }
}

impl Sampler for CoarseMap<'_> {
    fn sample(&self, point: &(dyn Fn(usize) -> DVec2 + Sync), hits: &mut [Hit], progress: Progress<'_>) -> Result<()> {
        hits.par_iter_mut().enumerate().with_min_len(256).for_each(|(i, hit)| *hit = self.hit_at(point(i)));
        progress.reach(1, 1)
    }
}
