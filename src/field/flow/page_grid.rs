//! The square grid at whose nodes a flow on a page is evaluated.
//!
//! Nodes are numbered row by row. The grid has the same number of squares on a page of any size, so
//! a flow's cost and look do not depend on the page's units.

use crate::base::convert::{ceil_count, floor_count};
use crate::geometry::{Point, Rect, Vec2};

/// The number of squares along the page's longer side.
const SQUARES: f64 = 160.0;
/// The number of squares beyond each side of the page.
const MARGIN: usize = 8;
/// Subtracted from a count of nodes, it gives a position just before the last one. A point that is
/// clamped to that is still inside a whole square.
const JUST_OVER_ONE: f64 = 1.000_001;

#[derive(Clone, Copy, Debug)]
pub struct PageGrid {
    /// The top left node.
    origin: Point,
    /// The side of a square, in px.
    pub side: f64,
    /// The number of nodes in a row.
    columns: usize,
    rows: usize,
}

/// Where a point lies in a [`PageGrid`].
pub struct PageGridSquare {
    /// The nodes at the top left, top right, bottom left and bottom right.
    pub corners: [usize; 4],
    /// From the top left corner, as fractions of the side.
    offset: Vec2,
}

impl PageGridSquare {
    /// The weight of each corner, for bilinear interpolation.
    pub fn weights(&self) -> [f64; 4] {
        let Vec2 { x, y } = self.offset;
        [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y]
    }
}

impl PageGrid {
    pub fn over(page: Rect) -> Self {
        let side = page.size().max_side().max(1.0) / SQUARES;
        let nodes_along = |length: f64| ceil_count(length / side) + 2 * MARGIN + 1;
        Self {
            origin: page.origin() - Vec2::splat(side * MARGIN as f64),
            side,
            columns: nodes_along(page.width()),
            rows: nodes_along(page.height()),
        }
    }

    pub fn node_count(&self) -> usize {
        self.columns * self.rows
    }

    pub fn node_point(&self, node: usize) -> Point {
        let column = node % self.columns;
        let row = node / self.columns;
        self.origin + Vec2::new(column as f64, row as f64) * self.side
    }

    /// The nodes to the left, to the right, above and below, where there are any.
    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        let column = node % self.columns;
        let row = node / self.columns;
        let neighbours = [
            (column > 0).then(|| node - 1),
            (column + 1 < self.columns).then_some(node + 1),
            (row > 0).then(|| node - self.columns),
            (row + 1 < self.rows).then_some(node + self.columns),
        ];
        neighbours.into_iter().flatten()
    }

    /// The square that holds a point. A point outside the grid is moved to its border.
    pub fn square_at(&self, point: Point) -> PageGridSquare {
        let position = (point - self.origin) / self.side;
        let x = position.x.clamp(0.0, self.columns as f64 - JUST_OVER_ONE);
        let y = position.y.clamp(0.0, self.rows as f64 - JUST_OVER_ONE);
        let column = floor_count(x);
        let row = floor_count(y);

        let top = row * self.columns + column;
        let bottom = top + self.columns;
        PageGridSquare {
            corners: [top, top + 1, bottom, bottom + 1],
            offset: Vec2::new(x - column as f64, y - row as f64),
        }
    }

    /// Two triangles for each square, both anticlockwise as seen from the front.
    pub fn triangles(&self) -> Vec<[usize; 3]> {
        let mut triangles = Vec::new();
        for row in 0..self.rows - 1 {
            for column in 0..self.columns - 1 {
                let top = row * self.columns + column;
                let bottom = top + self.columns;
                triangles.push([top, bottom, bottom + 1]);
                triangles.push([top, bottom + 1, top + 1]);
            }
        }
        triangles
    }
}
