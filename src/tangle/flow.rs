//! The direction field that a streamline split follows.
//!
//! Vectors are set on the rim of a shape, and blended over its inside by mean value coordinates.
//! Those are generalised barycentric coordinates that stay finite in concave polygons and around
//! holes. A blend reads the whole rim, so it is done at the nodes of a grid, each when it is first
//! needed, and interpolated between them.

use std::cell::OnceCell;

use super::SplitDirection;
use super::polygon::Polygon;
use crate::base::convert::floor_count;
use crate::geometry::{Point, Vec2, norm, polyline};

/// About the most points that stand for the whole rim.
const MAX_RIM_POINTS: f64 = 120.0;
/// Even a small hole keeps enough points to stay round.
const MIN_RING_POINTS: usize = 8;
/// The most squares of the grid along the shape's longer side.
const MAX_SQUARES_ACROSS: f64 = 48.0;
/// The least distance between rim points, in spacings. Lines could not follow finer detail.
const MIN_RIM_STRIDE: f64 = 0.7;

/// A direction field inside one shape, interpolated from its rim.
pub struct RimField {
    /// Closed rings, each of which repeats its first point at the end.
    rim: Vec<Vec<RimVector>>,
    /// Whether the vectors are at twice their true angle. Strips run in from opposite sides, and
    /// doubling makes opposite vectors agree when they are blended.
    has_doubled_angles: bool,
    /// The top left node of the grid.
    origin: Point,
    square_side: f64,
    columns: usize,
    /// The blend at each node, row by row.
    nodes: Vec<OnceCell<Vec2>>,
}

#[derive(Clone, Copy)]
struct RimVector {
    point: Point,
    vector: Vec2,
}

impl RimField {
    /// The field for lines that are `spacing` apart. A circular layout goes around `pivot`.
    pub fn new(polygon: &Polygon, layout: SplitDirection, pivot: Point, spacing: f64) -> Self {
        let perimeter: f64 = polygon.rings.iter().map(polyline::length).sum();
        let stride = (perimeter / MAX_RIM_POINTS).max(MIN_RIM_STRIDE * spacing);
        let rim = polygon
            .rings
            .iter()
            .map(|ring| ring_vectors(ring, stride, layout, pivot))
            .collect();

        let bounds = polygon.bounds;
        let square_side = (bounds.size().max_side() / MAX_SQUARES_ACROSS).max(spacing / 2.0);
        let columns = floor_count(bounds.width() / square_side) + 2;
        let rows = floor_count(bounds.height() / square_side) + 2;

        Self {
            rim,
            has_doubled_angles: layout == SplitDirection::Strip,
            origin: bounds.origin(),
            square_side,
            columns,
            nodes: vec![OnceCell::new(); columns * rows],
        }
    }

    /// The unit direction at a point. Of the two opposite ones, it is that nearer to `heading`.
    /// Where the field vanishes, it is `heading`.
    pub fn direction_at(&self, point: Point, heading: Vec2) -> Vec2 {
        let mut direction = normalised(self.interpolate(point));
        if self.has_doubled_angles {
            direction = halve_angle(direction);
        }

        if direction == Vec2::ZERO || !direction.is_finite() {
            heading
        } else if direction.dot(heading) < 0.0 {
            -direction
        } else {
            direction
        }
    }

    /// Interpolates bilinearly between the nodes, and extrapolates beyond them.
    fn interpolate(&self, point: Point) -> Vec2 {
        let rows = self.nodes.len() / self.columns;
        let position = (point - self.origin) / self.square_side;
        let column = floor_count(position.x).min(self.columns - 2);
        let row = floor_count(position.y).min(rows - 2);

        let across = position.x - column as f64;
        let down = position.y - row as f64;
        let along_row = |row: usize| {
            let left = self.at_node(column, row);
            left.lerp(self.at_node(column + 1, row), across)
        };
        along_row(row).lerp(along_row(row + 1), down)
    }

    fn at_node(&self, column: usize, row: usize) -> Vec2 {
        *self.nodes[row * self.columns + column].get_or_init(|| {
            let offset = Vec2::new(column as f64, row as f64) * self.square_side;
            self.blend_rim(self.origin + offset)
        })
    }

    /// The mean of the rim's vectors, weighted by a point's mean value coordinates.
    fn blend_rim(&self, point: Point) -> Vec2 {
        let mut sum = Vec2::ZERO;
        let mut total_weight = 0.0;

        for [a, b] in self.rim.iter().flat_map(|ring| polyline::segments(ring)) {
            let to_a = a.point - point;
            let to_b = b.point - point;
            let distance_a = norm(to_a);
            let distance_b = norm(to_b);

            // This is zero for a point on the side itself, where only that side counts.
            let divisor = distance_a * distance_b + to_a.dot(to_b);
            if divisor < 1e-9 {
                let t = distance_a / (distance_a + distance_b).max(1e-9);
                return a.vector.lerp(b.vector, t);
            }

            // The tangent of half the angle that the side subtends at the point.
            let half_tangent = to_a.cross(to_b) / divisor;
            sum += (a.vector / distance_a + b.vector / distance_b) * half_tangent;
            total_weight += (1.0 / distance_a + 1.0 / distance_b) * half_tangent;
        }

        if total_weight == 0.0 {
            Vec2::ZERO
        } else {
            sum / total_weight
        }
    }
}

/// Points about `stride` apart around a ring, each with the vector that a layout has there.
fn ring_vectors(
    ring: &[Point],
    stride: f64,
    layout: SplitDirection,
    pivot: Point,
) -> Vec<RimVector> {
    let parts = floor_count(polyline::length(ring) / stride).max(MIN_RING_POINTS);
    let points = polyline::divide_evenly(ring, parts);
    let distinct = points.len() - 1;

    let rim_vector = |index: usize| {
        let point = points[index];
        let previous = points[(index + distinct - 1) % distinct];
        let next = points[(index + 1) % distinct];
        let tangent = normalised(next - previous);

        let vector = match layout {
            SplitDirection::Smooth => tangent,
            SplitDirection::Strip => normal_at_doubled_angle(tangent),
            SplitDirection::Circular => normalised(pivot - point).turn_90(),
        };
        RimVector { point, vector }
    };
    (0..points.len()).map(rim_vector).collect()
}

/// The square of a tangent's normal, as complex numbers.
fn normal_at_doubled_angle(tangent: Vec2) -> Vec2 {
    let Vec2 { x, y } = tangent;
    Vec2::new(y * y - x * x, -2.0 * x * y)
}

/// The unit vector at half the angle of another, or its opposite.
fn halve_angle(unit: Vec2) -> Vec2 {
    // Both forms bisect the angle to the x axis. Each is used where it does not cancel to zero.
    let bisector = if unit.x > 0.0 {
        unit + Vec2::new(1.0, 0.0)
    } else {
        Vec2::new(unit.y, 1.0 - unit.x)
    };
    normalised(bisector)
}

/// Of length 1, but zero stays zero.
fn normalised(vector: Vec2) -> Vec2 {
    vector / norm(vector).max(1e-300)
}
