//! Replaces a polyline with a few cubic Béziers, after Schneider's *An Algorithm for Automatically Fitting Digitized Curves*.

use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, PathEl};

use super::{Point, Vec2, norm, polyline};

/// A point at which the line turns by more than the angle of this cosine stays a corner.
const CORNER: f64 = 0.82;

/// What follows the first point. No part of it is further than `tolerance` from the polyline.
pub fn fitted(points: &[Point], tolerance: f64) -> Vec<PathEl> {
    let mut points = points.to_vec();
    points.dedup();
    let unit =
        |from: usize, to: usize| (points[to] - points[from]) / norm(points[to] - points[from]);
    let (mut path, mut start) = (Vec::new(), 0);
    for end in (1..points.len()).filter(|&end| {
        end + 1 == points.len() || unit(end - 1, end).dot(unit(end, end + 1)) < CORNER
    }) {
        let mut spans = vec![(start, end, unit(start, start + 1), unit(end - 1, end))];
        while let Some((first, last, leaving, arriving)) = spans.pop() {
            let part = &points[first..=last];
            if part.iter().all(|&point| {
                norm(polyline::nearest_on([points[first], points[last]], point) - point)
                    <= tolerance / 2.0
            }) {
                path.push(PathEl::LineTo(points[last]));
                continue;
            }
            match cubic(part, [leaving, arriving], tolerance) {
                Ok(curve) => path.push(PathEl::CurveTo(curve.p1, curve.p2, curve.p3)),
                Err(worst) => {
                    // Splitting near the middle bounds the work on a long line.
                    let margin = (part.len() / 8).max(1);
                    let split = first + worst.clamp(margin, part.len() - 1 - margin);
                    let tangent = unit(split - 1, split + 1);
                    spans.extend([
                        (split, last, tangent, arriving),
                        (first, split, leaving, tangent),
                    ]);
                }
            }
        }
        start = end;
    }
    path
}

/// One curve with these tangents at its ends, or else the point that the best one misses most.
fn cubic(points: &[Point], tangents: [Vec2; 2], tolerance: f64) -> Result<CubicBez, usize> {
    // The points between the corners keep the curve from bulging there.
    const PARTS: usize = 4;
    let between = polyline::segments(points)
        .flat_map(|[a, b]| (0..PARTS).map(move |part| a.lerp(b, part as f64 / PARTS as f64)));
    let (samples, length): (Vec<Point>, _) = (
        between.chain(points.last().copied()).collect(),
        polyline::length(points),
    );
    let steps = polyline::segments(&samples).scan(0.0, |gone, [a, b]| {
        *gone += norm(b - a) / length;
        Some(*gone)
    });
    let (mut shares, mut worst): (Vec<f64>, _) = ([0.0].into_iter().chain(steps).collect(), 0);
    for _ in 0..8 {
        let curve = least_squares(&samples, &shares, tangents, length);
        let (slope, mut error) = (curve.deriv(), 0.0);
        for (place, (share, point)) in shares.iter_mut().zip(&samples).enumerate() {
            let way = slope.eval(*share).to_vec2();
            *share = (*share + (*point - curve.eval(*share)).dot(way) / way.hypot2().max(1e-12))
                .clamp(0.0, 1.0);
            let own = norm(*point - curve.eval(*share));
            (error, worst) = if own > error {
                (own, (place + PARTS / 2) / PARTS)
            } else {
                (error, worst)
            };
        }
        if error <= 0.9 * tolerance {
            return Ok(curve);
        }
        if error > 12.0 * tolerance {
            break;
        }
    }
    Err(worst)
}

fn least_squares(
    samples: &[Point],
    shares: &[f64],
    [leaving, arriving]: [Vec2; 2],
    length: f64,
) -> CubicBez {
    let (start, end, mut sums) = (samples[0], samples[samples.len() - 1], [0.0; 5]);
    for (point, &share) in samples.iter().zip(shares) {
        let rest = 1.0 - share;
        let (one, other) = (
            leaving * (3.0 * rest * rest * share),
            arriving * (-3.0 * rest * share * share),
        );
        let missing = *point - CubicBez::new(start, start, end, end).eval(share);
        let terms = [
            one.dot(one),
            one.dot(other),
            other.dot(other),
            one.dot(missing),
            other.dot(missing),
        ];
        sums.iter_mut()
            .zip(terms)
            .for_each(|(sum, term)| *sum += term);
    }
    let [a, b, c, p, q] = sums;
    let handles = [
        (p * c - q * b) / (a * c - b * b),
        (q * a - p * b) / (a * c - b * b),
    ];
    let [first, second] = if handles
        .iter()
        .all(|handle| (0.02 * length..length).contains(handle))
    {
        handles
    } else {
        [length / 3.0; 2]
    };
    CubicBez::new(start, start + leaving * first, end - arriving * second, end)
}

#[cfg(test)]
mod tests {
    use kurbo::BezPath;

    use super::*;
    use crate::geometry::nearest::Segments;
    use crate::geometry::{Key, direction};

    #[test]
    fn fitted_paths_are_light_and_stay_within_the_tolerance() {
        for (seed, tolerance) in (0..20).flat_map(|seed| [(seed, 0.1), (seed, 1.0)]) {
            let radius =
                |step: i32| 80.0 + 30.0 * Key(seed).unit() * direction(f64::from(step * 3)).y;
            let arc = (0..300).map(|step| Point::ZERO + direction(f64::from(step)) * radius(step));
            let points: Vec<Point> = arc.chain([Point::ZERO, Point::new(80.0, 0.0)]).collect();
            let path = BezPath::from_iter(
                [PathEl::MoveTo(points[0])]
                    .into_iter()
                    .chain(fitted(&points, tolerance)),
            );
            let own = Segments::new(polyline::segments(&points).collect());
            let samples = path
                .segments()
                .flat_map(|part| (0..=20).map(move |step| part.eval(f64::from(step) / 20.0)));
            assert!(
                samples
                    .map(|point| own.clearance(point, 9.0))
                    .all(|error| error <= tolerance)
            );
            assert!(
                path.elements().len() < 40
                    && path.elements().contains(&PathEl::LineTo(Point::ZERO)),
                "{}",
                path.elements().len()
            );
        }
    }
}
