//! Algorithm 2: finds graphs whose boundary strings splice together into a given one (section 5.3).
//!
//! It chooses some of the string's half-edges, the first always among them, and looks up a graph
//! that has just those. Each gap that they leave is then matched in the same way, as a boundary
//! string of its own. So every half-edge ends up in exactly one graph.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::by_example::alphabet::HalfEdgeLabelId;
use crate::by_example::assembly::Assembly;
use crate::by_example::boundary::{BoundaryEntry, BoundaryString, Centidegrees, FULL_TURN};
use crate::by_example::grammar::RuleGraph;
use crate::geometry::Key;

/// A longer string is only matched whole, since each half-edge doubles the ways to split it.
const MAX_SPLIT_LEN: usize = 8;

/// Some positions in a boundary string, in rising order.
type ChosenPositions = SmallVec<[usize; 8]>;

/// The graphs of the hierarchy, by the labels of their boundary strings in every rotation.
#[derive(Default)]
pub struct BoundaryIndex {
    by_labels: FxHashMap<Key, Vec<RotatedAssembly>>,
}

/// A graph whose boundary string is read from the position `first` on.
struct RotatedAssembly {
    assembly: Arc<Assembly>,
    first: usize,
}

/// The part of the string to be matched that lies between one chosen half-edge and the next.
struct SpliceInterval {
    /// The position of the chosen half-edge.
    start: usize,
    /// The position of the next chosen one, or the length of the string.
    end: usize,
    /// The angle between those two half-edges in the candidate graph.
    candidate_angle: Centidegrees,
}

impl BoundaryIndex {
    pub fn insert(&mut self, assembly: &Arc<Assembly>) {
        for first in 0..assembly.boundary.len() {
            let key = rotation_key(&assembly.boundary, first);
            let graphs = self.by_labels.entry(key).or_default();
            graphs.push(RotatedAssembly {
                assembly: assembly.clone(),
                first,
            });
        }
    }

    pub fn remove(&mut self, assembly: &Arc<Assembly>) {
        for first in 0..assembly.boundary.len() {
            let key = rotation_key(&assembly.boundary, first);
            let graphs = self.by_labels.entry(key).or_default();
            graphs.retain(|other| !Arc::ptr_eq(&other.assembly, assembly));
        }
    }

    /// Finds one graph with this very boundary string.
    pub fn match_whole(&self, boundary: &[BoundaryEntry]) -> Option<Vec<RuleGraph>> {
        self.match_whole_at(boundary, 0)
    }

    /// Finds several graphs that splice into this boundary string.
    pub fn match_spliced(&self, boundary: &[BoundaryEntry]) -> Option<Vec<RuleGraph>> {
        self.match_spliced_at(boundary, 0)
    }

    /// Like [`Self::match_whole`], for a string that starts at position `offset` of the rule's.
    fn match_whole_at(&self, boundary: &[BoundaryEntry], offset: usize) -> Option<Vec<RuleGraph>> {
        let all: ChosenPositions = (0..boundary.len()).collect();
        self.match_chosen(boundary, offset, &all)
    }

    /// Like [`Self::match_spliced`], for a string that starts at position `offset` of the rule's.
    fn match_spliced_at(
        &self,
        boundary: &[BoundaryEntry],
        offset: usize,
    ) -> Option<Vec<RuleGraph>> {
        if boundary.len() > MAX_SPLIT_LEN {
            return None;
        }

        // Each bit chooses a half-edge. The odd masks are those that hold the first.
        let full_mask = (1_usize << boundary.len()) - 1;
        (1..full_mask).step_by(2).find_map(|mask| {
            let chosen: ChosenPositions = (0..boundary.len())
                .filter(|position| (mask >> position) & 1 == 1)
                .collect();
            self.match_chosen(boundary, offset, &chosen)
        })
    }

    /// Finds a graph with the chosen half-edges, and more graphs for each gap that those leave.
    fn match_chosen(
        &self,
        boundary: &[BoundaryEntry],
        offset: usize,
        chosen: &[usize],
    ) -> Option<Vec<RuleGraph>> {
        let key = labels_key(chosen.iter().map(|&position| boundary[position].label));
        let mut candidates = self.by_labels.get(&key)?.iter();
        candidates.find_map(|candidate| self.match_candidate(boundary, offset, chosen, candidate))
    }

    /// Checks the angles of a graph that has the chosen labels, and fills the gaps that it leaves.
    fn match_candidate(
        &self,
        boundary: &[BoundaryEntry],
        offset: usize,
        chosen: &[usize],
        candidate: &RotatedAssembly,
    ) -> Option<Vec<RuleGraph>> {
        let RotatedAssembly { assembly, first } = candidate;
        let count = chosen.len();
        let intervals = (0..count).map(|index| SpliceInterval {
            start: chosen[index],
            end: chosen.get(index + 1).copied().unwrap_or(boundary.len()),
            candidate_angle: assembly.boundary[(first + index) % count].angle,
        });

        // Where nothing is spliced in between, the angles must agree as they are.
        for interval in intervals.clone() {
            if !interval.has_gap() && interval.candidate_angle != boundary[interval.start].angle {
                return None;
            }
        }

        let mut graphs = Vec::new();
        for interval in intervals.filter(SpliceInterval::has_gap) {
            let gap = interval.gap_boundary(boundary);
            let gap_offset = offset + interval.start + 1;
            let filling = self
                .match_whole_at(&gap, gap_offset)
                .or_else(|| self.match_spliced_at(&gap, gap_offset))?;
            graphs.extend(filling);
        }

        let positions = (0..count)
            .map(|position| offset + chosen[(position + count - first) % count])
            .collect();
        let outer = RuleGraph {
            assembly: assembly.clone(),
            positions,
        };
        graphs.insert(0, outer);
        Some(graphs)
    }
}

impl SpliceInterval {
    /// Whether it holds half-edges that were not chosen.
    fn has_gap(&self) -> bool {
        self.end > self.start + 1
    }

    /// The boundary string that has to be spliced into the candidate here.
    fn gap_boundary(&self, boundary: &[BoundaryEntry]) -> BoundaryString {
        let mut gap = BoundaryString::from_slice(&boundary[self.start + 1..self.end]);

        // A splice cuts two angles and joins them crosswise, with one full turn less.
        let last = gap.len() - 1;
        gap[last].angle += boundary[self.start].angle + FULL_TURN - self.candidate_angle;
        gap
    }
}

fn labels_key(labels: impl Iterator<Item = HalfEdgeLabelId>) -> Key {
    labels.fold(Key(0), |key, label| key.with(label.index() as u64))
}

/// The key of a boundary string that is read from the position `first` on.
fn rotation_key(boundary: &[BoundaryEntry], first: usize) -> Key {
    let rotated = boundary[first..].iter().chain(&boundary[..first]);
    labels_key(rotated.map(|entry| entry.label))
}
