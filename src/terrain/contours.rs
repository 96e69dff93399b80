//! Contour lines, by marching squares.
//!
//! A square has four neighbouring samples as its corners. One pass over the squares collects the
//! segments of every level, and then each level's segments are chained into lines. All segments run
//! with the higher ground on the same side, so each ends where the next one starts.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::relief::Relief;
use crate::base::convert::floor_int;
use crate::base::{Progress, Result, limits};
use crate::field::channel::{Channel, pixel_centre};
use crate::geometry::{Curves, Point};

/// A round interval may be as small as this fraction of the one that was asked for.
const MIN_ROUNDED_FRACTION: f64 = 0.7;

/// A line of constant height.
pub struct ContourLine {
    /// Its height, as a multiple of the interval.
    pub level: i64,
    /// In samples. A closed line repeats its first point at the end.
    pub points: Vec<Point>,
}

/// A side of a square, which joins a sample to the next one to the right or below. It is packed as
/// twice the sample's index, plus 1 if it runs down.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct SquareSide(usize);

impl SquareSide {
    fn right_from(sample: usize) -> Self {
        Self(2 * sample)
    }

    fn down_from(sample: usize) -> Self {
        Self(2 * sample + 1)
    }

    /// The samples at its two ends.
    fn ends(self, width: usize) -> [usize; 2] {
        let start = self.0 / 2;
        let stride = if self.0.is_multiple_of(2) { 1 } else { width };
        [start, start + stride]
    }
}

/// The piece of a contour that crosses one square.
struct ContourSegment {
    from: SquareSide,
    to: SquareSide,
}

/// An interval near `approximate` that is 1, 2 or 5 times a power of ten.
pub fn round_interval(approximate: f64) -> f64 {
    let power_of_ten = libm::pow(10.0, libm::log10(approximate.max(1e-6)).floor());
    [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|factor| factor * power_of_ten)
        .find(|&interval| interval >= MIN_ROUNDED_FRACTION * approximate)
        .unwrap_or(power_of_ten)
}

/// The contours at every multiple of `interval` metres, from the lowest up.
pub fn trace_contours(
    relief: &Relief,
    interval: f64,
    progress: &Progress,
) -> Result<Vec<ContourLine>> {
    let level_count = (relief.terrain.highest - relief.terrain.lowest) / interval;
    let setting = || format!("an interval of {interval} m");
    limits::CONTOURS.check(level_count, setting, "Try a larger one.")?;

    let levels = Vec::from_iter(segments_by_level(relief, interval, progress)?);
    let lines = levels.into_par_iter().flat_map_iter(|(level, segments)| {
        let height = level as f64 * interval;
        chain_segments(&segments).into_iter().map(move |sides| {
            let points = sides
                .into_iter()
                .map(|side| crossing_point(&relief.heights, side, height))
                .collect();
            ContourLine { level, points }
        })
    });
    Ok(lines.collect())
}

/// Marches over the squares. One with a corner that has no data is skipped.
fn segments_by_level(
    relief: &Relief,
    interval: f64,
    progress: &Progress,
) -> Result<BTreeMap<i64, Vec<ContourSegment>>> {
    let width = relief.heights.width();
    let heights = relief.heights.values();
    let data_mask = relief.terrain.data_mask.values();

    let mut segments = BTreeMap::<i64, Vec<ContourSegment>>::new();
    let mut segment_count = 0;
    for row_start in (0..heights.len() - width).step_by(width) {
        progress.check_cancelled()?;
        Curves::check_size(0, segment_count)?;

        for top_left in row_start..row_start + width - 1 {
            let (corners, sides) = square_at(top_left, width);
            let levels = corners.map(|corner| floor_int(f64::from(heights[corner]) / interval));
            let lowest = levels.into_iter().fold(i64::MAX, i64::min);
            let highest = levels.into_iter().fold(i64::MIN, i64::max);
            if lowest == highest || !corners.iter().all(|&corner| data_mask[corner] > 0.0) {
                continue;
            }

            for level in lowest + 1..=highest {
                let is_above = levels.map(|corner_level| corner_level >= level);
                for segment in segments_in_square(sides, is_above) {
                    segments.entry(level).or_default().push(segment);
                    segment_count += 1;
                }
            }
        }
    }
    Ok(segments)
}

/// A square's corners and sides, clockwise from the top left. Each side follows its corner.
fn square_at(top_left: usize, width: usize) -> ([usize; 4], [SquareSide; 4]) {
    let top_right = top_left + 1;
    let bottom_left = top_left + width;
    let corners = [top_left, top_right, bottom_left + 1, bottom_left];
    let sides = [
        SquareSide::right_from(top_left),
        SquareSide::down_from(top_right),
        SquareSide::right_from(bottom_left),
        SquareSide::down_from(top_left),
    ];
    (corners, sides)
}

/// A segment cuts off each group of consecutive corners that are above the level. That also settles
/// a saddle: its two high corners are kept apart.
fn segments_in_square(
    sides: [SquareSide; 4],
    corner_is_above: [bool; 4],
) -> impl Iterator<Item = ContourSegment> {
    let is_above = move |corner: usize| corner_is_above[corner % 4];
    let rising_sides = (0..4).filter(move |&side| !is_above(side) && is_above(side + 1));

    rising_sides.map(move |rising| {
        let falling = (rising + 1..rising + 4)
            .find(|&side| !is_above(side + 1))
            .unwrap_or(rising);
        ContourSegment {
            from: sides[rising],
            to: sides[falling % 4],
        }
    })
}

/// Joins the segments of one level into lines. Each is a list of the sides that it crosses.
fn chain_segments(segments: &[ContourSegment]) -> Vec<Vec<SquareSide>> {
    let mut unused: FxHashMap<SquareSide, SquareSide> = segments
        .iter()
        .map(|segment| (segment.from, segment.to))
        .collect();
    let ends: FxHashSet<SquareSide> = segments.iter().map(|segment| segment.to).collect();

    // An open line must be followed from its start, so those go first. The rest are loops.
    let open_starts = segments.iter().filter(|first| !ends.contains(&first.from));
    let mut chains = Vec::new();
    for first in open_starts.chain(segments) {
        let mut side = first.from;
        let mut chain = vec![side];
        while let Some(next) = unused.remove(&side) {
            chain.push(next);
            side = next;
        }
        if chain.len() > 1 {
            chains.push(chain);
        }
    }
    chains
}

/// Where along a side the ground has a height, by linear interpolation.
fn crossing_point(heights: &Channel, side: SquareSide, height: f64) -> Point {
    let ends = side.ends(heights.width());
    let [start, end] = ends.map(|sample| pixel_centre(sample, heights.width()));
    let [start_height, end_height] = ends.map(|sample| f64::from(heights.values()[sample]));

    let t = (height - start_height) / (end_height - start_height);
    start.lerp(end, t.clamp(0.0, 1.0))
}
