//! A shortcut for curves of which most are edges of a planar map already, as after cropping.
//!
//! Such *settled* curves meet others only at their ends. So only the rest are snap rounded, and the
//! settled ones are joined to them, and to each other, by looking their ends up in a table.

use rustc_hash::FxHashMap;

use super::route::route;
use super::{GridNodeId, NodedCurves};
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::{GridPoint, Rect, polyline};
use crate::planar::hot_pixels::SnapMode;

/// Nodes the curves that leave the box `settled`, and joins the others to them by their ends.
pub fn node_around(
    curves: Jagged<GridPoint>,
    settled: Rect,
    progress: &Progress,
) -> Result<NodedCurves> {
    let is_settled = parallel::par_map(curves.len(), |curve| lies_within(&curves[curve], settled));

    let unsettled: Jagged<GridPoint> = (0..curves.len())
        .filter(|&curve| !is_settled[curve])
        .map(|curve| curves[curve].iter().copied())
        .collect();
    let routed = route(&unsettled, SnapMode::Exact, progress)?;
    drop(unsettled);

    let paths = join_paths(&curves, &is_settled, &routed);
    let mut nodes = curves.into_items();
    nodes.extend(routed.nodes);
    Ok(NodedCurves { nodes, paths })
}

/// Whether a curve has a length, and stays within a box.
fn lies_within(points: &[GridPoint], bounds: Rect) -> bool {
    let on_page = points.iter().map(|point| point.to_point());
    points.len() > 1 && bounds.contains_rect(polyline::bounds(on_page))
}

/// The paths of all the curves, given those of the unsettled ones.
///
/// Each point of `curves` is a node, numbered by its index. The nodes of `routed` come after them.
fn join_paths(
    curves: &Jagged<GridPoint>,
    is_settled: &[bool],
    routed: &NodedCurves,
) -> Jagged<GridNodeId> {
    let points = curves.items();
    let renumber = |node: &GridNodeId| GridNodeId::new(points.len() + node.index());

    // Ends that coincide must be one node, so the first to reach a point is used for all.
    let mut end_nodes: FxHashMap<GridPoint, GridNodeId> = routed
        .paths
        .iter()
        .flat_map(|path| path.first().into_iter().chain(path.last()))
        .map(|node| (routed.nodes[node.index()], renumber(node)))
        .collect();
    end_nodes.reserve(curves.len());
    let mut intern_end = |index: usize| {
        *end_nodes
            .entry(points[index])
            .or_insert(GridNodeId::new(index))
    };

    let mut routed_paths = routed.paths.iter();
    let mut paths = Jagged::with_capacity(curves.len(), points.len() + routed.nodes.len());
    for (curve, &is_settled) in is_settled.iter().enumerate() {
        if is_settled {
            let span = curves.span(curve);
            let start = intern_end(span.start);
            let end = intern_end(span.end - 1);
            let interior = (span.start + 1..span.end - 1).map(GridNodeId::new);
            paths.push([start].into_iter().chain(interior).chain([end]));
        } else {
            let path = routed_paths.next().unwrap_or_default();
            paths.push(path.iter().map(renumber));
        }
    }
    paths
}
