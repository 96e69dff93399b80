//! Poisson-disk sampling by dart throwing.
//!
//! Each round throws one dart at every square. A dart stays if no point that came before it is too
//! close. Darts are taken round by round and then row by row, an order that no window or number of
//! threads can change.

use smallvec::SmallVec;

use super::darts::{self, Dart, ROUNDS, SquareBlock};
use super::{PointSampler, Sample};
use crate::base::convert::floor_count;
use crate::base::{Progress, Result};

/// Evenly spread points all over a block, row by row.
pub(super) fn sample(
    sampler: &PointSampler,
    block: &SquareBlock,
    progress: &Progress,
) -> Result<Vec<Sample>> {
    let mut grid = SampleGrid::new(block, sampler.size);
    for round in 0..ROUNDS {
        // Most darts land too near a point from an earlier round, and that can be seen in parallel.
        let is_promising = |dart: &Dart| round == 0 || grid.has_room_for(dart);
        let rows = darts::throw(sampler, block, progress, |_| round..round + 1, is_promising)?;

        for dart in rows.iter().flatten() {
            if grid.has_room_for(dart) {
                grid.insert(dart.sample);
            }
        }
    }
    Ok(grid.squares.into_iter().flatten().collect())
}

/// The points that have stayed so far, filed by square.
struct SampleGrid<'a> {
    block: &'a SquareBlock,
    /// The sampler's size, from which clearances follow.
    size: f64,
    /// Row by row. A square seldom holds more than one point.
    squares: Vec<SmallVec<[Sample; 1]>>,
}

impl<'a> SampleGrid<'a> {
    fn new(block: &'a SquareBlock, size: f64) -> Self {
        Self {
            block,
            size,
            squares: vec![SmallVec::new(); block.columns * block.rows],
        }
    }

    fn insert(&mut self, sample: Sample) {
        let row_start = self.row_at(sample.point.y) * self.block.columns;
        let square = row_start + self.column_at(sample.point.x);
        self.squares[square].push(sample);
    }

    fn has_room_for(&self, dart: &Dart) -> bool {
        let point = dart.sample.point;
        let clearance = dart.clearance(self.size);
        let is_clear = |other: &Sample| (other.point - point).hypot2() >= clearance * clearance;

        let left = self.column_at(point.x - clearance);
        let right = self.column_at(point.x + clearance);
        let top = self.row_at(point.y - clearance);
        let bottom = self.row_at(point.y + clearance);
        (top..=bottom).all(|row| {
            let row_start = row * self.block.columns;
            let nearby = &self.squares[row_start + left..=row_start + right];
            nearby.iter().all(|square| square.iter().all(is_clear))
        })
    }

    /// The column of the block that is nearest to `x`, counted from its left.
    fn column_at(&self, x: f64) -> usize {
        let block = self.block;
        floor_count(x / block.sides.x - block.first.x as f64).min(block.columns - 1)
    }

    /// The row of the block that is nearest to `y`, counted from its top.
    fn row_at(&self, y: f64) -> usize {
        let block = self.block;
        floor_count(y / block.sides.y - block.first.y as f64).min(block.rows - 1)
    }
}
