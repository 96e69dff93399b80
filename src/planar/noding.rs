//! Iterated snap rounding (Halperin and Packer): turns curves into paths through shared nodes.
//!
//! Afterwards no link between two nodes crosses another or passes through a third node's square.
//! Links that overlap are therefore identical, and noding the result again changes nothing.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::hot_pixels::{Leaf, Search, Tree};
use crate::base::{Jagged, Progress, Result, parallel};
use crate::geometry::{Curves, GridPoint, Rect, polyline};

pub struct Noded {
    pub nodes: Vec<GridPoint>,
    /// For each curve, the nodes that it visits. It is empty for a curve of no length.
    pub paths: Jagged<u32>,
}

/// The curves within `settled` must meet the others, and each other, only at their ends.
pub fn node(curves: &Curves, settled: Option<Rect>, progress: &Progress) -> Result<Noded> {
    let mut snapped = snapped(curves);
    if let Some(settled) = settled.filter(|settled| settled.width() > 0.0 && settled.height() > 0.0)
    {
        return around(snapped, settled, progress);
    }
    if curves.lines().iter().any(|line| line.along_cut) {
        snapped = welded(&snapped, progress)?;
    }
    route(&snapped, Search::Exact, progress)
}

fn snapped(curves: &Curves) -> Jagged<GridPoint> {
    let mut snapped = curves.points().mapped(GridPoint::nearest);
    let stalls = |curve: usize| polyline::segments(&snapped[curve]).any(|[a, b]| a == b);
    if parallel::par_chunks(snapped.len(), |mut stretch| stretch.any(stalls)).contains(&true) {
        snapped.retain(false, |_, before, point| before != Some(point));
    }
    snapped
}

/// Nodes the curves that leave a box, and joins the others to them by their ends.
fn around(curves: Jagged<GridPoint>, settled: Rect, progress: &Progress) -> Result<Noded> {
    let is_settled = parallel::par_map(curves.len(), |curve| {
        curves[curve].len() > 1
            && settled.contains_rect(polyline::bounds(
                curves[curve].iter().map(|point| point.point()),
            ))
    });
    let others = curves
        .iter()
        .zip(&is_settled)
        .filter(|curve| !curve.1)
        .map(|curve| curve.0.iter().copied());
    let Noded {
        nodes: found,
        paths: routed,
    } = route(&others.collect(), Search::Exact, progress)?;
    // Every point of a settled curve is a node of its own, and those that were found come after them.
    let (points, first) = (curves.items(), curves.items().len() as u32);
    let ends = routed
        .iter()
        .flat_map(|path| path.first().into_iter().chain(path.last()));
    let mut known: FxHashMap<GridPoint, u32> = ends
        .map(|&node| (found[node as usize], first + node))
        .collect();
    known.reserve(curves.len());
    let (mut paths, mut routed) = (
        Jagged::with_capacity(curves.len(), points.len() + found.len()),
        routed.iter(),
    );
    for (curve, is_settled) in is_settled.into_iter().enumerate() {
        if is_settled {
            let (start, end) = (
                curves.span(curve).start as u32,
                curves.span(curve).end as u32 - 1,
            );
            let [from, to] =
                [start, end].map(|node| *known.entry(points[node as usize]).or_insert(node));
            paths.push([from].into_iter().chain(start + 1..end).chain([to]));
        } else {
            paths.push(
                routed
                    .next()
                    .unwrap_or_default()
                    .iter()
                    .map(|node| first + node),
            );
        }
    }
    let mut nodes = curves.into_items();
    nodes.extend(found);
    Ok(Noded { nodes, paths })
}

/// Two patterns that were cut along one border each rounded it at their own crossings, so their
/// copies of it differ by up to a unit. Threading each copy through the other's points makes them
/// one edge again, where they would otherwise leave a chain of slivers.
fn welded(curves: &Jagged<GridPoint>, progress: &Progress) -> Result<Jagged<GridPoint>> {
    let Noded { nodes, paths } = route(curves, Search::Weld, progress)?;
    Ok(paths.mapped(|node| nodes[node as usize]))
}

/// Bends each segment through the centres of the hot pixels that it touches.
fn route(curves: &Jagged<GridPoint>, search: Search, progress: &Progress) -> Result<Noded> {
    let tree = Tree::build(curves, search, progress)?;
    let (mut leaves, mut nodes) = (Vec::new(), Vec::new());
    tree.leaves(&mut leaves);
    parallel::extend(
        &mut nodes,
        &leaves.iter().map(|leaf| &leaf.hot[..]).collect::<Vec<_>>(),
        |_, hot| hot,
    );
    let shares = parallel::par_chunk_per_thread(curves.len(), nodes.len(), |own| {
        thread(curves, own, &tree, &leaves, &nodes, progress)
    });
    Ok(Noded {
        paths: Jagged::joined(shares.into_iter().collect::<Result<_>>()?),
        nodes,
    })
}

/// The paths of some of the curves, from what the leaves found.
fn thread(
    curves: &Jagged<GridPoint>,
    own: Range<usize>,
    tree: &Tree,
    leaves: &[&Leaf],
    nodes: &[GridPoint],
    progress: &Progress,
) -> Result<Jagged<u32>> {
    let Some(last) = own.clone().last() else {
        return Ok(Jagged::default());
    };
    let ids = curves.span(own.start).start..curves.span(last).end;
    let place = |id: u32| {
        ids.contains(&(id as usize))
            .then(|| id as usize - ids.start)
    };
    let (mut node_at, mut near_miss) = (vec![0; ids.len()], vec![false; ids.len()]);
    for leaf in leaves {
        leaf.ends
            .iter()
            .filter_map(|&(id, hot)| Some((place(id)?, hot)))
            .for_each(|(at, hot)| node_at[at] = leaf.first + hot);
        leaf.near_misses
            .iter()
            .filter_map(|&id| place(id))
            .for_each(|at| near_miss[at] = true);
    }
    let touches = leaves.iter().flat_map(|leaf| {
        leaf.touches
            .iter()
            .filter_map(|&(id, hot)| Some((place(id)?, leaf.first + hot)))
    });
    let mut touched = Jagged::grouped(ids.len(), touches);
    let mut paths = Jagged::with_capacity(own.len(), ids.len() + touched.items().len());
    for span in own.map(|curve| curves.span(curve)) {
        progress.check_cancelled()?;
        for id in span.start..span.end.saturating_sub(1) {
            let (at, ends) = (id - ids.start, [curves.items()[id], curves.items()[id + 1]]);
            let between = &mut touched[at];
            if id == span.start {
                paths.add(node_at[at]);
            }
            if between.len() > 1 {
                sort_along(ends, between, nodes);
            }
            let onward = between.iter().copied().chain([node_at[at + 1]]);
            if near_miss[at] && !between.is_empty() {
                let links = [node_at[at]]
                    .into_iter()
                    .chain(between.iter().copied())
                    .zip(onward);
                links.for_each(|link| reroute(link.into(), tree, nodes, &mut paths));
            } else {
                onward.for_each(|node| paths.add(node));
            }
        }
        paths.end_row();
    }
    Ok(paths)
}

fn sort_along([from, to]: [GridPoint; 2], chain: &mut [u32], nodes: &[GridPoint]) {
    let step = from.to(to);
    chain.sort_unstable_by_key(|&node| from.to(nodes[node as usize]).dot(step));
}

/// Adds a link to the open path, bent through every hot pixel that it or its bent parts pierce.
fn reroute([from, to]: [u32; 2], tree: &Tree, nodes: &[GridPoint], paths: &mut Jagged<u32>) {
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
