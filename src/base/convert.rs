//! Conversions between measurements and counts, each under a name that says how it rounds.
//!
//! All of them saturate, as Rust's casts do: a value beyond the range of the result becomes the
//! nearest end of that range, and NaN becomes 0. So a negative measurement gives a count of 0.

/// `part / whole`, as a real number.
#[inline]
pub fn fraction(part: usize, whole: usize) -> f64 {
    part as f64 / whole as f64
}

/// The largest count that is not above `value`.
#[inline]
pub fn floor_count(value: f64) -> usize {
    value as usize
}

/// The smallest count that is not below `value`.
#[inline]
pub fn ceil_count(value: f64) -> usize {
    value.ceil() as usize
}

/// The nearest count. Halves go up.
#[inline]
pub fn round_count(value: f64) -> usize {
    value.round() as usize
}

/// The largest integer that is not above `value`.
#[inline]
pub fn floor_int(value: f64) -> i64 {
    value.floor() as i64
}

/// The smallest integer that is not below `value`.
#[inline]
pub fn ceil_int(value: f64) -> i64 {
    value.ceil() as i64
}

/// The nearest integer. Halves go away from zero.
#[inline]
pub fn round_int(value: f64) -> i64 {
    value.round() as i64
}
