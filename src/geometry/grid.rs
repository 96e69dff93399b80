//! The one integer grid on which topology is decided, and its exact predicates.
//!
//! Coordinates stay under 2^30, so the cross product of two differences fits in an `i64`.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use super::{Point, Vec2};
use crate::base::limits::REACH;

pub const UNITS_PER_PIXEL: f64 = 1024.0;

/// The centre of a grid square. The square holds its top and left sides, and not the other two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GridPoint {
    pub x: i32,
    pub y: i32,
}

impl GridPoint {
    /// A point out of reach gives the nearest one within it.
    pub fn nearest(point: Point) -> Self {
        // Truncating a positive number is a floor, and far quicker.
        const SHIFT: i64 = 1 << 31;
        let round = |px: f64| {
            ((px.clamp(-REACH, REACH) * UNITS_PER_PIXEL + (SHIFT as f64 + 0.5)) as i64 - SHIFT)
                as i32
        };
        Self {
            x: round(point.x),
            y: round(point.y),
        }
    }

    pub fn point(self) -> Point {
        Point::new(
            f64::from(self.x) / UNITS_PER_PIXEL,
            f64::from(self.y) / UNITS_PER_PIXEL,
        )
    }

    pub fn to(self, other: Self) -> Step {
        Step {
            x: i64::from(other.x) - i64::from(self.x),
            y: i64::from(other.y) - i64::from(self.y),
        }
    }

    pub fn moved(self, step: Step) -> Self {
        Self {
            x: (i64::from(self.x) + step.x) as i32,
            y: (i64::from(self.y) + step.y) as i32,
        }
    }

    pub fn lowest(self, other: Self) -> Self {
        Self {
            x: self.x.min(other.x),
            y: self.y.min(other.y),
        }
    }

    pub fn highest(self, other: Self) -> Self {
        Self {
            x: self.x.max(other.x),
            y: self.y.max(other.y),
        }
    }

    pub fn bits(self) -> u64 {
        u64::from(self.x as u32) << 32 | u64::from(self.y as u32)
    }
}

pub fn within_reach(point: Point) -> bool {
    point.x.abs() <= REACH && point.y.abs() <= REACH
}

/// The difference of two grid points, or any other pair of whole numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step {
    pub x: i64,
    pub y: i64,
}

impl Add for Step {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            x: self.x + other.x,
            y: self.y + other.y,
        }
    }
}

impl Sub for Step {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            x: self.x - other.x,
            y: self.y - other.y,
        }
    }
}

impl Mul<i64> for Step {
    type Output = Self;

    fn mul(self, times: i64) -> Self {
        Self {
            x: self.x * times,
            y: self.y * times,
        }
    }
}

impl Step {
    pub fn nearest(vector: Vec2) -> Self {
        Self {
            x: vector.x.round() as i64,
            y: vector.y.round() as i64,
        }
    }

    pub fn vector(self) -> Vec2 {
        Vec2::new(self.x as f64, self.y as f64)
    }

    /// The greatest factor of both numbers, and a step whose dot product with this one is that factor.
    pub fn common_factor(self) -> (i64, Self) {
        let (mut first, mut second) = (Self { x: 1, y: 0 }, Self { x: 0, y: 1 });
        while self.dot(second) != 0 {
            (first, second) = (
                second,
                first - second * (self.dot(first) / self.dot(second)),
            );
        }
        (self.dot(first).abs(), first * self.dot(first).signum())
    }

    /// Positive when `other` points to the right of `self`.
    pub fn cross(self, other: Self) -> i64 {
        self.x * other.y - self.y * other.x
    }

    pub fn dot(self, other: Self) -> i64 {
        self.x * other.x + self.y * other.y
    }

    pub fn taxicab(self) -> i64 {
        self.x.abs() + self.y.abs()
    }

    /// Orders directions clockwise, starting from the x axis.
    pub fn clockwise(self, other: Self) -> Ordering {
        let upper = |step: Self| (step.y, step.x) < (0, 0);
        upper(self)
            .cmp(&upper(other))
            .then_with(|| 0.cmp(&self.cross(other)))
    }
}

/// The grid square in which two segments cross, if each passes strictly between the other's ends.
pub fn crossing([a, b]: [GridPoint; 2], [c, d]: [GridPoint; 2]) -> Option<GridPoint> {
    let (first, second) = (a.to(b), c.to(d));
    let apart = |one: i64, other: i64| one.signum() * other.signum() < 0;
    let from_a = second.cross(c.to(a));
    if !(apart(first.cross(a.to(c)), first.cross(a.to(d))) & apart(from_a, second.cross(c.to(b)))) {
        return None;
    }
    let (part, whole) = (from_a.abs(), first.cross(second).abs());
    let share = part as f64 / whole as f64;
    let round = |length: i64| {
        // The float is within 2^-19 of the truth, so it decides all but the closest calls.
        const SHIFT: i64 = 1 << 32;
        let shifted = length as f64 * share + (SHIFT as f64 + 0.5);
        if (1e-4..1.0 - 1e-4).contains(&(shifted - (shifted as i64) as f64)) {
            return shifted as i64 - SHIFT;
        }
        (2 * i128::from(length) * i128::from(part) + i128::from(whole))
            .div_euclid(2 * i128::from(whole)) as i64
    };
    Some(GridPoint {
        x: (i64::from(a.x) + round(first.x)) as i32,
        y: (i64::from(a.y) + round(first.y)) as i32,
    })
}

/// How close a segment comes to a grid square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Approach {
    Through,
    /// It misses the square, but passes within one unit of its centre.
    Near,
    Clear,
}

pub fn approach([a, b]: [GridPoint; 2], square: GridPoint) -> Approach {
    let (step, low, high) = (a.to(b), a.lowest(b), a.highest(b));
    let side = step.cross(a.to(square));
    if side.abs() > step.taxicab()
        || square.x < low.x
        || square.x > high.x
        || square.y < low.y
        || square.y > high.y
    {
        Approach::Clear
    } else if 2 * side.abs() < step.taxicab() || 2 * side == step.x - step.y {
        // The second case passes through the top left corner, the only one that the square holds.
        Approach::Through
    } else {
        Approach::Near
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(x: i32, y: i32) -> GridPoint {
        GridPoint { x, y }
    }

    #[test]
    fn a_crossing_on_a_corner_belongs_to_the_square_that_both_segments_pass_through() {
        let (down, up) = ([at(0, 0), at(3, 3)], [at(0, 3), at(3, 0)]);
        assert_eq!(crossing(down, up), Some(at(2, 2)));
        assert_eq!(approach(up, at(2, 2)), Approach::Through);
        assert_eq!(approach(up, at(1, 1)), Approach::Near);
    }

    #[test]
    fn predicates_hold_across_the_whole_reach() {
        let far = GridPoint::nearest(Point::new(REACH, REACH)).x;
        assert_eq!(
            crossing(
                [at(-far, -far), at(far, far)],
                [at(far, -far), at(-far, far)]
            ),
            Some(at(0, 0))
        );
        assert!(!within_reach(Point::new(f64::NAN, 0.0)));
    }
}
