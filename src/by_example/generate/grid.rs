//! A uniform grid over the ground, for finding edges nearby and for counting vertices.
//!
//! It looks from above, so it ignores z. Cells are numbered row by row, and a point outside the
//! grid belongs to the nearest cell.

use crate::base::convert::{floor_count, round_count};
use crate::geometry::{Point, Rect, Vec2};
use crate::surface::Vec3;

/// The side of a cell, in shortest edges.
const CELL_SIDE: f64 = 6.0;
/// Cells grow beyond that, so that there are no more than this many along a side.
const MAX_CELLS_ACROSS: f64 = 400.0;

/// Square cells that cover a rectangle.
#[derive(Clone, Copy)]
pub struct GroundGrid {
    pub bounds: Rect,
    pub cell_side: f64,
    columns: usize,
    rows: usize,
}

impl GroundGrid {
    pub fn new(bounds: Rect, shortest_edge: f64) -> Self {
        let cell_side =
            (CELL_SIDE * shortest_edge).max(bounds.size().max_side() / MAX_CELLS_ACROSS);
        Self {
            bounds,
            cell_side,
            columns: round_count(bounds.width() / cell_side).max(1),
            rows: round_count(bounds.height() / cell_side).max(1),
        }
    }

    pub fn cell_count(self) -> usize {
        self.columns * self.rows
    }

    pub fn cell_at(self, point: Vec3) -> usize {
        let column = floor_count((point.x - self.bounds.x0) / self.cell_side);
        let row = floor_count((point.y - self.bounds.y0) / self.cell_side);
        row.min(self.rows - 1) * self.columns + column.min(self.columns - 1)
    }

    pub fn column_of(self, cell: usize) -> usize {
        cell % self.columns
    }

    pub fn centre_of(self, cell: usize) -> Point {
        let column = self.column_of(cell) as f64;
        let row = (cell / self.columns) as f64;
        let offset = Vec2::new(
            (column + 0.5) * self.cell_side,
            (row + 0.5) * self.cell_side,
        );
        self.bounds.origin() + offset
    }

    /// The cells of the box around two points, with a margin on every side.
    pub fn cells_around(self, [one, other]: [Vec3; 2], margin: f64) -> impl Iterator<Item = usize> {
        let first = self.cell_at(one.min(other) - margin);
        let last = self.cell_at(one.max(other) + margin);
        let further_columns = self.column_of(last) - self.column_of(first);
        (first..=last)
            .step_by(self.columns)
            .flat_map(move |row_start| row_start..=row_start + further_columns)
    }

    /// The cell of a point, and then each one to the west of it.
    pub fn cells_westwards(self, point: Vec3) -> impl Iterator<Item = usize> {
        let cell = self.cell_at(point);
        (cell - self.column_of(cell)..=cell).rev()
    }
}
