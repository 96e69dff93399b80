//! Levels of detail, so that a circle is smooth when it is large and light when it is small.
//!
//! A shape is flattened finely, once. Each copy uses the coarsest simplification whose error, at
//! the size of that copy, is within [`FLATNESS`].

use super::Shape;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{Affine, Curves};

/// Each level allows half the error of the one before. The last is finer than any flattening.
pub(super) const LEVELS: usize = 15;

/// A level's *resolution* is the shape's size over the error that it allows. So the coarsest level
/// allows an eighth of the size.
const COARSEST_RESOLUTION: u64 = 8;
/// Far beyond the last level. It keeps the next power of two from overflowing.
const MAX_RESOLUTION: f64 = 1e9;

impl Shape {
    /// The curves, not yet transformed, with no more points than they will need once they are.
    pub fn detail_for(&self, transform: Affine) -> &Curves {
        if self.is_exact {
            return &self.curves;
        }

        let size = self.bounds.width().max(self.bounds.height());
        let resolution = resolution_for(size * larger_axis_scale(transform));
        let level = (resolution / COARSEST_RESOLUTION).ilog2() as usize;
        let Some(cached) = self.levels_of_detail.get(level) else {
            return &self.curves;
        };

        cached.get_or_init(|| {
            let tolerance = size / resolution as f64;
            let simplify = |points: &[_]| polyline::simplified(points, tolerance);
            Box::new(self.curves.map_polylines(simplify))
        })
    }
}

/// The resolution, a power of two, that a copy of some size in px needs.
fn resolution_for(drawn_size: f64) -> u64 {
    let needed = (drawn_size / FLATNESS).clamp(0.0, MAX_RESOLUTION);
    (needed as u64).next_power_of_two().max(COARSEST_RESOLUTION)
}

/// The larger of the factors by which a transform stretches the x axis and the y axis.
fn larger_axis_scale(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    (a * a + b * b).max(c * c + d * d).sqrt()
}
