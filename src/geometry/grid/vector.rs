//! Vectors of whole numbers, whose arithmetic is exact.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use crate::base::convert::round_int;
use crate::geometry::Vec2;

/// The difference of two grid points, or any other pair of whole numbers, such as the column and
/// the row of a tile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct IntVec2 {
    pub x: i64,
    pub y: i64,
}

/// Bézout's identity for the coordinates of a vector: `vector.dot(coefficients) == gcd`.
#[derive(Clone, Copy, Debug)]
pub struct Bezout {
    /// The greatest common divisor. It is never negative.
    pub gcd: i64,
    pub coefficients: IntVec2,
}

impl IntVec2 {
    pub const ZERO: Self = Self::new(0, 0);

    pub const fn new(x: i64, y: i64) -> Self {
        Self { x, y }
    }

    /// Rounds each coordinate, with no change of unit.
    pub fn nearest(vector: Vec2) -> Self {
        Self::new(round_int(vector.x), round_int(vector.y))
    }

    /// The same numbers as floats, with no change of unit.
    pub fn to_vec2(self) -> Vec2 {
        Vec2::new(self.x as f64, self.y as f64)
    }

    /// Positive when `other` points to the right of `self`.
    pub fn cross(self, other: Self) -> i64 {
        self.x * other.y - self.y * other.x
    }

    pub fn dot(self, other: Self) -> i64 {
        self.x * other.x + self.y * other.y
    }

    pub fn manhattan_length(self) -> i64 {
        self.x.abs() + self.y.abs()
    }

    /// Orders directions clockwise, starting from the x axis.
    pub fn cmp_clockwise(self, other: Self) -> Ordering {
        // The cross product orders only directions that are less than a half turn apart.
        let is_in_second_half = |vector: Self| (vector.y, vector.x) < (0, 0);
        is_in_second_half(self)
            .cmp(&is_in_second_half(other))
            .then_with(|| 0.cmp(&self.cross(other)))
    }

    /// The extended Euclidean algorithm, applied to the two coordinates.
    pub fn extended_gcd(self) -> Bezout {
        // Each remainder is held as the coefficients whose dot product with `self` gives it.
        let mut previous = Self::new(1, 0);
        let mut current = Self::new(0, 1);
        while self.dot(current) != 0 {
            let quotient = self.dot(previous) / self.dot(current);
            let next = previous - current * quotient;
            previous = current;
            current = next;
        }

        let divisor = self.dot(previous);
        Bezout {
            gcd: divisor.abs(),
            coefficients: previous * divisor.signum(),
        }
    }
}

impl Add for IntVec2 {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for IntVec2 {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<i64> for IntVec2 {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}
