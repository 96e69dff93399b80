//! Chooses where in a repeating pattern to cut the tile.
//!
//! A line that ran along a side would be split down its length, and drawn twice by a plotter. So a
//! few shifts are tried on each axis, and the one with the least line along its side wins.

use super::MAX_SHIFT;
use crate::geometry::{Curves, Point, Rect, Vec2, frame, norm, polyline};

const SHIFTS_TRIED: usize = 24;
/// A shift is a whole number of steps, with this many steps to a px. A step is a whole number of
/// grid units, so points on the grid stay on it when they are shifted.
const STEPS_PER_PX: f64 = 64.0;
/// A line within this many px of a side touches it.
const GRAZING_DISTANCE: f64 = 0.02;
/// A line runs along a side if its slope against that side is below this, about 6 degrees.
const GRAZING_SLOPE: f64 = 0.1;
/// A steeper segment that ends on a side costs as much as this many px of line along it.
const ENDPOINT_COST: f64 = 0.05;

/// How far to move `tile`, whose top left corner is at the origin.
pub fn clearest_corner(curves: &Curves, tile: Rect) -> Vec2 {
    let x = clearest_shift(curves, tile.x1, |point| point);
    let y = clearest_shift(curves, tile.y1, |point| Point::new(point.y, point.x));
    Vec2::new(x, y)
}

/// The best x for the tile's left side. For its top side, `orient` swaps the axes.
fn clearest_shift(curves: &Curves, tile_length: f64, orient: fn(Point) -> Point) -> f64 {
    let max_shift = MAX_SHIFT.min(tile_length / 2.0);
    let steps_apart = (max_shift / SHIFTS_TRIED as f64 * STEPS_PER_PX).floor();
    let spacing = steps_apart.max(1.0) / STEPS_PER_PX;
    let shift = |index: usize| spacing * index as f64;

    // Seams only close areas that were cut. They are never drawn, so a side cannot harm them.
    let nearby_segments = curves
        .iter()
        .filter(|(_, line)| !line.is_seam)
        .flat_map(|(points, _)| polyline::segments(points))
        .map(|segment| segment.map(orient))
        .filter(|[a, b]| a.x.min(b.x) <= MAX_SHIFT && a.x.max(b.x) >= -GRAZING_DISTANCE);

    let mut costs = [0.0_f64; SHIFTS_TRIED];
    for segment in nearby_segments {
        for (index, cost) in costs.iter_mut().enumerate() {
            *cost += cost_of_side(shift(index), segment);
        }
    }

    let best = (0..SHIFTS_TRIED).min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
    shift(best.unwrap_or(0))
}

/// How much a vertical side at `x` would harm one segment. A clean crossing costs nothing.
fn cost_of_side(x: f64, [a, b]: [Point; 2]) -> f64 {
    let left = x - GRAZING_DISTANCE;
    let right = x + GRAZING_DISTANCE;
    let side = Rect::new(left, f64::MIN, right, f64::MAX);
    let Some(touching) = frame::clip_segment([a, b], side) else {
        return 0.0;
    };

    // `enter` and `leave` are fractions of the way from `a` to `b`.
    let ends_on_side = touching.enter == 0.0 || touching.leave == 1.0;
    let runs_along = (b.x - a.x).abs() < GRAZING_SLOPE * (b.y - a.y).abs();
    if runs_along {
        (touching.leave - touching.enter) * norm(b - a)
    } else if ends_on_side {
        ENDPOINT_COST
    } else {
        0.0
    }
}
