//! Random points that are anchored to the plane.
//!
//! The plane is cut into squares of one `size`, and every dart is a hash of its square. So a larger
//! window shows more of the same points, and a change of density in one place leaves the rest alone.

use std::ops::RangeInclusive;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::grid::Step;
use super::{Key, Point, Rect, Torus, Vec2, Wrap};
use crate::base::{Progress, Result, limits};

/// Darts thrown at each square for an even spread. More would pack only a little tighter.
const ROUNDS: u64 = 12;
/// The least distance between evenly spread points, in squares, that leaves one point to a square.
const CLEARANCE: f64 = 0.765;
/// A dart's fate hangs on its neighbours', and theirs on others'. The chance that such a chain is
/// this many spacings long is negligible, so darts further from the window are not thrown.
const INFLUENCE: f64 = 5.0;
/// In a tile with fewer squares across, such a chain may go all the way round.
const FEW_SQUARES: i64 = 16;
/// Spacings stop growing at this density, at ten times the size.
pub const LEAST_DENSITY: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spread {
    /// Poisson-disk: no two points are close.
    Even,
    /// Poisson: points ignore each other.
    Random,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub point: Point,
    pub key: Key,
}

pub struct Sampler<'a> {
    pub spread: Spread,
    /// At full density there is one point to a square of this side, on average.
    pub size: f64,
    pub seed: Key,
    /// Stretches the squares a little to fill a tile, and gives all copies of one the same darts.
    pub wrap: Option<Wrap>,
    /// The share of the full density that is wanted at a point, from 0 to 1.
    pub density: &'a (dyn Fn(Point) -> Result<f64> + Sync),
}

/// A block of the lattice.
struct Squares {
    sides: Vec2,
    torus: Option<Torus>,
    first: (i64, i64),
    columns: usize,
    rows: usize,
}

impl Sampler<'_> {
    /// The widest distance between neighbours to expect around the border of `window`.
    pub fn widest_spacing(&self, window: Rect) -> Result<f64> {
        const PROBES: u32 = 16;
        let mut least = 1.0_f64;
        let corners = super::frame::corners(window);
        for (side, probe) in (0..4).flat_map(|side| (0..PROBES).map(move |probe| (side, probe))) {
            let point = corners[side].lerp(
                corners[(side + 1) % 4],
                f64::from(probe) / f64::from(PROBES),
            );
            least = least.min((self.density)(point)?);
        }
        Ok(self.size / least.max(LEAST_DENSITY).sqrt())
    }

    fn check(&self, squares: f64) -> Result<()> {
        limits::CELLS.check(
            squares,
            || format!("a size or spacing of {} px", self.size),
            "Try a larger one.",
        )
    }

    /// The points in `window`, row by row.
    pub fn samples(&self, window: Rect, progress: &Progress) -> Result<Vec<Sample>> {
        let margin = if self.spread == Spread::Even {
            INFLUENCE * self.widest_spacing(window)?
        } else {
            0.0
        };
        let (sides, torus) = self
            .wrap
            .map(|wrap| wrap.squares(self.size))
            .map_or((Vec2::splat(self.size), None), |(sides, torus)| {
                (sides, Some(torus))
            });
        let (near, across, down) = (window.inflate(margin, margin), 1.0 / sides.x, 1.0 / sides.y);
        let block = Rect::new(
            near.x0 * across,
            near.y0 * down,
            near.x1 * across,
            near.y1 * down,
        )
        .expand();
        self.check(block.area())?;
        let squares = Squares {
            sides,
            torus,
            first: (block.x0 as i64, block.y0 as i64),
            columns: block.width() as usize,
            rows: block.height() as usize,
        };
        let mut samples = match self.spread {
            Spread::Even => match torus.filter(|torus| torus.u.x.min(torus.v.y) < FEW_SQUARES) {
                Some(torus) => self.even_around(&squares, torus, progress)?,
                None => self.even(&squares, progress)?,
            },
            Spread::Random => self
                .darts(&squares, progress, |key| 0..poisson_count(key), |_, _| true)?
                .concat()
                .iter()
                .map(|d| d.0)
                .collect(),
        };
        samples.retain(|sample: &Sample| window.contains(sample.point));
        Ok(samples)
    }

    /// For each row, the darts that the density lets through, with the density under each.
    fn darts(
        &self,
        squares: &Squares,
        progress: &Progress,
        numbers: impl Fn(Key) -> std::ops::Range<u64> + Sync,
        has_room: impl Fn(Point, f64) -> bool + Sync,
    ) -> Result<Vec<Vec<(Sample, f64)>>> {
        let row_of_darts = |row: usize| {
            progress.check_cancelled()?;
            let mut darts = Vec::with_capacity(squares.columns);
            let row = squares.first.1 + row as i64;
            for column in squares.first.0..squares.first.0 + squares.columns as i64 {
                let own = Step { x: column, y: row };
                let own = squares.torus.map_or(own, |torus| torus.split(own).1);
                let square = self.seed.at(own.x, own.y);
                for key in numbers(square).map(|number| square.with(number)) {
                    let place = Vec2::new(
                        column as f64 + key.with(0).unit(),
                        row as f64 + key.with(1).unit(),
                    );
                    let point = Point::new(place.x * squares.sides.x, place.y * squares.sides.y);
                    let density = (self.density)(point)?;
                    if key.with(2).unit() < density && has_room(point, density) {
                        darts.push((Sample { point, key }, density));
                    }
                }
            }
            Ok(darts)
        };
        (0..squares.rows)
            .into_par_iter()
            .with_min_len(1 + 4096 / (squares.columns + 1))
            .map(row_of_darts)
            .collect()
    }

    /// Throws darts at one tile, whose sides wrap, and copies those that stay to every square of a block.
    fn even_around(
        &self,
        squares: &Squares,
        torus: Torus,
        progress: &Progress,
    ) -> Result<Vec<Sample>> {
        let (columns, rows, sides) = (torus.u.x, torus.v.y, squares.sides);
        self.check((columns * rows) as f64)?;
        let tile = Squares {
            first: (0, 0),
            columns: columns as usize,
            rows: rows as usize,
            ..*squares
        };
        let home = |column: i64, row: i64| {
            let (own_column, own_row) = (
                column.rem_euclid(columns),
                (row - column.div_euclid(columns) * torus.u.y).rem_euclid(rows),
            );
            (
                (own_row * columns + own_column) as usize,
                Vec2::new(
                    (column - own_column) as f64 * sides.x,
                    (row - own_row) as f64 * sides.y,
                ),
            )
        };
        let within = |kept: &[Vec<Sample>],
                      across: RangeInclusive<i64>,
                      down: RangeInclusive<i64>|
         -> Vec<Sample> {
            let homes = down.flat_map(|row| across.clone().map(move |column| home(column, row)));
            homes
                .flat_map(|(square, by)| {
                    kept[square].iter().map(move |own| Sample {
                        point: own.point + by,
                        ..*own
                    })
                })
                .collect()
        };
        let mut kept = vec![Vec::new(); tile.columns * tile.rows];
        for round in 0..ROUNDS {
            for &(dart, density) in self
                .darts(&tile, progress, |_| round..round + 1, |_, _| true)?
                .iter()
                .flatten()
            {
                let clearance = self.clearance(density);
                let span = |at: f64, side: f64, reach: f64| {
                    ((at - reach) / side).floor() as i64..=((at + reach) / side).floor() as i64
                };
                let reach = |side: f64, count: i64| clearance.min(side * count as f64);
                let near = within(
                    &kept,
                    span(dart.point.x, sides.x, reach(sides.x, columns)),
                    span(dart.point.y, sides.y, reach(sides.y, rows)),
                );
                if near
                    .iter()
                    .all(|other| (other.point - dart.point).hypot2() >= clearance * clearance)
                {
                    kept[home(
                        (dart.point.x / sides.x) as i64,
                        (dart.point.y / sides.y) as i64,
                    )
                    .0]
                        .push(dart);
                }
            }
        }
        let (left, top) = squares.first;
        Ok(within(
            &kept,
            left..=left + squares.columns as i64 - 1,
            top..=top + squares.rows as i64 - 1,
        ))
    }

    fn clearance(&self, density: f64) -> f64 {
        CLEARANCE * self.size / density.clamp(LEAST_DENSITY, 1.0).sqrt()
    }

    fn even(&self, squares: &Squares, progress: &Progress) -> Result<Vec<Sample>> {
        let mut kept = vec![SmallVec::<[Sample; 1]>::new(); squares.columns * squares.rows];
        let place =
            |at: f64, first: i64, count: usize| ((at - first as f64) as usize).min(count - 1);
        let column = |x: f64| place(x / squares.sides.x, squares.first.0, squares.columns);
        let row = |y: f64| place(y / squares.sides.y, squares.first.1, squares.rows);
        let has_room = |kept: &[SmallVec<[Sample; 1]>], point: Point, density: f64| {
            let clearance = self.clearance(density);
            let (left, right) = (column(point.x - clearance), column(point.x + clearance));
            let is_clear = |square: &SmallVec<[Sample; 1]>| {
                square
                    .iter()
                    .all(|other| (other.point - point).hypot2() >= clearance * clearance)
            };
            (row(point.y - clearance)..=row(point.y + clearance)).all(|row| {
                kept[row * squares.columns..][left..=right]
                    .iter()
                    .all(is_clear)
            })
        };
        for round in 0..ROUNDS {
            // Most darts hit one from an earlier round, and that can be seen in parallel.
            let darts = self.darts(
                squares,
                progress,
                |_| round..round + 1,
                |point, density| round == 0 || has_room(&kept, point, density),
            )?;
            for &(dart, density) in darts.iter().flatten() {
                if has_room(&kept, dart.point, density) {
                    kept[row(dart.point.y) * squares.columns + column(dart.point.x)].push(dart);
                }
            }
        }
        Ok(kept.into_iter().flatten().collect())
    }
}

/// A Poisson variate with a mean of one.
fn poisson_count(key: Key) -> u64 {
    let (mut left, mut chance, mut count) = (key.unit(), 1.0 / std::f64::consts::E, 0);
    while left >= chance && count < 16 {
        left -= chance;
        count += 1;
        chance /= count as f64;
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;

    fn samples(spread: Spread, window: Rect) -> Vec<Sample> {
        Sampler {
            spread,
            size: 10.0,
            seed: Key(3),
            wrap: None,
            density: &|_| Ok(1.0),
        }
        .samples(window, &Progress::default())
        .unwrap()
    }

    #[test]
    fn there_is_one_point_to_a_square_on_average() {
        for spread in [Spread::Even, Spread::Random] {
            let count = samples(spread, Rect::new(-500.0, -500.0, 500.0, 500.0)).len();
            assert!((9_750..10_250).contains(&count), "{spread:?}: {count}");
        }
    }

    #[test]
    fn evenly_spread_points_keep_their_distance() {
        let points = samples(Spread::Even, Rect::new(0.0, 0.0, 200.0, 200.0));
        for (index, one) in points.iter().enumerate() {
            assert!(
                points[..index]
                    .iter()
                    .all(|other| other.point.distance(one.point) >= 10.0 * CLEARANCE)
            );
        }
    }

    #[test]
    fn a_larger_window_shows_more_of_the_same_points() {
        let small = Rect::new(0.0, 0.0, 400.0, 300.0);
        for spread in [Spread::Even, Spread::Random] {
            let mut large = samples(spread, small.inflate(333.0, 210.0));
            large.retain(|sample| small.contains(sample.point));
            assert_eq!(large, samples(spread, small));
        }
    }
}
