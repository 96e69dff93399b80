//! Merges the cells of a grid into regions of similar slope, by Ward's clustering.
//!
//! The two neighbours whose merging adds least to the variance go first. Each round merges many
//! such pairs at once, so that its costs can be computed and sorted in parallel. A region is known
//! by the index of its first cell.

use rayon::prelude::*;

use super::slivers::remove_slivers;
use crate::base::convert::floor_count;
use crate::base::{Progress, Result};
use crate::geometry::Vec2;

/// How much a distance of one face's width counts, where the change from level to steep counts as
/// 1. It keeps the faces compact on even ground.
const COMPACTNESS: f64 = 0.16;
/// The fraction of the pairs, from the cheapest up, that one round may merge.
const MERGE_FRACTION: f64 = 0.3;

/// Groups cells into about `region_count` regions, and returns each cell's region.
pub fn group_cells(
    slopes: &[Vec2],
    columns: usize,
    region_count: usize,
    progress: &Progress,
) -> Result<Vec<usize>> {
    let mut clustering = WardClustering::new(slopes, columns, region_count);
    while !clustering.is_finished() {
        progress.check_cancelled()?;
        clustering.merge_cheapest_pairs();
        clustering.update_pairs();
    }

    // A parent always comes before its child, so one pass takes every cell to its root.
    let mut region_of = clustering.parents;
    for cell in 0..region_of.len() {
        region_of[cell] = region_of[region_of[cell]];
    }

    let means = clustering.means;
    let misfit = |cell: usize, region: usize| (slopes[cell] - means[region].slope).hypot2();
    Ok(remove_slivers(&region_of, columns, misfit))
}

/// A region's size, and the means over its cells.
#[derive(Clone, Copy)]
struct RegionMeans {
    cell_count: f64,
    slope: Vec2,
    /// Scaled so that a distance can be compared with a difference of slopes.
    position: Vec2,
}

impl RegionMeans {
    /// What merging two regions would add to the sum of squared deviations.
    fn merge_cost(self, other: Self) -> f64 {
        let squared_distance =
            (self.slope - other.slope).hypot2() + (self.position - other.position).hypot2();
        squared_distance * self.cell_count * other.cell_count / (self.cell_count + other.cell_count)
    }

    fn merged(self, other: Self) -> Self {
        let cell_count = self.cell_count + other.cell_count;
        let t = other.cell_count / cell_count;
        Self {
            cell_count,
            slope: self.slope.lerp(other.slope, t),
            position: self.position.lerp(other.position, t),
        }
    }
}

/// Ordered by cost and then by place, so that ties are always settled in the same way.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct MergeCandidate {
    /// The bits of floats that are not negative are ordered as the floats are.
    cost_bits: u64,
    pair: [usize; 2],
}

struct WardClustering {
    /// For each region. The entry of one that has been merged into another is stale.
    means: Vec<RegionMeans>,
    /// For each region, the one that it was merged into, or else itself.
    parents: Vec<usize>,
    /// The regions that touch each other, with the lower index first.
    pairs: Vec<[usize; 2]>,
    region_count: usize,
    target_count: usize,
}

impl WardClustering {
    /// Starts with a region for each cell.
    fn new(slopes: &[Vec2], columns: usize, target_count: usize) -> Self {
        let cell_count = slopes.len();
        let faces_per_cell = (target_count as f64 / cell_count as f64).sqrt();
        let position_scale = COMPACTNESS * faces_per_cell;
        let means = slopes.iter().enumerate().map(|(cell, &slope)| RegionMeans {
            cell_count: 1.0,
            slope,
            position: Vec2::new((cell % columns) as f64, (cell / columns) as f64) * position_scale,
        });

        let horizontal_pairs = (0..cell_count)
            .filter(|cell| (cell + 1) % columns != 0)
            .map(|cell| [cell, cell + 1]);
        let vertical_pairs = (columns..cell_count).map(|cell| [cell - columns, cell]);

        Self {
            means: means.collect(),
            parents: (0..cell_count).collect(),
            pairs: horizontal_pairs.chain(vertical_pairs).collect(),
            region_count: cell_count,
            target_count,
        }
    }

    fn is_finished(&self) -> bool {
        self.region_count <= self.target_count || self.pairs.is_empty()
    }

    fn merge_cheapest_pairs(&mut self) {
        // A merge makes the costs of its two regions stale, so each merges once in a round.
        let mut has_merged = vec![false; self.parents.len()];

        for candidate in self.cheapest_candidates() {
            let [first, second] = candidate.pair;
            if self.region_count <= self.target_count {
                break;
            }
            if has_merged[first] || has_merged[second] {
                continue;
            }

            self.means[first] = self.means[first].merged(self.means[second]);
            self.parents[second] = first;
            self.region_count -= 1;
            has_merged[first] = true;
            has_merged[second] = true;
        }
    }

    /// The pairs that this round may merge, from the cheapest up. There is at least one.
    fn cheapest_candidates(&self) -> Vec<MergeCandidate> {
        let candidate = |&pair: &[usize; 2]| {
            let [first, second] = pair.map(|region| self.means[region]);
            let cost_bits = first.merge_cost(second).to_bits();
            MergeCandidate { cost_bits, pair }
        };
        let mut candidates: Vec<_> = self.pairs.par_iter().map(candidate).collect();

        let last = floor_count(MERGE_FRACTION * candidates.len() as f64);
        candidates.select_nth_unstable(last);
        candidates.truncate(last + 1);
        candidates.par_sort_unstable();
        candidates
    }

    /// Hands the pairs of each merged region over to its parent.
    fn update_pairs(&mut self) {
        self.pairs = self
            .pairs
            .iter()
            .map(|pair| pair.map(|region| self.parents[region]))
            .filter(|[a, b]| a != b)
            .map(|[a, b]| [a.min(b), a.max(b)])
            .collect();
        self.pairs.par_sort_unstable();
        self.pairs.dedup();
    }
}
