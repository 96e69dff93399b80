//! The tiled planar map: an endless regular pattern, held as one period of it (Loi, section 4.1).
//!
//! Every curve, area and node of the pattern is a copy of one in the *motif*, moved by whole
//! periods. Its *class* is the index of that original, and its *shift* counts the periods in each
//! direction. Periods are whole grid units, so all the copies round to the grid alike.
//!
//! - `fold` finds the motif in a finite *patch* of the pattern, with the help of `census`.
//! - `order` and `naming` recover the drawing order and the keys of the copies.
//! - `layout` chooses the copies that a window holds, and `unfold` draws them.
//! - `queries` answers questions about any point of the plane without unfolding.

mod census;
mod fold;
mod layout;
mod naming;
mod order;
mod queries;
mod unfold;

use std::sync::OnceLock;

pub use census::patch_core;
pub(super) use layout::TileLayout;
pub use naming::{FaceNaming, LatticeFace};

use self::naming::CopyKeys;
use self::order::DrawingOrder;
use super::Pattern;
use crate::base::Jagged;
use crate::geometry::grid::IntVec2;
use crate::geometry::{Area, Basis, GridPoint, LineAttributes, Point, Rect, Torus};

/// An endless pattern that repeats in two directions.
#[derive(Debug)]
pub struct TiledMap {
    /// The two periods, in grid units.
    torus: Torus,
    areas: Vec<MotifArea>,
    lines: Vec<MotifLine>,
    /// For each of `lines`, its points.
    points: Jagged<Point>,
    area_order: DrawingOrder,
    line_order: DrawingOrder,
    /// The nodes in the tile at the origin.
    nodes: Vec<GridPoint>,
    /// For each of `lines`, the nodes that it passes through.
    paths: Jagged<MotifCopy>,
    /// The motif and all that lies within a period of it, once a query has needed that.
    surroundings: OnceLock<Pattern>,
}

/// One copy of a curve, an area or a node of the motif.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct MotifCopy {
    /// The index of the original in the motif.
    class: usize,
    /// How many of each period it is moved by.
    shift: IntVec2,
}

#[derive(Debug)]
struct MotifArea {
    area: Area,
    bounds: Rect,
    /// How its partition keys its copies, if it still has the key that the partition gave it.
    copy_keys: Option<CopyKeys>,
}

#[derive(Debug)]
struct MotifLine {
    line: LineAttributes,
    bounds: Rect,
    /// The areas on its right and its left.
    sides: [Option<MotifCopy>; 2],
}

impl MotifCopy {
    /// The copy of the same original that lies some periods further on.
    fn shifted(self, by: IntVec2) -> Self {
        Self {
            class: self.class,
            shift: self.shift + by,
        }
    }
}

impl TiledMap {
    /// The two periods, in px.
    pub fn basis(&self) -> Basis {
        Basis::from_torus(self.torus)
    }

    /// The box around the whole motif and the tile at the origin.
    fn bounds(&self) -> Rect {
        let lines = self.lines.iter().map(|line| line.bounds);
        let areas = self.areas.iter().map(|area| area.bounds);
        lines
            .chain(areas)
            .fold(self.basis().tile_bounds(), |all, bounds| all.union(bounds))
    }
}
