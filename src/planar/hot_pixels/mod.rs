//! Finds the hot pixels of snap rounding, and the segments that pass through each.
//!
//! A hot pixel is a grid square that holds the end of a segment or a crossing. The plane is divided
//! into boxes until each holds few segments (`subdivide`), and each box is then searched with a
//! sweep line (`sweep`). A box reports only the squares within it, so boxes are searched in
//! parallel and their results need no merging.

mod box_grid;
mod pixel_box;
mod subdivide;
mod sweep;

use std::sync::atomic::AtomicUsize;

use self::pixel_box::{PixelBox, project};
use super::noding::GridNodeId;
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::GridPoint;
use crate::geometry::grid::{IntVec2, Proximity, proximity};

/// A box with up to this many segments is quicker to sweep than to halve. Found by benchmark.
const FEW_SEGMENTS: usize = 48;
/// Curves through one point cannot be parted, so boxes stop shrinking at this side, in grid units.
const SMALLEST_BOX: i64 = 16;

/// Which pixels are hot, and what counts as touching one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SnapMode {
    /// Ends and crossings are hot, and a segment touches the squares that it passes through.
    Exact,
    /// Only ends are hot, and a near miss counts as a touch.
    Weld,
}

/// A box of the plane, with the hot pixels in it.
pub struct HotPixelTree {
    bounds: PixelBox,
    content: TreeContent,
}

enum TreeContent {
    Children(Vec<HotPixelTree>),
    Leaf(HotPixelLeaf),
}

/// What the sweep of one undivided box found.
#[derive(Default)]
pub struct HotPixelLeaf {
    /// The node of its first hot pixel. The rest follow in order.
    first_node: GridNodeId,
    /// The direction in which the sweep line moved.
    axis: IntVec2,
    /// The hot pixels, in order along `axis`.
    pub pixels: Vec<GridPoint>,
    /// The pixel at each point of a curve.
    pub ends: Vec<PixelContact>,
    /// The pixels that segments touch between their ends.
    pub touches: Vec<PixelContact>,
    /// The first points of the segments that miss a hot pixel by so little that rounding may bend
    /// them into it.
    pub near_misses: Vec<u32>,
}

/// A hot pixel, and a point or a segment that lies on it.
#[derive(Clone, Copy)]
pub struct PixelContact {
    /// An index into the points of all the curves. A segment is known by its first point.
    pub point: u32,
    /// An index into the leaf's pixels.
    pub pixel: u32,
}

/// One segment of a curve.
#[derive(Clone, Copy, Default)]
struct CurveSegment {
    ends: [GridPoint; 2],
    /// The index of its first point among those of all the curves.
    first_point: u32,
    /// Whether it ends its curve. If not, its far end is the start of the next segment.
    is_last: bool,
}

/// What all the boxes of one search have in common.
struct HotPixelSearch<'a> {
    mode: SnapMode,
    progress: &'a Progress,
    /// How many touches have been found so far, for the limit on crossings.
    touch_count: AtomicUsize,
}

impl HotPixelTree {
    /// Finds the hot pixels of curves that have no repeated points.
    pub fn build(curves: &Jagged<GridPoint>, mode: SnapMode, progress: &Progress) -> Result<Self> {
        let search = HotPixelSearch {
            mode,
            progress,
            touch_count: AtomicUsize::new(0),
        };
        let bounds = PixelBox::around(curves.items());

        let mut tree = search.subdivide(bounds, segment_lists(curves))?;
        tree.number_nodes(&mut 0);
        Ok(tree)
    }

    /// Numbers the hot pixels leaf by leaf, counting on from `count`.
    fn number_nodes(&mut self, count: &mut usize) {
        match &mut self.content {
            TreeContent::Children(children) => {
                for child in children {
                    child.number_nodes(count);
                }
            }
            TreeContent::Leaf(leaf) => {
                leaf.first_node = GridNodeId::new(*count);
                *count += leaf.pixels.len();
            }
        }
    }

    /// The leaves, in the order of their nodes.
    pub fn leaves(&self) -> Vec<&HotPixelLeaf> {
        let mut leaves = Vec::new();
        self.collect_leaves(&mut leaves);
        leaves
    }

    fn collect_leaves<'a>(&'a self, found: &mut Vec<&'a HotPixelLeaf>) {
        match &self.content {
            TreeContent::Children(children) => {
                for child in children {
                    child.collect_leaves(found);
                }
            }
            TreeContent::Leaf(leaf) => found.push(leaf),
        }
    }

    /// Adds the hot pixels that a segment passes through. It need not be one of the curves'.
    pub fn find_pierced(&self, segment: [GridPoint; 2], found: &mut Vec<GridNodeId>) {
        if !self.bounds.is_near(segment) {
            return;
        }
        match &self.content {
            TreeContent::Children(children) => {
                for child in children {
                    child.find_pierced(segment, found);
                }
            }
            TreeContent::Leaf(leaf) => leaf.find_pierced(self.bounds, segment, found),
        }
    }
}

impl HotPixelLeaf {
    /// The node at the centre of one of its pixels.
    pub fn node(&self, pixel: u32) -> GridNodeId {
        GridNodeId::new(self.first_node.index() + pixel as usize)
    }

    fn find_pierced(&self, bounds: PixelBox, segment: [GridPoint; 2], found: &mut Vec<GridNodeId>) {
        let Some(extent) = bounds.extent_along(segment, self.axis) else {
            return;
        };
        let first = self
            .pixels
            .partition_point(|&pixel| project(pixel, self.axis) < extent.from);

        for (index, &pixel) in self.pixels.iter().enumerate().skip(first) {
            if project(pixel, self.axis) > extent.to {
                break;
            }
            if proximity(segment, pixel) == Proximity::Through {
                found.push(self.node(index as u32));
            }
        }
    }
}

impl CurveSegment {
    /// The vector from its start to its end.
    fn vector(&self) -> IntVec2 {
        self.ends[0].vector_to(self.ends[1])
    }
}

/// The segments of all the curves, in one list for each parallel task.
fn segment_lists(curves: &Jagged<GridPoint>) -> Vec<Vec<CurveSegment>> {
    let points = curves.items();
    parallel::par_chunks(curves.len(), |chunk| {
        let spans = chunk.map(|curve| curves.span(curve));
        let point_count = spans.clone().map(|span| span.len()).sum();

        let mut segments = Vec::with_capacity(point_count);
        for span in spans {
            let starts = span.start..span.end.saturating_sub(1);
            segments.extend(starts.map(|start| CurveSegment {
                ends: [points[start], points[start + 1]],
                first_point: start as u32,
                is_last: start + 2 == span.end,
            }));
        }
        segments
    })
}
