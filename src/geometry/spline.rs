//! Paths through points that were clicked.

use kurbo::PathEl;

use super::grid::within_reach;
use super::polyline::FLATNESS;
use super::{Area, Curves, Key, Line, Point, boolean, norm};
use crate::base::{Error, Result};

/// The points of a path that is written as x, y, x, y and so on.
pub fn points_of(path: &[f64]) -> Vec<Point> {
    path.chunks_exact(2)
        .map(|pair| Point::new(pair[0], pair[1]))
        .collect()
}

pub fn is_closed(points: &[Point]) -> bool {
    points.len() > 3 && points.first() == points.last()
}

/// Open paths are lines. Closed ones make one area, in which a path inside another is a hole.
pub fn drawn(paths: &[Vec<f64>], smooth: bool) -> Result<Curves> {
    if paths
        .iter()
        .any(|path| !path.len().is_multiple_of(2) || !points_of(path).into_iter().all(within_reach))
    {
        return Err(Error::invalid(
            "a path must be x and y for each point, all within a million px of the page.",
        ));
    }
    let paths = paths
        .iter()
        .map(|path| points_of(path))
        .filter(|points| points.len() > 1);
    let (closed, open): (Vec<_>, Vec<_>) = paths
        .map(|points| if smooth { through(&points) } else { points })
        .partition(|points| is_closed(points));
    let mut curves = Curves::default();
    if !closed.is_empty() {
        curves.push_rings(
            boolean::filled(closed.iter().map(Vec::as_slice), boolean::FillRule::EvenOdd).iter(),
            Area::default(),
        );
    }
    open.into_iter()
        .zip(0..)
        .for_each(|(points, number)| curves.push(points, Line::keyed(Key(1).with(number))));
    Ok(curves)
}

/// A smooth curve through the points. Each handle is about a third of its own span, so short spans do not loop.
pub fn through(points: &[Point]) -> Vec<Point> {
    between(points, 0..points.len().saturating_sub(1))
}

/// The part of that curve which some of its spans make up.
pub fn between(points: &[Point], spans: std::ops::Range<usize>) -> Vec<Point> {
    let (Some(&first), last) = (points.get(spans.start), points.len().saturating_sub(1)) else {
        return Vec::new();
    };
    let heading = |index: usize| {
        let wraps = is_closed(points) && (index == 0 || index == last);
        let chord = if wraps {
            points[1] - points[last - 1]
        } else {
            points[last.min(index + 1)] - points[index.saturating_sub(1)]
        };
        chord / norm(chord).max(1e-9)
    };
    let spans = spans.map(|index| {
        let (from, to) = (points[index], points[index + 1]);
        let handle = norm(to - from) * 0.36;
        PathEl::CurveTo(
            from + heading(index) * handle,
            to - heading(index + 1) * handle,
            to,
        )
    });
    let mut flat = Vec::new();
    kurbo::flatten(
        [PathEl::MoveTo(first)].into_iter().chain(spans),
        FLATNESS / 2.0,
        |element| flat.extend(element.end_point()),
    );
    flat
}
