//! Directions in the tangent plane of a surface.
//!
//! A tangent plane is treated as the complex plane, with a `Vec2` for a complex number. Its real
//! axis is a chosen tangent, and its imaginary axis is a quarter turn anticlockwise from that, as
//! seen from outside. Normals and axes must be unit vectors.

use super::Vec3;
use crate::geometry::Vec2;

/// Two normals count as opposite when the cosine between them is within this of -1.
const OPPOSITE_TOLERANCE: f64 = 1e-6;

/// Turns a tangent anticlockwise around its normal, by the angle of a unit complex number.
pub fn rotate_tangent(tangent: Vec3, normal: Vec3, by: Vec2) -> Vec3 {
    tangent * by.x + normal.cross(tangent) * by.y
}

/// A vector as a complex number, in the tangent plane whose real axis is `axis`.
pub fn tangent_coordinates(vector: Vec3, axis: Vec3, normal: Vec3) -> Vec2 {
    Vec2::new(vector.dot(axis), vector.dot(normal.cross(axis)))
}

/// Turns a tangent by the least rotation that takes the normal `from` to the normal `to`.
pub fn parallel_transport(tangent: Vec3, from: Vec3, to: Vec3) -> Vec3 {
    let one_plus_cosine = 1.0 + from.dot(to);

    // No one rotation between opposite normals is the least, and the tangent suits both.
    if one_plus_cosine < OPPOSITE_TOLERANCE {
        return tangent;
    }
    tangent - (from + to) * (tangent.dot(to) / one_plus_cosine)
}

/// The tangent that angles are measured from. It is level, and points to the right when the surface
/// is seen from the front.
pub fn reference_tangent(normal: Vec3) -> Vec3 {
    Vec3::Y.cross(normal).try_normalize().unwrap_or(Vec3::X)
}
