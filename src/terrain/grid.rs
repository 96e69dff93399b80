//! Moving from cell to cell in a grid that is stored row by row.

use std::collections::VecDeque;

/// The cells to the left, to the right, above and below, where there are any.
pub fn neighbours(cell: usize, width: usize, cell_count: usize) -> impl Iterator<Item = usize> {
    let column = cell % width;
    let neighbours = [
        (column > 0).then(|| cell - 1),
        (column + 1 < width).then_some(cell + 1),
        cell.checked_sub(width),
        (cell + width < cell_count).then_some(cell + width),
    ];
    neighbours.into_iter().flatten()
}

/// Replaces each NaN with the nearest height that is known, by a breadth-first flood. A blur or a
/// slope can then be taken right up to the edge of the data.
pub fn fill_gaps(heights: &mut [f32], width: usize) {
    let count = heights.len();
    let borders_a_gap = |cell: usize| {
        !heights[cell].is_nan()
            && neighbours(cell, width, count).any(|neighbour| heights[neighbour].is_nan())
    };
    let mut frontier: VecDeque<usize> = (0..count).filter(|&cell| borders_a_gap(cell)).collect();

    while let Some(cell) = frontier.pop_front() {
        for neighbour in neighbours(cell, width, count) {
            if heights[neighbour].is_nan() {
                heights[neighbour] = heights[cell];
                frontier.push_back(neighbour);
            }
        }
    }
}
