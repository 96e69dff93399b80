//! Point location: the nearest edge to the left of a point tells which face the point is in.
//!
//! The plane is cut into horizontal *slabs* that each hold about as many segments. A slab lists
//! what passes through it from left to right, in *chains* of a few consecutive segments. A ray to
//! the left reads that list backwards until nothing can be nearer. All comparisons are exact.

use std::ops::Range;

use super::{EdgeId, HalfEdgeId};
use crate::base::{Jagged, parallel};
use crate::geometry::GridPoint;
use crate::geometry::polyline::segments;

/// A chain has up to this many segments, which keeps the lists short and their boxes tight.
const CHAIN_LENGTH: usize = 8;
/// A tall chain is listed in every slab that it crosses. Slabs are made taller until the mean
/// number of copies is no more than this.
const MOST_COPIES: usize = 4;
/// About this many chains are sampled for each slab, to choose where the slabs start.
const SAMPLES_PER_SLAB: usize = 8;

/// An index of a map's edges, for casting rays to the left.
#[derive(Debug)]
pub struct Locator {
    /// The y at which each slab but the first starts.
    tops: Vec<i32>,
    /// For each slab, the chains that cross it, sorted by their left sides.
    slabs: Vec<Vec<SegmentChain>>,
}

/// A few consecutive segments of an edge, and the box around them.
#[derive(Clone, Copy, Debug, Default)]
struct SegmentChain {
    edge: EdgeId,
    /// The index of its first point along the edge.
    start: u32,
    low: GridPoint,
    /// Once it is in a slab, x is the furthest right that this chain or any before it reaches.
    high: GridPoint,
}

impl Locator {
    pub fn new(edges: &Jagged<GridPoint>) -> Self {
        let chains = parallel::par_chunks(edges.len(), |chunk| chains_of(edges, chunk));
        let count: usize = chains.iter().map(Vec::len).sum();
        let tops = choose_slab_tops(&chains, count);

        let slab_count = tops.len() + 1;
        let capacity = 2 * count / slab_count;
        let chunks = parallel::par_chunk_per_thread(slab_count, count, |slabs| {
            fill_slabs(slabs, &tops, &chains, capacity)
        });
        Self {
            tops,
            slabs: chunks.into_iter().flatten().collect(),
        }
    }

    /// The half-edge that faces `point` from its left. The ray runs an infinitesimal distance below
    /// the point, so it never meets a vertex. `edges` must be those that the index was built from.
    pub fn left_of(&self, edges: &Jagged<GridPoint>, point: GridPoint) -> Option<HalfEdgeId> {
        let slab = &self.slabs[self.tops.partition_point(|&top| top <= point.y)];
        let to_the_left = &slab[..slab.partition_point(|chain| chain.low.x < point.x)];

        let mut nearest: Option<LeftwardHit> = None;
        for chain in to_the_left.iter().rev() {
            if nearest.is_some_and(|hit| hit.is_right_of(chain.high.x)) {
                break;
            }
            if point.y < chain.low.y || chain.high.y <= point.y {
                continue;
            }

            let points = chain_points(&edges[chain.edge.index()], chain.start as usize);
            for segment in segments(points) {
                if let Some(hit) = LeftwardHit::new(segment, chain.edge, point)
                    && nearest.is_none_or(|best| hit.is_nearer_than(&best))
                {
                    nearest = Some(hit);
                }
            }
        }
        nearest.map(|hit| hit.facing)
    }
}

/// The points of the chain that starts at some index along an edge.
fn chain_points(edge_points: &[GridPoint], start: usize) -> &[GridPoint] {
    let end = edge_points.len().min(start + CHAIN_LENGTH + 1);
    &edge_points[start..end]
}

/// Cuts a range of the edges into chains. Horizontal chains are left out, as no ray can meet them.
fn chains_of(edges: &Jagged<GridPoint>, range: Range<usize>) -> Vec<SegmentChain> {
    let mut chains = Vec::with_capacity(range.len());
    for edge in range.map(EdgeId::new) {
        let points = &edges[edge.index()];
        for start in (0..points.len() - 1).step_by(CHAIN_LENGTH) {
            let mut low = points[start];
            let mut high = low;
            for &point in chain_points(points, start) {
                low = low.min_corner(point);
                high = high.max_corner(point);
            }

            if low.y < high.y {
                chains.push(SegmentChain {
                    edge,
                    start: start as u32,
                    low,
                    high,
                });
            }
        }
    }
    chains
}

/// Chooses where the slabs start, so that they divide a sample of the `count` chains evenly. It
/// tries about √`count` slabs first, and halves that while too many chains are cut.
fn choose_slab_tops(chains: &[Vec<SegmentChain>], count: usize) -> Vec<i32> {
    let ideal_slabs = count.isqrt().max(1);
    let sample: Vec<&SegmentChain> = chains
        .iter()
        .flat_map(|chunk| chunk.iter().step_by(1 + ideal_slabs / SAMPLES_PER_SLAB))
        .collect();
    let mut sample_tops: Vec<i32> = sample.iter().map(|chain| chain.low.y).collect();
    sample_tops.sort_unstable();

    let mut stride = 1 + sample_tops.len() / ideal_slabs;
    loop {
        let mut tops: Vec<i32> = sample_tops
            .iter()
            .copied()
            .step_by(stride)
            .skip(1)
            .collect();
        tops.dedup();

        let copies: usize = sample.iter().map(|chain| slabs_crossed(chain, &tops)).sum();
        if copies <= MOST_COPIES * sample.len() {
            return tops;
        }
        stride *= 2;
    }
}

fn slabs_crossed(chain: &SegmentChain, tops: &[i32]) -> usize {
    let first = tops.partition_point(|&top| top <= chain.low.y);
    let last = tops.partition_point(|&top| top < chain.high.y);
    1 + last - first
}

/// Lists the chains that cross each of a range of the slabs.
fn fill_slabs(
    range: Range<usize>,
    tops: &[i32],
    chains: &[Vec<SegmentChain>],
    capacity: usize,
) -> Vec<Vec<SegmentChain>> {
    let range_top = match range.start {
        0 => i32::MIN,
        first => tops[first - 1],
    };
    let range_bottom = tops.get(range.end - 1).copied().unwrap_or(i32::MAX);
    let inner_tops = &tops[range.start..range.end - 1];

    let mut slabs = vec![Vec::with_capacity(capacity); range.len()];
    for chain in chains.iter().flatten() {
        if chain.high.y <= range_top || range_bottom <= chain.low.y {
            continue;
        }
        let first = inner_tops.partition_point(|&top| top <= chain.low.y);
        let further = inner_tops[first..]
            .iter()
            .take_while(|&&top| top < chain.high.y)
            .count();
        for slab in &mut slabs[first..=first + further] {
            slab.push(*chain);
        }
    }

    for slab in &mut slabs {
        sort_slab(slab);
    }
    slabs
}

/// Sorts chains by their left sides, and makes their right sides a running maximum. That tells a
/// ray when no earlier chain can reach as far as what it has hit.
fn sort_slab(slab: &mut [SegmentChain]) {
    slab.sort_unstable_by_key(|chain| chain.low.x);

    let mut furthest = i32::MIN;
    for chain in slab {
        furthest = furthest.max(chain.high.x);
        chain.high.x = furthest;
    }
}

/// Where a ray meets a segment. Fractions over `dy` keep it exact.
#[derive(Clone, Copy)]
struct LeftwardHit {
    /// The x at which they meet, times `dy`.
    scaled_x: i128,
    /// The vector from the segment's top to its bottom, so `dy` is positive.
    dx: i128,
    dy: i128,
    /// The side of the segment that the ray comes from.
    facing: HalfEdgeId,
}

impl LeftwardHit {
    /// Where the ray to the left from `point` meets a segment of `edge`, if it does.
    fn new([a, b]: [GridPoint; 2], edge: EdgeId, point: GridPoint) -> Option<Self> {
        if (a.y <= point.y) == (b.y <= point.y) {
            return None;
        }

        // The half-edge that runs up the page has the point on its right.
        let (top, bottom, facing) = if a.y < b.y {
            (a, b, edge.forwards().twin())
        } else {
            (b, a, edge.forwards())
        };
        let down = top.vector_to(bottom);
        let is_left_of_point = down.cross(top.vector_to(point)) < 0;

        let dx = i128::from(down.x);
        let dy = i128::from(down.y);
        is_left_of_point.then_some(Self {
            scaled_x: i128::from(top.x) * dy + dx * i128::from(top.vector_to(point).y),
            dx,
            dy,
            facing,
        })
    }

    fn is_right_of(&self, x: i32) -> bool {
        i128::from(x) * self.dy < self.scaled_x
    }

    /// Whether it lies further right. Two segments from one point are told apart by their slopes,
    /// since the ray runs just below that point.
    fn is_nearer_than(&self, other: &Self) -> bool {
        let by_x = (self.scaled_x * other.dy).cmp(&(other.scaled_x * self.dy));
        let by_slope = (self.dx * other.dy).cmp(&(other.dx * self.dy));
        by_x.then(by_slope).is_gt()
    }
}
