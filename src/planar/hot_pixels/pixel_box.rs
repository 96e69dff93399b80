//! A box of grid squares, and tests of which segments come near it.
//!
//! The tests may take in a segment that is too far away, which only costs time. They never leave
//! out one that passes through a square of the box or narrowly misses one.

use crate::geometry::grid::IntVec2;
use crate::geometry::{GridPoint, Point, Rect, frame};

/// A box takes in segments this many grid units away, which covers every near miss.
const MARGIN: i32 = 2;

pub const X_AXIS: IntVec2 = IntVec2 { x: 1, y: 0 };

/// The grid squares from `low` to `high`, both included.
#[derive(Clone, Copy)]
pub struct PixelBox {
    pub low: GridPoint,
    pub high: GridPoint,
}

/// A range of the values of [`project`], with both ends included.
#[derive(Clone, Copy)]
pub struct AxisExtent {
    pub from: i64,
    pub to: i64,
}

/// How far along an axis a point lies, times the length of the axis.
pub fn project(point: GridPoint, axis: IntVec2) -> i64 {
    GridPoint::default().vector_to(point).dot(axis)
}

/// The most that a move within the margin can change a projection on an axis.
pub fn margin_along(axis: IntVec2) -> i64 {
    i64::from(MARGIN) * axis.manhattan_length()
}

impl PixelBox {
    /// The smallest box that holds some points. With none, it is the square at the origin.
    pub fn around(points: &[GridPoint]) -> Self {
        let mut low = points.first().copied().unwrap_or_default();
        let mut high = low;
        for &point in points {
            low = low.min_corner(point);
            high = high.max_corner(point);
        }
        Self { low, high }
    }

    /// The vector from its first square to its last.
    pub fn size(self) -> IntVec2 {
        self.low.vector_to(self.high)
    }

    pub fn contains(self, point: GridPoint) -> bool {
        // `&` does not branch, which is quicker when the answer is hard to predict.
        (self.low.x <= point.x)
            & (point.x <= self.high.x)
            & (self.low.y <= point.y)
            & (point.y <= self.high.y)
    }

    /// Whether a segment may come within the margin. It errs towards yes.
    pub fn is_near(self, [a, b]: [GridPoint; 2]) -> bool {
        let low = a.min_corner(b);
        let high = a.max_corner(b);
        if low.x > self.high.x || high.x < self.low.x || low.y > self.high.y || high.y < self.low.y
        {
            return false;
        }

        // The boxes overlap, so only the segment's normal can still be a separating axis.
        let size = self.size();
        let half = IntVec2 {
            x: size.x / 2,
            y: size.y / 2,
        };
        let centre = self.low.translated(half);
        // One unit more makes up for rounding the centre.
        let margin = i64::from(MARGIN) + 1;

        let ab = a.vector_to(b);
        let reach = ab.x.abs() * (half.y + margin) + ab.y.abs() * (half.x + margin);
        ab.cross(a.vector_to(centre)).abs() <= reach
    }

    /// The part of an axis that holds every square of the box that a segment comes near.
    pub fn extent_along(self, [a, b]: [GridPoint; 2], axis: IntVec2) -> Option<AxisExtent> {
        if axis == X_AXIS {
            return Some(AxisExtent {
                from: a.x.min(b.x).max(self.low.x).into(),
                to: a.x.max(b.x).min(self.high.x).into(),
            });
        }

        let with_margin = Rect::from_points(in_grid_units(self.low), in_grid_units(self.high))
            .inflate(MARGIN.into(), MARGIN.into());
        let inside = frame::clip_segment([in_grid_units(a), in_grid_units(b)], with_margin)?;

        let length = a.vector_to(b).dot(axis) as f64;
        let [enter, leave] =
            [inside.enter, inside.leave].map(|t| project(a, axis) + (length * t) as i64);
        Some(AxisExtent {
            from: enter.min(leave) - margin_along(axis),
            to: enter.max(leave) + margin_along(axis),
        })
    }
}

/// The same coordinates as floats, not converted to px.
fn in_grid_units(point: GridPoint) -> Point {
    Point::new(point.x.into(), point.y.into())
}
