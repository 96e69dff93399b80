//! Vectors as complex numbers. A field with N-way symmetry is held as the Nth power of its direction,
//! which is the same for all N of them.

use super::{Vec2, angle_of, direction, norm};

pub const ONE: Vec2 = Vec2::new(1.0, 0.0);

pub fn times(a: Vec2, b: Vec2) -> Vec2 {
    Vec2::new(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x)
}

pub fn conjugate(a: Vec2) -> Vec2 {
    Vec2::new(a.x, -a.y)
}

pub fn power(a: Vec2, exponent: usize) -> Vec2 {
    (1..exponent).fold(a, |all, _| times(all, a))
}

/// Of length 1. Zero gives [`ONE`].
pub fn unit(a: Vec2) -> Vec2 {
    if a.hypot2().is_normal() {
        a / norm(a)
    } else {
        ONE
    }
}

/// The Nth root of a number's direction that is nearest to [`ONE`].
pub fn root(a: Vec2, ways: usize) -> Vec2 {
    match ways {
        1 => unit(a),
        2 if unit(a).x > -0.99 => unit(unit(a) + ONE),
        _ => direction(angle_of(a) / ways as f64),
    }
}
