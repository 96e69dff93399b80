//! Orders and turns strokes for little travel: the nearest comes next, and then 2-opt undoes the detours.

use rayon::prelude::*;
use static_aabb2d_index::{Control, StaticAABB2DIndex};

use crate::base::{Progress, Result};
use crate::geometry::nearest::box_index;
use crate::geometry::{Point, Rect, norm};

/// How many ends near to each are tried, and how often the whole order is gone through.
const NEIGHBOURS: usize = 10;
const PASSES: usize = 12;
/// No more strokes than this are reversed at once, which bounds the time.
const LONGEST_TURN: usize = 20_000;

fn index(points: impl ExactSizeIterator<Item = Point>) -> Option<StaticAABB2DIndex<f64>> {
    box_index(points.map(|point| Rect::from_points(point, point)))
}

/// The nearest ones that `wanted` takes.
fn near(
    index: &StaticAABB2DIndex<f64>,
    point: Point,
    count: usize,
    wanted: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let mut found = Vec::with_capacity(count);
    index.visit_neighbors(point.x, point.y, &mut |place: usize, _| {
        found.extend(wanted(place).then_some(place));
        if found.len() == count {
            Control::Break(())
        } else {
            Control::Continue
        }
    });
    found
}

pub fn ordered(mut strokes: Vec<Vec<Point>>, progress: &Progress) -> Result<Vec<Vec<Point>>> {
    // Each stroke has two ends, and a tour is the ends at which it enters them.
    let ends: Vec<Point> = strokes
        .iter()
        .flat_map(|stroke| [stroke[0], stroke[stroke.len() - 1]])
        .collect();
    let mut tour = greedy(&ends, progress)?;
    improve(&mut tour, &ends, progress)?;
    let turned = |&end: &usize| {
        let mut stroke = std::mem::take(&mut strokes[end / 2]);
        if end & 1 == 1 {
            stroke.reverse();
        }
        stroke
    };
    let mut strokes: Vec<_> = tour.iter().map(turned).collect();
    // A ring can start anywhere.
    for place in 0..strokes.len() {
        let around = [
            place
                .checked_sub(1)
                .and_then(|before| strokes[before].last().copied()),
            strokes.get(place + 1).map(|next| next[0]),
        ];
        let (ring, detour) = (&mut strokes[place], |point: Point| {
            around
                .iter()
                .flatten()
                .map(|other| norm(*other - point))
                .sum::<f64>()
        });
        if ring.len() > 3 && ring.first() == ring.last() {
            ring.pop();
            let best = (0..ring.len())
                .min_by(|&one, &other| detour(ring[one]).total_cmp(&detour(ring[other])));
            ring.rotate_left(best.unwrap_or(0));
            ring.push(ring[0]);
        }
    }
    Ok(strokes)
}

fn greedy(ends: &[Point], progress: &Progress) -> Result<Vec<usize>> {
    let (mut tour, mut drawn, mut here) = (Vec::new(), vec![false; ends.len() / 2], Point::ZERO);
    // The index is built again as it empties, or the search would wade through what is drawn.
    loop {
        progress.check_cancelled()?;
        let left: Vec<usize> = (0..ends.len()).filter(|end| !drawn[end / 2]).collect();
        let Some(index) = index(left.iter().map(|&end| ends[end])).filter(|_| !left.is_empty())
        else {
            return Ok(tour);
        };
        for _ in 0..left.len().div_ceil(6) {
            for end in near(&index, here, 1, |place| !drawn[left[place] / 2])
                .into_iter()
                .map(|place| left[place])
            {
                (drawn[end / 2], here) = (true, ends[end ^ 1]);
                tour.push(end);
            }
        }
    }
}

fn improve(tour: &mut [usize], ends: &[Point], progress: &Progress) -> Result<()> {
    let Some(index) = index(ends.iter().copied()).filter(|_| !ends.is_empty()) else {
        return Ok(());
    };
    let neighbours: Vec<_> = (0..ends.len())
        .into_par_iter()
        .map(|end| near(&index, ends[end], NEIGHBOURS, |other| other != end))
        .collect();
    let mut places = vec![0; tour.len()];
    tour.iter()
        .enumerate()
        .for_each(|(place, end)| places[end / 2] = place);
    for _ in 0..PASSES {
        progress.check_cancelled()?;
        let mut is_better = false;
        for (end, other) in
            (0..ends.len()).flat_map(|end| neighbours[end].iter().map(move |&other| (end, other)))
        {
            // Reversing what lies between two gaps joins the two ends before them, and the two after.
            let [(one, leaves), (two, also)] =
                [end, other].map(|end| (places[end / 2], tour[places[end / 2]] != end));
            let (first, last) = (
                one.min(two) + usize::from(leaves),
                one.max(two) + usize::from(leaves),
            );
            if leaves != also || first == last || last - first > LONGEST_TURN {
                continue;
            }
            let hop = |from: Option<usize>, to: Option<usize>| {
                from.zip(to)
                    .map_or(0.0, |(from, to)| norm(ends[from] - ends[to]))
            };
            let (before, after) = (
                first.checked_sub(1).map(|place| tour[place] ^ 1),
                tour.get(last).copied(),
            );
            let (head, tail) = (Some(tour[first]), Some(tour[last - 1] ^ 1));
            if hop(before, tail) + hop(head, after) < hop(before, head) + hop(tail, after) - 1e-6 {
                tour[first..last].reverse();
                for (place, end) in tour.iter_mut().enumerate().take(last).skip(first) {
                    (*end, places[*end / 2]) = (*end ^ 1, place);
                }
                is_better = true;
            }
        }
        if !is_better {
            break;
        }
    }
    Ok(())
}
