//! Smooth noise that is anchored to the plane.

use super::grid::Step;
use super::{Key, Point, Torus, Vec2, Wrap, lerp};

/// Gradient noise from 0 to 1, with one hill or hollow to about `size`. Each further octave adds
/// detail of half the size and half the height.
pub fn noise(seed: Key, point: Point, size: f64, octaves: usize, wrap: Option<&Wrap>) -> f64 {
    /// Stretches the values to reach both ends of the range now and then.
    const CONTRAST: f64 = 1.15;
    let (mut sum, mut squares, mut scale) = (0.0, 0.0, 1.0);
    for octave in 0..octaves.max(1) as u64 {
        let seed = seed.with(octave);
        // Every octave is zero on its lattice, so the lattices must not line up.
        let shift = Vec2::new(seed.with(0).unit(), seed.with(1).unit());
        let (at, torus) = match wrap.map(|wrap| wrap.squares(size / scale)) {
            Some((sides, torus)) => (Vec2::new(point.x / sides.x, point.y / sides.y), Some(torus)),
            None => (Vec2::new(point.x / size, point.y / size) * scale, None),
        };
        sum += single(seed, at + shift, torus) / scale;
        (squares, scale) = (squares + 1.0 / (scale * scale), 2.0 * scale);
    }
    (0.5 + CONTRAST * sum / squares.sqrt()).clamp(0.0, 1.0)
}

fn single(seed: Key, at: Vec2, torus: Option<Torus>) -> f64 {
    let (corner, within) = (at.floor(), at - at.floor());
    let slope = |column: i64, row: i64| {
        let place = Step {
            x: (corner.x as i64).wrapping_add(column),
            y: (corner.y as i64).wrapping_add(row),
        };
        let Step { x, y } = torus.map_or(place, |torus| torus.split(place).1);
        let bits = seed.at(x, y).0;
        let gradient =
            Vec2::new(f64::from(bits as i32), f64::from((bits >> 32) as i32)) / f64::from(i32::MAX);
        gradient.dot(within - Vec2::new(column as f64, row as f64))
    };
    let [across, down] = [within.x, within.y].map(|t| t * t * t * (t * (6.0 * t - 15.0) + 10.0));
    lerp(
        lerp(slope(0, 0), slope(1, 0), across),
        lerp(slope(0, 1), slope(1, 1), across),
        down,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn noise_is_smooth_and_spans_its_range() {
        let values: Vec<_> = (-20_000..20_000)
            .map(|step| {
                noise(
                    Key(1),
                    Point::new(f64::from(step) / 100.0, 0.3),
                    1.0,
                    2,
                    None,
                )
            })
            .collect();
        assert!(
            values
                .windows(2)
                .all(|pair| (pair[0] - pair[1]).abs() < 0.05)
        );
        assert!(values.iter().any(|&value| value < 0.1) && values.iter().any(|&value| value > 0.9));
        assert!((values.iter().sum::<f64>() / 40_000.0 - 0.5).abs() < 0.03);
    }
}
