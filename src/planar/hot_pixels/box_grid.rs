//! A uniform grid of boxes, which sorts many short segments in one pass in place of many halvings.
//!
//! The side of a box is a power of two, so a shift finds the box that holds a point.

use super::pixel_box::PixelBox;
use super::{CurveSegment, FEW_SEGMENTS, SMALLEST_BOX};
use crate::base::Jagged;
use crate::geometry::GridPoint;

/// Fewer segments than this take so few halvings that a grid gains nothing.
const WORTH_A_GRID: usize = 1024;
/// A grid of this many boxes or fewer gains nothing, since two halvings would give as many.
const TOO_FEW_BOXES: usize = 4;
/// The most boxes that one pass sorts into. A box that is still crowded gets a grid of its own.
const MOST_BOXES: usize = 256;
/// The mean length of the segments is estimated from one in this many.
const SAMPLE_STRIDE: usize = 16;

/// Square boxes that cover `bounds`, numbered row by row. The last in each direction is cut short.
#[derive(Clone, Copy)]
pub(super) struct BoxGrid {
    bounds: PixelBox,
    /// The side of a box is `1 << log_side` grid units.
    log_side: u32,
    columns: usize,
    rows: usize,
}

/// The place of a box in its grid.
#[derive(Clone, Copy, PartialEq)]
struct BoxPosition {
    column: usize,
    row: usize,
}

/// A segment, by its index, and a box that it comes near. It is kept small because there is at
/// least one for each segment.
struct BoxEntry {
    box_number: u32,
    segment: u32,
}

impl BoxGrid {
    /// The finest grid that suits some segments. There is none if they are few, or so long that
    /// most would cross from one box to another.
    pub fn choose(bounds: PixelBox, lists: &[Vec<CurveSegment>]) -> Option<Self> {
        let segment_count: usize = lists.iter().map(Vec::len).sum();
        if segment_count < WORTH_A_GRID {
            return None;
        }

        let most_boxes = MOST_BOXES.min(segment_count / FEW_SEGMENTS);
        let least_side = 2 * estimate_mean_length(lists);
        let grid = (SMALLEST_BOX.ilog2()..u32::BITS)
            .map(|log_side| Self::new(bounds, log_side))
            .find(|grid| grid.box_count() <= most_boxes && grid.side() >= least_side)?;
        (grid.box_count() > TOO_FEW_BOXES).then_some(grid)
    }

    fn new(bounds: PixelBox, log_side: u32) -> Self {
        let size = bounds.size();
        Self {
            bounds,
            log_side,
            columns: 1 + (size.x >> log_side) as usize,
            rows: 1 + (size.y >> log_side) as usize,
        }
    }

    fn side(&self) -> i64 {
        1 << self.log_side
    }

    pub fn box_count(&self) -> usize {
        self.columns * self.rows
    }

    /// The squares of the box with some number.
    pub fn box_at(&self, number: usize) -> PixelBox {
        let PixelBox { low, high } = self.bounds;
        let column = number % self.columns;
        let row = number / self.columns;
        PixelBox {
            low: GridPoint {
                x: self.box_start(column, low.x, high.x),
                y: self.box_start(row, low.y, high.y),
            },
            high: GridPoint {
                x: self.box_start(column + 1, low.x, high.x) - 1,
                y: self.box_start(row + 1, low.y, high.y) - 1,
            },
        }
    }

    /// Where a column or a row starts, when the grid spans `low..=high` in that direction.
    fn box_start(&self, index: usize, low: i32, high: i32) -> i32 {
        let start = i64::from(low) + ((index as i64) << self.log_side);
        start.min(i64::from(high) + 1) as i32
    }

    /// The box that holds a point, or the nearest if the point is beyond the grid.
    fn position_of(&self, point: GridPoint) -> BoxPosition {
        let PixelBox { low, high } = self.bounds;
        let offset = low.vector_to(point.max_corner(low).min_corner(high));
        BoxPosition {
            column: (offset.x >> self.log_side) as usize,
            row: (offset.y >> self.log_side) as usize,
        }
    }

    /// For each box, the segments that come near it, in their given order.
    pub fn distribute(&self, segments: &[CurveSegment]) -> Jagged<CurveSegment> {
        // There is room for a quarter of the segments to lie in two boxes.
        let mut entries = Vec::with_capacity(segments.len() * 5 / 4);
        for (index, segment) in segments.iter().enumerate() {
            self.for_each_box_near(segment.ends, |number| {
                entries.push(BoxEntry {
                    box_number: number as u32,
                    segment: index as u32,
                });
            });
        }

        let by_box = entries
            .iter()
            .map(|entry| (entry.box_number as usize, segments[entry.segment as usize]));
        Jagged::grouped(self.box_count(), by_box)
    }

    fn for_each_box_near(&self, [a, b]: [GridPoint; 2], mut visit: impl FnMut(usize)) {
        let first = self.position_of(a.min_corner(b));
        let last = self.position_of(a.max_corner(b));
        if first == last {
            visit(first.row * self.columns + first.column);
            return;
        }

        for row in first.row..=last.row {
            for column in first.column..=last.column {
                let number = row * self.columns + column;
                if self.box_at(number).is_near([a, b]) {
                    visit(number);
                }
            }
        }
    }
}

/// The mean Manhattan length of a sample of the segments.
fn estimate_mean_length(lists: &[Vec<CurveSegment>]) -> i64 {
    let sample = lists
        .iter()
        .flat_map(|list| list.iter().step_by(SAMPLE_STRIDE));
    let count = sample.clone().count().max(1);
    let total: i64 = sample
        .map(|segment| segment.vector().manhattan_length())
        .sum();
    total / count as i64
}
