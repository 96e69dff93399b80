//! Modular arithmetic in two dimensions: pairs of whole numbers that wrap around a parallelogram.

use crate::geometry::GridPoint;
use crate::geometry::grid::Step;

/// The integer plane, with positions that differ by a multiple of `u` or `v` taken to be the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Torus {
    pub u: Step,
    pub v: Step,
}

/// A position divided by a [`Torus`], as a quotient and a remainder.
#[derive(Clone, Copy, Debug)]
pub struct TilePosition {
    /// The tile that holds the position, as a number of `u` and of `v`.
    pub tile: Step,
    /// The matching position in the tile at the origin.
    pub within_tile: Step,
}

impl Torus {
    /// The translation by a whole number of tiles each way.
    // RENAME: translation
    pub fn step(self, shift: Step) -> Step {
        self.u * shift.x + self.v * shift.y
    }

    /// Finds the tile that holds a position, and where in the tile it lies.
    pub fn locate(self, position: Step) -> TilePosition {
        // This is Cramer's rule, rounded down whichever sign the determinant has.
        let determinant = self.u.cross(self.v);
        let divide = |cross: i64| (cross * determinant.signum()).div_euclid(determinant.abs());
        let tile = Step {
            x: divide(position.cross(self.v)),
            y: divide(self.u.cross(position)),
        };

        TilePosition {
            tile,
            within_tile: position - self.step(tile),
        }
    }

    /// The copy of a position that lies in the tile at the origin.
    pub fn wrap(self, position: Step) -> Step {
        self.locate(position).within_tile
    }

    /// The copy of a grid point that lies in the tile at the origin.
    // RENAME: wrap_point
    pub fn reduced(self, point: GridPoint) -> GridPoint {
        let origin = GridPoint::default();
        origin.moved(self.wrap(origin.to(point)))
    }
}
