//! Interpolation between numbers.

/// Linear interpolation: `from` at `t = 0` and `to` at `t = 1`. `t` is not clamped.
pub fn lerp(from: f64, to: f64, t: f64) -> f64 {
    from + (to - from) * t
}

/// Rises from 0 to 1 as `t` does, with no slope at either end. `t` is clamped to that range.
pub fn smoothstep(t: f64) -> f64 {
    let t = t.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
