//! The outline of one shape: a polygon with holes.

use crate::geometry::boolean::Rings;
use crate::geometry::{Point, Rect, Vec2, norm, polyline};

/// Closed rings with the inside on their right.
#[derive(Debug)]
pub struct Outline {
    pub rings: Rings,
    pub area: f64,
    pub centre: Point,
    pub bounds: Rect,
}

impl Outline {
    pub fn new(rings: Rings) -> Self {
        let bounds = polyline::bounds(rings.items().iter().copied());
        let (origin, mut twice_area, mut moment) = (bounds.center(), 0.0, Vec2::ZERO);
        for [a, b] in rings
            .iter()
            .flat_map(polyline::segments)
            .map(|side| side.map(|end| end - origin))
        {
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

    pub fn sides(&self) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.rings.iter().flat_map(polyline::segments)
    }

    /// The width of a long strip, or half that of a disc.
    pub fn thickness(&self) -> f64 {
        2.0 * self.area / self.rings.iter().map(polyline::length).sum::<f64>()
    }

    /// The distance from a point to its furthest corner.
    pub fn reach_from(&self, from: Point) -> f64 {
        self.rings
            .items()
            .iter()
            .map(|&point| norm(point - from))
            .fold(0.0, f64::max)
    }

    /// How far it reaches from its centre along a direction, backwards and forwards.
    pub fn span(&self, along: Vec2) -> [f64; 2] {
        let reaches = self
            .rings
            .items()
            .iter()
            .map(|&point| (point - self.centre).dot(along));
        reaches.fold([f64::MAX, f64::MIN], |[low, high], reach| {
            [low.min(reach), high.max(reach)]
        })
    }

    pub fn contains(&self, point: Point) -> bool {
        self.bounds.contains(point)
            && self
                .sides()
                .map(|side| polyline::winding(side, point))
                .sum::<i32>()
                > 0
    }
}
