//! The two exact tests that snap rounding needs: in which grid square two segments cross, and
//! whether a segment passes through a square.
//!
//! They agree with each other: both segments pass through the square of their crossing, even when
//! it lies on the square's side or corner.

use super::{GridPoint, IntVec2};

/// The grid square in which two segments cross, if each passes strictly between the other's ends.
pub fn crossing([a, b]: [GridPoint; 2], [c, d]: [GridPoint; 2]) -> Option<GridPoint> {
    let ab = a.vector_to(b);
    let cd = c.vector_to(d);

    let side_of_a = cd.cross(c.vector_to(a));
    let ab_straddles_cd = have_opposite_signs(side_of_a, cd.cross(c.vector_to(b)));
    let cd_straddles_ab = have_opposite_signs(ab.cross(a.vector_to(c)), ab.cross(a.vector_to(d)));
    if !(cd_straddles_ab & ab_straddles_cd) {
        return None;
    }

    // The crossing lies this fraction of the way from a to b.
    let t = ExactFraction::new(side_of_a.abs(), ab.cross(cd).abs());
    let offset = IntVec2::new(t.times_rounded(ab.x), t.times_rounded(ab.y));
    Some(a.translated(offset))
}

#[inline]
fn have_opposite_signs(a: i64, b: i64) -> bool {
    a.signum() * b.signum() < 0
}

/// A fraction from 0 to 1, with its nearest float for speed.
#[derive(Clone, Copy)]
struct ExactFraction {
    numerator: i64,
    denominator: i64,
    approximation: f64,
}

impl ExactFraction {
    #[inline]
    fn new(numerator: i64, denominator: i64) -> Self {
        Self {
            numerator,
            denominator,
            approximation: numerator as f64 / denominator as f64,
        }
    }

    /// This fraction of a length, rounded exactly. Halves go up.
    #[inline]
    fn times_rounded(self, length: i64) -> i64 {
        /// Added to make every product positive, since only then does a cast round down.
        const BIAS: i64 = 1 << 32;
        /// The float is within 2^-19 of the truth, so it is trusted this far from a tie.
        const MARGIN: f64 = 1e-4;

        let biased = length as f64 * self.approximation + (BIAS as f64 + 0.5);
        let floor = biased as i64;
        if (MARGIN..1.0 - MARGIN).contains(&(biased - floor as f64)) {
            return floor - BIAS;
        }

        // It is too close to call, so take floor(length * n / d + 1/2) in integers.
        let product = i128::from(length) * i128::from(self.numerator);
        let denominator = i128::from(self.denominator);
        (2 * product + denominator).div_euclid(2 * denominator) as i64
    }
}

/// How close a segment comes to a grid square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proximity {
    /// It passes through the square.
    Through,
    /// It misses the square, but comes within one unit of its centre in both x and y.
    Near,
    /// It passes further off, or ends before it gets there.
    Clear,
}

/// How close the segment from `a` to `b` comes to a grid square.
pub fn proximity([a, b]: [GridPoint; 2], square: GridPoint) -> Proximity {
    let ab = a.vector_to(b);
    let min = a.min_corner(b);
    let max = a.max_corner(b);

    // The line touches a box that reaches r units from the centre along each axis just when this
    // cross product is at most r times the Manhattan length. The square itself has r = 1/2.
    let cross = ab.cross(a.vector_to(square));
    if cross.abs() > ab.manhattan_length()
        || square.x < min.x
        || square.x > max.x
        || square.y < min.y
        || square.y > max.y
    {
        return Proximity::Clear;
    }

    // Of its four corners, the square includes only the top left one. That lies (-1/2, -1/2) from
    // the centre, so its own cross product is `cross - (ab.x - ab.y) / 2`, which is 0 on the line.
    let crosses_interior = 2 * cross.abs() < ab.manhattan_length();
    let touches_top_left = 2 * cross == ab.x - ab.y;
    if crosses_interior || touches_top_left {
        Proximity::Through
    } else {
        Proximity::Near
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::REACH;
    use crate::geometry::Point;
    use crate::geometry::grid::within_reach;

    fn at(x: i32, y: i32) -> GridPoint {
        GridPoint { x, y }
    }

    #[test]
    fn a_crossing_on_a_corner_belongs_to_the_square_that_both_segments_pass_through() {
        let down = [at(0, 0), at(3, 3)];
        let up = [at(0, 3), at(3, 0)];

        assert_eq!(crossing(down, up), Some(at(2, 2)));
        assert_eq!(proximity(up, at(2, 2)), Proximity::Through);
        assert_eq!(proximity(up, at(1, 1)), Proximity::Near);
    }

    #[test]
    fn predicates_hold_across_the_whole_reach() {
        let far = GridPoint::nearest(Point::new(REACH, REACH)).x;
        let diagonal = [at(-far, -far), at(far, far)];
        let other_diagonal = [at(far, -far), at(-far, far)];

        assert_eq!(crossing(diagonal, other_diagonal), Some(at(0, 0)));
        assert!(!within_reach(Point::new(f64::NAN, 0.0)));
    }
}
