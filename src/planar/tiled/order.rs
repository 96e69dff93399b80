//! The order in which an endless pattern is drawn, which decides what lies on top.
//!
//! Partitions work row by row, mappers follow them, and merges draw one pattern after another. So
//! the order has the form of these nested loops, which are inferred from a patch:
//!
//! ```text
//! for each stage                       (one of the patterns that were merged)
//!     for each period down the rows
//!         for each row of the stage
//!             for each period along the row
//!                 for each item of the row
//! ```

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::ops::RangeInclusive;

use super::MotifCopy;
use crate::geometry::grid::IntVec2;

/// The directions in which rows may run, or follow one another, in periods.
const DIRECTIONS: [IntVec2; 4] = [
    IntVec2 { x: 1, y: 0 },
    IntVec2 { x: 0, y: 1 },
    IntVec2 { x: -1, y: 0 },
    IntVec2 { x: 0, y: -1 },
];

/// The order of all the copies of a motif's curves, or of its areas.
#[derive(Debug, Default)]
pub(super) struct DrawingOrder {
    pub stages: Vec<DrawingStage>,
}

/// Some classes whose copies are all drawn before any of the next stage.
#[derive(Debug)]
pub(super) struct DrawingStage {
    /// One period along a row.
    along: IntVec2,
    /// One period down the rows.
    down: IntVec2,
    /// One period's rows, each with one period's items. Each class of the stage is there once.
    rows: Vec<Vec<MotifCopy>>,
}

impl DrawingOrder {
    /// The order that a sequence is part of. Gives `None` if it is not of the form above.
    pub fn infer(sequence: &[MotifCopy]) -> Option<Self> {
        let stages = split_between_groups(sequence, |copy| copy.class)
            .into_iter()
            .map(DrawingStage::infer)
            .collect::<Option<_>>()?;
        Some(Self { stages })
    }
}

impl DrawingStage {
    /// Tries each pair of perpendicular directions, and takes the first that explains the sequence.
    fn infer(sequence: &[MotifCopy]) -> Option<Self> {
        for along in DIRECTIONS {
            for down in DIRECTIONS {
                if down.dot(along) == 0
                    && let Some(rows) = rows_of_one_period(sequence, down)
                {
                    let stage = Self { along, down, rows };
                    if stage.explains(sequence) {
                        return Some(stage);
                    }
                }
            }
        }
        None
    }

    /// Whether this stage would draw a sequence of copies in just that order.
    fn explains(&self, sequence: &[MotifCopy]) -> bool {
        let mut place_of_class = HashMap::new();
        for (row, items) in self.rows.iter().enumerate() {
            for (item, copy) in items.iter().enumerate() {
                place_of_class.insert(copy.class, (row, item));
            }
        }

        // The key is the counters of the nested loops, from the outermost in.
        sequence.is_sorted_by_key(|copy| {
            let (row, item) = place_of_class[&copy.class];
            let periods = copy.shift - self.rows[row][item].shift;
            (periods.dot(self.down), row, periods.dot(self.along), item)
        })
    }

    /// The periods down the rows that may hold a copy with a shift between two corners.
    pub fn periods_down(&self, corners: [IntVec2; 2]) -> RangeInclusive<i64> {
        periods_between(corners, self.down)
    }

    /// The copies in the rows of one such period, in order. They reach a little past the corners.
    pub fn copies(
        &self,
        period_down: i64,
        corners: [IntVec2; 2],
    ) -> impl Iterator<Item = MotifCopy> {
        self.rows.iter().flat_map(move |row| {
            periods_between(corners, self.along).flat_map(move |period_along| {
                let shift = self.along * period_along + self.down * period_down;
                row.iter().map(move |copy| copy.shifted(shift))
            })
        })
    }
}

/// The periods in a direction between two corners. There is one more at each end, because the items
/// of a stage's rows may themselves be shifted by one.
fn periods_between(corners: [IntVec2; 2], direction: IntVec2) -> RangeInclusive<i64> {
    let [a, b] = corners.map(|corner| corner.dot(direction));
    a.min(b) - 1..=a.max(b) + 1
}

/// Supposing that rows follow one another in the direction `down`, cuts a sequence into rows and
/// keeps one period of them, and one period of each.
fn rows_of_one_period(sequence: &[MotifCopy], down: IntVec2) -> Option<Vec<Vec<MotifCopy>>> {
    let all_rows = split_between_groups(sequence, |copy| (copy.class, copy.shift.dot(down)));

    let mut rows = Vec::new();
    for row in first_period(&all_rows)? {
        let single_items: Vec<&[MotifCopy]> = row.chunks(1).collect();
        rows.push(first_period(&single_items)?.concat());
    }
    Some(rows)
}

/// Cuts a sequence wherever no group has members on both sides.
fn split_between_groups<Group: Eq + Hash>(
    sequence: &[MotifCopy],
    group_of: impl Fn(&MotifCopy) -> Group,
) -> Vec<&[MotifCopy]> {
    let last_of_group: HashMap<Group, usize> = sequence
        .iter()
        .enumerate()
        .map(|(index, copy)| (group_of(copy), index))
        .collect();

    let mut blocks = Vec::new();
    let mut start = 0;
    let mut end = 0;
    for (index, copy) in sequence.iter().enumerate() {
        end = end.max(last_of_group[&group_of(copy)]);
        if end == index {
            blocks.push(&sequence[start..=end]);
            start = end + 1;
        }
    }
    blocks
}

/// The first consecutive blocks among which every class turns up, and each in one block only.
fn first_period<'a, 'b>(blocks: &'b [&'a [MotifCopy]]) -> Option<&'b [&'a [MotifCopy]]> {
    let all_classes: HashSet<usize> = blocks
        .iter()
        .flat_map(|block| block.iter().map(|copy| copy.class))
        .collect();

    // A sliding window: its start moves on until the next block would repeat none of its classes.
    let mut classes_in_window = HashSet::new();
    let mut start = 0;
    for (end, block) in blocks.iter().enumerate() {
        while block
            .iter()
            .any(|copy| classes_in_window.contains(&copy.class))
        {
            for copy in blocks[start] {
                classes_in_window.remove(&copy.class);
            }
            start += 1;
        }

        classes_in_window.extend(block.iter().map(|copy| copy.class));
        if classes_in_window.len() == all_classes.len() {
            return Some(&blocks[start..=end]);
        }
    }
    None
}
