//! Vectors as complex numbers, with x as the real part.
//!
//! A direction field with N-way symmetry is held as the Nth power of its direction. That power is
//! the same for all N of the equivalent directions, so such fields can be added and interpolated.

use super::{Vec2, angle_of, direction, norm};

pub const ONE: Vec2 = Vec2::new(1.0, 0.0);

/// The product, which adds the angles and multiplies the lengths.
pub fn multiply(a: Vec2, b: Vec2) -> Vec2 {
    Vec2::new(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x)
}

pub fn conjugate(z: Vec2) -> Vec2 {
    Vec2::new(z.x, -z.y)
}

/// `z` to a power of at least 1.
pub fn power(z: Vec2, exponent: usize) -> Vec2 {
    (1..exponent).fold(z, |product, _| multiply(product, z))
}

/// The number of length 1 in the same direction. With no direction, as for zero, it is [`ONE`].
pub fn normalize(z: Vec2) -> Vec2 {
    if z.hypot2().is_normal() {
        z / norm(z)
    } else {
        ONE
    }
}

/// The principal `n`th root of a number's direction, which is the one nearest to [`ONE`].
pub fn root(z: Vec2, n: usize) -> Vec2 {
    /// Adding [`ONE`] halves an angle with no trigonometry, but loses precision near a half turn.
    const MIN_COSINE_TO_BISECT: f64 = -0.99;

    match n {
        1 => normalize(z),
        2 if normalize(z).x > MIN_COSINE_TO_BISECT => normalize(normalize(z) + ONE),
        _ => direction(angle_of(z) / n as f64),
    }
}
