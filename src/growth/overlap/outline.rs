//! Whether two flat shapes overlap: a side of one meets a side of the other, or a curve of one lies
//! inside the other, which is judged by winding numbers.

use smallvec::SmallVec;

use crate::geometry::{Affine, Curves, Point, Rect, polyline};

/// A flat shape in its place on the page.
pub struct PlacedOutline {
    sides: Box<[OutlineSide]>,
    /// One point of each curve. If no sides meet, a curve is inside a shape just when its point is.
    curve_starts: SmallVec<[Point; 4]>,
    bounds: Rect,
}

struct OutlineSide {
    ends: [Point; 2],
    /// What it counts for in a winding number: 1 with an area on its right, -1 with one on its
    /// left, and 0 with both or neither.
    weight: i32,
}

impl PlacedOutline {
    pub fn new(curves: &Curves, transform: Affine) -> Self {
        let all_points = curves.points().items();

        let mut sides = Vec::with_capacity(all_points.len());
        for (points, line) in curves.iter() {
            let weight = i32::from(line.right.is_some()) - i32::from(line.left.is_some());
            sides.extend(points.windows(2).map(|ends| OutlineSide {
                ends: [transform * ends[0], transform * ends[1]],
                weight,
            }));
        }

        let curve_starts = curves.points().iter().map(|points| transform * points[0]);
        Self {
            sides: sides.into(),
            curve_starts: curve_starts.collect(),
            bounds: polyline::bounds(all_points.iter().map(|&point| transform * point)),
        }
    }

    /// Adds the number of pairs of sides that it tried to `effort`.
    pub fn overlaps(&self, other: &Self, effort: &mut usize) -> bool {
        self.bounds.overlaps(other.bounds)
            && (other.contains_a_curve_of(self)
                || self.has_side_meeting(other, effort)
                || self.contains_a_curve_of(other))
    }

    fn contains_a_curve_of(&self, other: &Self) -> bool {
        other.curve_starts.iter().any(|&point| self.contains(point))
    }

    fn contains(&self, point: Point) -> bool {
        let winding = |side: &OutlineSide| side.weight * polyline::winding(side.ends, point);
        self.bounds.contains(point) && self.sides.iter().map(winding).sum::<i32>() != 0
    }

    fn has_side_meeting(&self, other: &Self, effort: &mut usize) -> bool {
        for side in &self.sides {
            if !box_around(side.ends).overlaps(other.bounds) {
                continue;
            }
            *effort += other.sides.len();
            let meets_side = |other_side: &OutlineSide| segments_meet(side.ends, other_side.ends);
            if other.sides.iter().any(meets_side) {
                return true;
            }
        }
        false
    }
}

fn segments_meet(first: [Point; 2], second: [Point; 2]) -> bool {
    // Segments on one line pass the first two tests however far apart they are.
    !lies_to_one_side(second, first)
        && !lies_to_one_side(first, second)
        && box_around(first).overlaps(box_around(second))
}

/// Whether both ends of a segment are strictly on one side of the line through `a` and `b`.
fn lies_to_one_side([start, end]: [Point; 2], [a, b]: [Point; 2]) -> bool {
    (b - a).cross(start - a) * (b - a).cross(end - a) > 0.0
}

fn box_around([start, end]: [Point; 2]) -> Rect {
    Rect::from_points(start, end)
}
