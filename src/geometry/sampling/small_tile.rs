//! Poisson-disk sampling for a repeating tile that is only a few squares across.
//!
//! The plane is cut into *squares*. In each round one candidate point, a *dart*, is thrown at each
//! square, and it stays unless an earlier one is too close.
//!
//! In a large tile it is enough that copies of a square get the same darts. In a small one, a chain
//! of darts that block each other can reach all the way round, and copies would then differ. So
//! darts are thrown at a single tile whose sides wrap, and those that stay are copied.

use super::darts::{self, Dart, ROUNDS, SquareBlock};
use super::{PointSampler, Sample};
use crate::base::convert::floor_int;
use crate::base::{Progress, Result};
use crate::geometry::grid::IntVec2;
use crate::geometry::{Point, Torus, Vec2};

/// Evenly spread points all over a block, row by row, which repeat as the squares of `torus` do.
///
/// The torus must be that of an upright tile: `u` is `(columns, drop)` and `v` is `(0, rows)`.
pub(super) fn sample(
    sampler: &PointSampler,
    block: &SquareBlock,
    torus: Torus,
    progress: &Progress,
) -> Result<Vec<Sample>> {
    let columns = torus.u.x;
    let rows = torus.v.y;
    sampler.check_square_count((columns * rows) as f64)?;

    let one_tile = SquareBlock {
        first: IntVec2::ZERO,
        columns: columns as usize,
        rows: rows as usize,
        ..*block
    };
    let mut grid = WrappingGrid {
        sides: block.sides,
        columns,
        rows,
        drop: torus.u.y,
        squares: vec![Vec::new(); one_tile.columns * one_tile.rows],
    };

    for round in 0..ROUNDS {
        let dart_numbers = |_| round..round + 1;
        let thrown = darts::throw(sampler, &one_tile, progress, dart_numbers, |_| true)?;
        for dart in thrown.iter().flatten() {
            if grid.has_room_for(dart, sampler.size) {
                grid.insert(dart.sample);
            }
        }
    }
    Ok(grid.samples_between(block.first, block.last()).collect())
}

/// The points of one tile, filed by square, which stand for their copies all over the plane.
struct WrappingGrid {
    /// The width and the height of a square, in px.
    sides: Vec2,
    columns: i64,
    rows: i64,
    /// How many rows lower each column of tiles stands than the one before.
    drop: i64,
    /// Row by row.
    squares: Vec<Vec<Sample>>,
}

impl WrappingGrid {
    fn insert(&mut self, sample: Sample) {
        let square = self.wrap(self.square_at(sample.point));
        let index = self.index_of(square);
        self.squares[index].push(sample);
    }

    /// Whether a dart keeps its distance from every point and copy, given the sampler's size.
    fn has_room_for(&self, dart: &Dart, size: f64) -> bool {
        let point = dart.sample.point;
        let clearance = dart.clearance(size);

        // Every point has a copy within one tile's width and height, so the search can stop there.
        let reach = Vec2::new(
            clearance.min(self.sides.x * self.columns as f64),
            clearance.min(self.sides.y * self.rows as f64),
        );
        self.samples_between(self.square_at(point - reach), self.square_at(point + reach))
            .all(|other| (other.point - point).hypot2() >= clearance * clearance)
    }

    /// The points in all the squares from a top left one to a bottom right one, row by row.
    fn samples_between(&self, first: IntVec2, last: IntVec2) -> impl Iterator<Item = Sample> {
        (first.y..=last.y)
            .flat_map(move |row| (first.x..=last.x).map(move |column| IntVec2::new(column, row)))
            .flat_map(move |square| self.samples_in(square))
    }

    /// The points in any square of the plane, copied from the matching square of the tile.
    fn samples_in(&self, square: IntVec2) -> impl Iterator<Item = Sample> {
        let original = self.wrap(square);
        let shift = (square - original).to_vec2();
        let offset = Vec2::new(shift.x * self.sides.x, shift.y * self.sides.y);

        let samples = &self.squares[self.index_of(original)];
        samples.iter().map(move |sample| Sample {
            point: sample.point + offset,
            key: sample.key,
        })
    }

    fn square_at(&self, point: Point) -> IntVec2 {
        IntVec2 {
            x: floor_int(point.x / self.sides.x),
            y: floor_int(point.y / self.sides.y),
        }
    }

    /// The matching square of the upright tile at the origin.
    fn wrap(&self, square: IntVec2) -> IntVec2 {
        let tiles_across = square.x.div_euclid(self.columns);
        IntVec2 {
            x: square.x.rem_euclid(self.columns),
            y: (square.y - tiles_across * self.drop).rem_euclid(self.rows),
        }
    }

    fn index_of(&self, square_in_tile: IntVec2) -> usize {
        (square_in_tile.y * self.columns + square_in_tile.x) as usize
    }
}
