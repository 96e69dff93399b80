//! Throws darts, which are candidate points, at a block of squares.
//!
//! A dart's key is a hash of the seed, its square and its number in that square. Where it lands,
//! and whether the density there lets it through, follow from the key alone.

use std::ops::Range;

use rayon::prelude::*;

use super::{MIN_DENSITY, PointSampler, Sample};
use crate::base::{Progress, Result};
use crate::geometry::grid::IntVec2;
use crate::geometry::{Key, Point, Torus, Vec2};

/// The darts thrown at each square for an even spread. More would pack only a little tighter.
pub(super) const ROUNDS: u64 = 12;
/// The least distance between evenly spread points, in squares. It is chosen so that on average
/// one point stays in each square.
pub(super) const CLEARANCE: f64 = 0.765;
/// Fewer squares than this are not worth a task of their own.
const SQUARES_PER_TASK: usize = 4096;

/// A rectangular block of the lattice of squares.
pub(super) struct SquareBlock {
    /// The width and the height of a square, in px. They differ a little in a repeating tile.
    pub sides: Vec2,
    /// How columns and rows wrap around, in a repeating tile.
    pub torus: Option<Torus>,
    /// The column and the row of the top left square.
    pub first: IntVec2,
    pub columns: usize,
    pub rows: usize,
}

impl SquareBlock {
    /// The column and the row of the bottom right square.
    pub fn last(&self) -> IntVec2 {
        self.first + IntVec2::new(self.columns as i64 - 1, self.rows as i64 - 1)
    }
}

/// A candidate point, with the density where it landed.
#[derive(Clone, Copy)]
pub(super) struct Dart {
    pub sample: Sample,
    density: f64,
}

impl Dart {
    /// How far it must be from all other points in an even spread, given the sampler's size.
    pub fn clearance(&self, size: f64) -> f64 {
        CLEARANCE * size / self.density.clamp(MIN_DENSITY, 1.0).sqrt()
    }
}

/// For each row of a block, the darts that the density lets through and that `accept` takes.
/// `dart_numbers` says which darts to throw at the square with a given key.
pub(super) fn throw(
    sampler: &PointSampler,
    block: &SquareBlock,
    progress: &Progress,
    dart_numbers: impl Fn(Key) -> Range<u64> + Sync,
    accept: impl Fn(&Dart) -> bool + Sync,
) -> Result<Vec<Vec<Dart>>> {
    let throw_at_row = |row: usize| -> Result<Vec<Dart>> {
        progress.check_cancelled()?;

        let mut darts = Vec::with_capacity(block.columns);
        for column in 0..block.columns {
            let square = block.first + IntVec2::new(column as i64, row as i64);
            let wrapped = block.torus.map_or(square, |torus| torus.wrap(square));
            let square_key = sampler.seed.with_cell(wrapped.x, wrapped.y);

            for number in dart_numbers(square_key) {
                let key = square_key.with(number);
                let point = landing_point(key, square, block.sides);
                let density = (sampler.density)(point)?;
                let dart = Dart {
                    sample: Sample { point, key },
                    density,
                };

                let survives_thinning = key.with(2).random_fraction() < density;
                if survives_thinning && accept(&dart) {
                    darts.push(dart);
                }
            }
        }
        Ok(darts)
    };

    (0..block.rows)
        .into_par_iter()
        .with_min_len(1 + SQUARES_PER_TASK / (block.columns + 1))
        .map(throw_at_row)
        .collect()
}

/// Where in its square the dart with a key lands, in px.
#[inline]
fn landing_point(key: Key, square: IntVec2, sides: Vec2) -> Point {
    let within_square = Vec2::new(key.with(0).random_fraction(), key.with(1).random_fraction());
    let in_squares = square.to_vec2() + within_square;
    Point::new(in_squares.x * sides.x, in_squares.y * sides.y)
}
