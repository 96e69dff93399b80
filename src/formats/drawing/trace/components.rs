//! Numbers the connected parts of a grid: the sets of equal values that share sides.

use super::grid::{Grid, SIDES, Spot};

#[derive(Clone, Copy, Default)]
pub struct Component {
    pub area: u32,
    /// How many of its pixels lie at the side of the grid.
    pub side_pixels: u32,
}

pub struct Components {
    /// For each pixel, an index into `parts`.
    numbers: Grid<u32>,
    pub parts: Vec<Component>,
}

impl Components {
    pub fn of<T: Copy + PartialEq + Send + Sync>(grid: &Grid<T>) -> Self {
        const UNSEEN: u32 = u32::MAX;

        let mut numbers = Grid::filled(grid.width, grid.height, UNSEEN);
        let mut parts = Vec::new();
        let mut stack = Vec::new();

        for start in grid.spots() {
            if numbers[start] != UNSEEN {
                continue;
            }

            let number = parts.len() as u32;
            let value = Some(grid[start]);
            let mut part = Component::default();
            numbers[start] = number;
            stack.push(start);
            while let Some(spot) = stack.pop() {
                part.area += 1;
                part.side_pixels += u32::from(grid.is_at_side(spot));
                for step in SIDES {
                    let next = spot.next(step);
                    if grid.get(next) == value && numbers[next] == UNSEEN {
                        numbers[next] = number;
                        stack.push(next);
                    }
                }
            }
            parts.push(part);
        }
        Self { numbers, parts }
    }

    pub fn index_at(&self, spot: Spot) -> usize {
        self.numbers[spot] as usize
    }

    pub fn at(&self, spot: Spot) -> Component {
        self.parts[self.index_at(spot)]
    }
}
