//! Measuring, dividing, clipping and simplifying polylines, which are plain slices of points.
//!
//! A closed polyline, or *ring*, repeats its first point at the end.

use super::{Point, Rect, norm};

/// How far, in px, a polyline may stray from the smooth curve that it stands for.
pub const FLATNESS: f64 = 0.04;

/// Each point with the one after it.
pub fn segments<T: Copy>(points: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    points.windows(2).map(|pair| [pair[0], pair[1]])
}

pub fn length(points: &[Point]) -> f64 {
    segments(points).map(|[a, b]| norm(b - a)).sum()
}

/// The area of a ring, by the shoelace formula. It is positive when the ring runs clockwise.
pub fn signed_area(ring: &[Point]) -> f64 {
    // Measuring from the first point keeps precision far from the origin.
    let twice_area: f64 = segments(ring)
        .map(|[a, b]| (a - ring[0]).cross(b - ring[0]))
        .sum();
    twice_area / 2.0
}

/// The bounding box. For no points, it is an empty one at the origin.
pub fn bounds(points: impl IntoIterator<Item = Point>) -> Rect {
    // Plain comparisons compile to single instructions, which `f64::min` and `f64::max` do not.
    let min = |a: f64, b: f64| if b < a { b } else { a };
    let max = |a: f64, b: f64| if b > a { b } else { a };

    let mut points = points.into_iter();
    let first = points.next().unwrap_or_default();
    points.fold(Rect::from_points(first, first), |rect, point| Rect {
        x0: min(rect.x0, point.x),
        y0: min(rect.y0, point.y),
        x1: max(rect.x1, point.x),
        y1: max(rect.y1, point.y),
    })
}

/// The point at a fraction of the length, which is clamped to the range from 0 to 1.
pub fn at_fraction(points: &[Point], fraction: f64) -> Point {
    let mut remaining = length(points) * fraction.clamp(0.0, 1.0);
    let mut reached = points.first().copied().unwrap_or_default();

    for [a, b] in segments(points).filter(|[a, b]| a != b) {
        let segment_length = norm(b - a);
        if remaining < segment_length {
            return a.lerp(b, remaining / segment_length);
        }
        reached = b;
        remaining -= segment_length;
    }
    reached
}

/// The `parts + 1` points that cut a polyline into equal lengths, from its start to its end.
pub fn divide_evenly(points: &[Point], parts: usize) -> Vec<Point> {
    let part_length = length(points) / parts as f64;
    let distance_to_cut = |cut: usize| part_length * cut as f64;

    let mut cuts = Vec::from_iter(points.first().copied());
    let mut walked = 0.0;
    for [a, b] in segments(points) {
        let segment_length = norm(b - a);
        while cuts.len() < parts && distance_to_cut(cuts.len()) < walked + segment_length {
            let t = (distance_to_cut(cuts.len()) - walked) / segment_length;
            cuts.push(a.lerp(b, t));
        }
        walked += segment_length;
    }
    cuts.extend(points.last());
    cuts
}

/// The point of a segment that is nearest to `point`.
pub fn nearest_on_segment([a, b]: [Point; 2], point: Point) -> Point {
    if a == b {
        return a;
    }
    let t = (point - a).dot(b - a) / (b - a).hypot2();
    a.lerp(b, t.clamp(0.0, 1.0))
}

/// What a segment adds to its ring's winding number: the clockwise turns it makes around `point`.
pub fn winding([a, b]: [Point; 2], point: Point) -> i32 {
    // A segment counts if it crosses the ray that runs from the point along the x axis.
    let side = (b - a).cross(point - a);
    let crosses_downwards = a.y <= point.y && point.y < b.y && side > 0.0;
    let crosses_upwards = b.y <= point.y && point.y < a.y && side < 0.0;
    i32::from(crosses_downwards) - i32::from(crosses_upwards)
}

/// The part of a ring where `depth` is not negative, by Sutherland and Hodgman's algorithm. `depth`
/// must be an affine function, such as the signed distance from a line.
pub fn clip_to_half_plane(ring: &[Point], depth: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut clipped = Vec::with_capacity(ring.len() + 1);
    for [from, to] in segments(ring) {
        let from_depth = depth(from);
        let to_depth = depth(to);
        let starts_inside = from_depth >= 0.0;
        let ends_inside = to_depth >= 0.0;

        if starts_inside {
            clipped.push(from);
        }
        if starts_inside != ends_inside {
            clipped.push(from.lerp(to, from_depth / (from_depth - to_depth)));
        }
    }

    if let Some(&first) = clipped.first() {
        clipped.push(first);
    }
    clipped
}

/// A part of a polyline, between two points that are kept, which has yet to be simplified.
struct PendingChord {
    first: usize,
    last: usize,
    /// How many more times it is split even if it is within the tolerance.
    forced_splits: u32,
}

/// Drops the points that lie within `tolerance` of what remains, by Douglas and Peucker's
/// algorithm. A ring keeps enough to stay a ring, however small it is.
pub fn simplified(points: &[Point], tolerance: f64) -> Vec<Point> {
    /// Halving a ring this often leaves an octagon, which reads as a dot.
    const RING_SPLITS: u32 = 3;

    if points.len() <= 2 {
        return points.to_vec();
    }
    let last = points.len() - 1;
    let is_ring = points[0] == points[last];

    let mut result = vec![points[0]];
    let mut stack = vec![PendingChord {
        first: 0,
        last,
        forced_splits: if is_ring { RING_SPLITS } else { 0 },
    }];
    while let Some(chord) = stack.pop() {
        let allowed = if chord.forced_splits > 0 {
            0.0
        } else {
            tolerance
        };
        let Some(split) = furthest_beyond(points, &chord, allowed) else {
            result.push(points[chord.last]);
            continue;
        };

        // The first half goes on top, so that points come out in order.
        let forced_splits = chord.forced_splits.saturating_sub(1);
        for [first, last] in [[split, chord.last], [chord.first, split]] {
            stack.push(PendingChord {
                first,
                last,
                forced_splits,
            });
        }
    }
    result
}

/// The index of the point that strays furthest from a chord, if it strays by more than `allowed`.
fn furthest_beyond(points: &[Point], chord: &PendingChord, allowed: f64) -> Option<usize> {
    let ends = [points[chord.first], points[chord.last]];
    let squared_distance = |point: Point| (point - nearest_on_segment(ends, point)).hypot2();

    let (furthest, squared) = (chord.first + 1..chord.last)
        .map(|index| (index, squared_distance(points[index])))
        .max_by(|(_, a), (_, b)| a.total_cmp(b))?;
    (squared > allowed * allowed).then_some(furthest)
}
