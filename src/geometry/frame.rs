//! Restricts curves to a rectangle in one pass, with no planar map.
//!
//! To keep cut areas closed, whatever lies outside is pressed flat onto the frame. That is a
//! continuous map, so it changes no winding inside. The stretches that do not cancel become seams.

use std::sync::{Mutex, PoisonError};

pub use super::region::corners;
use super::{AreaId, Border, Curves, Key, Line, Point, Rect, polyline};
use crate::base::parallel;

pub fn restrict(curves: Curves, frame: Rect, border: Border) -> Curves {
    match border {
        Border::Crop => crop(&curves, frame),
        Border::Outline => {
            let (mut cropped, corners) = (crop(&curves, frame), corners(frame));
            for side in 0..4 {
                cropped.push(
                    [corners[side], corners[(side + 1) % 4]],
                    Line {
                        wall: !curves.areas().is_empty(),
                        ..Line::keyed(Key::default().with(side as u64))
                    },
                );
            }
            cropped
        }
        Border::Whole => {
            let leaves =
                |points: &[Point]| points.iter().any(|&point| pressed(frame, point) != point);
            let (areas, loose) = marked(&curves, leaves);
            curves.selected(|area| !areas[area.index()], |curve| !loose[curve])
        }
        Border::Overlap => {
            // A cell that only touches the frame from outside does not overlap it.
            let inner = frame.inflate(-1e-6, -1e-6);
            let reaches = |points: &[Point]| {
                inner.contains(points[0])
                    || polyline::segments(points).any(|s| clip(s, inner).is_some())
            };
            let (mut areas, loose) = marked(&curves, reaches);
            let mut around_centre = vec![0; areas.len()];
            for (points, line) in curves
                .iter()
                .filter(|(_, line)| line.areas().any(|area| !areas[area.index()]))
            {
                let turns: i32 = polyline::segments(points)
                    .map(|s| polyline::winding(s, frame.center()))
                    .sum();
                line.sides()
                    .for_each(|(area, side)| around_centre[area.index()] += side * turns);
            }
            areas
                .iter_mut()
                .zip(around_centre)
                .for_each(|(touches, turns)| *touches |= turns > 0);
            curves.selected(|area| areas[area.index()], |curve| loose[curve])
        }
    }
}

/// Which areas are bounded by a curve that passes the test, and which curves pass it.
fn marked(curves: &Curves, test: impl Fn(&[Point]) -> bool + Sync) -> (Vec<bool>, Vec<bool>) {
    let passed: Vec<bool> = parallel::par_map(curves.len(), |curve| test(&curves.points()[curve]));
    let mut areas = vec![false; curves.areas().len()];
    for (line, _) in curves
        .lines()
        .iter()
        .zip(&passed)
        .filter(|(_, passed)| **passed)
    {
        line.areas().for_each(|area| areas[area.index()] = true);
    }
    (areas, passed)
}

fn pressed(frame: Rect, point: Point) -> Point {
    Point::new(
        point.x.max(frame.x0).min(frame.x1),
        point.y.max(frame.y0).min(frame.y1),
    )
}

/// A polyline with all that lies outside a frame pressed onto it. What lies inside stays where it is.
pub fn pressed_within(points: &[Point], frame: Rect) -> Vec<Point> {
    let stops = polyline::segments(points)
        .flat_map(|segment| cut(segment, frame))
        .map(|[_, end]| end);
    points
        .first()
        .copied()
        .into_iter()
        .chain(stops)
        .map(|point| pressed(frame, point))
        .collect()
}

/// The shares of a segment at which it enters and leaves a box (Liang and Barsky).
pub fn clip([a, b]: [Point; 2], frame: Rect) -> Option<(f64, f64)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (from, step, low, high) in [
        (a.x, b.x - a.x, frame.x0, frame.x1),
        (a.y, b.y - a.y, frame.y0, frame.y1),
    ] {
        if step != 0.0 {
            let (first, second) = ((low - from) / step, (high - from) / step);
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        } else if from < low || from > high {
            return None;
        }
    }
    (enter <= leave).then_some((enter, leave))
}

/// Where the winding of an area changes along one side of the frame.
struct Mark {
    area: AreaId,
    side: usize,
    at: f64,
    change: i32,
}

pub fn crop(curves: &Curves, frame: Rect) -> Curves {
    let marks = Mutex::new(Vec::new());
    let strictly_inside =
        |p: &Point| (frame.x0 < p.x) & (p.x < frame.x1) & (frame.y0 < p.y) & (p.y < frame.y1);
    let mut kept =
        Curves::with_areas(curves.areas().to_vec()).draw_each(curves.len(), |curve, kept| {
            let (points, line) = (&curves.points()[curve], &curves.lines()[curve]);
            if points.iter().all(strictly_inside) {
                kept.push(points.iter().copied(), *line);
            } else if points[0] != points[points.len() - 1]
                || polyline::bounds(points.iter().copied()).overlaps(frame)
            {
                let own = crop_curve(points, line, frame, kept);
                marks
                    .lock()
                    .unwrap_or_else(PoisonError::into_inner)
                    .extend(own);
            }
        });
    close_areas(
        &mut kept,
        marks.into_inner().unwrap_or_else(PoisonError::into_inner),
        frame,
    );
    kept
}

/// Adds the parts of a curve that lie in the frame, and gives the marks of the rest.
fn crop_curve(points: &[Point], line: &Line, frame: Rect, kept: &mut Curves) -> Vec<Mark> {
    let mut marks = Vec::new();
    let mut run: Vec<Point> = Vec::new();
    let mut flush = |run: &mut Vec<Point>, line: Line| {
        if let (Some(first), Some(last)) = (run.first(), run.last()) {
            let own = [Some(first) == points.first(), Some(last) == points.last()];
            let end_labels = [0, 1].map(|end| {
                if own[end] {
                    line.end_labels[end]
                } else {
                    Default::default()
                }
            });
            kept.push(run.drain(..), Line { end_labels, ..line });
        }
    };
    for [from, to] in polyline::segments(points).flat_map(|segment| cut(segment, frame)) {
        let (a, b) = (pressed(frame, from), pressed(frame, to));
        if a == b {
            continue;
        }
        let Some(side) = side_along(frame, a, b) else {
            if run.is_empty() {
                run.push(a);
            }
            run.push(b);
            continue;
        };
        flush(&mut run, *line);
        if a == from && b == to && !line.seam {
            flush(&mut vec![a, b], line.between(None, None));
        }
        let along = |point: Point| if side % 2 == 0 { point.x } else { point.y };
        for (area, change) in line.sides() {
            marks.extend([(a, change), (b, -change)].map(|(end, change)| Mark {
                area,
                side,
                at: along(end),
                change,
            }));
        }
    }
    flush(&mut run, *line);
    marks
}

/// Cuts a segment where it crosses the four lines of the frame, and puts the cuts exactly on them.
fn cut([a, b]: [Point; 2], frame: Rect) -> impl Iterator<Item = [Point; 2]> {
    let mut stops = smallvec::SmallVec::<[(f64, Point); 6]>::from_slice(&[(0.0, a), (1.0, b)]);
    for x in [frame.x0, frame.x1]
        .into_iter()
        .filter(|&x| a.x.min(b.x) < x && x < a.x.max(b.x))
    {
        let share = (x - a.x) / (b.x - a.x);
        stops.push((share, Point::new(x, a.y + share * (b.y - a.y))));
    }
    for y in [frame.y0, frame.y1]
        .into_iter()
        .filter(|&y| a.y.min(b.y) < y && y < a.y.max(b.y))
    {
        let share = (y - a.y) / (b.y - a.y);
        stops.push((share, Point::new(a.x + share * (b.x - a.x), y)));
    }
    let last = stops.len() - 1;
    stops.swap(1, last);
    stops[1..last].sort_by(|one, other| one.0.total_cmp(&other.0));
    (1..stops.len()).map(move |i| [stops[i - 1].1, stops[i].1])
}

/// The side that both points lie on, numbered clockwise from the top.
fn side_along(frame: Rect, a: Point, b: Point) -> Option<usize> {
    let on = |p: Point| {
        [
            p.y == frame.y0,
            p.x == frame.x1,
            p.y == frame.y1,
            p.x == frame.x0,
        ]
    };
    (0..4).find(|&side| on(a)[side] && on(b)[side])
}

fn close_areas(kept: &mut Curves, mut marks: Vec<Mark>, frame: Rect) {
    marks.sort_by(|a, b| {
        (a.area, a.side)
            .cmp(&(b.area, b.side))
            .then(a.at.total_cmp(&b.at))
    });
    for marks in marks.chunk_by(|a, b| (a.area, a.side) == (b.area, b.side)) {
        let Mark { area, side, .. } = marks[0];
        let corner = corners(frame)[side];
        let point = |at: f64| {
            if side % 2 == 0 {
                Point::new(at, corner.y)
            } else {
                Point::new(corner.x, at)
            }
        };
        let seam = Line {
            seam: true,
            ..Line::keyed(kept.areas()[area.index()].key.with(side as u64))
        };
        let (mut winding, mut since) = (0_i32, 0.0);
        for together in marks.chunk_by(|a, b| a.at == b.at) {
            let change: i32 = together.iter().map(|mark| mark.change).sum();
            if change == 0 {
                continue;
            }
            let line = if winding > 0 {
                seam.between(Some(area), None)
            } else {
                seam.between(None, Some(area))
            };
            (0..winding.abs()).for_each(|_| kept.push([point(since), point(together[0].at)], line));
            (winding, since) = (winding + change, together[0].at);
        }
    }
}
