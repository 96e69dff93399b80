//! Closes the small gaps of a drawing that was made by hand.
//!
//! Points that nearly meet become one, and each line is led through the points that nearly touch
//! it. Every point of the result is a point of the drawing.

use crate::geometry::{Curves, Point, norm, polyline};

/// The curves, with whatever comes within `distance` made to touch.
pub fn snap_curves(curves: &Curves, distance: f64) -> Curves {
    let mut vertices = Vec::new();
    let mut paths = Vec::new();
    for points in curves.points().iter() {
        let mut path = Vec::with_capacity(points.len());
        for &point in points {
            path.push(merge_point(&mut vertices, point, distance));
        }
        paths.push(path);
    }

    let mut snapped = Curves::with_areas(curves.areas().to_vec());
    for (path, line) in paths.iter().zip(curves.lines()) {
        let mut points = Vec::from_iter(path.first().copied());
        for [start, end] in polyline::segments(path) {
            if start != end {
                points.extend(vertices_along([start, end], &vertices, distance));
                points.push(end);
            }
        }
        if points.len() > 1 {
            snapped.push(points, *line);
        }
    }
    snapped
}

/// The first vertex within `distance` of a point. If there is none, the point becomes a vertex.
fn merge_point(vertices: &mut Vec<Point>, point: Point, distance: f64) -> Point {
    for &vertex in vertices.iter() {
        if norm(vertex - point) <= distance {
            return vertex;
        }
    }
    vertices.push(point);
    point
}

/// The vertices within `distance` of a segment and strictly between its ends, in order along it.
fn vertices_along([start, end]: [Point; 2], vertices: &[Point], distance: f64) -> Vec<Point> {
    let span = end - start;
    let fraction_along = |point: Point| (point - start).dot(span) / span.hypot2();

    let mut touching = Vec::new();
    for &vertex in vertices {
        let t = fraction_along(vertex);
        let is_between = 0.0 < t && t < 1.0;
        if is_between
            && norm(polyline::nearest_on_segment([start, end], vertex) - vertex) <= distance
        {
            touching.push(vertex);
        }
    }
    touching.sort_by(|&a, &b| fraction_along(a).total_cmp(&fraction_along(b)));
    touching
}
