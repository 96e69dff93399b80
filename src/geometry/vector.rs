//! Angles and lengths of vectors, computed so that every platform gives the same bits.
//!
//! The standard library's trigonometry and `hypot` call the system's own routines, whose last digit
//! varies. These use `libm` and the square root, which do not.

use super::Vec2;

/// The unit vector at an angle. It is exact at right angles.
pub fn direction(degrees: f64) -> Vec2 {
    // Whole quarter turns only swap and negate coordinates, so they add no rounding error.
    let quarter_turns = (degrees / 90.0).round();
    let remainder = degrees - 90.0 * quarter_turns;
    let (sin, cos) = libm::sincos(remainder.to_radians());

    match quarter_turns.rem_euclid(4.0) as u8 {
        0 => Vec2::new(cos, sin),
        1 => Vec2::new(-sin, cos),
        2 => Vec2::new(-cos, -sin),
        _ => Vec2::new(sin, -cos),
    }
}

/// The angle of a vector in degrees, from -180 to 180.
pub fn angle_of(vector: Vec2) -> f64 {
    libm::atan2(vector.y, vector.x).to_degrees()
}

/// The length of a vector.
pub fn norm(vector: Vec2) -> f64 {
    vector.hypot2().sqrt()
}
