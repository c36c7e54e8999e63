//! A picture to draw on. Every shape is a colour as a function of position, so it can be bent round a dome.

use glam::{DVec2, IVec2, Vec2, Vec3A, Vec4};

use super::Level;
use crate::camera::Viewport;

/// Encoded sRGB from 0 to 1, and opacity.
pub type Ink = Vec4;

pub const fn ink([red, green, blue]: [u8; 3], opacity: f32) -> Ink {
    Vec4::new(red as f32 / 255.0, green as f32 / 255.0, blue as f32 / 255.0, opacity)
}

/// Pixels of any depth.
pub trait Surface {
    fn blend(&mut self, pixel: usize, ink: Ink);
}

impl<L: Level> Surface for &mut [L] {
    fn blend(&mut self, pixel: usize, ink: Ink) {
        let pixel = &mut self.as_chunks_mut::<3>().0[pixel];
        let blended = Vec3A::from(pixel.map(Into::into)).lerp(Vec3A::from_vec4(ink) * L::WHITE, ink.w);
        *pixel = L::nearest(blended);
    }
}

/// Where the coordinates of a drawing land on the picture.
#[derive(Clone, Copy)]
pub enum Placement {
    Flat,
    /// Round a dome master: y is the distance from `centre`, and x runs to the right along the circle of `radius`,
    /// from the point `turn` radians to the right of the bottom.
    Arc {
        centre: Vec2,
        radius: f32,
        turn: f32,
    },
}

impl Placement {
    /// The placement that is level on a dome at `point` of its master, and that point in its coordinates.
    pub fn level_at(point: Vec2, centre: Vec2) -> (Self, Vec2) {
        let (offset, radius) = (point - centre, point.distance(centre));
        (Self::Arc { centre, radius, turn: offset.x.atan2(offset.y) }, Vec2::Y * radius)
    }

    fn to_picture(self, point: Vec2) -> Vec2 {
        let Self::Arc { centre, radius, turn } = self else { return point };
        centre + Vec2::from((turn + point.x / radius).sin_cos()) * point.y
    }

    pub fn to_drawing(self, point: Vec2) -> Vec2 {
        let Self::Arc { centre, radius, turn } = self else { return point };
        let offset = Vec2::from_angle(turn).rotate(point - centre);
        Vec2::new(offset.x.atan2(offset.y) * radius, offset.length())
    }
}

pub struct Canvas<'a> {
    surface: &'a mut dyn Surface,
    size: IVec2,
    /// Drawing wraps round where the projection does, and stays within what it covers.
    viewport: Option<Viewport>,
    pub placement: Placement,
}

impl<'a> Canvas<'a> {
    pub fn new(surface: &'a mut dyn Surface, [width, height]: [u32; 2]) -> Self {
        Self { surface, size: IVec2::new(width as i32, height as i32), viewport: None, placement: Placement::Flat }
    }

    pub fn over(surface: &'a mut dyn Surface, viewport: &Viewport) -> Self {
        Self { viewport: Some(*viewport), ..Self::new(surface, [viewport.width, viewport.height]) }
    }

    pub fn size(&self) -> Vec2 {
        self.size.as_vec2()
    }

    /// Blends `ink` into one pixel of the picture, whatever the placement.
    pub fn pixel(&mut self, mut pixel: IVec2, ink: Ink) {
        if self.viewport.is_some_and(|viewport| viewport.wraps()) {
            pixel.x = pixel.x.rem_euclid(self.size.x);
        }
        let inside = pixel.cmpge(IVec2::ZERO).all() && pixel.cmplt(self.size).all();
        let covered = |viewport: Viewport| viewport.covers(pixel.as_dvec2() + DVec2::splat(0.5));
        if ink.w > 0.0 && inside && self.viewport.is_none_or(covered) {
            self.surface.blend(pixel.y as usize * self.size.x as usize + pixel.x as usize, ink);
        }
    }

    /// Draws `ink(point)` over the box from `low` to `high`, and a pixel round it.
    pub fn fill(&mut self, low: Vec2, high: Vec2, ink: impl Fn(Vec2) -> Ink) {
        let (low, high) = (low - 1.0, high + 1.0);
        let edges = (0..=32).flat_map(|i| [low.y, high.y].map(|y| Vec2::new(low.lerp(high, i as f32 / 32.0).x, y)));
        let corners = edges.map(|point| self.placement.to_picture(point));
        let (first, last) = corners.fold((Vec2::MAX, Vec2::MIN), |(min, max), point| (min.min(point), max.max(point)));
        let (first, last) = (first.floor().as_ivec2().max(-self.size), last.ceil().as_ivec2().min(2 * self.size));
        for pixel in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y))) {
            let point = self.placement.to_drawing(pixel.as_vec2() + 0.5);
            if point.cmpge(low).all() && point.cmple(high).all() {
                self.pixel(pixel, ink(point));
            }
        }
    }

    /// Fills the part of a box where the signed `distance` is negative.
    fn shape(&mut self, low: Vec2, high: Vec2, ink: Ink, distance: impl Fn(Vec2) -> f32) {
        self.fill(low, high, |point| covering(ink, distance(point)));
    }

    /// A box with corners of this `radius`.
    pub fn panel(&mut self, low: Vec2, high: Vec2, radius: f32, ink: Ink) {
        self.shape(low, high, ink, |point| distance_to_box(point, low + radius, high - radius) - radius);
    }

    pub fn line(&mut self, from: Vec2, to: Vec2, width: f32, ink: Ink) {
        let along = to - from;
        self.shape(from.min(to) - width, from.max(to) + width, ink, |point| {
            let fraction = ((point - from).dot(along) / along.length_squared().max(1e-12)).clamp(0.0, 1.0);
            point.distance(from + along * fraction) - width / 2.0
        });
    }

    pub fn ring(&mut self, centre: Vec2, radius: f32, width: f32, ink: Ink) {
        let reach = radius + width;
        self.shape(centre - reach, centre + reach, ink, |point| (point.distance(centre) - radius).abs() - width / 2.0);
    }

    /// A curve through points that are at most a pixel apart, in any order, whatever the placement.
    pub fn curve(&mut self, points: impl IntoIterator<Item = Vec2>, width: f32, ink: Ink) {
        let reach = (width / 2.0 + 1.0) as i32;
        let mut near = Vec::new();
        for point in points.into_iter().filter(|point| point.abs().cmplt(Vec2::splat(1e6)).all()) {
            for offset in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| IVec2::new(x, y))) {
                let pixel = point.floor().as_ivec2() + offset;
                let distance = point.distance(pixel.as_vec2() + 0.5) - width / 2.0;
                if distance < 0.5 {
                    near.push(([pixel.y, pixel.x], distance));
                }
            }
        }
        // Each pixel is inked once, by its nearest point, or the curve would be darker where points crowd.
        near.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        near.dedup_by_key(|entry| entry.0);
        near.into_iter().for_each(|([y, x], distance)| self.pixel(IVec2::new(x, y), covering(ink, distance)));
    }
}

/// The ink of a pixel whose centre is this far outside a shape.
pub fn covering(ink: Ink, distance: f32) -> Ink {
    ink.with_w(ink.w * (0.5 - distance).clamp(0.0, 1.0))
}

/// Interpolates between the four cells round `place`.
pub fn bilinear(place: Vec2, cell: impl Fn(IVec2) -> f32) -> f32 {
    let (first, part) = (place.floor().as_ivec2(), place - place.floor());
    let row = |start: IVec2| cell(start) * (1.0 - part.x) + cell(start + IVec2::X) * part.x;
    row(first) * (1.0 - part.y) + row(first + IVec2::Y) * part.y
}

/// Negative inside.
pub fn distance_to_box(point: Vec2, low: Vec2, high: Vec2) -> f32 {
    let outside = (low - point).max(point - high);
    outside.max(Vec2::ZERO).length() + outside.max_element().min(0.0)
}
