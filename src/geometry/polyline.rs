//! Measures of a run of points. A closed one repeats its first point at the end.

use super::{Point, Rect, Vec2, norm};

/// How far, in px, a polyline may stray from the smooth curve that it stands for.
pub const FLATNESS: f64 = 0.04;

pub fn segments<T: Copy>(points: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    points.windows(2).map(|pair| [pair[0], pair[1]])
}

pub fn length(points: &[Point]) -> f64 {
    segments(points).map(|[a, b]| norm(b - a)).sum()
}

/// The area of a ring: positive when it runs clockwise.
pub fn signed_area(ring: &[Point]) -> f64 {
    segments(ring)
        .map(|[a, b]| (a - ring[0]).cross(b - ring[0]))
        .sum::<f64>()
        / 2.0
}

/// The bounding box, which is an empty one at the origin for no points.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> Rect {
    let mut points = points.into_iter();
    let first = points.next().unwrap_or_default();
    // Plain comparisons compile to single instructions, which `min` and `max` do not.
    let (least, most) = (
        |a: f64, b: f64| if b < a { b } else { a },
        |a: f64, b: f64| if b > a { b } else { a },
    );
    let grow = |all: Rect, Point { x, y }| {
        Rect::new(
            least(all.x0, x),
            least(all.y0, y),
            most(all.x1, x),
            most(all.y1, y),
        )
    };
    points.fold(Rect::from_points(first, first), grow)
}

/// The point and the unit direction at a share of the length.
pub fn at_share(points: &[Point], share: f64) -> (Point, Vec2) {
    let mut left = length(points) * share.clamp(0.0, 1.0);
    let mut found = (
        points.first().copied().unwrap_or_default(),
        Vec2::new(1.0, 0.0),
    );
    for [a, b] in segments(points).filter(|[a, b]| a != b) {
        let step = norm(b - a);
        if left < step {
            return (a.lerp(b, left / step), (b - a) / step);
        }
        found = (b, (b - a) / step);
        left -= step;
    }
    found
}

/// The `parts + 1` points that cut a polyline into equal lengths.
pub fn divided(points: &[Point], parts: usize) -> Vec<Point> {
    let stride = length(points) / parts as f64;
    let mut stops = Vec::from_iter(points.first().copied());
    let mut walked = 0.0;
    for [a, b] in segments(points) {
        let step = norm(b - a);
        while stops.len() < parts && stride * (stops.len() as f64) < walked + step {
            stops.push(a.lerp(b, (stride * stops.len() as f64 - walked) / step));
        }
        walked += step;
    }
    stops.extend(points.last());
    stops
}

pub fn nearest_on([a, b]: [Point; 2], point: Point) -> Point {
    if a == b {
        a
    } else {
        a.lerp(
            b,
            ((point - a).dot(b - a) / (b - a).hypot2()).clamp(0.0, 1.0),
        )
    }
}

/// What a segment adds to the number of clockwise turns that its ring makes around `point`.
pub fn winding([a, b]: [Point; 2], point: Point) -> i32 {
    let side = (b - a).cross(point - a);
    i32::from(a.y <= point.y && point.y < b.y && side > 0.0)
        - i32::from(b.y <= point.y && point.y < a.y && side < 0.0)
}

/// The part of a ring whose `depth` is not negative, which must change evenly over the plane (Sutherland and Hodgman).
pub fn clipped(ring: &[Point], depth: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::with_capacity(ring.len() + 1);
    for [from, to] in segments(ring) {
        let (here, there) = (depth(from), depth(to));
        kept.extend((here >= 0.0).then_some(from));
        kept.extend(
            ((here >= 0.0) != (there >= 0.0)).then(|| from.lerp(to, here / (here - there))),
        );
    }
    kept.extend(kept.first().copied());
    kept
}

/// Drops the points that lie within `tolerance` of what remains (Douglas and Peucker). A ring keeps
/// enough to stay a ring, however small it is.
pub fn simplified(points: &[Point], tolerance: f64) -> Vec<Point> {
    /// Halving a ring this often leaves an octagon, which reads as a dot.
    const RING_DEPTH: u32 = 3;
    let Some(last) = points.len().checked_sub(1).filter(|&last| last > 1) else {
        return points.to_vec();
    };
    let mut kept = vec![points[0]];
    let mut spans = vec![(
        0,
        last,
        if points[0] == points[last] {
            RING_DEPTH
        } else {
            0
        },
    )];
    while let Some((from, to, forced)) = spans.pop() {
        let stray =
            |i: usize| (points[i] - nearest_on([points[from], points[to]], points[i])).hypot2();
        let allowed = if forced > 0 {
            0.0
        } else {
            tolerance * tolerance
        };
        match (from + 1..to)
            .map(|i| (stray(i), i))
            .max_by(|a, b| a.0.total_cmp(&b.0))
        {
            Some((stray, i)) if stray > allowed => {
                spans.extend([
                    (i, to, forced.saturating_sub(1)),
                    (from, i, forced.saturating_sub(1)),
                ]);
            }
            _ => kept.push(points[to]),
        }
    }
    kept
}
