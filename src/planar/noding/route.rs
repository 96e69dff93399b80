//! Bends each segment through the centres of the hot pixels that it touches.
//!
//! The search for hot pixels reports its findings by place, and here they are regrouped by segment.
//! A segment is known by the index of its first point, among the points of all the curves.
//!
//! The centre of a hot pixel is a *node*, and a bent segment is a chain of *links* between nodes. A
//! link may *pierce*, that is pass through, a hot pixel that its segment only just missed. Such
//! links are bent again until none does. That is the iteration of iterated snap rounding.

use std::ops::Range;

use super::{GridNodeId, NodedCurves};
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::GridPoint;
use crate::planar::hot_pixels::{HotPixelLeaf, HotPixelTree, SnapMode};

/// Snap rounds curves that lie on the grid and have no repeated points.
pub fn route(
    curves: &Jagged<GridPoint>,
    mode: SnapMode,
    progress: &Progress,
) -> Result<NodedCurves> {
    let tree = HotPixelTree::build(curves, mode, progress)?;
    let leaves = tree.leaves();

    let pixels: Vec<&[GridPoint]> = leaves.iter().map(|leaf| leaf.pixels.as_slice()).collect();
    let mut nodes = Vec::new();
    parallel::extend(&mut nodes, &pixels, |_, pixel| pixel);

    let router = SnapRouter {
        curves,
        tree: &tree,
        leaves: &leaves,
        nodes: &nodes,
    };
    let chunks = parallel::par_chunk_per_thread(curves.len(), nodes.len(), |chunk| {
        router.paths_of(chunk, progress)
    });
    let paths = Jagged::joined(chunks.into_iter().collect::<Result<_>>()?);
    Ok(NodedCurves { nodes, paths })
}

/// Curves, with the hot pixels that they are to be bent through.
struct SnapRouter<'a> {
    curves: &'a Jagged<GridPoint>,
    tree: &'a HotPixelTree,
    leaves: &'a [&'a HotPixelLeaf],
    /// The centre of each hot pixel.
    nodes: &'a [GridPoint],
}

impl SnapRouter<'_> {
    /// The paths of a range of the curves.
    fn paths_of(&self, curves: Range<usize>, progress: &Progress) -> Result<Jagged<GridNodeId>> {
        if curves.is_empty() {
            return Ok(Jagged::default());
        }
        let points = self.curves.span(curves.start).start..self.curves.span(curves.end - 1).end;
        let mut contacts = SegmentContacts::gather(self.leaves, points.clone());

        let expected_nodes = points.len() + contacts.touched.items().len();
        let mut paths = Jagged::with_capacity(curves.len(), expected_nodes);
        for curve in curves {
            progress.check_cancelled()?;
            let span = self.curves.span(curve);

            // A curve that has shrunk to one point gets an empty path.
            if span.len() > 1 {
                paths.add(contacts.node_at[span.start - points.start]);
                for segment in span.start..span.end - 1 {
                    self.add_segment(segment, &mut contacts, &mut paths);
                }
            }
            paths.end_row();
        }
        Ok(paths)
    }

    /// Extends the open path, which has reached the start of a segment, to that segment's end.
    #[inline]
    fn add_segment(
        &self,
        segment: usize,
        contacts: &mut SegmentContacts,
        paths: &mut Jagged<GridNodeId>,
    ) {
        let row = segment - contacts.first_point;
        let touched = &mut contacts.touched[row];
        if touched.len() > 1 {
            let points = self.curves.items();
            self.sort_along([points[segment], points[segment + 1]], touched);
        }

        // A segment that touches nothing is not bent, so its near misses stay misses.
        let onward = touched.iter().copied().chain([contacts.node_at[row + 1]]);
        let may_pierce_more = contacts.has_near_miss[row] && !touched.is_empty();
        if may_pierce_more {
            let mut from = contacts.node_at[row];
            for to in onward {
                self.add_bent_link(from, to, paths);
                from = to;
            }
        } else {
            onward.for_each(|node| paths.add(node));
        }
    }

    /// Adds a link to the open path, bent through every hot pixel that it or its bent parts pierce.
    fn add_bent_link(&self, from: GridNodeId, to: GridNodeId, paths: &mut Jagged<GridNodeId>) {
        let mut current = from;
        // A stack of the nodes that are still to be reached, with the nearest on top.
        let mut ahead = vec![to];
        let mut pierced = Vec::new();

        while let Some(&next) = ahead.last() {
            let link = [self.nodes[current.index()], self.nodes[next.index()]];
            pierced.clear();
            self.tree.find_pierced(link, &mut pierced);

            // A link always pierces the pixels at its two ends.
            if pierced.len() > 2 {
                self.sort_along(link, &mut pierced);
                ahead.extend(pierced[1..pierced.len() - 1].iter().rev());
            } else {
                paths.add(next);
                current = next;
                ahead.pop();
            }
        }
    }

    /// Sorts nodes by how far along a segment they lie.
    fn sort_along(&self, [from, to]: [GridPoint; 2], nodes: &mut [GridNodeId]) {
        let direction = from.vector_to(to);
        nodes.sort_unstable_by_key(|node| from.vector_to(self.nodes[node.index()]).dot(direction));
    }
}

/// What the search found for a range of the curves' points, and for the segment that starts at
/// each. The tables have a row for each of those points.
struct SegmentContacts {
    /// The index, among the points of all the curves, of the point in row 0.
    first_point: usize,
    /// The node at the point.
    node_at: Vec<GridNodeId>,
    /// The nodes that the segment touches between its ends, in no particular order.
    touched: Jagged<GridNodeId>,
    /// Whether the segment only just misses some other hot pixel.
    has_near_miss: Vec<bool>,
}

impl SegmentContacts {
    fn gather(leaves: &[&HotPixelLeaf], points: Range<usize>) -> Self {
        let row_of = |point: u32| {
            let point = point as usize;
            points.contains(&point).then(|| point - points.start)
        };

        let mut node_at = vec![GridNodeId::default(); points.len()];
        let mut has_near_miss = vec![false; points.len()];
        for leaf in leaves {
            for end in &leaf.ends {
                if let Some(row) = row_of(end.point) {
                    node_at[row] = leaf.node(end.pixel);
                }
            }
            for row in leaf.near_misses.iter().copied().filter_map(row_of) {
                has_near_miss[row] = true;
            }
        }

        let touches = leaves.iter().flat_map(|leaf| {
            leaf.touches
                .iter()
                .filter_map(|touch| Some((row_of(touch.point)?, leaf.node(touch.pixel))))
        });
        Self {
            first_point: points.start,
            node_at,
            touched: Jagged::grouped(points.len(), touches),
            has_near_miss,
        }
    }
}
