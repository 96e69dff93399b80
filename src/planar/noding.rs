//! Iterated snap rounding (Halperin and Packer): turns curves into paths through shared nodes.
//!
//! Afterwards no link between two nodes crosses another or passes through a third node's square.
//! Links that overlap are therefore identical, and noding the result again changes nothing.

use super::tiles::{Search, Segment, Tree};
use crate::base::{Outcome, Runs, Work};
use crate::geometry::{Curves, GridPoint, polyline};

pub struct Noded {
    pub nodes: Vec<GridPoint>,
    /// For each curve, the nodes that it visits. It is empty for a curve of no length.
    pub paths: Runs<u32>,
}

pub fn node(curves: &Curves, work: &Work) -> Outcome<Noded> {
    let mut snapped = Runs::with_capacity(curves.len(), curves.points().items().len());
    for points in curves.points().iter() {
        let mut previous = None;
        for &point in points {
            let point = GridPoint::snap(point)?;
            if previous.replace(point) != Some(point) {
                snapped.add(point);
            }
        }
        snapped.end_run();
    }
    if curves.lines().iter().any(|line| line.along_cut) {
        snapped = welded(&snapped, work)?;
    }
    route(&snapped, Search::Exact, work)
}

/// Two patterns that were cut along one border each rounded it at their own crossings, so their
/// copies of it differ by up to a unit. Threading each copy through the other's points makes them
/// one edge again, where they would otherwise leave a chain of slivers.
fn welded(curves: &Runs<GridPoint>, work: &Work) -> Outcome<Runs<GridPoint>> {
    let Noded { nodes, paths } = route(curves, Search::Weld, work)?;
    Ok(paths.iter().map(|path| path.iter().map(|&node| nodes[node as usize])).collect())
}

/// Bends each segment through the centres of the hot pixels that it touches.
fn route(curves: &Runs<GridPoint>, search: Search, work: &Work) -> Outcome<Noded> {
    let points = curves.items();
    // A segment's id is the place of its first point.
    let segment_ids = |curve: usize| {
        let span = curves.span(curve);
        span.start..span.end.saturating_sub(1)
    };
    let mut segments = Vec::with_capacity(points.len());
    for ids in (0..curves.len()).map(segment_ids) {
        let segment =
            |id: usize| Segment { ends: [points[id], points[id + 1]], id: id as u32, last: id + 1 == ids.end };
        segments.extend(ids.clone().map(segment));
    }
    let tree = Tree::build(segments, search, work)?;
    let mut leaves = Vec::new();
    tree.leaves(&mut leaves);
    let mut nodes = Vec::with_capacity(leaves.iter().map(|leaf| leaf.hot.len()).sum());
    leaves.iter().for_each(|leaf| nodes.extend_from_slice(&leaf.hot));
    let touches = leaves.iter().flat_map(|leaf| leaf.touches.iter().map(|&(id, hot)| (id as usize, leaf.first + hot)));
    let mut touched = Runs::grouped(points.len(), touches);
    let mut near_miss = vec![false; points.len()];
    leaves.iter().flat_map(|leaf| &leaf.near_misses).for_each(|&id| near_miss[id as usize] = true);

    let mut paths = Runs::with_capacity(curves.len(), touched.items().len());
    for curve in 0..curves.len() {
        work.go_on()?;
        for id in segment_ids(curve) {
            let chain = &mut touched[id];
            sort_along([points[id], points[id + 1]], chain, &nodes);
            if paths.open_run().is_empty() {
                paths.add(chain[0]);
            }
            if near_miss[id] && chain.len() > 2 {
                polyline::segments(chain).for_each(|link| reroute(link, &tree, &nodes, &mut paths));
            } else {
                chain[1..].iter().for_each(|&node| paths.add(node));
            }
        }
        paths.end_run();
    }
    Ok(Noded { nodes, paths })
}

fn sort_along([from, to]: [GridPoint; 2], chain: &mut [u32], nodes: &[GridPoint]) {
    let step = from.to(to);
    chain.sort_unstable_by_key(|&node| from.to(nodes[node as usize]).dot(step));
}

/// Adds a link to the open path, bent through every hot pixel that it or its bent parts pierce.
fn reroute([from, to]: [u32; 2], tree: &Tree, nodes: &[GridPoint], paths: &mut Runs<u32>) {
    let (mut here, mut ahead, mut chain) = (from, vec![to], Vec::new());
    while let Some(&next) = ahead.last() {
        let ends = [nodes[here as usize], nodes[next as usize]];
        chain.clear();
        tree.pierced_by(ends, &mut chain);
        if chain.len() > 2 {
            sort_along(ends, &mut chain, nodes);
            ahead.extend(chain[1..chain.len() - 1].iter().rev());
        } else {
            paths.add(next);
            here = next;
            ahead.pop();
        }
    }
}
