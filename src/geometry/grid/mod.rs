//! The one integer grid on which topology is decided, and its exact predicates.
//!
//! A grid unit is 1/1024 px. Coordinates stay under 2^30, so the cross product of two differences
//! fits in an `i64` and is exact.

mod predicates;
mod vector;

pub use predicates::{Proximity, crossing, proximity};
pub use vector::{Bezout, IntVec2};

use super::Point;
use crate::base::limits::REACH;

pub const UNITS_PER_PIXEL: f64 = 1024.0;

/// The centre of a grid square. The square includes its top and left sides, and not the other two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GridPoint {
    pub x: i32,
    pub y: i32,
}

impl GridPoint {
    /// The square that holds a point given in px. A point beyond [`REACH`] is clamped to it.
    pub fn nearest(point: Point) -> Self {
        Self {
            x: round_to_grid(point.x),
            y: round_to_grid(point.y),
        }
    }

    /// The same point in px.
    pub fn to_point(self) -> Point {
        Point::new(
            f64::from(self.x) / UNITS_PER_PIXEL,
            f64::from(self.y) / UNITS_PER_PIXEL,
        )
    }

    /// `other - self`.
    pub fn vector_to(self, other: Self) -> IntVec2 {
        IntVec2 {
            x: i64::from(other.x) - i64::from(self.x),
            y: i64::from(other.y) - i64::from(self.y),
        }
    }

    /// `self + offset`, which must lie on the grid.
    pub fn translated(self, offset: IntVec2) -> Self {
        Self {
            x: (i64::from(self.x) + offset.x) as i32,
            y: (i64::from(self.y) + offset.y) as i32,
        }
    }

    /// The top left corner of the box around both points.
    pub fn min_corner(self, other: Self) -> Self {
        Self {
            x: self.x.min(other.x),
            y: self.y.min(other.y),
        }
    }

    /// The bottom right corner of the box around both points.
    pub fn max_corner(self, other: Self) -> Self {
        Self {
            x: self.x.max(other.x),
            y: self.y.max(other.y),
        }
    }

    /// Both coordinates packed into one number, for hashing.
    pub fn to_bits(self) -> u64 {
        (u64::from(self.x as u32) << 32) | u64::from(self.y as u32)
    }
}

/// Rounds a coordinate in px to grid units. Halves go up.
#[inline]
fn round_to_grid(px: f64) -> i32 {
    /// Added to make every coordinate positive. A cast then rounds down, far quicker than `floor`.
    const BIAS: i64 = 1 << 31;

    let biased = px.clamp(-REACH, REACH) * UNITS_PER_PIXEL + (BIAS as f64 + 0.5);
    (biased as i64 - BIAS) as i32
}

/// Whether a point fits on the grid. One with a NaN does not.
pub fn within_reach(point: Point) -> bool {
    point.x.abs() <= REACH && point.y.abs() <= REACH
}
