//! Finds the hot pixels, and the segments that pass through each.
//!
//! A hot pixel is a grid square that holds the end of a segment or a crossing. The plane is halved
//! until a tile holds few segments. Each tile answers for its own squares alone, so tiles run in
//! parallel and need no merging.

mod tile;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use self::tile::{Tile, X_AXIS, project};
use crate::base::{Jagged, Progress, Result, limits, parallel};
use crate::geometry::GridPoint;
use crate::geometry::grid::{Approach, Step, approach, crossing};

/// A tile with so few segments is quicker to search than to halve. Found by benchmark.
const FEW_SEGMENTS: usize = 48;
/// Below this, handing half a tile to another thread costs more than it saves.
const WORTH_A_THREAD: usize = 2048;
/// Curves through one point cannot be parted, so halving stops at this side, in grid units.
const SMALLEST_TILE: i64 = 16;

#[derive(Clone, Copy, Default)]
struct Segment {
    ends: [GridPoint; 2],
    /// The place of its first point among those of all the curves.
    id: u32,
    /// No segment follows it, so its far end is not the start of another.
    last: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// Crossings are hot, and a segment touches the squares that it passes through.
    Exact,
    /// Only ends are hot, and a near miss counts as a touch.
    Weld,
}

pub struct Tree {
    tile: Tile,
    content: Content,
}

enum Content {
    Parts(Vec<Tree>),
    Leaf(Leaf),
}

#[derive(Default)]
pub struct Leaf {
    /// The number of its first hot pixel in the whole tree.
    pub first: u32,
    axis: Step,
    /// In order along `axis`.
    pub hot: Vec<GridPoint>,
    /// The place of a curve's point, and a place in `hot`.
    pub ends: Vec<(u32, u32)>,
    /// A segment's id, and the place in `hot` of a pixel between its ends.
    pub touches: Vec<(u32, u32)>,
    /// The segments that miss a hot pixel by so little that rounding may bend them into it.
    pub near_misses: Vec<u32>,
}

struct Job<'a> {
    search: Search,
    progress: &'a Progress,
    /// Touches between the ends of segments. A plain crossing makes two.
    inner_touches: AtomicUsize,
}

impl Tree {
    pub fn build(curves: &Jagged<GridPoint>, search: Search, progress: &Progress) -> Result<Self> {
        let points = curves.items();
        let first = points.first().copied().unwrap_or_default();
        let tile = points.iter().fold(
            Tile {
                low: first,
                high: first,
            },
            |tile, &end| Tile {
                low: tile.low.lowest(end),
                high: tile.high.highest(end),
            },
        );
        let lists = parallel::par_chunks(curves.len(), |own| {
            let mut segments =
                Vec::with_capacity(own.clone().map(|curve| curves.span(curve).len()).sum());
            for span in own.map(|curve| curves.span(curve)) {
                let segment = |id: usize| Segment {
                    ends: [points[id], points[id + 1]],
                    id: id as u32,
                    last: id + 2 == span.end,
                };
                segments.extend((span.start..span.end.saturating_sub(1)).map(segment));
            }
            segments
        });
        let mut tree = Job {
            search,
            progress,
            inner_touches: AtomicUsize::new(0),
        }
        .deal(tile, lists)?;
        tree.number(&mut 0);
        Ok(tree)
    }

    fn number(&mut self, count: &mut u32) {
        match &mut self.content {
            Content::Parts(parts) => parts.iter_mut().for_each(|part| part.number(count)),
            Content::Leaf(leaf) => {
                leaf.first = *count;
                *count += leaf.hot.len() as u32;
            }
        }
    }

    /// Adds the leaves to `found`, in the order of their numbers.
    pub fn leaves<'a>(&'a self, found: &mut Vec<&'a Leaf>) {
        match &self.content {
            Content::Parts(parts) => parts.iter().for_each(|part| part.leaves(found)),
            Content::Leaf(leaf) => found.push(leaf),
        }
    }

    /// Adds the numbers of the hot pixels that any segment passes through.
    pub fn pierced_by(&self, ends: [GridPoint; 2], found: &mut Vec<u32>) {
        match &self.content {
            _ if !self.tile.is_near(ends) => {}
            Content::Parts(parts) => parts.iter().for_each(|part| part.pierced_by(ends, found)),
            Content::Leaf(leaf) => {
                let Some((from, to)) = self.tile.shadow(ends, leaf.axis) else {
                    return;
                };
                let skipped = leaf
                    .hot
                    .partition_point(|&hot| project(hot, leaf.axis) < from);
                let near = (skipped..leaf.hot.len())
                    .take_while(|&i| project(leaf.hot[i], leaf.axis) <= to);
                found.extend(
                    near.filter(|&i| approach(ends, leaf.hot[i]) == Approach::Through)
                        .map(|i| leaf.first + i as u32),
                );
            }
        }
    }
}

impl Job<'_> {
    fn deal(&self, tile: Tile, mut lists: Vec<Vec<Segment>>) -> Result<Tree> {
        let Some((power, [columns, rows])) = tile.grid_for(&lists) else {
            return self.divide(
                tile,
                if lists.len() == 1 {
                    lists.swap_remove(0)
                } else {
                    lists.concat()
                },
            );
        };
        let part = |number: usize| {
            let at = |low: i32, place: usize, last: i32| {
                (i64::from(low) + ((place as i64) << power)).min(i64::from(last) + 1) as i32
            };
            let (column, row) = (number % columns, number / columns);
            Tile {
                low: GridPoint {
                    x: at(tile.low.x, column, tile.high.x),
                    y: at(tile.low.y, row, tile.high.y),
                },
                high: GridPoint {
                    x: at(tile.low.x, column + 1, tile.high.x) - 1,
                    y: at(tile.low.y, row + 1, tile.high.y) - 1,
                },
            }
        };
        let place = |point: GridPoint| {
            let step = tile.low.to(point.highest(tile.low).lowest(tile.high));
            ((step.x >> power) as usize, (step.y >> power) as usize)
        };
        let sort = |list: Vec<Segment>| {
            let mut places = Vec::with_capacity(list.len() * 5 / 4);
            for (index, Segment { ends: [a, b], .. }) in list.iter().enumerate() {
                let (first, last) = (place(a.lowest(*b)), place(a.highest(*b)));
                if first == last {
                    places.push(((first.1 * columns + first.0) as u32, index as u32));
                    continue;
                }
                let spanned = (first.1..=last.1)
                    .flat_map(|row| (first.0..=last.0).map(move |column| row * columns + column));
                places.extend(
                    spanned
                        .filter(|&number| part(number).is_near([*a, *b]))
                        .map(|number| (number as u32, index as u32)),
                );
            }
            Jagged::grouped(
                columns * rows,
                places
                    .iter()
                    .map(|&(number, index)| (number as usize, list[index as usize])),
            )
        };
        self.progress.check_cancelled()?;
        let sorted: Vec<Jagged<Segment>> = lists.into_par_iter().map(sort).collect();
        let own = |number: usize| {
            vec![
                sorted
                    .iter()
                    .map(|list| &list[number])
                    .collect::<Vec<_>>()
                    .concat(),
            ]
        };
        let parts = (0..columns * rows)
            .into_par_iter()
            .map(|number| self.deal(part(number), own(number)));
        Ok(Tree {
            tile,
            content: Content::Parts(parts.collect::<Result<_>>()?),
        })
    }

    fn divide(&self, tile: Tile, segments: Vec<Segment>) -> Result<Tree> {
        let leaf = |axis| {
            Ok(Tree {
                tile,
                content: Content::Leaf(self.sweep(tile, &segments, axis)?),
            })
        };
        let (count, size) = (segments.len(), tile.low.to(tile.high));
        if count <= FEW_SEGMENTS || size.x.max(size.y) <= SMALLEST_TILE {
            return leaf(X_AXIS);
        }
        self.progress.check_cancelled()?;
        let [first, second] = tile.halve(&segments);
        let mostly_cut = 3 * (first.1.len() + second.1.len()) > 4 * count;
        if mostly_cut && let Some(axis) = tile.shallow_axis(&segments) {
            return leaf(axis);
        }
        drop(segments);
        let (first, second) = (
            || self.divide(first.0, first.1),
            || self.divide(second.0, second.1),
        );
        let halves = if count >= WORTH_A_THREAD {
            rayon::join(first, second)
        } else {
            (Ok(first()?), second())
        };
        Ok(Tree {
            tile,
            content: Content::Parts(vec![halves.0?, halves.1?]),
        })
    }

    fn sweep(&self, tile: Tile, segments: &[Segment], axis: Step) -> Result<Leaf> {
        let mut swept = Vec::with_capacity(segments.len());
        let mut hot = Vec::with_capacity(2 * segments.len());
        for segment in segments {
            let [a, b] = segment.ends;
            hot.extend(
                [a, b]
                    .into_iter()
                    .take(1 + usize::from(segment.last))
                    .filter(|&end| tile.holds(end)),
            );
            if let Some((from, to)) = tile.shadow(segment.ends, axis) {
                swept.push(Swept {
                    from,
                    to,
                    top: a.y.min(b.y),
                    bottom: a.y.max(b.y),
                    segment,
                });
            }
        }
        swept.sort_unstable_by_key(|swept| swept.from);
        if self.search == Search::Exact {
            self.find_crossings(tile, &swept, &mut hot)?;
        }
        if axis == X_AXIS {
            hot.sort_unstable_by_key(|point| (i64::from(point.x) << 32) + i64::from(point.y));
        } else {
            hot.sort_unstable_by_key(|&point| (project(point, axis), point));
        }
        hot.dedup();
        let mut leaf = Leaf {
            axis,
            ends: Vec::with_capacity(segments.len() + 4),
            hot,
            ..Leaf::default()
        };
        self.find_touches(&swept, &mut leaf)?;
        Ok(leaf)
    }

    fn find_crossings(&self, tile: Tile, swept: &[Swept], hot: &mut Vec<GridPoint>) -> Result<()> {
        let mut tidy_at = 1 << 20;
        for (index, one) in swept.iter().enumerate() {
            for other in swept[index + 1..]
                .iter()
                .take_while(|other| other.from <= one.to)
            {
                if (other.top <= one.bottom) & (one.top <= other.bottom)
                    && let Some(point) = crossing(one.segment.ends, other.segment.ends)
                    && tile.holds(point)
                {
                    hot.push(point);
                }
            }
            // Thousands of curves through one point find it millions of times.
            if hot.len() > tidy_at {
                hot.sort_unstable();
                hot.dedup();
                tidy_at = tidy_at.max(2 * hot.len());
                check_crossings(hot.len().saturating_sub(2 * swept.len()))?;
            }
            self.progress.check_cancelled()?;
        }
        Ok(())
    }

    fn find_touches(&self, swept: &[Swept], leaf: &mut Leaf) -> Result<()> {
        let (mut passed, mut inner) = (0, 0);
        for Swept {
            from,
            to,
            top,
            bottom,
            segment,
        } in swept
        {
            while leaf
                .hot
                .get(passed)
                .is_some_and(|&hot| project(hot, leaf.axis) < *from)
            {
                passed += 1;
            }
            let near = leaf
                .hot
                .iter()
                .enumerate()
                .skip(passed)
                .take_while(|&(_, &hot)| project(hot, leaf.axis) <= *to);
            for (index, &hot) in near.filter(|(_, hot)| (*top <= hot.y) & (hot.y <= *bottom)) {
                if segment.ends.contains(&hot) {
                    let is_far_end = hot == segment.ends[1];
                    leaf.ends.extend(
                        (segment.last || !is_far_end)
                            .then_some((segment.id + u32::from(is_far_end), index as u32)),
                    );
                    continue;
                }
                match approach(segment.ends, hot) {
                    Approach::Clear => {}
                    Approach::Near if self.search == Search::Exact => {
                        leaf.near_misses.push(segment.id)
                    }
                    Approach::Through | Approach::Near => {
                        leaf.touches.push((segment.id, index as u32));
                        inner += 1;
                    }
                }
            }
            if inner > 1 << 16 {
                self.count(std::mem::take(&mut inner))?;
            }
        }
        self.count(inner)
    }

    fn count(&self, touches: usize) -> Result<()> {
        self.progress.check_cancelled()?;
        if touches == 0 {
            return Ok(());
        }
        check_crossings((self.inner_touches.fetch_add(touches, Relaxed) + touches) / 2)
    }
}

fn check_crossings(count: usize) -> Result<()> {
    limits::CROSSINGS.check(
        count as f64,
        || "these curves".into(),
        "Try fewer or shorter lines.",
    )
}

/// A segment with its stretch of the sweep's axis.
struct Swept<'a> {
    from: i64,
    to: i64,
    top: i32,
    bottom: i32,
    segment: &'a Segment,
}
