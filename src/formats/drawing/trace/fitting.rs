//! Fits a smooth run of points with few lines and cubic curves.
//!
//! Each curve is found by least squares with its end tangents given, as in Schneider, "An Algorithm
//! for Automatically Fitting Digitized Curves" (Graphics Gems, 1990). Where Schneider splits at the
//! worst point, this takes the longest curve that fits and goes on from its end, which needs fewer.

use kurbo::{BezPath, CubicBez, Line, ParamCurve, ParamCurveDeriv, ParamCurveNearest};

use crate::geometry::{Point, Vec2};

/// A tangent is measured over this many points on each side.
const TANGENT_REACH: usize = 5;
/// A straight part of this many points is kept as a line, even where it runs on into a curve.
const LONG_LINE: usize = 30;
/// How often the points are matched to the curve anew.
const REFINEMENTS: usize = 3;
/// A long run is judged by about this many of its points.
const MOST_SAMPLES: usize = 48;

/// Continues a path from the first of the points to the last. In a loop, those are the same.
pub fn fit(points: &[Point], is_loop: bool, tolerance: f64, path: &mut BezPath) {
    let last = points.len() - 1;
    if points[0] != points[last] && is_straight(points, tolerance) {
        path.line_to(points[last]);
        return;
    }

    let mut start = 0;
    let mut leaving = tangent(points, 0, is_loop);
    while start < last {
        let curve_to = |end: usize| {
            fit_cubic(
                &points[start..=end],
                leaving,
                tangent(points, end, is_loop),
                tolerance,
            )
        };
        let curve_end = furthest(start + 1, last, |end| curve_to(end).is_some());
        let is_long = |length: usize| length >= LONG_LINE && 10 * length >= 7 * (curve_end - start);

        // A line must be straighter than a curve need be close, or arcs would become polygons.
        let is_line = |from: usize, to: usize| is_straight(&points[from..=to], tolerance / 3.0);
        let line_end = furthest(start + 1, last, |end| is_line(start, end));
        if is_long(line_end - start) {
            path.line_to(points[line_end]);
            start = line_end;
            leaving = tangent(points, start, is_loop);
            continue;
        }

        // A curve gives back what it has taken of a line that follows, or that would seem to bulge.
        let next_end = furthest(curve_end, last, |end| is_line(curve_end, end));
        let mut end = curve_end;
        if is_long(next_end - curve_end) {
            let earlier = curve_end
                - furthest(0, curve_end - start - 1, |back| {
                    is_line(curve_end - back, next_end)
                });
            end = curve_to(earlier).map_or(curve_end, |_| earlier);
        }

        match curve_to(end) {
            Some(curve) => path.curve_to(curve.p1, curve.p2, curve.p3),
            None => path.line_to(points[end]),
        }
        start = end;
        leaving = tangent(points, start, is_loop);
    }
}

/// The last index up to `last` that fits, found by doubling and halving. `first` is taken to fit.
fn furthest(first: usize, last: usize, fits: impl Fn(usize) -> bool) -> usize {
    let mut good = first;
    let mut step = 8;
    let mut bad = loop {
        let next = (good + step).min(last);
        if next == good {
            return good;
        }
        if !fits(next) {
            break next;
        }
        good = next;
        step *= 2;
    };

    while bad - good > 1 {
        let middle = good.midpoint(bad);
        if fits(middle) {
            good = middle;
        } else {
            bad = middle;
        }
    }
    good
}

fn is_straight(points: &[Point], tolerance: f64) -> bool {
    let chord = Line::new(points[0], points[points.len() - 1]);
    points
        .iter()
        .all(|&point| chord.nearest(point, 0.0).distance_sq <= tolerance * tolerance)
}

/// The direction of travel at a point, as a unit vector, or zero if there is none.
fn tangent(points: &[Point], index: usize, is_loop: bool) -> Vec2 {
    let last = points.len() - 1;
    let reach = TANGENT_REACH.min(last / 6).max(1);
    let chord = if is_loop {
        points[(index + reach) % last] - points[(index + last - reach) % last]
    } else if index == 0 || index == last {
        points[(index + reach).min(last)] - points[index.saturating_sub(reach)]
    } else {
        let reach = reach.min(index).min(last - index);
        points[index + reach] - points[index - reach]
    };
    chord / chord.length().max(f64::EPSILON)
}

/// A point to be fitted, and the parameter at which the curve is nearest to it.
struct FitSample {
    point: Point,
    t: f64,
}

/// The curve through the ends of the points, with those tangents, if it stays close to them all.
fn fit_cubic(points: &[Point], leaving: Vec2, arriving: Vec2, tolerance: f64) -> Option<CubicBez> {
    let ends = Line::new(points[0], points[points.len() - 1]);

    let mut samples = Vec::with_capacity(2 * MOST_SAMPLES);
    let mut length = 0.0;
    let mut previous = ends.p0;
    for &point in points
        .iter()
        .step_by((points.len() / MOST_SAMPLES).clamp(1, 6))
    {
        length += (point - previous).length();
        samples.push(FitSample { point, t: length });
        previous = point;
    }
    length += (ends.p1 - previous).length();
    for sample in &mut samples {
        sample.t /= length.max(f64::EPSILON);
    }

    for _ in 0..=REFINEMENTS {
        let curve = least_squares(&samples, ends, leaving, arriving, length);
        let velocity = curve.deriv();

        // One step of Newton's method moves each parameter towards the nearest point.
        let mut worst = 0.0_f64;
        for sample in &mut samples {
            let along = velocity.eval(sample.t).to_vec2();
            let offset = sample.point - curve.eval(sample.t);
            sample.t =
                (sample.t + offset.dot(along) / along.hypot2().max(f64::EPSILON)).clamp(0.0, 1.0);
            worst = worst.max(curve.eval(sample.t).distance_squared(sample.point));
        }
        if worst <= tolerance * tolerance {
            return Some(curve);
        }
    }
    None
}

/// Solves for the lengths of the two handles. `length` is that of the run.
fn least_squares(
    samples: &[FitSample],
    ends: Line,
    leaving: Vec2,
    arriving: Vec2,
    length: f64,
) -> CubicBez {
    let with_handles = |first: f64, second: f64| {
        CubicBez::new(
            ends.p0,
            ends.p0 + first * leaving,
            ends.p1 - second * arriving,
            ends.p1,
        )
    };
    let bare = with_handles(0.0, 0.0);

    // The normal equations are [aa ab; ab bb] x = [ar; br].
    let [mut aa, mut ab, mut bb, mut ar, mut br] = [0.0; 5];
    for &FitSample { point, t } in samples {
        let a = 3.0 * t * (1.0 - t) * (1.0 - t) * leaving;
        let b = -3.0 * t * t * (1.0 - t) * arriving;
        let residual = point - bare.eval(t);
        aa += a.dot(a);
        ab += a.dot(b);
        bb += b.dot(b);
        ar += a.dot(residual);
        br += b.dot(residual);
    }

    let determinant = aa * bb - ab * ab;
    let first = (ar * bb - br * ab) / determinant;
    let second = (br * aa - ar * ab) / determinant;
    let sound = 0.02 * length..length;
    if sound.contains(&first) && sound.contains(&second) {
        with_handles(first, second)
    } else {
        with_handles(length / 3.0, length / 3.0)
    }
}
