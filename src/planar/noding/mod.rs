//! The first stage of a planar map: turns curves into paths through shared points, the *nodes*.
//!
//! The method is iterated snap rounding (Halperin and Packer). A grid square that holds the end of
//! a segment or a crossing is a *hot pixel*, and its centre is a node. Each segment is bent through
//! the hot pixels that it passes through, and so is each *link* between two nodes that results.
//!
//! Afterwards no link crosses another or passes through a third node's square. Links that overlap
//! are therefore identical, and noding the result again changes nothing.

mod route;
mod settled;

use super::hot_pixels::SnapMode;
use crate::base::{Jagged, Progress, Result, index_type, parallel};
use crate::geometry::{Curves, GridPoint, Rect, polyline};

index_type! {
    /// A grid point that noded curves pass through.
    GridNodeId
}

/// Curves that meet only at nodes.
pub struct NodedCurves {
    /// Where each node lies.
    pub nodes: Vec<GridPoint>,
    /// For each curve, the nodes that it visits. It is empty for a curve of no length.
    pub paths: Jagged<GridNodeId>,
}

/// Nodes a set of curves.
///
/// The curves within the box `settled` are not searched for crossings. They must meet the others,
/// and each other, only at their ends.
pub fn node(curves: &Curves, settled: Option<Rect>, progress: &Progress) -> Result<NodedCurves> {
    let mut snapped = snap_to_grid(curves);

    if let Some(settled) = settled
        && settled.width() > 0.0
        && settled.height() > 0.0
    {
        return settled::node_around(snapped, settled, progress);
    }

    if curves.lines().iter().any(|line| line.is_along_cut) {
        snapped = weld(&snapped, progress)?;
    }
    route::route(&snapped, SnapMode::Exact, progress)
}

/// Rounds each point to the grid, and drops those that fall on the point before.
fn snap_to_grid(curves: &Curves) -> Jagged<GridPoint> {
    let mut snapped = curves.points().mapped(GridPoint::nearest);

    // Looking for repeats is parallel and removing them is not, so it pays to look first.
    let has_repeat = |curve: usize| polyline::segments(&snapped[curve]).any(|[a, b]| a == b);
    let repeats = parallel::par_chunks(snapped.len(), |mut chunk| chunk.any(has_repeat));
    if repeats.contains(&true) {
        // A curve's row must stay, since rows are matched to curves by their index.
        let drop_empty_rows = false;
        snapped.retain(drop_empty_rows, |_, previous, point| {
            previous != Some(point)
        });
    }
    snapped
}

/// Makes the copies of a cut border coincide again.
///
/// Two patterns that were cut along one border each rounded it at their own crossings, so their
/// copies of it differ by up to a grid unit. Routing each copy through the other's points makes
/// them one edge, where they would otherwise leave a chain of slivers.
fn weld(curves: &Jagged<GridPoint>, progress: &Progress) -> Result<Jagged<GridPoint>> {
    let NodedCurves { nodes, paths } = route::route(curves, SnapMode::Weld, progress)?;
    Ok(paths.mapped(|node| nodes[node.index()]))
}
