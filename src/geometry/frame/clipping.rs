//! Clips and clamps single points, segments and polylines to an upright rectangle.
//!
//! To *clip* is to drop what lies outside. To *clamp* is to move it to the nearest point of the
//! rectangle's border, which keeps a ring closed.

use smallvec::SmallVec;

use crate::geometry::{Point, Rect, lerp, polyline};

/// The part of a segment that lies in a box, as fractions of the way from its start to its end.
#[derive(Clone, Copy, Debug)]
pub struct ClippedRange {
    pub enter: f64,
    pub leave: f64,
}

/// The part of a segment that lies in a box, if any does, by Liang and Barsky's algorithm.
pub fn clip_segment([a, b]: [Point; 2], frame: Rect) -> Option<ClippedRange> {
    let mut enter = 0.0_f64;
    let mut leave = 1.0_f64;

    let x_axis = (a.x, b.x - a.x, frame.x0, frame.x1);
    let y_axis = (a.y, b.y - a.y, frame.y0, frame.y1);
    for (start, delta, min, max) in [x_axis, y_axis] {
        if delta != 0.0 {
            let at_min = (min - start) / delta;
            let at_max = (max - start) / delta;
            enter = enter.max(at_min.min(at_max));
            leave = leave.min(at_min.max(at_max));
        } else if start < min || start > max {
            return None;
        }
    }
    (enter <= leave).then_some(ClippedRange { enter, leave })
}

/// The point of a frame, inside it or on its border, that is nearest to `point`.
pub(super) fn clamp_point(point: Point, frame: Rect) -> Point {
    Point::new(
        point.x.max(frame.x0).min(frame.x1),
        point.y.max(frame.y0).min(frame.y1),
    )
}

/// A polyline with all that lies outside a frame moved onto its border. The rest stays where it is.
pub fn clamp_polyline(points: &[Point], frame: Rect) -> Vec<Point> {
    let Some(&first) = points.first() else {
        return Vec::new();
    };

    let mut clamped = vec![clamp_point(first, frame)];
    for segment in polyline::segments(points) {
        for [_, end] in split_at_frame_lines(segment, frame) {
            clamped.push(clamp_point(end, frame));
        }
    }
    clamped
}

/// A point at which a segment starts, ends or is split, a fraction `t` of the way along it.
#[derive(Clone, Copy)]
struct SplitPoint {
    t: f64,
    point: Point,
}

/// Splits a segment where it crosses the four lines that the frame's sides lie on, and puts the
/// splits exactly on those lines. Each piece then stays straight when it is clamped.
pub(super) fn split_at_frame_lines(
    [a, b]: [Point; 2],
    frame: Rect,
) -> impl Iterator<Item = [Point; 2]> {
    let mut splits = SmallVec::<[SplitPoint; 6]>::new();
    splits.push(SplitPoint { t: 0.0, point: a });
    splits.push(SplitPoint { t: 1.0, point: b });

    for x in [frame.x0, frame.x1] {
        if let Some(t) = fraction_between(a.x, b.x, x) {
            let point = Point::new(x, lerp(a.y, b.y, t));
            splits.push(SplitPoint { t, point });
        }
    }
    for y in [frame.y0, frame.y1] {
        if let Some(t) = fraction_between(a.y, b.y, y) {
            let point = Point::new(lerp(a.x, b.x, t), y);
            splits.push(SplitPoint { t, point });
        }
    }

    // The ends are left out of the sort, so that they stay the ends even if a `t` rounds to 0 or 1.
    let last = splits.len() - 1;
    splits.swap(1, last);
    splits[1..last].sort_by(|a, b| a.t.total_cmp(&b.t));

    (0..last).map(move |piece| [splits[piece].point, splits[piece + 1].point])
}

/// How far `value` is on the way from `from` to `to`, if it lies strictly between them.
fn fraction_between(from: f64, to: f64, value: f64) -> Option<f64> {
    let is_between = from.min(to) < value && value < from.max(to);
    is_between.then(|| (value - from) / (to - from))
}
