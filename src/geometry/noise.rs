//! Perlin's gradient noise, anchored to the plane.
//!
//! The gradient at each corner of a square lattice is a hash of the corner's column and row, so the
//! noise needs no table, and repeats if those numbers wrap around.

use super::grid::IntVec2;
use super::{Key, Point, Torus, Vec2, Wrap, lerp};

/// Stretches the values so that they reach both ends of the range now and then.
const CONTRAST: f64 = 1.15;

/// Noise from 0 to 1, with one hill or hollow to about `size` px. Each further octave adds detail
/// of half the size and half the height. With a `wrap`, the noise repeats with its tile.
pub fn noise(seed: Key, point: Point, size: f64, octaves: usize, wrap: Option<&Wrap>) -> f64 {
    let mut sum = 0.0;
    let mut variance = 0.0;
    let mut frequency = 1.0;

    for octave in 0..octaves.max(1) as u64 {
        let seed = seed.with(octave);
        let lattice = wrap.map(|wrap| wrap.square_lattice(size / frequency));
        let position = match lattice {
            Some(lattice) => Vec2::new(point.x / lattice.sides.x, point.y / lattice.sides.y),
            None => Vec2::new(point.x / size, point.y / size) * frequency,
        };

        // Every octave is zero at the corners of its lattice, so the lattices must not line up.
        let offset = Vec2::new(
            seed.with(0).random_fraction(),
            seed.with(1).random_fraction(),
        );
        let torus = lattice.map(|lattice| lattice.torus);

        sum += gradient_noise(seed, position + offset, torus) / frequency;
        variance += 1.0 / (frequency * frequency);
        frequency *= 2.0;
    }

    // Dividing by the deviation gives the same contrast for any number of octaves.
    (0.5 + CONTRAST * sum / f64::sqrt(variance)).clamp(0.0, 1.0)
}

/// One octave, centred on zero, at a position that is measured in squares of the lattice.
fn gradient_noise(seed: Key, position: Vec2, torus: Option<Torus>) -> f64 {
    let top_left = position.floor();
    let within_square = position - top_left;

    // The height here of the plane that slopes through one of the square's corners.
    let ramp = |right: i64, down: i64| {
        let corner = IntVec2 {
            x: (top_left.x as i64).wrapping_add(right),
            y: (top_left.y as i64).wrapping_add(down),
        };
        let corner = torus.map_or(corner, |torus| torus.wrap(corner));
        let gradient = random_gradient(seed.with_cell(corner.x, corner.y));
        gradient.dot(within_square - IntVec2::new(right, down).to_vec2())
    };

    let across = smootherstep(within_square.x);
    let top = lerp(ramp(0, 0), ramp(1, 0), across);
    let bottom = lerp(ramp(0, 1), ramp(1, 1), across);
    lerp(top, bottom, smootherstep(within_square.y))
}

/// A vector with coordinates from -1 to 1, one from each half of a key.
fn random_gradient(Key(bits): Key) -> Vec2 {
    let low = bits as i32;
    let high = (bits >> 32) as i32;
    Vec2::new(f64::from(low), f64::from(high)) / f64::from(i32::MAX)
}

/// Rises from 0 to 1 with no slope or curvature at either end, so that the lattice does not show.
fn smootherstep(t: f64) -> f64 {
    t * t * t * (t * (6.0 * t - 15.0) + 10.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::polyline;

    #[test]
    fn noise_is_smooth_and_spans_its_range() {
        let values: Vec<f64> = (-20_000..20_000)
            .map(|step| Point::new(f64::from(step) / 100.0, 0.3))
            .map(|point| noise(Key(1), point, 1.0, 2, None))
            .collect();

        assert!(polyline::segments(&values).all(|[a, b]| (a - b).abs() < 0.05));
        assert!(values.iter().any(|&value| value < 0.1));
        assert!(values.iter().any(|&value| value > 0.9));

        let mean = values.iter().sum::<f64>() / 40_000.0;
        assert!((mean - 0.5).abs() < 0.03);
    }
}
