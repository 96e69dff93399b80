//! Joins the curves around each area into closed rings, with no planar map.
//!
//! Where several curves meet, any way of joining them gives the same winding, and so the same fill.

use smallvec::{SmallVec, smallvec};

use super::{AreaId, Curves, GridPoint, Point};
use crate::base::{Jagged, parallel};

/// The rings of so many areas are joined at once, which bounds the memory that they hold.
const WAVE: usize = 1 << 15;

/// Calls `found` with each area and its rings, in painting order. Rings have the inside on their right.
pub fn area_rings(
    curves: &Curves,
    wanted: impl Fn(AreaId) -> bool,
    mut found: impl FnMut(AreaId, &Jagged<Point>),
) {
    let sides = curves.lines().iter().enumerate().flat_map(|(curve, line)| {
        line.sides()
            .filter(|&(area, _)| wanted(area))
            .map(move |(area, side)| (area.index(), (curve, side > 0)))
    });
    let borders = Jagged::grouped(curves.areas().len(), sides);
    let bounded: Vec<usize> = (0..borders.len())
        .filter(|&area| !borders[area].is_empty())
        .collect();
    for wave in bounded.chunks(WAVE) {
        let parts = parallel::par_chunks(wave.len(), |own| {
            let (mut rings, mut counts) = (Jagged::default(), Vec::with_capacity(own.len()));
            for &area in &wave[own] {
                join(curves.points(), &borders[area], &mut rings);
                counts.push((area, rings.len()));
            }
            (rings, counts)
        });
        for (rings, counts) in parts {
            let (mut own, mut taken) = (Jagged::default(), 0);
            for (area, count) in counts {
                own.clear();
                (std::mem::replace(&mut taken, count)..count)
                    .for_each(|ring| own.push(rings[ring].iter().copied()));
                found(AreaId::new(area), &own);
            }
        }
    }
}

/// The rings of every area together.
pub fn all_rings(curves: &Curves) -> Jagged<Point> {
    let mut rings = Jagged::default();
    area_rings(
        curves,
        |_| true,
        |_, own| own.iter().for_each(|ring| rings.push(ring.iter().copied())),
    );
    rings
}

/// Adds the rings of a border. Each part of it is a curve's number, and whether it runs forwards.
pub fn join(points: &Jagged<Point>, border: &[(usize, bool)], rings: &mut Jagged<Point>) {
    let end = |(curve, forwards): (usize, bool), first: bool| {
        let run = &points[curve];
        GridPoint::nearest(if forwards == first {
            run[0]
        } else {
            run[run.len() - 1]
        })
    };
    let mut by_start: SmallVec<[_; 8]> =
        border.iter().map(|&part| (end(part, true), part)).collect();
    by_start.sort_unstable();
    let mut used: SmallVec<[bool; 16]> = smallvec![false; by_start.len()];
    for first in 0..by_start.len() {
        let mut next = Some(first).filter(|&first| !used[first]);
        while let Some(index) = next {
            used[index] = true;
            let part @ (curve, forwards) = by_start[index].1;
            let (run, shared) = (&points[curve], usize::from(index != first));
            (shared..run.len())
                .for_each(|i| rings.add(run[if forwards { i } else { run.len() - 1 - i }]));
            let reached = end(part, false);
            let onward = by_start.partition_point(|&(start, _)| start < reached)..by_start.len();
            next = onward
                .take_while(|&i| by_start[i].0 == reached)
                .find(|&i| !used[i]);
            if reached == by_start[first].0 {
                next = None;
            }
        }
        if !rings.open_row().is_empty() {
            rings.end_row();
        }
    }
}
