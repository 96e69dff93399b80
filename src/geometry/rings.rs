//! Joins the curves around each area into closed rings, with no planar map.
//!
//! The curves around an area form closed chains, so a ring is found by following them end to start
//! until the walk returns. Where several curves meet, any way of joining them gives the same
//! winding, and so the same fill. Rings have the inside on their right.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use super::{AreaId, Curves, GridPoint, Point};
use crate::base::{Jagged, parallel};

/// At most this many areas are joined at a time, which bounds the memory that their rings hold.
const AREAS_AT_ONCE: usize = 1 << 15;

/// A curve of a border, and the way to walk it that keeps the inside on the right.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct DirectedCurve {
    pub curve: usize,
    pub forwards: bool,
}

impl DirectedCurve {
    /// The point that comes after `steps` steps of the walk.
    fn point_after(self, points: &[Point], steps: usize) -> Point {
        if self.forwards {
            points[steps]
        } else {
            points[points.len() - 1 - steps]
        }
    }
}

/// Calls `visit` with each wanted area that has any curves, and its rings, in painting order.
pub fn for_each_area_rings(
    curves: &Curves,
    is_wanted: impl Fn(AreaId) -> bool,
    mut visit: impl FnMut(AreaId, &Jagged<Point>),
) {
    let borders = borders_by_area(curves, is_wanted);
    let areas: Vec<usize> = (0..borders.len())
        .filter(|&area| !borders[area].is_empty())
        .collect();

    let mut rings = Jagged::default();
    for batch in areas.chunks(AREAS_AT_ONCE) {
        let chunks = parallel::par_chunks(batch.len(), |range| {
            join_areas(curves, &borders, &batch[range])
        });

        for chunk in chunks {
            for (area, rows) in chunk.rows_by_area {
                rings.clear();
                for row in rows {
                    rings.push(chunk.rings[row].iter().copied());
                }
                visit(area, &rings);
            }
        }
    }
}

/// The rings of every area together.
pub fn all_rings(curves: &Curves) -> Jagged<Point> {
    let mut all = Jagged::default();
    for_each_area_rings(
        curves,
        |_| true,
        |_, rings| {
            for ring in rings.iter() {
                all.push(ring.iter().copied());
            }
        },
    );
    all
}

/// A row for each area, with the curves around it. The row of an unwanted area is empty.
fn borders_by_area(curves: &Curves, is_wanted: impl Fn(AreaId) -> bool) -> Jagged<DirectedCurve> {
    let entries = curves.lines().iter().enumerate().flat_map(|(curve, line)| {
        line.areas_with_signs()
            .filter(|&(area, _)| is_wanted(area))
            .map(move |(area, sign)| {
                let forwards = sign > 0;
                (area.index(), DirectedCurve { curve, forwards })
            })
    });
    Jagged::grouped(curves.areas().len(), entries)
}

/// The rings of several areas, in one table.
struct JoinedAreas {
    rings: Jagged<Point>,
    rows_by_area: Vec<(AreaId, Range<usize>)>,
}

fn join_areas(curves: &Curves, borders: &Jagged<DirectedCurve>, areas: &[usize]) -> JoinedAreas {
    let mut rings = Jagged::default();
    let mut rows_by_area = Vec::with_capacity(areas.len());
    for &area in areas {
        let first_row = rings.len();
        join_into_rings(curves.points(), &borders[area], &mut rings);
        rows_by_area.push((AreaId::new(area), first_row..rings.len()));
    }
    JoinedAreas {
        rings,
        rows_by_area,
    }
}

/// A curve of a border, sorted by where its walk starts. Ends meet if they round to one grid point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Departure {
    start: GridPoint,
    directed: DirectedCurve,
}

/// Joins the curves of one border, whose points are rows of `polylines`, and adds them to `rings`.
pub(super) fn join_into_rings(
    polylines: &Jagged<Point>,
    border: &[DirectedCurve],
    rings: &mut Jagged<Point>,
) {
    let mut departures: SmallVec<[Departure; 8]> = border
        .iter()
        .map(|&directed| Departure {
            start: GridPoint::nearest(directed.point_after(&polylines[directed.curve], 0)),
            directed,
        })
        .collect();
    departures.sort_unstable();
    let mut used: SmallVec<[bool; 16]> = smallvec![false; departures.len()];

    for first in 0..departures.len() {
        if used[first] {
            continue;
        }

        let mut next = Some(first);
        while let Some(current) = next {
            used[current] = true;
            let directed = departures[current].directed;
            let points = &polylines[directed.curve];

            // A later curve starts with the point that the one before it ended on.
            let first_step = usize::from(current != first);
            for step in first_step..points.len() {
                rings.add(directed.point_after(points, step));
            }

            let end = GridPoint::nearest(directed.point_after(points, points.len() - 1));
            if end == departures[first].start {
                break;
            }
            next = find_unused(&departures, &used, end);
        }
        rings.end_row();
    }
}

/// The first of the sorted departures that starts at `point` and is in no ring yet.
fn find_unused(departures: &[Departure], used: &[bool], point: GridPoint) -> Option<usize> {
    let first = departures.partition_point(|departure| departure.start < point);
    (first..departures.len())
        .take_while(|&index| departures[index].start == point)
        .find(|&index| !used[index])
}
