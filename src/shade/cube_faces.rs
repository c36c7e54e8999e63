//! From a direction to a place on one of a cube's six faces, and back.

use std::f32::consts::PI;

use glam::{Vec2, Vec3A};

/// Bends a face's coordinates so that its texels span nearly equal angles.
pub const BEND: f32 = 4.0 / PI - 1.0;

/// A face is 2k, or 2k + 1 on the negative side, for the axis k. Its own axes are k + 1, k + 2 and outward.
#[inline]
pub fn face_of(direction: Vec3A) -> usize {
    let [x, y, z] = direction.abs().to_array();
    let (axis, height) = if x >= y && x >= z {
        (0, direction.x)
    } else if y >= z {
        (1, direction.y)
    } else {
        (2, direction.z)
    };
    2 * axis + usize::from(height < 0.0)
}

#[inline]
pub fn to_face(face: usize, vector: Vec3A) -> Vec3A {
    use glam::Vec3Swizzles;
    let turned = match face / 2 {
        0 => vector.yzx(),
        1 => vector.zxy(),
        _ => vector,
    };
    turned * if face % 2 == 1 { Vec3A::new(1.0, 1.0, -1.0) } else { Vec3A::ONE }
}

/// The face, and the place on it from 0 to 1.
#[inline]
pub fn locate(direction: Vec3A) -> (usize, Vec2) {
    let face = face_of(direction);
    let local = to_face(face, direction);
    let flat = local / local.z;
    let place = flat * (0.5 + 0.5 * BEND - 0.5 * BEND * flat.abs()) + 0.5;
    (face, place.max(Vec3A::ZERO).min(Vec3A::ONE).truncate())
}

/// From a place on a face to its plane, which runs from −1 to 1. It goes on beyond the face's edges.
#[inline]
pub fn unbend(place: f32) -> f32 {
    let bent = 2.0 * place - 1.0;
    2.0 * bent / (1.0 + BEND + ((1.0 + BEND).powi(2) - 4.0 * BEND * bent.abs()).max(0.0).sqrt())
}

/// The point of a face's plane, on the sky's axes.
#[inline]
pub fn from_face(face: usize, u: f32, v: f32) -> Vec3A {
    let height = if face % 2 == 1 { -1.0 } else { 1.0 };
    match face / 2 {
        0 => Vec3A::new(height, u, v),
        1 => Vec3A::new(v, height, u),
        _ => Vec3A::new(u, v, height),
    }
}

/// The inverse of [`locate`]. The result is not of unit length.
#[inline]
pub fn direction_at(face: usize, place: Vec2) -> Vec3A {
    from_face(face, unbend(place.x), unbend(place.y))
}

/// The solid angle of a texel of a face with this side.
pub fn solid_angle(place: Vec2, side: usize) -> f32 {
    let [low, high] = [-0.5, 0.5].map(|half| direction_at(4, place + half / side as f32));
    let from_centre = |u: f32, v: f32| (u * v / (1.0 + u * u + v * v).sqrt()).atan();
    from_centre(high.x, high.y) - from_centre(low.x, high.y) - from_centre(high.x, low.y) + from_centre(low.x, low.y)
}

/// The place of a texel's centre.
#[inline]
pub fn centre_of(column: usize, row: usize, side: usize) -> Vec2 {
    (Vec2::new(column as i32 as f32, row as i32 as f32) + 0.5) / side as i32 as f32
}
