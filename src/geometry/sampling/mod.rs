//! Random points that are anchored to the plane.
//!
//! The plane is cut into squares, and candidate points, called *darts*, are thrown at each. A dart
//! is a hash of its square's column and row. So a larger window shows more of the same points, and
//! a change of density in one place leaves the rest alone.

mod darts;
mod poisson_disk;
mod small_tile;

use darts::SquareBlock;

use super::grid::IntVec2;
use super::region::rect_sides;
use super::{Key, Point, Rect, Vec2, Wrap};
use crate::base::convert::{floor_count, fraction};
use crate::base::{Progress, Result, limits};

/// Spacings stop growing at this density, where they are ten times the size.
pub const MIN_DENSITY: f64 = 0.01;

/// Whether a dart stays depends on its neighbours, and they depend on theirs. The chance that such
/// a chain is this many spacings long is negligible, so none is thrown further from the window.
const INFLUENCE_IN_SPACINGS: f64 = 5.0;
/// In a repeating tile with fewer squares across, such a chain may go all the way round.
const SMALL_TILE_SQUARES: i64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PointDistribution {
    /// Poisson-disk: no two points are close.
    Even,
    /// Poisson: points ignore each other.
    Random,
}

/// A random point, with a key that is the same in any window.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub point: Point,
    pub key: Key,
}

/// Describes random points all over the plane.
pub struct PointSampler<'a> {
    pub distribution: PointDistribution,
    /// At full density there is one point to a square of this side, on average.
    pub size: f64,
    pub seed: Key,
    /// Stretches the squares a little to fill a tile, and gives all copies of one the same darts.
    pub wrap: Option<Wrap>,
    /// The fraction of the full density that is wanted at a point, from 0 to 1.
    pub density: &'a (dyn Fn(Point) -> Result<f64> + Sync),
}

impl PointSampler<'_> {
    /// The points in `window`, row by row.
    pub fn samples(&self, window: Rect, progress: &Progress) -> Result<Vec<Sample>> {
        let mut samples = match self.distribution {
            PointDistribution::Even => self.even_samples(window, progress)?,
            PointDistribution::Random => self.independent_samples(window, progress)?,
        };
        samples.retain(|sample| window.contains(sample.point));
        Ok(samples)
    }

    /// The widest distance between neighbours to expect around the border of `window`.
    pub fn widest_spacing(&self, window: Rect) -> Result<f64> {
        const PROBES_PER_SIDE: usize = 16;

        let mut lowest_density = 1.0_f64;
        for [from, to] in rect_sides(window) {
            for probe in 0..PROBES_PER_SIDE {
                let point = from.lerp(to, fraction(probe, PROBES_PER_SIDE));
                lowest_density = lowest_density.min((self.density)(point)?);
            }
        }
        Ok(self.size / lowest_density.max(MIN_DENSITY).sqrt())
    }

    /// Poisson-disk points in and around a window.
    fn even_samples(&self, window: Rect, progress: &Progress) -> Result<Vec<Sample>> {
        let margin = INFLUENCE_IN_SPACINGS * self.widest_spacing(window)?;
        let block = self.block_covering(window.inflate(margin, margin))?;
        match block.torus {
            Some(torus) if torus.u.x.min(torus.v.y) < SMALL_TILE_SQUARES => {
                small_tile::sample(self, &block, torus, progress)
            }
            _ => poisson_disk::sample(self, &block, progress),
        }
    }

    /// Poisson points in and around a window. Each square gets a random number of darts.
    fn independent_samples(&self, window: Rect, progress: &Progress) -> Result<Vec<Sample>> {
        let block = self.block_covering(window)?;
        let dart_numbers = |square: Key| 0..poisson_count(square);
        let rows = darts::throw(self, &block, progress, dart_numbers, |_| true)?;
        Ok(rows.concat().iter().map(|dart| dart.sample).collect())
    }

    /// The squares that cover a box, or an error if they are too many.
    fn block_covering(&self, rect: Rect) -> Result<SquareBlock> {
        let lattice = self.wrap.map(|wrap| wrap.square_lattice(self.size));
        let sides = lattice.map_or(Vec2::splat(self.size), |lattice| lattice.sides);

        let columns_per_px = 1.0 / sides.x;
        let rows_per_px = 1.0 / sides.y;
        let in_squares = Rect {
            x0: rect.x0 * columns_per_px,
            y0: rect.y0 * rows_per_px,
            x1: rect.x1 * columns_per_px,
            y1: rect.y1 * rows_per_px,
        };
        let whole_squares = in_squares.expand();
        self.check_square_count(whole_squares.area())?;

        Ok(SquareBlock {
            sides,
            torus: lattice.map(|lattice| lattice.torus),
            first: IntVec2::new(whole_squares.x0 as i64, whole_squares.y0 as i64),
            columns: floor_count(whole_squares.width()),
            rows: floor_count(whole_squares.height()),
        })
    }

    fn check_square_count(&self, count: f64) -> Result<()> {
        let setting = || format!("a size or spacing of {} px", self.size);
        limits::CELLS.check(count, setting, "Try a larger one.")
    }
}

/// A count from the Poisson distribution with a mean of one, by inverse transform sampling.
fn poisson_count(key: Key) -> u64 {
    /// Ends the loop even if rounding leaves the probabilities short of one.
    const MAX_COUNT: u64 = 16;

    let mut remaining = key.random_fraction();
    let mut count = 0;
    let mut probability = 1.0 / std::f64::consts::E;
    while remaining >= probability && count < MAX_COUNT {
        remaining -= probability;
        count += 1;
        probability /= count as f64;
    }
    count
}

#[cfg(test)]
mod tests {
    use super::darts::CLEARANCE;
    use super::*;

    const SIZE: f64 = 10.0;

    fn samples(distribution: PointDistribution, window: Rect) -> Vec<Sample> {
        let sampler = PointSampler {
            distribution,
            size: SIZE,
            seed: Key(3),
            wrap: None,
            density: &|_| Ok(1.0),
        };
        sampler.samples(window, &Progress::default()).unwrap()
    }

    #[test]
    fn there_is_one_point_to_a_square_on_average() {
        for distribution in [PointDistribution::Even, PointDistribution::Random] {
            let count = samples(distribution, Rect::new(-500.0, -500.0, 500.0, 500.0)).len();
            assert!(
                (9_750..10_250).contains(&count),
                "{distribution:?}: {count}"
            );
        }
    }

    #[test]
    fn evenly_spread_points_keep_their_distance() {
        let all = samples(PointDistribution::Even, Rect::new(0.0, 0.0, 200.0, 200.0));
        for (index, sample) in all.iter().enumerate() {
            for earlier in &all[..index] {
                assert!(earlier.point.distance(sample.point) >= SIZE * CLEARANCE);
            }
        }
    }

    #[test]
    fn a_larger_window_shows_more_of_the_same_points() {
        let small = Rect::new(0.0, 0.0, 400.0, 300.0);
        for distribution in [PointDistribution::Even, PointDistribution::Random] {
            let mut from_large = samples(distribution, small.inflate(333.0, 210.0));
            from_large.retain(|sample| small.contains(sample.point));
            assert_eq!(from_large, samples(distribution, small));
        }
    }
}
