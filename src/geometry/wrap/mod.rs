//! The plane rolled up into a torus, so that whatever is drawn on it repeats exactly.
//!
//! Each kind of pattern is made to repeat in a way of its own:
//!
//! - Lattices and stripes are distorted a little, until the tile is a period of theirs ([`fit`]).
//! - Noise and random points stand on a lattice of squares whose numbers wrap around.
//! - Any other field is cross-faded into itself along the sides of the tile.

mod fit;
mod torus;

pub use fit::{LatticeFit, StripeFit, distortion};
pub use torus::Torus;

use super::grid::{IntVec2, UNITS_PER_PIXEL};
use super::{Affine, Basis, GridPoint, Point, Rect, Vec2, norm, smoothstep};
use crate::base::convert::round_int;

/// A field that does not repeat is faded over this fraction of the tile, on each side of a seam.
const FADE_WIDTH: f64 = 0.08;

/// How the plane repeats while a pattern is drawn on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wrap {
    /// The two translations. They are in grid units, so that rounding to the grid repeats too.
    pub torus: Torus,
    /// All regular partitions are stretched by this before each is fitted, to keep them aligned.
    pub stretch: Affine,
    /// Whether this is an upright tile around which randomness wraps too. If not, it serves only to
    /// keep periods to whole grid units.
    pub is_seamless: bool,
}

/// Rectangles, as nearly square as they can be, that fill a tile exactly.
#[derive(Clone, Copy, Debug)]
pub struct SquareLattice {
    /// The width and the height of one, in px.
    pub sides: Vec2,
    /// How their columns and rows wrap around.
    pub torus: Torus,
}

impl Wrap {
    /// An upright tile of `[width, height]`. Regular partitions, which would repeat in a tile of
    /// `natural_size`, are stretched to it. In a half drop, each column of tiles is half a tile
    /// lower than the one before.
    pub fn seamless_tile(
        [width, height]: [f64; 2],
        natural_size: [f64; 2],
        half_drop: bool,
    ) -> Self {
        // Half the height is what is rounded, so that a drop is a whole number of grid units.
        let grid_width = round_int(width * UNITS_PER_PIXEL);
        let half_height = round_int(height / 2.0 * UNITS_PER_PIXEL);
        let drop = if half_drop { half_height } else { 0 };

        let [natural_width, natural_height] = natural_size;
        Self {
            torus: Torus {
                u: IntVec2::new(grid_width, drop),
                v: IntVec2::new(0, 2 * half_height),
            },
            stretch: Affine::scale_non_uniform(width / natural_width, height / natural_height),
            is_seamless: true,
        }
    }

    /// The two translations, in px.
    pub fn basis(&self) -> Basis {
        Basis::from_torus(self.torus)
    }

    /// The upright tile at the origin.
    pub fn rect(&self) -> Rect {
        let Basis { u, v } = self.basis();
        Rect::new(0.0, 0.0, u.x, v.y)
    }

    /// Fills the upright tile with squares whose side is about `size`.
    pub fn square_lattice(&self, size: f64) -> SquareLattice {
        /// Keeps the product of two counts within an `i64`.
        const MAX_COUNT: f64 = 1e9;

        let tile = self.rect();
        let count_along = |length: f64| (length / size).round().clamp(1.0, MAX_COUNT) as i64;
        let columns = count_along(tile.x1);

        // A half drop must be a whole number of rows, so there the rows come in pairs.
        let is_half_drop = self.torus.u.y != 0;
        let rows = if is_half_drop {
            2 * count_along(tile.y1 / 2.0)
        } else {
            count_along(tile.y1)
        };
        let drop = if is_half_drop { rows / 2 } else { 0 };

        SquareLattice {
            sides: Vec2::new(tile.x1 / columns as f64, tile.y1 / rows as f64),
            torus: Torus {
                u: IntVec2::new(columns, drop),
                v: IntVec2::new(0, rows),
            },
        }
    }

    /// The translation from the upright tile at the origin to the copy of it that holds a point.
    pub fn tile_offset(&self, point: Point) -> Vec2 {
        let Basis { u, v } = self.basis();
        let point = GridPoint::nearest(point).to_point();

        let to_column = u * (point.x / u.x).floor();
        let to_row = v * ((point.y - to_column.y) / v.y).floor();
        to_column + to_row
    }

    /// How many times the plane repeats along a vector, if that leads to a copy of its start.
    pub fn repeats_along(&self, vector: Vec2) -> Option<i64> {
        /// The vector may miss by this much, in px, since the wrap is rounded to the grid.
        const TOLERANCE: f64 = 0.01;

        let basis = self.basis();
        let shift = IntVec2::nearest(basis.coordinates_of(vector));
        let is_translation =
            shift != IntVec2::ZERO && norm(basis.translation(shift) - vector) < TOLERANCE;
        is_translation.then(|| shift.extended_gcd().gcd)
    }

    /// Up to four copies of a point, in and just around the tile, each with a weight. The weighted
    /// sum of any field at those copies repeats, with no step at the seams.
    pub fn cross_fade_weights(&self, point: Point) -> impl Iterator<Item = (Point, f64)> {
        let Basis { u, v } = self.basis();
        cross_fade(point, point.x / u.x, u).flat_map(move |(copy, x_weight)| {
            cross_fade(copy, copy.y / v.y, v)
                .map(move |(copy, y_weight)| (copy, y_weight * x_weight))
        })
    }
}

/// The copies of a point at the start and the end of the tile along one translation, with their
/// weights. `tiles` is how far along it the point lies. Far from a seam, only one copy is left.
fn cross_fade(point: Point, tiles: f64, translation: Vec2) -> impl Iterator<Item = (Point, f64)> {
    let seam = tiles.round();
    let start_weight = smoothstep(0.5 + (tiles - seam) / (2.0 * FADE_WIDTH));
    let near_start = point - translation * seam;
    let near_end = point - translation * (seam - 1.0);

    [(near_start, start_weight), (near_end, 1.0 - start_weight)]
        .into_iter()
        .filter(|&(_, weight)| weight > 0.0)
}
