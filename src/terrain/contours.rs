//! Lines of one height, by marching squares.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::relief::Relief;
use crate::base::{Progress, Result, limits};
use crate::geometry::{Curves, Point};

/// A segment from one side of a square to another. A side is twice its first sample, plus 1 if it runs down.
type Crossing = [usize; 2];

/// 1, 2 or 5 times a power of ten.
pub fn round_interval(about: f64) -> f64 {
    let power = libm::pow(10.0, libm::log10(about.max(1e-6)).floor());
    [1.0, 2.0, 5.0, 10.0]
        .map(|times| times * power)
        .into_iter()
        .find(|&round| round >= 0.7 * about)
        .unwrap_or(power)
}

/// The lines of each multiple of an interval, in samples, from the lowest up.
pub fn contours(
    relief: &Relief,
    interval: f64,
    progress: &Progress,
) -> Result<Vec<(i64, Vec<Point>)>> {
    let (width, heights, known) = (
        relief.heights.width(),
        relief.heights.values(),
        relief.terrain.known.values(),
    );
    let (low, high) = relief.terrain.range;
    limits::CONTOURS.check(
        (high - low) / interval,
        || format!("an interval of {interval} m"),
        "Try a larger one.",
    )?;
    let level = |cell: usize| (f64::from(heights[cell]) / interval).floor() as i64;
    let (mut levels, mut count) = (BTreeMap::<i64, Vec<Crossing>>::new(), 0);
    for row in (0..heights.len() - width).step_by(width) {
        progress.check_cancelled()?;
        Curves::check_size(0, count)?;
        for cell in row..row + width - 1 {
            let (corners, sides) = (
                [cell, cell + 1, cell + width + 1, cell + width],
                [2 * cell, 2 * cell + 3, 2 * (cell + width), 2 * cell + 1],
            );
            let own = corners.map(level);
            let crossed = own.into_iter().fold(i64::MAX, i64::min) + 1
                ..=own.into_iter().fold(i64::MIN, i64::max);
            for at in crossed.filter(|_| corners.iter().all(|&corner| known[corner] > 0.0)) {
                let is_above = |corner: usize| own[corner % 4] >= at;
                // Each stretch of corners above the level is cut off, which also settles a saddle.
                for rise in (0..4).filter(|&side| !is_above(side) && is_above(side + 1)) {
                    let fall = (rise + 1..rise + 4)
                        .find(|&side| !is_above(side + 1))
                        .unwrap_or(rise);
                    levels
                        .entry(at)
                        .or_default()
                        .push([sides[rise], sides[fall % 4]]);
                    count += 1;
                }
            }
        }
    }
    let lines = levels
        .into_iter()
        .collect::<Vec<_>>()
        .into_par_iter()
        .flat_map_iter(|(at, crossings)| {
            let point = move |side: usize| {
                let ends = [side / 2, side / 2 + if side & 1 == 0 { 1 } else { width }];
                let ([from, to], [start, end]) = (
                    ends.map(|cell| f64::from(heights[cell])),
                    ends.map(|cell| {
                        Point::new((cell % width) as f64 + 0.5, (cell / width) as f64 + 0.5)
                    }),
                );
                start.lerp(
                    end,
                    ((at as f64 * interval - from) / (to - from)).clamp(0.0, 1.0),
                )
            };
            chains(&crossings)
                .into_iter()
                .map(move |chain| (at, chain.into_iter().map(point).collect()))
        });
    Ok(lines.collect())
}

/// The open ones come first, from their starts.
fn chains(crossings: &[Crossing]) -> Vec<Vec<usize>> {
    let mut onward: FxHashMap<usize, usize> =
        crossings.iter().map(|&[from, to]| (from, to)).collect();
    let ends: rustc_hash::FxHashSet<usize> = crossings.iter().map(|crossing| crossing[1]).collect();
    let starts = crossings
        .iter()
        .filter(|crossing| !ends.contains(&crossing[0]))
        .chain(crossings);
    starts
        .map(|crossing| {
            std::iter::successors(Some(crossing[0]), |side| onward.remove(side)).collect::<Vec<_>>()
        })
        .filter(|chain| chain.len() > 1)
        .collect()
}
