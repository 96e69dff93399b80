//! Paths through points that the user clicked, either straight or smooth.
//!
//! A smooth path has a cubic Bézier for each *span* between two points. As in a Catmull-Rom spline,
//! the tangent at a point is parallel to the chord between its neighbours.

use std::iter;
use std::ops::Range;

use kurbo::PathEl;

use super::boolean::{self, FillRule};
use super::grid::within_reach;
use super::polyline::FLATNESS;
use super::{Area, Curves, Key, LineAttributes, Point, Vec2, norm};
use crate::base::{Error, Result};

/// A handle is about a third as long as its own span, so that a short span does not loop.
const HANDLE_FRACTION: f64 = 0.36;
/// Keeps a tangent finite where a path doubles back on itself.
const MIN_CHORD: f64 = 1e-9;

/// The points of a path that is written as x, y, x, y and so on.
pub fn points_from_coordinates(coordinates: &[f64]) -> Vec<Point> {
    coordinates
        .chunks_exact(2)
        .map(|pair| Point::new(pair[0], pair[1]))
        .collect()
}

/// Whether a path has at least three corners and ends where it starts.
pub fn is_closed(points: &[Point]) -> bool {
    points.len() > 3 && points.first() == points.last()
}

/// Draws paths that are written as x, y, x, y and so on. Open ones become lines. Closed ones make
/// one area together, in which a path inside another is a hole.
pub fn curves_from_paths(paths: &[Vec<f64>], smooth: bool) -> Result<Curves> {
    if !paths.iter().all(|path| is_valid(path)) {
        return Err(Error::invalid(
            "a path must be x and y for each point, all within a million px of the page.",
        ));
    }

    let (closed, open): (Vec<_>, Vec<_>) = paths
        .iter()
        .map(|path| points_from_coordinates(path))
        .filter(|points| points.len() > 1)
        .map(|points| if smooth { flatten(&points) } else { points })
        .partition(|points| is_closed(points));

    let mut curves = Curves::default();
    if !closed.is_empty() {
        let rings = boolean::resolve_fill(closed.iter().map(Vec::as_slice), FillRule::EvenOdd);
        curves.push_rings(rings.iter(), Area::default());
    }
    for (number, points) in (0..).zip(open) {
        curves.push(points, LineAttributes::keyed(Key(1).with(number)));
    }
    Ok(curves)
}

fn is_valid(coordinates: &[f64]) -> bool {
    coordinates.len().is_multiple_of(2)
        && points_from_coordinates(coordinates)
            .into_iter()
            .all(within_reach)
}

/// The smooth curve through the points, as a polyline.
pub fn flatten(points: &[Point]) -> Vec<Point> {
    flatten_spans(points, 0..points.len().saturating_sub(1))
}

/// Some spans of the smooth curve through the points, as a polyline. Span `i` starts at point `i`.
pub fn flatten_spans(points: &[Point], spans: Range<usize>) -> Vec<Point> {
    let Some(&start) = points.get(spans.start) else {
        return Vec::new();
    };
    let path = iter::once(PathEl::MoveTo(start)).chain(spans.map(|span| span_curve(points, span)));

    let mut flattened = Vec::new();
    kurbo::flatten(path, FLATNESS / 2.0, |element| {
        flattened.extend(element.end_point());
    });
    flattened
}

fn span_curve(points: &[Point], span: usize) -> PathEl {
    let from = points[span];
    let to = points[span + 1];
    let handle = norm(to - from) * HANDLE_FRACTION;
    PathEl::CurveTo(
        from + tangent_at(points, span) * handle,
        to - tangent_at(points, span + 1) * handle,
        to,
    )
}

/// The unit tangent at a point. At the end of an open path, it points along the last span.
fn tangent_at(points: &[Point], index: usize) -> Vec2 {
    let last = points.len() - 1;
    let is_at_join = is_closed(points) && (index == 0 || index == last);
    let chord = if is_at_join {
        points[1] - points[last - 1]
    } else {
        points[last.min(index + 1)] - points[index.saturating_sub(1)]
    };
    chord / norm(chord).max(MIN_CHORD)
}
