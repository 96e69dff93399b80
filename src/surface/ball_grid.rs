//! A hierarchical spatial hash, which finds the balls near a point while more are being added.
//!
//! Each ball is filed under the cell of its centre, on a grid whose cells are about as wide as it
//! is. There is a grid for each power of two, so balls of very different sizes do not slow each
//! other.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Aabb3, Vec3};

/// The coarsest grid's cells are about this many times as wide as the finest's.
const WIDEST_RATIO: f64 = 1e9;
/// Added to cell coordinates to make them positive. Truncating them is then a floor, and far
/// quicker than one.
const CELL_BIAS: f64 = 1e9;
/// A search that would visit this many times more cells than are occupied reads those instead.
const FULL_SCAN_RATIO: f64 = 4.0;

/// A set of balls. It stores only their ids, so the caller makes the exact tests.
#[derive(Default)]
pub struct BallGrid {
    /// The side of the finest grid's cells.
    finest: f64,
    levels: Vec<BallGridLevel>,
}

impl BallGrid {
    /// An empty set, whose cells are never smaller than `finest`.
    pub fn new(finest: f64) -> Self {
        Self {
            finest,
            levels: Vec::new(),
        }
    }

    pub fn insert(&mut self, id: usize, centre: Vec3, radius: f64) {
        let side = self.cell_side_for(radius);
        let index = match self.levels.iter().position(|level| level.side == side) {
            Some(index) => index,
            None => {
                self.levels.push(BallGridLevel::new(side, centre));
                self.levels.len() - 1
            }
        };
        self.levels[index].insert(id, centre);
    }

    /// Removes the balls with an id of `first` or more from the cells that hold `centre`. Ids must
    /// have been inserted in rising order.
    pub fn remove_from(&mut self, first: usize, centre: Vec3) {
        for level in &mut self.levels {
            let cell = level.cell_of(centre);
            if let Some(ids) = level.cells.get_mut(&cell) {
                let older = ids.partition_point(|&id| (id as usize) < first);
                ids.truncate(older);
            }
        }
    }

    /// Whether `test` passes for any ball that may reach within `radius` of a point. It is called
    /// for some balls further away too.
    pub fn any(&self, centre: Vec3, radius: f64, mut test: impl FnMut(usize) -> bool) -> bool {
        self.levels
            .iter()
            .any(|level| level.any(centre, radius, &mut test))
    }

    /// The side of the finest cells that are at least as wide as a ball.
    fn cell_side_for(&self, radius: f64) -> f64 {
        let ratio = (2.0 * radius / self.finest).clamp(1.0, WIDEST_RATIO);
        let power_of_two = (ratio.ceil() as u64).next_power_of_two();
        self.finest * power_of_two as f64
    }
}

/// The grid for balls of one size.
struct BallGridLevel {
    /// The side of a cell. No ball here is wider.
    side: f64,
    /// The box around the centres.
    bounds: Aabb3,
    /// The ids of the balls in each cell that has held any.
    cells: FxHashMap<[i32; 3], SmallVec<[u32; 4]>>,
}

impl BallGridLevel {
    fn new(side: f64, first_centre: Vec3) -> Self {
        Self {
            side,
            bounds: Aabb3::at(first_centre),
            cells: FxHashMap::default(),
        }
    }

    fn cell_of(&self, point: Vec3) -> [i32; 3] {
        let biased = point / self.side + CELL_BIAS;
        biased.to_array().map(|coordinate| coordinate as i32)
    }

    fn insert(&mut self, id: usize, centre: Vec3) {
        self.bounds = self.bounds.including(centre);
        let cell = self.cell_of(centre);
        self.cells.entry(cell).or_default().push(id as u32);
    }

    fn any(&self, centre: Vec3, radius: f64, test: &mut impl FnMut(usize) -> bool) -> bool {
        // A ball reaches at most half a cell from its centre.
        let reach = radius + self.side / 2.0;
        let low = self.cell_of((centre - reach).max(self.bounds.min));
        let high = self.cell_of((centre + reach).min(self.bounds.max));

        let cell_count: f64 = (0..3)
            .map(|axis| (f64::from(high[axis]) - f64::from(low[axis]) + 1.0).max(0.0))
            .product();
        if cell_count > FULL_SCAN_RATIO * self.cells.len() as f64 {
            // Sorted, so that the order of the hash map cannot show in the result.
            let mut ids: Vec<_> = self.cells.values().flatten().collect();
            ids.sort_unstable();
            return ids.into_iter().any(|&id| test(id as usize));
        }

        for z in low[2]..=high[2] {
            for y in low[1]..=high[1] {
                for x in low[0]..=high[0] {
                    if let Some(ids) = self.cells.get(&[x, y, z])
                        && ids.iter().any(|&id| test(id as usize))
                    {
                        return true;
                    }
                }
            }
        }
        false
    }
}
