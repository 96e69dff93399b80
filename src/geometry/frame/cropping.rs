//! Crops curves to a frame, and keeps the areas that it cuts closed.
//!
//! Whatever lies outside is clamped onto the frame's border. No point passes through the inside on
//! its way, so no winding number there changes. The clamped parts of an area's outline mostly run
//! to and fro along the border and cancel out. What is left of them becomes *seams*: curves that
//! close the area and are never drawn.

use std::sync::{Mutex, PoisonError};

use super::clipping::{clamp_point, split_at_frame_lines};
use crate::geometry::{AreaId, Curves, Labels, LineAttributes, Point, Rect, polyline};

/// The parts of the curves that lie in a frame, with seams to close the areas that it cuts.
pub fn crop(curves: &Curves, frame: Rect) -> Curves {
    // Threads add to this in any order, which is harmless because it is sorted before it is used.
    let all_changes = Mutex::new(Vec::new());

    // Every area is kept, even one that is cropped away, so that the curves' ids stay valid.
    let only_areas = Curves::with_areas(curves.areas().to_vec());
    let mut cropped = only_areas.draw_each(curves.len(), |curve, batch| {
        let points = &curves.points()[curve];
        let line = curves.lines()[curve];
        if points.iter().all(|&point| is_strictly_inside(point, frame)) {
            batch.push(points.iter().copied(), line);
        } else if !is_ring_clear_of(points, frame) {
            let changes = crop_curve(points, line, frame, batch);
            let mut all_changes = all_changes.lock().unwrap_or_else(PoisonError::into_inner);
            all_changes.extend(changes);
        }
    });

    let all_changes = all_changes
        .into_inner()
        .unwrap_or_else(PoisonError::into_inner);
    add_seams(&mut cropped, all_changes, frame);
    cropped
}

#[inline]
fn is_strictly_inside(Point { x, y }: Point, frame: Rect) -> bool {
    // This runs for every point, and `&` needs no branches.
    (frame.x0 < x) & (x < frame.x1) & (frame.y0 < y) & (y < frame.y1)
}

/// Whether a curve is closed and its box misses the frame. All of such a curve would cancel out.
fn is_ring_clear_of(points: &[Point], frame: Rect) -> bool {
    let is_ring = points[0] == points[points.len() - 1];
    is_ring && !polyline::bounds(points.iter().copied()).overlaps(frame)
}

/// A side of the frame. Its number goes into the keys of its seams.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum FrameSide {
    Top = 0,
    Right = 1,
    Bottom = 2,
    Left = 3,
}

impl FrameSide {
    /// The side that both points lie on.
    fn containing(a: Point, b: Point, frame: Rect) -> Option<Self> {
        [Self::Top, Self::Right, Self::Bottom, Self::Left]
            .into_iter()
            .find(|side| side.contains(a, frame) && side.contains(b, frame))
    }

    fn contains(self, point: Point, frame: Rect) -> bool {
        match self {
            Self::Top => point.y == frame.y0,
            Self::Right => point.x == frame.x1,
            Self::Bottom => point.y == frame.y1,
            Self::Left => point.x == frame.x0,
        }
    }

    /// The coordinate of a point that varies along this side.
    fn position_of(self, point: Point) -> f64 {
        match self {
            Self::Top | Self::Bottom => point.x,
            Self::Right | Self::Left => point.y,
        }
    }

    fn point_at(self, position: f64, frame: Rect) -> Point {
        match self {
            Self::Top => Point::new(position, frame.y0),
            Self::Right => Point::new(frame.x1, position),
            Self::Bottom => Point::new(position, frame.y1),
            Self::Left => Point::new(frame.x0, position),
        }
    }
}

/// An end of a part of an area's outline that was clamped onto a side of the frame.
///
/// The sum of the changes up to a position is how many times the outline passes there with the area
/// on its right, heading towards greater positions, less the times that it passes the other way.
struct WindingChange {
    area: AreaId,
    side: FrameSide,
    position: f64,
    change: i32,
}

/// Adds the parts of a curve that lie in the frame, and returns the changes that the rest makes.
fn crop_curve(
    points: &[Point],
    line: LineAttributes,
    frame: Rect,
    output: &mut Curves,
) -> Vec<WindingChange> {
    let mut changes = Vec::new();
    // The points since the curve last left the border.
    let mut inner_part: Vec<Point> = Vec::new();

    let pieces = polyline::segments(points).flat_map(|ends| split_at_frame_lines(ends, frame));
    for piece in pieces {
        let [from, to] = piece.map(|end| clamp_point(end, frame));
        if from == to {
            continue;
        }
        let Some(side) = FrameSide::containing(from, to, frame) else {
            if inner_part.is_empty() {
                inner_part.push(from);
            }
            inner_part.push(to);
            continue;
        };

        push_part(output, &inner_part, points, line);
        inner_part.clear();

        // A piece that lay on the border to begin with is still drawn. Seams bound its areas.
        if [from, to] == piece && !line.is_seam {
            push_part(output, &[from, to], points, line.between(None, None));
        }
        for (area, sign) in line.areas_with_signs() {
            for (end, change) in [(from, sign), (to, -sign)] {
                changes.push(WindingChange {
                    area,
                    side,
                    position: side.position_of(end),
                    change,
                });
            }
        }
    }

    push_part(output, &inner_part, points, line);
    changes
}

/// Adds a part of a curve, unless it is empty. Ends that cropping made get no labels.
fn push_part(output: &mut Curves, part: &[Point], whole: &[Point], mut line: LineAttributes) {
    if part.is_empty() {
        return;
    }

    let [start_labels, end_labels] = &mut line.end_labels;
    if part.first() != whole.first() {
        *start_labels = Labels::NONE;
    }
    if part.last() != whole.last() {
        *end_labels = Labels::NONE;
    }
    output.push(part.iter().copied(), line);
}

fn add_seams(output: &mut Curves, mut changes: Vec<WindingChange>, frame: Rect) {
    changes.sort_by(|a, b| {
        let by_area_and_side = (a.area, a.side).cmp(&(b.area, b.side));
        by_area_and_side.then(a.position.total_cmp(&b.position))
    });
    for group in changes.chunk_by(|a, b| (a.area, a.side) == (b.area, b.side)) {
        add_seams_along_side(output, group, frame);
    }
}

/// Sweeps along one side for one area, and adds seams wherever the sorted changes do not cancel.
fn add_seams_along_side(output: &mut Curves, changes: &[WindingChange], frame: Rect) {
    let WindingChange { area, side, .. } = changes[0];
    let area_key = output.areas()[area.index()].key;
    let seam = LineAttributes {
        is_seam: true,
        ..LineAttributes::keyed(area_key.with(side as u64))
    };

    // The outline passes `winding` times from `start` to the next change. Before the first change
    // that is zero times, so the first `start` is never used.
    let mut winding = 0_i32;
    let mut start = 0.0;
    for coincident in changes.chunk_by(|a, b| a.position == b.position) {
        let net_change: i32 = coincident.iter().map(|end| end.change).sum();
        if net_change == 0 {
            continue;
        }

        let end = coincident[0].position;
        let line = if winding > 0 {
            seam.between(Some(area), None)
        } else {
            seam.between(None, Some(area))
        };
        for _ in 0..winding.abs() {
            output.push(
                [side.point_at(start, frame), side.point_at(end, frame)],
                line,
            );
        }

        winding += net_change;
        start = end;
    }
}
