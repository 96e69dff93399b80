//! Grids that find the points of earlier lines near a point of the plane.
//!
//! Points are filed in squares. Every point within one square's side of a place lies in the three
//! by three squares around that place, so a query reads only those.

use rustc_hash::FxHashMap;

use crate::base::convert::{floor_count, floor_int};
use crate::geometry::{Point, Rect};

/// The points of the lines that have been traced so far.
pub trait SpacingGrid {
    fn insert(&mut self, point: Point);

    /// The points in the three by three squares around a point, in a fixed order.
    fn nearby(&self, point: Point) -> impl Iterator<Item = Point>;

    fn insert_line(&mut self, line: &[Point]) {
        for &point in line {
            self.insert(point);
        }
    }

    /// The points that are nearer than `distance`, which must not exceed a square's side.
    fn nearer_than(&self, point: Point, distance: f64) -> impl Iterator<Item = Point> {
        self.nearby(point)
            .filter(move |&other| (other - point).hypot2() < distance.powi(2))
    }

    /// Whether all points are further than `distance`, which must not exceed a square's side.
    fn all_further_than(&self, point: Point, distance: f64) -> bool {
        self.nearby(point)
            .all(|other| (other - point).hypot2() > distance * distance)
    }
}

/// An array of squares, for lines that fill a known box. A point outside the box is filed in the
/// nearest square.
pub struct DenseGrid {
    origin: Point,
    side: f64,
    /// Both counts include a border of empty squares, so that a query needs no special cases.
    columns: usize,
    rows: usize,
    /// The points in each square, row by row.
    squares: Vec<Vec<Point>>,
}

impl DenseGrid {
    pub fn new(bounds: Rect, side: f64) -> Self {
        // One square more for the remainder, and two for the border.
        let columns = floor_count(bounds.width() / side) + 3;
        let rows = floor_count(bounds.height() / side) + 3;
        Self {
            origin: bounds.origin(),
            side,
            columns,
            rows,
            squares: vec![Vec::new(); columns * rows],
        }
    }

    /// The index of a point's square, which is never in the border.
    fn square_of(&self, point: Point) -> usize {
        // `floor_count` clamps at 0, and `min` at the last inner square. The 1 skips the border.
        let position = (point - self.origin) / self.side;
        let column = floor_count(position.x).min(self.columns - 3) + 1;
        let row = floor_count(position.y).min(self.rows - 3) + 1;
        row * self.columns + column
    }
}

impl SpacingGrid for DenseGrid {
    fn insert(&mut self, point: Point) {
        let square = self.square_of(point);
        self.squares[square].push(point);
    }

    fn nearby(&self, point: Point) -> impl Iterator<Item = Point> {
        // The three squares of each row lie side by side in memory, around that row's middle one.
        let centre = self.square_of(point);
        [centre, centre - self.columns, centre + self.columns]
            .into_iter()
            .flat_map(|middle| &self.squares[middle - 1..=middle + 1])
            .flatten()
            .copied()
    }
}

/// A hash map of squares, for lines that cover only a small part of the plane.
pub struct SparseGrid {
    side: f64,
    squares: FxHashMap<[i64; 2], Vec<Point>>,
}

impl SparseGrid {
    pub fn new(side: f64) -> Self {
        Self {
            side,
            squares: FxHashMap::default(),
        }
    }

    fn square_of(&self, point: Point) -> [i64; 2] {
        [point.x, point.y].map(|coordinate| floor_int(coordinate / self.side))
    }
}

impl SpacingGrid for SparseGrid {
    fn insert(&mut self, point: Point) {
        let square = self.square_of(point);
        self.squares.entry(square).or_default().push(point);
    }

    fn nearby(&self, point: Point) -> impl Iterator<Item = Point> {
        let [column, row] = self.square_of(point);
        (0..9)
            .map(move |index| [column + index % 3 - 1, row + index / 3 - 1])
            .filter_map(|square| self.squares.get(&square))
            .flatten()
            .copied()
    }
}
