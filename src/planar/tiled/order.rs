//! The order in which an endless pattern is drawn, which decides what lies on top.
//!
//! Partitions work row by row, mappers follow them, and merges draw one pattern after another. So the
//! order is a few stages, each a cycle of rows, each a cycle of cells. It is read off a patch.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::Shifted;
use crate::geometry::grid::Step;

#[derive(Debug, Default)]
pub struct Order {
    pub stages: Vec<Stage>,
}

#[derive(Debug)]
pub struct Stage {
    /// One period along a row, and one down the rows.
    along: Step,
    down: Step,
    rows: Vec<Vec<Shifted>>,
}

impl Order {
    /// Gives nothing for a sequence that is of no such form.
    pub fn of(sequence: &[Shifted]) -> Option<Self> {
        const AXES: [Step; 4] = [
            Step { x: 1, y: 0 },
            Step { x: 0, y: 1 },
            Step { x: -1, y: 0 },
            Step { x: 0, y: -1 },
        ];
        let headings = || {
            AXES.into_iter().flat_map(|along| {
                AXES.into_iter()
                    .filter(move |down| down.dot(along) == 0)
                    .map(move |down| (along, down))
            })
        };
        let stage = |cells| headings().find_map(|(along, down)| Stage::of(cells, along, down));
        Some(Self {
            stages: blocks(sequence, |cell| cell.class)
                .into_iter()
                .map(stage)
                .collect::<Option<_>>()?,
        })
    }
}

impl Stage {
    fn of(cells: &[Shifted], along: Step, down: Step) -> Option<Self> {
        let rows = blocks(cells, |cell| (cell.class, cell.shift.dot(down)));
        let row = |row: &&[Shifted]| Some(cycle(&row.chunks(1).collect::<Vec<_>>())?.concat());
        let rows: Vec<_> = cycle(&rows)?.iter().map(row).collect::<Option<_>>()?;
        let places = rows.iter().enumerate().flat_map(|(row, cells)| {
            cells
                .iter()
                .enumerate()
                .map(move |(place, cell)| (cell.class, (row, place, cell.shift)))
        });
        let places: HashMap<_, _> = places.collect();
        let turn = |cell: &Shifted| {
            let (row, place, shift) = places[&cell.class];
            (
                (cell.shift - shift).dot(down),
                row,
                (cell.shift - shift).dot(along),
                place,
            )
        };
        cells
            .is_sorted_by_key(turn)
            .then_some(Self { along, down, rows })
    }

    /// The numbers of the cycles of rows that hold the shifts between two.
    pub fn cycles(&self, span: [Step; 2]) -> std::ops::RangeInclusive<i64> {
        counts(span, self.down)
    }

    /// The cells of one cycle of rows, in order. They reach a little past the span.
    pub fn cells(&self, cycle: i64, span: [Step; 2]) -> impl Iterator<Item = Shifted> {
        let row = move |row: usize| {
            counts(span, self.along).flat_map(move |count| {
                self.rows[row].iter().map(move |cell| Shifted {
                    shift: cell.shift + self.along * count + self.down * cycle,
                    ..*cell
                })
            })
        };
        (0..self.rows.len()).flat_map(row)
    }
}

/// The cells of a cycle lie up to one tile from the origin.
fn counts([low, high]: [Step; 2], axis: Step) -> std::ops::RangeInclusive<i64> {
    low.dot(axis).min(high.dot(axis)) - 1..=low.dot(axis).max(high.dot(axis)) + 1
}

/// Cuts a sequence wherever no group has members on both sides.
fn blocks<G: Eq + Hash>(cells: &[Shifted], group: impl Fn(&Shifted) -> G) -> Vec<&[Shifted]> {
    let last: HashMap<G, usize> = cells
        .iter()
        .enumerate()
        .map(|(place, cell)| (group(cell), place))
        .collect();
    let (mut blocks, mut start, mut end) = (Vec::new(), 0, 0);
    for (place, cell) in cells.iter().enumerate() {
        end = end.max(last[&group(cell)]);
        if end == place {
            blocks.push(&cells[std::mem::replace(&mut start, place + 1)..=place]);
        }
    }
    blocks
}

/// The first run of blocks in which every class turns up, and in one block only.
fn cycle<'a, 'b>(blocks: &'b [&'a [Shifted]]) -> Option<&'b [&'a [Shifted]]> {
    let classes = blocks
        .iter()
        .copied()
        .flatten()
        .map(|cell| cell.class)
        .collect::<HashSet<_>>()
        .len();
    let (mut seen, mut start) = (HashSet::new(), 0);
    for (end, block) in blocks.iter().enumerate() {
        while block.iter().any(|cell| seen.contains(&cell.class)) {
            blocks[start]
                .iter()
                .for_each(|cell| _ = seen.remove(&cell.class));
            start += 1;
        }
        seen.extend(block.iter().map(|cell| cell.class));
        if seen.len() == classes {
            return Some(&blocks[start..=end]);
        }
    }
    None
}
