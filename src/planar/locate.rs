//! Point location: the nearest edge to the left of a point tells which face the point is in.
//!
//! The plane is cut into level bands that hold about as much each, and a band lists what passes
//! through it from left to right. A ray reads that list backwards until nothing can be nearer.

use super::{EdgeId, HalfEdgeId};
use crate::base::{Jagged, parallel};
use crate::geometry::GridPoint;
use crate::geometry::polyline::segments;

/// Segments are listed in runs of this many, which keeps the lists short and their boxes tight.
const RUN: usize = 8;
/// Tall runs are listed in every band that they cross. Bands are widened until this is the most on average.
const MOST_COPIES: usize = 4;

#[derive(Debug)]
pub struct Locator {
    /// The y at which each band but the first starts.
    tops: Vec<i32>,
    /// Each is sorted by the left sides of its runs.
    bands: Vec<Vec<Run>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Run {
    edge: EdgeId,
    /// The place along the edge where it starts.
    start: u32,
    low: GridPoint,
    /// In a band, x is the furthest that this run or any before it reaches.
    high: GridPoint,
}

/// A segment that a ray meets: at `x / rise`, leaning by `lean / rise`.
struct Hit {
    x: i128,
    lean: i128,
    rise: i128,
    facing: HalfEdgeId,
}

fn run_of(points: &[GridPoint], start: usize) -> &[GridPoint] {
    &points[start..points.len().min(start + RUN + 1)]
}

impl Locator {
    pub fn new(edges: &Jagged<GridPoint>) -> Self {
        let parts = parallel::par_chunks(edges.len(), |stretch| {
            let mut runs = Vec::with_capacity(stretch.len());
            for (edge, points) in stretch.map(|edge| (EdgeId::new(edge), &edges[edge])) {
                for start in (0..points.len() - 1).step_by(RUN) {
                    let grow = |(low, high): (GridPoint, GridPoint), &point| {
                        (low.lowest(point), high.highest(point))
                    };
                    let (low, high) = run_of(points, start)
                        .iter()
                        .fold((points[start], points[start]), grow);
                    runs.extend((low.y < high.y).then_some(Run {
                        edge,
                        start: start as u32,
                        low,
                        high,
                    }));
                }
            }
            runs
        });
        let count: usize = parts.iter().map(Vec::len).sum();
        let tops = band_tops(&parts, count);
        let shares = parallel::par_chunk_per_thread(tops.len() + 1, count, |own| {
            let mut bands = vec![Vec::with_capacity(2 * count / (tops.len() + 1)); own.len()];
            let top = own
                .start
                .checked_sub(1)
                .map_or(i32::MIN, |above| tops[above]);
            let (within, bottom) = (
                &tops[own.start..own.end - 1],
                tops.get(own.end - 1).map_or(i32::MAX, |&y| y),
            );
            for run in parts
                .iter()
                .flatten()
                .filter(|run| run.high.y > top && run.low.y < bottom)
            {
                let first = within.partition_point(|&top| top <= run.low.y);
                let further = within[first..]
                    .iter()
                    .take_while(|&&top| top < run.high.y)
                    .count();
                bands[first..=first + further]
                    .iter_mut()
                    .for_each(|band| band.push(*run));
            }
            for band in &mut bands {
                band.sort_unstable_by_key(|run| run.low.x);
                (1..band.len()).for_each(|index| {
                    band[index].high.x = band[index].high.x.max(band[index - 1].high.x)
                });
            }
            bands
        });
        Self {
            tops,
            bands: shares.into_iter().flatten().collect(),
        }
    }

    /// The half-edge that faces `point` from its left. The ray runs a hair below the point, so it
    /// never meets a vertex.
    pub fn left_of(&self, edges: &Jagged<GridPoint>, point: GridPoint) -> Option<HalfEdgeId> {
        let band = &self.bands[self.tops.partition_point(|&top| top <= point.y)];
        let nearer = |hit: &Hit, best: &Hit| {
            (hit.x * best.rise, hit.lean * best.rise) > (best.x * hit.rise, best.lean * hit.rise)
        };
        let mut nearest: Option<Hit> = None;
        for run in band[..band.partition_point(|run| run.low.x < point.x)]
            .iter()
            .rev()
        {
            if nearest
                .as_ref()
                .is_some_and(|best| i128::from(run.high.x) * best.rise < best.x)
            {
                break;
            }
            if run.low.y <= point.y && point.y < run.high.y {
                let hits = segments(run_of(&edges[run.edge.index()], run.start as usize))
                    .filter_map(|ends| hit(ends, run.edge, point));
                nearest = hits.fold(nearest, |best, hit| {
                    best.filter(|best| !nearer(&hit, best)).or(Some(hit))
                });
            }
        }
        nearest.map(|hit| hit.facing)
    }
}

/// Cuts that share a sample of the runs out evenly.
fn band_tops(parts: &[Vec<Run>], count: usize) -> Vec<i32> {
    let root = count.isqrt().max(1);
    let sample: Vec<&Run> = parts
        .iter()
        .flat_map(|part| part.iter().step_by(1 + root / 8))
        .collect();
    let mut heights: Vec<i32> = sample.iter().map(|run| run.low.y).collect();
    heights.sort_unstable();
    let mut stride = 1 + heights.len() / root;
    loop {
        let mut tops: Vec<i32> = heights.iter().copied().step_by(stride).skip(1).collect();
        tops.dedup();
        let copies = |run: &&Run| {
            1 + tops.partition_point(|&top| top < run.high.y)
                - tops.partition_point(|&top| top <= run.low.y)
        };
        if sample.iter().map(copies).sum::<usize>() <= MOST_COPIES * sample.len() {
            return tops;
        }
        stride *= 2;
    }
}

fn hit([a, b]: [GridPoint; 2], edge: EdgeId, point: GridPoint) -> Option<Hit> {
    if (a.y <= point.y) == (b.y <= point.y) {
        return None;
    }
    let (top, bottom, facing) = if a.y < b.y {
        (a, b, edge.forwards().twin())
    } else {
        (b, a, edge.forwards())
    };
    let step = top.to(bottom);
    let (lean, rise) = (i128::from(step.x), i128::from(step.y));
    let x = i128::from(top.x) * rise + lean * i128::from(top.to(point).y);
    (step.cross(top.to(point)) < 0).then_some(Hit {
        x,
        lean,
        rise,
        facing,
    })
}
