//! The basis of a lattice: two translations whose whole multiples tile the plane.
//!
//! A *tile* is the parallelogram that the two span. A *shift* is a whole number of each, and so
//! names one copy of the tile.

use super::grid::{IntVec2, UNITS_PER_PIXEL};
use super::{Affine, Rect, Torus, Vec2};

/// Two translations, in px, that are not parallel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Basis {
    /// Runs along the rows of the pattern.
    pub u: Vec2,
    /// Leads from one row to another.
    pub v: Vec2,
}

impl Basis {
    /// The transform from lattice coordinates to the page.
    pub fn matrix(self) -> Affine {
        Affine::new([self.u.x, self.u.y, self.v.x, self.v.y, 0.0, 0.0])
    }

    /// The translation by a whole number of tiles each way.
    pub fn translation(self, shift: IntVec2) -> Vec2 {
        self.u * shift.x as f64 + self.v * shift.y as f64
    }

    /// The lattice coordinates of a vector: how many of `u` and of `v` make it up.
    pub fn coordinates_of(self, vector: Vec2) -> Vec2 {
        Vec2::new(vector.cross(self.v), self.u.cross(vector)) / self.u.cross(self.v)
    }

    /// The area of one tile.
    pub fn area(self) -> f64 {
        self.u.cross(self.v).abs()
    }

    /// The box around the tile at the origin.
    pub fn tile_bounds(self) -> Rect {
        let unit_square = Rect::new(0.0, 0.0, 1.0, 1.0);
        self.matrix().transform_rect_bbox(unit_square)
    }

    /// The lowest and the highest shift that may bring a box over `window`.
    pub fn shifts_over(self, bounds: Rect, window: Rect) -> [IntVec2; 2] {
        let translations = Rect::new(
            window.x0 - bounds.x1,
            window.y0 - bounds.y1,
            window.x1 - bounds.x0,
            window.y1 - bounds.y0,
        );
        let to_lattice = self.matrix().inverse();
        let shifts = to_lattice.transform_rect_bbox(translations).expand();
        [
            IntVec2::new(shifts.x0 as i64, shifts.y0 as i64),
            IntVec2::new(shifts.x1 as i64, shifts.y1 as i64),
        ]
    }

    /// The nearest basis that takes grid points to grid points, in grid units.
    pub fn to_torus(self) -> Torus {
        Torus {
            u: IntVec2::nearest(self.u * UNITS_PER_PIXEL),
            v: IntVec2::nearest(self.v * UNITS_PER_PIXEL),
        }
    }

    /// The basis in px of a torus in grid units.
    pub fn from_torus(torus: Torus) -> Self {
        Self {
            u: torus.u.to_vec2() / UNITS_PER_PIXEL,
            v: torus.v.to_vec2() / UNITS_PER_PIXEL,
        }
    }

    /// A basis of the same lattice, with `v` as nearly perpendicular to `u` as it can be.
    pub(super) fn size_reduced(self) -> Self {
        let excess = (self.v.dot(self.u) / self.u.hypot2()).round();
        Self {
            v: self.v - self.u * excess,
            ..self
        }
    }
}
