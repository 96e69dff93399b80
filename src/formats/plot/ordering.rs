//! Orders and reverses strokes so that the pen travels little between them.
//!
//! This is a travelling salesman's problem. A first tour always goes to the nearest stroke that is
//! left, and 2-opt then undoes its detours. Last, each closed stroke gets its best starting point.
//!
//! The pen comes down at a stroke's *entry*, and lifts at its *exit*. A *hop* is its travel from
//! one exit to the next entry.

use std::ops::Range;

use rayon::prelude::*;
use static_aabb2d_index::{Control, StaticAABB2DIndex};

use crate::base::{Progress, Result, index_type};
use crate::geometry::nearest::box_index;
use crate::geometry::{Point, Rect, norm};

/// 2-opt tries to link each end to this many of the ends nearest to it.
const NEIGHBOURS: usize = 10;
/// The most times that 2-opt goes through all the ends.
const MAX_PASSES: usize = 12;
/// No more strokes than this are reversed at once, which bounds the time.
const MAX_REVERSAL: usize = 20_000;
/// A reversal must save this many px, so that rounding errors do not count as gains.
const MIN_SAVING: f64 = 1e-6;

index_type! {
    /// One end of a stroke. The first point of stroke `n` is `2n`, and its last point is `2n + 1`.
    StrokeEnd
}

impl StrokeEnd {
    fn stroke(self) -> usize {
        self.index() / 2
    }

    fn is_last_point(self) -> bool {
        self.index() % 2 == 1
    }

    fn opposite(self) -> Self {
        Self::new(self.index() ^ 1)
    }
}

/// The same strokes, in drawing order and direction. None of them may be empty.
pub fn order_strokes(mut strokes: Vec<Vec<Point>>, progress: &Progress) -> Result<Vec<Vec<Point>>> {
    let end_points: Vec<Point> = strokes
        .iter()
        .flat_map(|stroke| [stroke[0], stroke[stroke.len() - 1]])
        .collect();

    let mut tour = PenTour::nearest_first(&end_points, progress)?;
    tour.improve(progress)?;

    let mut ordered = Vec::with_capacity(strokes.len());
    for entry in tour.entries {
        let mut stroke = std::mem::take(&mut strokes[entry.stroke()]);
        if entry.is_last_point() {
            stroke.reverse();
        }
        ordered.push(stroke);
    }

    choose_ring_starts(&mut ordered);
    Ok(ordered)
}

/// An order and a direction for every stroke.
struct PenTour<'a> {
    /// The point of each [`StrokeEnd`].
    end_points: &'a [Point],
    /// The end at which the pen enters each stroke, in drawing order.
    entries: Vec<StrokeEnd>,
    /// For each stroke, where it is in `entries`.
    positions: Vec<usize>,
}

impl<'a> PenTour<'a> {
    /// Starts at the page's corner, and always goes on to the nearest end of an undrawn stroke.
    fn nearest_first(end_points: &'a [Point], progress: &Progress) -> Result<Self> {
        let stroke_count = end_points.len() / 2;
        let mut entries = Vec::new();
        let mut positions = vec![0; stroke_count];
        let mut is_drawn = vec![false; stroke_count];
        let mut pen = Point::ZERO;

        loop {
            progress.check_cancelled()?;
            let candidates: Vec<StrokeEnd> = StrokeEnd::all(end_points.len())
                .filter(|end| !is_drawn[end.stroke()])
                .collect();
            let points = candidates.iter().map(|end| end_points[end.index()]);
            let Some(index) = point_index(points) else {
                break;
            };

            // The index cannot drop points. It is rebuilt once a third of its strokes are drawn, or
            // searches would have to wade through those.
            let strokes_left = candidates.len() / 2;
            for _ in 0..strokes_left.div_ceil(3) {
                let is_undrawn = |candidate: usize| !is_drawn[candidates[candidate].stroke()];
                let Some(&nearest) = nearest_points(&index, pen, 1, is_undrawn).first() else {
                    break;
                };

                let entry = candidates[nearest];
                is_drawn[entry.stroke()] = true;
                positions[entry.stroke()] = entries.len();
                entries.push(entry);
                pen = end_points[entry.opposite().index()];
            }
        }

        Ok(Self {
            end_points,
            entries,
            positions,
        })
    }

    /// Runs 2-opt: reverses a run of strokes wherever that shortens the travel.
    fn improve(&mut self, progress: &Progress) -> Result<()> {
        let end_points = self.end_points;
        let Some(index) = point_index(end_points.iter().copied()) else {
            return Ok(());
        };
        let neighbours: Vec<Vec<usize>> = (0..end_points.len())
            .into_par_iter()
            .map(|end| nearest_points(&index, end_points[end], NEIGHBOURS, |other| other != end))
            .collect();

        for _ in 0..MAX_PASSES {
            progress.check_cancelled()?;

            let mut has_improved = false;
            for end in StrokeEnd::all(end_points.len()) {
                for &neighbour in &neighbours[end.index()] {
                    if let Some(run) = self.reversal_linking(end, StrokeEnd::new(neighbour))
                        && self.is_shorter_reversed(&run)
                    {
                        self.reverse(run);
                        has_improved = true;
                    }
                }
            }
            if !has_improved {
                break;
            }
        }
        Ok(())
    }

    /// The run of strokes whose reversal would make the pen travel straight between two ends.
    ///
    /// Reversing the strokes between two hops links the hops' two exits to each other, and likewise
    /// their two entries. So both ends must be exits, or both entries.
    fn reversal_linking(&self, a: StrokeEnd, b: StrokeEnd) -> Option<Range<usize>> {
        let position_a = self.positions[a.stroke()];
        let position_b = self.positions[b.stroke()];
        let a_is_exit = self.entries[position_a] != a;
        let b_is_exit = self.entries[position_b] != b;
        if a_is_exit != b_is_exit {
            return None;
        }

        // The hop from an exit comes after its stroke, and the hop to an entry before it.
        let offset = usize::from(a_is_exit);
        let run = position_a.min(position_b) + offset..position_a.max(position_b) + offset;
        (1..=MAX_REVERSAL).contains(&run.len()).then_some(run)
    }

    /// Only the hops into and out of a run change when it is reversed.
    fn is_shorter_reversed(&self, run: &Range<usize>) -> bool {
        let before = self.entries[..run.start].last().map(|end| end.opposite());
        let after = self.entries.get(run.end).copied();
        let head = self.entries[run.start];
        let tail = self.entries[run.end - 1].opposite();

        // There is no hop before the first stroke, or after the last.
        let hop_in = |to: StrokeEnd| before.map_or(0.0, |from| self.distance(from, to));
        let hop_out = |from: StrokeEnd| after.map_or(0.0, |to| self.distance(from, to));
        hop_in(tail) + hop_out(head) < hop_in(head) + hop_out(tail) - MIN_SAVING
    }

    fn distance(&self, from: StrokeEnd, to: StrokeEnd) -> f64 {
        norm(self.end_points[from.index()] - self.end_points[to.index()])
    }

    fn reverse(&mut self, run: Range<usize>) {
        self.entries[run.clone()].reverse();
        for position in run {
            let entry = self.entries[position].opposite();
            self.entries[position] = entry;
            self.positions[entry.stroke()] = position;
        }
    }
}

/// Starts each closed stroke at the point of it that is nearest to the strokes before and after.
fn choose_ring_starts(strokes: &mut [Vec<Point>]) {
    for position in 0..strokes.len() {
        let previous = strokes[..position].last();
        let arrives_from = previous.and_then(|stroke| stroke.last().copied());
        let leaves_for = strokes.get(position + 1).map(|next| next[0]);
        let travel_via = |point: Point| -> f64 {
            let neighbours = [arrives_from, leaves_for].into_iter().flatten();
            neighbours.map(|neighbour| norm(neighbour - point)).sum()
        };

        let stroke = &mut strokes[position];
        let is_ring = stroke.len() > 3 && stroke.first() == stroke.last();
        if !is_ring {
            continue;
        }

        // The closing point is taken off while the ring is rotated.
        stroke.pop();
        let best = (0..stroke.len())
            .min_by(|&a, &b| travel_via(stroke[a]).total_cmp(&travel_via(stroke[b])));
        stroke.rotate_left(best.unwrap_or(0));
        stroke.push(stroke[0]);
    }
}

/// A spatial index of some points, or `None` if there are none.
fn point_index(points: impl ExactSizeIterator<Item = Point>) -> Option<StaticAABB2DIndex<f64>> {
    if points.len() == 0 {
        return None;
    }
    box_index(points.map(|point| Rect::from_points(point, point)))
}

/// The `count` wanted points that are nearest to `target`, nearest first. Points are numbered in
/// the order in which they were given to [`point_index`].
fn nearest_points(
    index: &StaticAABB2DIndex<f64>,
    target: Point,
    count: usize,
    is_wanted: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut found = Vec::with_capacity(count);
    index.visit_neighbors(target.x, target.y, &mut |number: usize, _| {
        if is_wanted(number) {
            found.push(number);
        }
        if found.len() == count {
            Control::Break(())
        } else {
            Control::Continue
        }
    });
    found
}
