//! A rectangle of values, one for each pixel, and the filters that tracing runs over it.

use std::ops::{Index, IndexMut};

use rayon::prelude::*;

/// The place of a pixel, or of its top left corner. It may lie outside a grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spot {
    pub x: i32,
    pub y: i32,
}

/// The steps to the four pixels that share a side, clockwise from the right.
pub const SIDES: [Spot; 4] = [
    Spot::new(1, 0),
    Spot::new(0, 1),
    Spot::new(-1, 0),
    Spot::new(0, -1),
];

/// The steps to the eight neighbours, clockwise from the right. The first four are the axes along
/// which a line can be crossed.
pub const AROUND: [Spot; 8] = [
    Spot::new(1, 0),
    Spot::new(1, 1),
    Spot::new(0, 1),
    Spot::new(-1, 1),
    Spot::new(-1, 0),
    Spot::new(-1, -1),
    Spot::new(0, -1),
    Spot::new(1, -1),
];

impl Spot {
    #[inline]
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// Where `count` such steps lead from here.
    #[inline]
    pub fn after(self, step: Self, count: i32) -> Self {
        Self::new(self.x + step.x * count, self.y + step.y * count)
    }

    #[inline]
    pub fn next(self, step: Self) -> Self {
        self.after(step, 1)
    }
}

/// It has at least one pixel.
#[derive(Clone)]
pub struct Grid<T> {
    pub width: i32,
    pub height: i32,
    /// Row by row, from the top.
    pub values: Vec<T>,
}

impl<T: Copy + Send + Sync> Grid<T> {
    pub fn from_fn(width: i32, height: i32, value: impl Fn(Spot) -> T + Sync) -> Self {
        let mut grid = Self::filled(width, height, value(Spot::new(0, 0)));
        let rows = grid.values.par_chunks_mut(width as usize).enumerate();
        rows.for_each(|(y, row)| {
            for (x, slot) in row.iter_mut().enumerate() {
                *slot = value(Spot::new(x as i32, y as i32));
            }
        });
        grid
    }

    pub fn filled(width: i32, height: i32, value: T) -> Self {
        let values = vec![value; width as usize * height as usize];
        Self {
            width,
            height,
            values,
        }
    }

    /// A grid of the same size, with a value made from each place and what is there.
    pub fn map<U: Copy + Send + Sync>(&self, value: impl Fn(Spot, T) -> U + Sync) -> Grid<U> {
        Grid::from_fn(self.width, self.height, |spot| value(spot, self[spot]))
    }

    pub fn spots(&self) -> impl Iterator<Item = Spot> + use<T> {
        let width = self.width;
        (0..self.height).flat_map(move |y| (0..width).map(move |x| Spot::new(x, y)))
    }

    pub fn longer_side(&self) -> i32 {
        self.width.max(self.height)
    }

    #[inline]
    pub fn get(&self, spot: Spot) -> Option<T> {
        let is_inside = spot.x >= 0 && spot.y >= 0 && spot.x < self.width && spot.y < self.height;
        if is_inside { Some(self[spot]) } else { None }
    }

    /// The value at a place, or at the nearest place inside.
    #[inline]
    pub fn nearest(&self, spot: Spot) -> T {
        if let Some(value) = self.get(spot) {
            return value;
        }
        let x = spot.x.clamp(0, self.width - 1);
        let y = spot.y.clamp(0, self.height - 1);
        self[Spot::new(x, y)]
    }

    pub fn is_at_side(&self, spot: Spot) -> bool {
        spot.x == 0 || spot.y == 0 || spot.x == self.width - 1 || spot.y == self.height - 1
    }

    /// Combines the values in the square of some radius around each pixel. `combine` must not care
    /// about order or repeats, as with a maximum.
    pub fn spread(&self, radius: i32, combine: impl Fn(T, T) -> T + Sync) -> Self {
        let width = self.width as usize;
        let radius = radius as usize;
        let merge = |into: &mut [T], from: &[T]| {
            for (slot, &value) in into.iter_mut().zip(from) {
                *slot = combine(*slot, value);
            }
        };

        // Whole rows are combined at a time: first those above and below, then shifted copies.
        let mut spread = self.clone();
        let rows = spread.values.par_chunks_mut(width).enumerate();
        rows.for_each(|(y, row)| {
            let nearby = self.values.chunks(width).take(y + radius + 1);
            for other in nearby.skip(y.saturating_sub(radius)) {
                merge(row, other);
            }

            let columns = row.to_vec();
            for shift in 1..=radius.min(width) {
                merge(row, &columns[shift..]);
                merge(&mut row[shift..], &columns);
            }
        });
        spread
    }

    /// The share of the pixels for which something holds.
    pub fn share(&self, holds: impl Fn(T) -> bool) -> f32 {
        let count = self.values.iter().filter(|&&value| holds(value)).count();
        count as f32 / self.values.len() as f32
    }
}

impl Grid<f32> {
    /// Blurs by the weights 1, 2, 1, both ways.
    pub fn blurred(&self) -> Self {
        let along = |grid: &Self, step: Spot| {
            grid.map(|spot, own| {
                let beside = grid.nearest(spot.after(step, -1)) + grid.nearest(spot.next(step));
                0.5 * own + 0.25 * beside
            })
        };
        along(&along(self, SIDES[0]), SIDES[1])
    }
}

impl<T> Index<Spot> for Grid<T> {
    type Output = T;

    #[inline]
    fn index(&self, spot: Spot) -> &T {
        &self.values[(spot.y * self.width + spot.x) as usize]
    }
}

impl<T> IndexMut<Spot> for Grid<T> {
    #[inline]
    fn index_mut(&mut self, spot: Spot) -> &mut T {
        &mut self.values[(spot.y * self.width + spot.x) as usize]
    }
}

/// The value that a `fraction` of the values lie below, or 0 if there are none.
pub fn quantile(mut values: Vec<f32>, fraction: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else {
        return 0.0;
    };
    let rank = (last as f32 * fraction) as usize;
    *values
        .select_nth_unstable_by(rank.min(last), f32::total_cmp)
        .1
}
