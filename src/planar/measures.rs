//! Measurements of a face: its area, centroid, long axis and perimeter, and a circle inside it.
//!
//! Integrals over a face are sums over the segments of its rim, by Green's theorem. The rims of
//! holes run the other way, so they subtract themselves.

use kurbo::Circle;

use super::faces::shoelace_term;
use super::{FaceId, PlanarMap};
use crate::geometry::grid::UNITS_PER_PIXEL;
use crate::geometry::{Point, Vec2, angle_of, norm, polyline};

/// Around its centroid, a convex face has room for a radius of at least two thirds of its area over
/// its perimeter. A face with less than this fraction is searched for a better centre.
const ENOUGH_CLEARANCE: f64 = 0.6;
/// The number of horizontal lines along which that search looks.
const SCAN_LINES: u32 = 9;

/// The area of a face, and its centre of mass.
#[derive(Clone, Copy, Debug)]
pub struct FaceMass {
    pub area: f64,
    pub centroid: Point,
}

impl PlanarMap {
    /// A face's area and centroid. One with no area gives a point of its rim for a centroid.
    pub fn face_mass(&self, face: FaceId) -> FaceMass {
        // Measuring from the rim's first point keeps precision far from the page's corner.
        let mut origin = None;
        let mut twice_area = 0.0;
        let mut moment = Vec2::ZERO;
        self.for_each_rim_segment(face, |[start, end]| {
            let origin = *origin.get_or_insert(start.to_point());
            let a = start.to_point() - origin;
            let b = end.to_point() - origin;
            twice_area += a.cross(b);
            moment += (a + b) * a.cross(b);
        });

        let origin = origin.unwrap_or_default();
        let centroid = if twice_area > 0.0 {
            origin + moment / (3.0 * twice_area)
        } else {
            origin
        };
        FaceMass {
            area: twice_area / 2.0,
            centroid,
        }
    }

    /// The direction in which a face is longest, from -90 to 90 degrees.
    ///
    /// With the second moments of area about the centroid, the vector `(∫x² - ∫y², 2∫xy)` points at
    /// twice that angle.
    pub fn long_axis(&self, face: FaceId) -> f64 {
        let centroid = self.face_mass(face).centroid;
        let mut double_angle = Vec2::ZERO;
        for segment in self.rim_segments(face) {
            let [a, b] = segment.map(|end| end - centroid);
            let xx = a.x * a.x + a.x * b.x + b.x * b.x;
            let yy = a.y * a.y + a.y * b.y + b.y * b.y;
            let twice_xy = 2.0 * (a.x * a.y + b.x * b.y) + a.x * b.y + b.x * a.y;
            double_angle += Vec2::new(xx - yy, twice_xy) * a.cross(b);
        }
        angle_of(double_angle) / 2.0
    }

    /// The length of a face's rim, with that of its holes.
    pub fn perimeter(&self, face: FaceId) -> f64 {
        self.rim_segments(face).map(|[a, b]| norm(b - a)).sum()
    }

    /// Whether a face is so thin that only rounding can have opened it: its area is less than its
    /// perimeter times one grid unit.
    pub fn is_sliver(&self, face: FaceId) -> bool {
        // The Manhattan perimeter is no shorter than the true one, so it rules out most faces
        // without a square root.
        let mut twice_area = 0_i64;
        let mut manhattan_perimeter = 0;
        self.for_each_rim_segment(face, |[a, b]| {
            twice_area = twice_area.wrapping_add(shoelace_term([a, b]));
            manhattan_perimeter += a.vector_to(b).manhattan_length();
        });

        twice_area <= 2 * manhattan_perimeter
            && self.face_mass(face).area < self.perimeter(face) / UNITS_PER_PIXEL
    }

    /// A large circle within a face. It is around the centroid where that lies well inside, and
    /// otherwise the widest that a search along a few lines through the face finds.
    pub fn circle_inside(&self, face: FaceId) -> Circle {
        let rim: Vec<_> = self.rim_segments(face).collect();
        let FaceMass { area, centroid } = self.face_mass(face);

        let mut best = Circle::new(centroid, clearance(&rim, centroid));
        if best.radius >= ENOUGH_CLEARANCE * area / self.perimeter(face) {
            return best;
        }

        let bounds = self.face_bounds(face);
        for line in 0..SCAN_LINES {
            let y = bounds.y0 + bounds.height() * (f64::from(line) + 0.5) / f64::from(SCAN_LINES);
            let Some(centre) = middle_of_widest_span(&rim, y) else {
                continue;
            };
            let radius = clearance(&rim, centre);
            if radius > best.radius {
                best = Circle::new(centre, radius);
            }
        }
        best
    }
}

/// The distance from a point to a rim, or 0 if the point is outside it.
fn clearance(rim: &[[Point; 2]], point: Point) -> f64 {
    let winding: i32 = rim
        .iter()
        .map(|&segment| polyline::winding(segment, point))
        .sum();
    if winding <= 0 {
        return 0.0;
    }
    rim.iter()
        .map(|&segment| (polyline::nearest_on_segment(segment, point) - point).hypot2())
        .fold(f64::INFINITY, f64::min)
        .sqrt()
}

/// The middle of the longest part of a horizontal line that lies within a rim.
fn middle_of_widest_span(rim: &[[Point; 2]], y: f64) -> Option<Point> {
    let mut crossings: Vec<f64> = rim
        .iter()
        .filter(|[a, b]| (a.y <= y) != (b.y <= y))
        .map(|[a, b]| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
        .collect();
    crossings.sort_by(f64::total_cmp);

    // The line enters the face at every other crossing, and leaves it at the next.
    let width = |span: &[f64]| span[1] - span[0];
    let widest = crossings
        .chunks_exact(2)
        .max_by(|a, b| width(a).total_cmp(&width(b)))?;
    Some(Point::new(widest[0].midpoint(widest[1]), y))
}
