//! Divides the plane into boxes that are each cheap to sweep.
//!
//! Many short segments are first sorted into a uniform grid. A box is then halved, as in a k-d
//! tree, until it holds few segments. Halving never parts long parallel lines, so a box of those is
//! swept across the lines instead. A segment goes into every box that it comes near.

use rayon::prelude::*;

use super::box_grid::BoxGrid;
use super::pixel_box::{PixelBox, X_AXIS, margin_along};
use super::{CurveSegment, FEW_SEGMENTS, HotPixelSearch, HotPixelTree, SMALLEST_BOX, TreeContent};
use crate::base::{Jagged, Result};
use crate::geometry::GridPoint;
use crate::geometry::grid::IntVec2;

/// With fewer segments, handing half a box to another thread costs more than it saves.
const WORTH_A_THREAD: usize = 2048;
/// The mean number of segments under a sweep line up to which sweeping beats halving.
const SHALLOW_SWEEP: f64 = 8.0;

/// A box, and the segments that come near it.
struct FilledBox {
    bounds: PixelBox,
    segments: Vec<CurveSegment>,
}

impl HotPixelSearch<'_> {
    /// Searches a box. Its segments come in several lists, so that they can be sorted in parallel.
    pub(super) fn subdivide(
        &self,
        bounds: PixelBox,
        mut lists: Vec<Vec<CurveSegment>>,
    ) -> Result<HotPixelTree> {
        if let Some(grid) = BoxGrid::choose(bounds, &lists) {
            let content = TreeContent::Children(self.search_grid(grid, lists)?);
            return Ok(HotPixelTree { bounds, content });
        }

        let segments = if lists.len() == 1 {
            lists.swap_remove(0)
        } else {
            lists.concat()
        };
        self.search_by_halving(FilledBox { bounds, segments })
    }

    /// Sorts segments into the boxes of a grid, and searches each.
    fn search_grid(
        &self,
        grid: BoxGrid,
        lists: Vec<Vec<CurveSegment>>,
    ) -> Result<Vec<HotPixelTree>> {
        self.progress.check_cancelled()?;
        let distributed: Vec<Jagged<CurveSegment>> = lists
            .into_par_iter()
            .map(|list| grid.distribute(&list))
            .collect();

        let search_box = |number: usize| {
            let parts: Vec<_> = distributed.iter().map(|list| &list[number]).collect();
            self.subdivide(grid.box_at(number), vec![parts.concat()])
        };
        (0..grid.box_count())
            .into_par_iter()
            .map(search_box)
            .collect()
    }

    /// Sweeps a box if that is cheap, and otherwise searches its two halves.
    fn search_by_halving(&self, whole: FilledBox) -> Result<HotPixelTree> {
        let bounds = whole.bounds;
        let count = whole.segments.len();
        let size = bounds.size();
        if count <= FEW_SEGMENTS || size.x.max(size.y) <= SMALLEST_BOX {
            return self.search_by_sweeping(&whole, X_AXIS);
        }
        self.progress.check_cancelled()?;

        // If more than a third of the segments go into both halves, they may be long and parallel.
        let [first, second] = whole.halve();
        let many_are_cut = 3 * (first.segments.len() + second.segments.len()) > 4 * count;
        if many_are_cut && let Some(axis) = whole.shallow_axis() {
            return self.search_by_sweeping(&whole, axis);
        }
        drop(whole);

        let children = if count >= WORTH_A_THREAD {
            let (first, second) = rayon::join(
                || self.search_by_halving(first),
                || self.search_by_halving(second),
            );
            vec![first?, second?]
        } else {
            vec![
                self.search_by_halving(first)?,
                self.search_by_halving(second)?,
            ]
        };
        let content = TreeContent::Children(children);
        Ok(HotPixelTree { bounds, content })
    }

    fn search_by_sweeping(&self, filled: &FilledBox, axis: IntVec2) -> Result<HotPixelTree> {
        let leaf = self.sweep(filled.bounds, &filled.segments, axis)?;
        Ok(HotPixelTree {
            bounds: filled.bounds,
            content: TreeContent::Leaf(leaf),
        })
    }
}

impl FilledBox {
    /// Cuts the longer side in two.
    fn halve(&self) -> [Self; 2] {
        let size = self.bounds.size();
        let cuts_x = size.x >= size.y;
        let coordinate = |point: GridPoint| if cuts_x { point.x } else { point.y };
        let middle = coordinate(self.bounds.low) + (size.x.max(size.y) / 2) as i32;

        let [mut lower, mut upper] = [self.bounds; 2];
        if cuts_x {
            lower.high.x = middle;
            upper.low.x = middle + 1;
        } else {
            lower.high.y = middle;
            upper.low.y = middle + 1;
        }
        let mut halves = [lower, upper].map(|bounds| Self {
            bounds,
            segments: Vec::with_capacity(self.segments.len() * 3 / 4),
        });

        for &segment in &self.segments {
            let [start_half, end_half] = segment
                .ends
                .map(|end| usize::from(coordinate(end) > middle));
            if start_half == end_half {
                halves[start_half].segments.push(segment);
                continue;
            }
            for half in &mut halves {
                if half.bounds.is_near(segment.ends) {
                    half.segments.push(segment);
                }
            }
        }
        halves
    }

    /// An axis along which the segments barely overlap, as a hatching does across its lines. The
    /// one that is tried is the normal of the longest segment.
    fn shallow_axis(&self) -> Option<IntVec2> {
        let longest = self
            .segments
            .iter()
            .map(CurveSegment::vector)
            .max_by_key(|vector| vector.manhattan_length())?;
        let axis = IntVec2 {
            x: -longest.y,
            y: longest.x,
        };

        let margins = 2 * margin_along(axis);
        let mut low = i64::MAX;
        let mut high = i64::MIN;
        let mut total_extent = 0.0;
        for segment in &self.segments {
            if let Some(extent) = self.bounds.extent_along(segment.ends, axis) {
                low = low.min(extent.from);
                high = high.max(extent.to);
                total_extent += (extent.to - extent.from - margins) as f64;
            }
        }

        let sweep_length = high as f64 - low as f64;
        (total_extent <= SHALLOW_SWEEP * sweep_length).then_some(axis)
    }
}
