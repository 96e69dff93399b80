//! The translations that leave a regular pattern as it is.
//!
//! Where patterns are combined, the result repeats at the least common multiple of their periods,
//! if they have one (Loi, section 4.2.3). Periods are floats, so a multiple is sought by trying
//! small counts until one comes out whole.
//!
//! Stripes are described by their *wave vector*, which points across them and is 1 / spacing long.
//! Its dot product with a translation is the number of stripes that the translation crosses.

mod upright_tile;

use std::fmt;

use super::grid::IntVec2;
use super::{Basis, Point, Vec2, norm};

/// A common period is at most this many of a pattern's own, each way. Longer ones are of no use.
const MAX_REPEATS: i64 = 48;
/// A count this near to a whole number is whole, and an angle this small, in radians, is zero.
const TOLERANCE: f64 = 1e-7;

/// The set of translations under which a pattern repeats.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Period {
    /// Every translation, as for a constant. Combined with another period, it gives that one.
    #[default]
    Any,
    /// Any translation whose dot product with this wave vector is whole.
    Stripes(Vec2),
    /// Whole multiples of two translations.
    Lattice(Basis),
}

impl Period {
    /// The lattice that two translations span.
    pub fn lattice(u: Vec2, v: Vec2) -> Self {
        Self::Lattice(Basis { u, v }.size_reduced())
    }

    /// The basis, if this is a lattice.
    pub fn basis(self) -> Option<Basis> {
        match self {
            Self::Lattice(basis) => Some(basis),
            Self::Any | Self::Stripes(_) => None,
        }
    }

    /// The translations that both periods allow, or `None` if they have no short common multiple.
    pub fn common_with(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Self::Any, period) | (period, Self::Any) => Some(period),
            (Self::Stripes(first), Self::Stripes(second)) => common_to_stripes(first, second),
            (Self::Lattice(basis), Self::Stripes(wave))
            | (Self::Stripes(wave), Self::Lattice(basis)) => {
                sublattice_within_stripes(basis, wave).map(Self::Lattice)
            }
            (Self::Lattice(basis), Self::Lattice(Basis { u, v })) => {
                // A lattice repeats just as two crossing sets of stripes do, one along each vector.
                let first_wave = Vec2::new(v.y, -v.x) / u.cross(v);
                let second_wave = Vec2::new(-u.y, u.x) / u.cross(v);
                let basis = sublattice_within_stripes(basis, first_wave)?;
                sublattice_within_stripes(basis, second_wave).map(Self::Lattice)
            }
        }
    }

    /// A translation of this period that brings a point about as near to the origin as any can.
    /// [`Self::Any`] looks the same everywhere, so it gives no translation.
    pub fn translation_towards_origin(self, point: Point) -> Vec2 {
        let position = point.to_vec2();
        match self {
            Self::Any => Vec2::ZERO,
            Self::Stripes(wave) => {
                let stripes = wave.dot(position);
                let destination = wave * ((stripes - stripes.round()) / wave.hypot2());
                destination - position
            }
            Self::Lattice(basis) => {
                -basis.translation(IntVec2::nearest(basis.coordinates_of(position)))
            }
        }
    }

    /// The translations that span the period: none, the one across the stripes, or the basis.
    pub fn vectors(self) -> Vec<Point> {
        match self {
            Self::Any => Vec::new(),
            Self::Stripes(wave) => vec![(wave / wave.hypot2()).to_point()],
            Self::Lattice(Basis { u, v }) => vec![u.to_point(), v.to_point()],
        }
    }
}

/// The period that two sets of stripes have in common, given their wave vectors.
fn common_to_stripes(first: Vec2, second: Vec2) -> Option<Period> {
    let cross = first.cross(second);
    let are_parallel = cross.abs() <= TOLERANCE * norm(first) * norm(second);
    if are_parallel {
        // If the ratio is p / q, then q stripes of the first set span p of the second.
        let ratio = second.dot(first) / first.hypot2();
        let repeats = denominator(ratio)?;
        return (ratio.abs() > TOLERANCE).then_some(Period::Stripes(first / repeats as f64));
    }

    // Each vector runs along one set of stripes, and crosses a single stripe of the other.
    let u = Vec2::new(-first.y, first.x) / cross;
    let v = Vec2::new(second.y, -second.x) / cross;
    Some(Period::lattice(u, v))
}

/// The translations of a lattice that also cross a whole number of stripes.
fn sublattice_within_stripes(basis: Basis, wave: Vec2) -> Option<Basis> {
    let stripes_crossed = |shift: IntVec2| wave.dot(basis.translation(shift));

    // Columns count `u` and rows count `v`. The new `u` is the shortest multiple of the old that
    // crosses whole stripes. The new `v` is the first such translation in the nearest row with one.
    let columns = denominator(stripes_crossed(IntVec2::new(1, 0)))?;
    for row in 1..=MAX_REPEATS {
        for column in 0..columns {
            let shift = IntVec2::new(column, row);
            if is_whole(stripes_crossed(shift)) {
                let u = basis.u * columns as f64;
                let v = basis.translation(shift);
                return Some(Basis { u, v }.size_reduced());
            }
        }
    }
    None
}

fn is_whole(number: f64) -> bool {
    (number - number.round()).abs() <= TOLERANCE
}

/// The denominator of a number as a fraction in lowest terms, if that is at most [`MAX_REPEATS`].
fn denominator(number: f64) -> Option<i64> {
    (1..=MAX_REPEATS).find(|&count| is_whole(number * count as f64))
}

/// As a person would measure it: the upright tile, or else along and across the rows.
impl fmt::Display for Period {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let to_tenths = |length: f64| (length * 10.0).round() / 10.0;
        let half_drop = false;
        match (*self, self.upright_tile(half_drop)) {
            (Self::Any, _) => write!(out, "any"),
            (Self::Stripes(wave), _) => write!(out, "{} px", to_tenths(1.0 / norm(wave))),
            (Self::Lattice(_), Some([Some(width), Some(height)])) => {
                write!(out, "{} × {} px", to_tenths(width), to_tenths(height))
            }
            (Self::Lattice(basis), _) => {
                let along_rows = to_tenths(norm(basis.u));
                let across_rows = to_tenths(basis.area() / norm(basis.u));
                write!(out, "{along_rows} × {across_rows} px, turned")
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::direction;

    fn squares(side: f64, angle: f64) -> Period {
        Period::lattice(direction(angle) * side, direction(angle + 90.0) * side)
    }

    fn stripes(spacing: f64, angle: f64) -> Period {
        Period::Stripes(direction(angle + 90.0) / spacing)
    }

    #[test]
    fn a_merge_repeats_at_the_least_common_multiple() {
        let half_diagonal = 30.0 * 0.5_f64.sqrt();
        let cases = [
            (squares(40.0, 0.0), squares(60.0, 90.0), "120 × 120 px"),
            (
                squares(40.0, 17.0),
                squares(50.0, 17.0),
                "200 × 200 px, turned",
            ),
            (stripes(6.0, 30.0), stripes(4.0, 210.0), "12 px"),
            (stripes(6.0, 0.0), stripes(10.0, 90.0), "10 × 6 px"),
            (
                squares(30.0, 0.0),
                squares(half_diagonal, 45.0),
                "30 × 30 px",
            ),
        ];
        for (first, second, common) in cases {
            assert_eq!(first.common_with(second).unwrap().to_string(), common);
        }
    }

    #[test]
    fn periods_that_drift_apart_have_nothing_in_common() {
        assert_eq!(squares(40.0, 0.0).common_with(squares(40.0, 45.0)), None);
        assert_eq!(squares(100.0, 0.0).common_with(squares(33.333, 0.0)), None);
    }

    #[test]
    fn a_half_drop_halves_the_tile_of_bricks_and_doubles_that_of_squares() {
        let bricks = Period::lattice(Vec2::new(60.0, 0.0), Vec2::new(30.0, 20.0));
        let grid = squares(50.0, 0.0);

        assert_eq!(bricks.upright_tile(false), Some([Some(60.0), Some(40.0)]));
        assert_eq!(bricks.upright_tile(true), Some([Some(30.0), Some(40.0)]));
        assert_eq!(grid.upright_tile(true), Some([Some(50.0), Some(100.0)]));
        assert_eq!(
            bricks.nearest_upright_tile([125.0, 165.0], true),
            [120.0, 160.0]
        );
        assert_eq!(
            bricks.nearest_upright_tile([155.0, 125.0], true),
            [150.0, 120.0]
        );
    }
}
