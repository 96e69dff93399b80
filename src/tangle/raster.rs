//! Scan conversion of a polygon, for operators that ask many times what lies inside it.
//!
//! A [`SideTable`] sorts the sides by height, so that a query looks at only a few of them.
//! A [`PolygonRaster`] uses one to mark the cells of a square grid that are inside.

use std::f32::consts::SQRT_2;

use super::polygon::Polygon;
use crate::base::convert::{ceil_count, floor_count};
use crate::base::{Jagged, index_type};
use crate::geometry::{Point, Vec2, polyline};

/// A table has a band for every so many points of its polygon.
const POINTS_PER_BAND: usize = 4;
/// A long side is stored in every band that it crosses, so their number is bounded.
const MAX_BANDS: usize = 512;
/// Keeps a flat polygon from causing a division by zero.
const MIN_HEIGHT: f64 = 1e-6;

/// The sides of a polygon, sorted into horizontal bands of equal height.
pub struct SideTable {
    top: f64,
    band_height: f64,
    /// For each band, the sides that reach into it.
    bands: Jagged<[Point; 2]>,
}

impl SideTable {
    pub fn new(polygon: &Polygon) -> Self {
        let band_count = (polygon.points().len() / POINTS_PER_BAND).clamp(1, MAX_BANDS);
        let top = polygon.bounds.y0;
        let band_height = polygon.bounds.height().max(MIN_HEIGHT) / band_count as f64;

        let band_at = move |y: f64| floor_count((y - top) / band_height).min(band_count - 1);
        let entries = polygon.sides().flat_map(move |[a, b]| {
            let bands = band_at(a.y.min(b.y))..=band_at(a.y.max(b.y));
            bands.map(move |band| (band, [a, b]))
        });
        Self {
            top,
            band_height,
            bands: Jagged::grouped(band_count, entries),
        }
    }

    /// Whether a point is inside the polygon.
    pub fn contains(&self, point: Point) -> bool {
        let sides = self.sides_near(point.y).iter();
        let windings = sides.map(|&side| polyline::winding(side, point));
        windings.sum::<i32>() > 0
    }

    fn sides_near(&self, y: f64) -> &[[Point; 2]] {
        let band = floor_count((y - self.top) / self.band_height);
        &self.bands[band.min(self.bands.len() - 1)]
    }

    /// The x of each point where a horizontal line enters or leaves, from left to right.
    fn crossings(&self, y: f64) -> Vec<f64> {
        let mut crossings: Vec<_> = self
            .sides_near(y)
            .iter()
            .filter(|[a, b]| (a.y <= y) != (b.y <= y))
            .map(|[a, b]| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y))
            .collect();
        crossings.sort_by(f64::total_cmp);
        crossings
    }
}

index_type! {
    /// A cell of a [`PolygonRaster`], counted row by row.
    RasterCell
}

impl RasterCell {
    /// The cell that is so many places further on, or back if `offset` is negative.
    pub fn offset(self, offset: i32) -> Self {
        Self(self.0.wrapping_add_signed(offset))
    }
}

/// A grid of square cells over a polygon.
///
/// The cells on its margin are all outside, so each cell that is inside has eight neighbours.
pub struct PolygonRaster {
    pub sides: SideTable,
    /// The centre of the first cell.
    origin: Point,
    /// The side of a cell, in px.
    pub cell_size: f64,
    pub columns: usize,
    /// For each cell, whether its centre is inside the polygon.
    pub is_inside: Vec<bool>,
    /// The cells that are inside, in order.
    pub inside_cells: Vec<RasterCell>,
}

impl PolygonRaster {
    pub fn new(polygon: &Polygon, cell_size: f64) -> Self {
        let sides = SideTable::new(polygon);
        let columns = ceil_count(polygon.bounds.width() / cell_size) + 2;
        let rows = ceil_count(polygon.bounds.height() / cell_size) + 2;
        let first_to_last = Vec2::new(columns as f64 - 1.0, rows as f64 - 1.0) * cell_size;
        let origin = polygon.bounds.center() - first_to_last / 2.0;

        let column_after = |x: f64| ceil_count((x - origin.x) / cell_size).clamp(1, columns - 1);
        let mut is_inside = vec![false; columns * rows];
        let mut inside_cells = Vec::new();
        for row in 1..rows - 1 {
            let crossings = sides.crossings(origin.y + row as f64 * cell_size);
            for span in crossings.chunks_exact(2) {
                let start = row * columns + column_after(span[0]);
                let end = row * columns + column_after(span[1]);
                is_inside[start..end].fill(true);
                inside_cells.extend((start..end).map(RasterCell::new));
            }
        }

        Self {
            sides,
            origin,
            cell_size,
            columns,
            is_inside,
            inside_cells,
        }
    }

    pub fn rows(&self) -> usize {
        self.is_inside.len() / self.columns
    }

    pub fn centre_of(&self, cell: RasterCell) -> Point {
        let columns = self.columns as u32;
        let column = f64::from(cell.0 % columns);
        let row = f64::from(cell.0 / columns);
        self.origin + Vec2::new(column, row) * self.cell_size
    }

    /// The cell that holds a point, which must lie within the polygon's bounds.
    pub fn cell_at(&self, point: Point) -> RasterCell {
        let position = (point - self.origin) / self.cell_size;
        let column = floor_count(position.x + 0.5);
        let row = floor_count(position.y + 0.5);
        RasterCell::new(row * self.columns + column)
    }

    /// The offsets from a cell to its four later neighbours, each with the cost of moving there.
    /// Negated, they lead to the four earlier ones.
    pub fn forward_moves<Cost: Copy>(&self, straight: Cost, diagonal: Cost) -> [(i32, Cost); 4] {
        let down = self.columns as i32;
        [
            (1, straight),
            (down, straight),
            (down - 1, diagonal),
            (down + 1, diagonal),
        ]
    }

    /// About how far inside the polygon each cell lies, in px, by a chamfer distance transform.
    pub fn depths(&self) -> Vec<f32> {
        let cell_size = self.cell_size as f32;
        let moves = self.forward_moves(cell_size, cell_size * SQRT_2);

        // On average, the boundary runs halfway between an outside cell and its inside neighbour.
        let mut depths: Vec<f32> = self
            .is_inside
            .iter()
            .map(|&inside| if inside { f32::MAX } else { -cell_size / 2.0 })
            .collect();

        // Each of the two sweeps looks at the neighbours that it has already passed.
        let mut update = |cell: RasterCell, sign: i32| {
            for (offset, cost) in moves {
                let via_neighbour = depths[cell.offset(sign * offset).index()] + cost;
                depths[cell.index()] = depths[cell.index()].min(via_neighbour);
            }
        };
        for &cell in &self.inside_cells {
            update(cell, -1);
        }
        for &cell in self.inside_cells.iter().rev() {
            update(cell, 1);
        }
        depths
    }
}
