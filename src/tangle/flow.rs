//! The field that a streamline split follows: vectors on the rim, blended inside by mean value
//! coordinates. Those are the generalised barycentric coordinates that stay finite in concave polygons
//! and around holes.

use std::cell::OnceCell;

use super::Flow;
use super::outline::Outline;
use crate::geometry::{Point, Vec2, norm, polyline};

/// About how many points stand for the rim, and the most samples across the outline.
const RIM_POINTS: f64 = 120.0;
const SAMPLES: f64 = 48.0;

pub struct FlowField {
    /// Closed rings of points with their vectors.
    rim: Vec<Vec<(Point, Vec2)>>,
    /// Strips run in from both sides, so their angles are doubled before blending, and opposites agree.
    is_doubled: bool,
    origin: Point,
    step: f64,
    width: usize,
    samples: Vec<OnceCell<Vec2>>,
}

fn unit(vector: Vec2) -> Vec2 {
    vector / norm(vector).max(1e-300)
}

impl FlowField {
    /// A circular flow goes around `pivot`.
    pub fn new(outline: &Outline, flow: Flow, pivot: Point, spacing: f64) -> Self {
        let stride = (outline.rings.iter().map(polyline::length).sum::<f64>() / RIM_POINTS)
            .max(0.7 * spacing);
        let ring = |ring: &[Point]| {
            let points =
                polyline::divided(ring, ((polyline::length(ring) / stride) as usize).max(8));
            let count = points.len() - 1;
            let vector = |index: usize| {
                let tangent =
                    unit(points[(index + 1) % count] - points[(index + count - 1) % count]);
                match flow {
                    Flow::Smooth => tangent,
                    Flow::Strip => Vec2::new(
                        tangent.y * tangent.y - tangent.x * tangent.x,
                        -2.0 * tangent.x * tangent.y,
                    ),
                    Flow::Circular => unit(pivot - points[index]).turn_90(),
                }
            };
            points
                .iter()
                .enumerate()
                .map(|(index, &point)| (point, vector(index)))
                .collect()
        };
        let step = (outline.bounds.size().max_side() / SAMPLES).max(spacing / 2.0);
        let [width, height] = [outline.bounds.width(), outline.bounds.height()]
            .map(|side| (side / step) as usize + 2);
        let (rim, samples) = (
            outline.rings.iter().map(ring).collect(),
            vec![OnceCell::new(); width * height],
        );
        Self {
            rim,
            is_doubled: flow == Flow::Strip,
            origin: outline.bounds.origin(),
            step,
            width,
            samples,
        }
    }

    fn blended(&self, point: Point) -> Vec2 {
        let (mut sum, mut total) = (Vec2::ZERO, 0.0);
        for [(a, at_a), (b, at_b)] in self.rim.iter().flat_map(|ring| polyline::segments(ring)) {
            let (to_a, to_b) = (a - point, b - point);
            let (far_a, far_b) = (norm(to_a), norm(to_b));
            let divisor = far_a * far_b + to_a.dot(to_b);
            if divisor < 1e-9 {
                return at_a.lerp(at_b, far_a / (far_a + far_b).max(1e-9));
            }
            // The tangent of half the angle that the side takes up.
            let tangent = to_a.cross(to_b) / divisor;
            sum += (at_a / far_a + at_b / far_b) * tangent;
            total += (1.0 / far_a + 1.0 / far_b) * tangent;
        }
        if total == 0.0 {
            Vec2::ZERO
        } else {
            sum / total
        }
    }

    /// The unit direction at a point that is nearer to `heading`. Where the field vanishes, it is `heading`.
    pub fn at(&self, point: Point, heading: Vec2) -> Vec2 {
        let place = (point - self.origin) / self.step;
        let (column, row) = (
            (place.x as usize).min(self.width - 2),
            (place.y as usize).min(self.samples.len() / self.width - 2),
        );
        let sample = |column: usize, row: usize| {
            *self.samples[row * self.width + column].get_or_init(|| {
                self.blended(self.origin + Vec2::new(column as f64, row as f64) * self.step)
            })
        };
        let across =
            |row: usize| sample(column, row).lerp(sample(column + 1, row), place.x - column as f64);
        let vector = unit(across(row).lerp(across(row + 1), place.y - row as f64));
        let halved = || {
            if vector.x > 0.0 {
                vector + Vec2::new(1.0, 0.0)
            } else {
                Vec2::new(vector.y, 1.0 - vector.x)
            }
        };
        let vector = if self.is_doubled {
            unit(halved())
        } else {
            vector
        };
        match vector.dot(heading) {
            _ if vector == Vec2::ZERO || !vector.is_finite() => heading,
            agreement if agreement < 0.0 => -vector,
            _ => vector,
        }
    }
}
