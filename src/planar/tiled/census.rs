//! Sorts the curves, or the areas, of a patch into the nine tiles around the origin.
//!
//! An item belongs to the tile that holds the middle of its box. A regular pattern draws the items
//! of every tile in the same order, so the nth item of each tile is taken for a copy of the nth
//! item of the central one. Whether it truly is a copy is for the caller to check.

use super::MotifCopy;
use super::order::DrawingOrder;
use crate::geometry::grid::IntVec2;
use crate::geometry::{Basis, GridPoint, Point, Rect, Torus};

/// Copies of one item differ in size by less than this many px.
const SIZE_TOLERANCE: f64 = 0.01;

/// The box around the nine tiles that a patch has to draw correctly.
pub fn patch_core(basis: Basis) -> Rect {
    let nine_tiles = Rect::new(-1.0, -1.0, 2.0, 2.0);
    basis.matrix().transform_rect_bbox(nine_tiles)
}

/// The items of a patch, by class and tile.
pub(super) struct TileCensus {
    /// For each item of the patch, the copy that it is, if it lies in the nine tiles.
    pub copies: Vec<Option<MotifCopy>>,
    /// For each class, the item in the central tile.
    pub originals: Vec<OriginalItem>,
}

/// An item of the central tile.
pub(super) struct OriginalItem {
    /// Its index in the patch.
    pub index: usize,
    pub bounds: Rect,
}

/// An item of one of the nine tiles.
#[derive(Clone, Copy)]
pub(super) struct CensusMember {
    /// Its index in the patch.
    pub index: usize,
    /// The index in the patch of the item that it should be a copy of.
    pub original: usize,
    pub copy: MotifCopy,
}

impl TileCensus {
    /// Takes the box around each item. Gives `None` if the tiles do not all hold as many items, or
    /// if some item is endless.
    pub fn new(boxes: &[Option<Rect>], torus: Torus) -> Option<Self> {
        let mut counts = [[0; 3]; 3];
        let mut copies = vec![None; boxes.len()];
        let mut originals = Vec::new();

        for (index, &bounds) in boxes.iter().enumerate() {
            let Some(bounds) = bounds else {
                continue;
            };
            let shift = tile_of(bounds, torus);
            if shift.x.abs() > 1 || shift.y.abs() > 1 {
                continue;
            }

            let count = &mut counts[(shift.y + 1) as usize][(shift.x + 1) as usize];
            copies[index] = Some(MotifCopy {
                class: *count,
                shift,
            });
            *count += 1;
            if shift == IntVec2::default() {
                originals.push(OriginalItem { index, bounds });
            }
        }

        let counts_agree = counts == [[originals.len(); 3]; 3];
        if !counts_agree || has_endless_item(boxes, &originals, torus) {
            return None;
        }
        Some(Self { copies, originals })
    }

    /// The items of the nine tiles, in the order of the patch.
    pub fn members(&self) -> impl Iterator<Item = CensusMember> {
        self.copies.iter().enumerate().filter_map(|(index, &copy)| {
            let copy = copy?;
            Some(CensusMember {
                index,
                original: self.originals[copy.class].index,
                copy,
            })
        })
    }

    /// The order in which the items are drawn, if it is regular.
    pub fn order(&self) -> Option<DrawingOrder> {
        let sequence: Vec<MotifCopy> = self.copies.iter().flatten().copied().collect();
        DrawingOrder::infer(&sequence)
    }
}

/// The tile that holds the middle of a box. It is decided on the grid, so that all copies agree.
fn tile_of(bounds: Rect, torus: Torus) -> IntVec2 {
    let low = GridPoint::nearest(Point::new(bounds.x0, bounds.y0));
    let high = GridPoint::nearest(Point::new(bounds.x1, bounds.y1));
    // `>> 1` rounds down on both sides of zero, which `/ 2` would not.
    let middle = IntVec2 {
        x: (i64::from(low.x) + i64::from(high.x)) >> 1,
        y: (i64::from(low.y) + i64::from(high.y)) >> 1,
    };
    torus.locate(middle).tile
}

/// An endless line has its middle wherever the patch ends, so the counts may miss it. It shows as
/// an item that crosses the central tile and is larger than any in the motif.
fn has_endless_item(boxes: &[Option<Rect>], originals: &[OriginalItem], torus: Torus) -> bool {
    let tile = Basis::from_torus(torus).tile_bounds();
    let largest = originals
        .iter()
        .map(|original| original.bounds.size().max_side())
        .fold(0.0, f64::max);

    boxes
        .iter()
        .flatten()
        .any(|bounds| bounds.overlaps(tile) && bounds.size().max_side() > largest + SIZE_TOLERANCE)
}
