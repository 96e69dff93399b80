//! A polygon with holes, which is the geometry of every shape in a tangle (section 3).
//!
//! Its area, centroid and bounds are computed once, since nearly every operator needs them.

use std::f64::consts::PI;

use crate::geometry::boolean::Rings;
use crate::geometry::polyline::{self, FLATNESS};
use crate::geometry::{GridPoint, Point, Rect, Vec2, direction, norm};

/// With fewer sides, even a tiny circle would not look round.
const MIN_CIRCLE_SIDES: f64 = 8.0;

/// A polygon with holes.
#[derive(Debug)]
pub struct Polygon {
    /// Closed rings, with the inside on their right.
    pub rings: Rings,
    pub area: f64,
    /// The centroid, or the middle of the bounds if there is no area.
    pub centre: Point,
    pub bounds: Rect,
}

impl Polygon {
    pub fn new(rings: Rings) -> Self {
        let bounds = polyline::bounds(rings.items().iter().copied());

        // The shoelace formula. An origin near the polygon keeps the products small.
        let origin = bounds.center();
        let mut twice_area = 0.0;
        let mut moment = Vec2::ZERO;
        for side in rings.iter().flat_map(polyline::segments) {
            let [a, b] = side.map(|end| end - origin);
            twice_area += a.cross(b);
            moment += (a + b) * a.cross(b);
        }

        let centre = if twice_area > 0.0 {
            origin + moment / (3.0 * twice_area)
        } else {
            origin
        };
        Self {
            rings,
            area: twice_area / 2.0,
            centre,
            bounds,
        }
    }

    /// A polygon with no holes.
    pub fn from_ring(ring: Vec<Point>) -> Self {
        Self::new([ring].into_iter().collect())
    }

    /// The points of all its rings. The first point of a ring comes again at that ring's end.
    pub fn points(&self) -> &[Point] {
        self.rings.items()
    }

    pub fn sides(&self) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.rings.iter().flat_map(polyline::segments)
    }

    /// Twice the area over the perimeter: the width of a long strip, or the radius of a disc.
    pub fn thickness(&self) -> f64 {
        let perimeter: f64 = self.rings.iter().map(polyline::length).sum();
        2.0 * self.area / perimeter
    }

    /// The distance from a point to the polygon's furthest corner.
    pub fn radius_about(&self, centre: Point) -> f64 {
        let distances = self.points().iter().map(|&point| norm(point - centre));
        distances.fold(0.0, f64::max)
    }

    /// The interval that the polygon covers along a unit vector, measured from its centre.
    pub fn span(&self, axis: Vec2) -> [f64; 2] {
        let mut low = f64::MAX;
        let mut high = f64::MIN;
        for &point in self.points() {
            let position = (point - self.centre).dot(axis);
            low = low.min(position);
            high = high.max(position);
        }
        [low, high]
    }

    pub fn contains(&self, point: Point) -> bool {
        if !self.bounds.contains(point) {
            return false;
        }
        let windings = self.sides().map(|side| polyline::winding(side, point));
        windings.sum::<i32>() > 0
    }
}

/// A closed ring on the integer grid, with enough sides to stay within [`FLATNESS`] of a circle.
pub fn circle_ring(centre: Point, radius: f64) -> impl Iterator<Item = Point> {
    let sides_needed = PI * (radius / (2.0 * FLATNESS)).sqrt();
    let sides = sides_needed.ceil().max(MIN_CIRCLE_SIDES) as u32;

    (0..=sides).map(move |corner| {
        let angle = 360.0 * f64::from(corner % sides) / f64::from(sides);
        GridPoint::nearest(centre + direction(angle) * radius).to_point()
    })
}
