//! Finds the balls that lie near a point, while more are being added.
//!
//! Each is filed under the cell of its centre, on a grid whose cells are as wide as it is. So balls of
//! very different sizes do not slow each other.

use rustc_hash::FxHashMap;

use super::Vec3;

#[derive(Default)]
pub struct Buckets {
    /// No grid is finer than this.
    finest: f64,
    levels: Vec<Level>,
}

struct Level {
    side: f64,
    /// The box around the centres.
    bounds: (Vec3, Vec3),
    cells: FxHashMap<[i32; 3], smallvec::SmallVec<[u32; 4]>>,
}

impl Level {
    fn cell(&self, point: Vec3) -> [i32; 3] {
        // Truncating a positive number is a floor, and far quicker.
        (point / self.side + 1e9).to_array().map(|part| part as i32)
    }
}

impl Buckets {
    pub fn new(finest: f64) -> Self {
        Self {
            finest,
            levels: Vec::new(),
        }
    }

    pub fn insert(&mut self, id: usize, centre: Vec3, radius: f64) {
        let side = self.finest
            * ((2.0 * radius / self.finest).clamp(1.0, 1e9).ceil() as u64).next_power_of_two()
                as f64;
        let place = self
            .levels
            .iter()
            .position(|level| level.side == side)
            .unwrap_or_else(|| {
                self.levels.push(Level {
                    side,
                    bounds: (centre, centre),
                    cells: FxHashMap::default(),
                });
                self.levels.len() - 1
            });
        let level = &mut self.levels[place];
        level.bounds = (level.bounds.0.min(centre), level.bounds.1.max(centre));
        level
            .cells
            .entry(level.cell(centre))
            .or_default()
            .push(id as u32);
    }

    /// Takes out the balls from one id on that are filed with this centre. Ids must have come in rising order.
    pub fn forget_from(&mut self, first: usize, centre: Vec3) {
        for level in &mut self.levels {
            let cell = level.cell(centre);
            level
                .cells
                .entry(cell)
                .and_modify(|ids| ids.truncate(ids.partition_point(|&id| (id as usize) < first)));
        }
    }

    /// Whether `test` passes for any ball that may reach within a radius of a point. It is asked about others too.
    pub fn any(&self, centre: Vec3, radius: f64, mut test: impl FnMut(usize) -> bool) -> bool {
        self.levels.iter().any(|level| {
            let reach = radius + level.side / 2.0;
            let (low, high) = (
                level.cell((centre - reach).max(level.bounds.0)),
                level.cell((centre + reach).min(level.bounds.1)),
            );
            let count: f64 = (0..3)
                .map(|axis| (f64::from(high[axis]) - f64::from(low[axis]) + 1.0).max(0.0))
                .product();
            if count > 4.0 * level.cells.len() as f64 {
                let mut all: Vec<_> = level.cells.values().flatten().collect();
                all.sort_unstable();
                return all.into_iter().any(|&id| test(id as usize));
            }
            let mut cell = |place: [i32; 3]| {
                level
                    .cells
                    .get(&place)
                    .is_some_and(|ids| ids.iter().any(|&id| test(id as usize)))
            };
            (low[2]..=high[2])
                .any(|z| (low[1]..=high[1]).any(|y| (low[0]..=high[0]).any(|x| cell([x, y, z]))))
        })
    }
}
