//! Joins the curves around each area into closed rings, with no planar map.
//!
//! Where several curves meet, any way of joining them gives the same winding, and so the same fill.

use super::{AreaId, Curves, GridPoint, Point};
use crate::base::Runs;

/// Calls `found` with each area and its rings, in painting order. Rings have the inside on their right.
pub fn area_rings(curves: &Curves, wanted: impl Fn(AreaId) -> bool, mut found: impl FnMut(AreaId, &Runs<Point>)) {
    let sides = curves.lines().iter().enumerate().flat_map(|(curve, line)| {
        line.sides().filter(|&(area, _)| wanted(area)).map(move |(area, side)| (area.index(), (curve, side > 0)))
    });
    let borders = Runs::grouped(curves.areas().len(), sides);
    for (area, border) in borders.iter().enumerate().filter(|(_, border)| !border.is_empty()) {
        found(AreaId::new(area), &join(curves.points(), border));
    }
}

/// Each part of `border` is a curve's number, and whether it runs forwards.
pub fn join(points: &Runs<Point>, border: &[(usize, bool)]) -> Runs<Point> {
    let end = |(curve, forwards): (usize, bool), first: bool| {
        let run = &points[curve];
        GridPoint::nearest(if forwards == first { run[0] } else { run[run.len() - 1] })
    };
    let mut by_start: Vec<_> = border.iter().map(|&part| (end(part, true), part)).collect();
    by_start.sort_unstable();
    let mut used = vec![false; by_start.len()];
    let mut rings = Runs::default();
    for first in 0..by_start.len() {
        let mut next = Some(first).filter(|&first| !used[first]);
        while let Some(index) = next {
            used[index] = true;
            let part @ (curve, forwards) = by_start[index].1;
            let (run, shared) = (&points[curve], usize::from(index != first));
            (shared..run.len()).for_each(|i| rings.add(run[if forwards { i } else { run.len() - 1 - i }]));
            let reached = end(part, false);
            let onward = by_start.partition_point(|&(start, _)| start < reached)..by_start.len();
            next = onward.take_while(|&i| by_start[i].0 == reached).find(|&i| !used[i]);
            if reached == by_start[first].0 {
                next = None;
            }
        }
        if !rings.open_run().is_empty() {
            rings.end_run();
        }
    }
    rings
}
