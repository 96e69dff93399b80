//! Modular arithmetic in two dimensions: pairs of whole numbers that wrap around a parallelogram.

use crate::geometry::GridPoint;
use crate::geometry::grid::IntVec2;

/// The integer plane, with positions that differ by a multiple of `u` or `v` taken to be the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Torus {
    pub u: IntVec2,
    pub v: IntVec2,
}

/// A position divided by a [`Torus`], as a quotient and a remainder.
#[derive(Clone, Copy, Debug)]
pub struct TilePosition {
    /// The tile that holds the position, as a number of `u` and of `v`.
    pub tile: IntVec2,
    /// The matching position in the tile at the origin.
    pub within_tile: IntVec2,
}

impl Torus {
    /// The translation by a whole number of tiles each way.
    pub fn translation(self, shift: IntVec2) -> IntVec2 {
        self.u * shift.x + self.v * shift.y
    }

    /// Finds the tile that holds a position, and where in the tile it lies.
    pub fn locate(self, position: IntVec2) -> TilePosition {
        // This is Cramer's rule, rounded down whichever sign the determinant has.
        let determinant = self.u.cross(self.v);
        let divide = |cross: i64| (cross * determinant.signum()).div_euclid(determinant.abs());
        let tile = IntVec2 {
            x: divide(position.cross(self.v)),
            y: divide(self.u.cross(position)),
        };

        TilePosition {
            tile,
            within_tile: position - self.translation(tile),
        }
    }

    /// The copy of a position that lies in the tile at the origin.
    pub fn wrap(self, position: IntVec2) -> IntVec2 {
        self.locate(position).within_tile
    }

    /// The copy of a grid point that lies in the tile at the origin.
    pub fn wrap_point(self, point: GridPoint) -> GridPoint {
        let origin = GridPoint::default();
        origin.translated(self.wrap(origin.vector_to(point)))
    }
}
