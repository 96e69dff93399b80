//! Replaces a polyline with a few cubic Béziers, after Schneider's *An Algorithm for Automatically
//! Fitting Digitized Curves*.
//!
//! The polyline is cut at its corners. Each smooth part is fitted with one curve by least squares,
//! and if that strays too far, the part is split at its worst point and both halves are tried.

use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, PathEl};

use super::{Point, Vec2, norm, polyline};
use crate::base::convert::fraction;

/// The cosine of 35°. A point at which the line turns by more than that stays a corner.
const CORNER_COSINE: f64 = 0.82;
/// Samples between the polyline's points keep the curve from bulging there.
const SAMPLES_PER_SEGMENT: usize = 4;
/// How often a curve is fitted again, with better parameters, before the part is split.
const MAX_ATTEMPTS: usize = 8;
/// A curve is accepted within this fraction of the tolerance, since only samples are measured.
const ACCEPTED_ERROR: f64 = 0.9;
/// A curve that misses by this many tolerances will not be saved by better parameters.
const HOPELESS_ERROR: f64 = 12.0;
/// Keeps a step of the parameter finite at a cusp, where the curve has no speed.
const MIN_SPEED_SQUARED: f64 = 1e-12;

/// A part of a polyline that has no corners.
#[derive(Clone, Copy)]
struct SmoothPart {
    first: usize,
    last: usize,
    /// The unit tangents at its ends. Both point forwards.
    start_tangent: Vec2,
    end_tangent: Vec2,
}

/// The path that follows the polyline's first point, without a `MoveTo`. No part of it is further
/// than `tolerance` from the polyline.
pub fn fit_beziers(points: &[Point], tolerance: f64) -> Vec<PathEl> {
    let mut points = points.to_vec();
    points.dedup();

    let mut path = Vec::new();
    let mut first = 0;
    for last in 1..points.len() {
        if last + 1 == points.len() || is_corner(&points, last) {
            let part = SmoothPart {
                first,
                last,
                start_tangent: unit_vector(points[first], points[first + 1]),
                end_tangent: unit_vector(points[last - 1], points[last]),
            };
            fit_smooth_part(&points, part, tolerance, &mut path);
            first = last;
        }
    }
    path
}

fn unit_vector(from: Point, to: Point) -> Vec2 {
    (to - from) / norm(to - from)
}

fn is_corner(points: &[Point], index: usize) -> bool {
    let arriving = unit_vector(points[index - 1], points[index]);
    let leaving = unit_vector(points[index], points[index + 1]);
    arriving.dot(leaving) < CORNER_COSINE
}

/// Adds lines and curves to `path`, splitting the part until each of them is within the tolerance.
fn fit_smooth_part(polyline: &[Point], whole: SmoothPart, tolerance: f64, path: &mut Vec<PathEl>) {
    let mut stack = vec![whole];
    while let Some(part) = stack.pop() {
        let points = &polyline[part.first..=part.last];
        if is_straight(points, tolerance / 2.0) {
            path.push(PathEl::LineTo(polyline[part.last]));
            continue;
        }

        match fit_cubic(points, [part.start_tangent, part.end_tangent], tolerance) {
            CubicFit::Close(curve) => path.push(PathEl::CurveTo(curve.p1, curve.p2, curve.p3)),
            CubicFit::TooFar { worst_point } => {
                // Keeping the split away from the ends bounds the work on a long line.
                let margin = (points.len() / 8).max(1);
                let split = part.first + worst_point.clamp(margin, points.len() - 1 - margin);
                let tangent = unit_vector(polyline[split - 1], polyline[split + 1]);

                // The first half goes on top, so that the path comes out in order.
                stack.push(SmoothPart {
                    first: split,
                    start_tangent: tangent,
                    ..part
                });
                stack.push(SmoothPart {
                    last: split,
                    end_tangent: tangent,
                    ..part
                });
            }
        }
    }
}

fn is_straight(points: &[Point], tolerance: f64) -> bool {
    let chord = [points[0], points[points.len() - 1]];
    points
        .iter()
        .all(|&point| norm(polyline::nearest_on_segment(chord, point) - point) <= tolerance)
}

enum CubicFit {
    Close(CubicBez),
    /// No one curve will do. This is the index of the point that the last attempt missed most.
    TooFar {
        worst_point: usize,
    },
}

/// A point that the curve should pass, and the parameter at which it should.
struct CurveSample {
    point: Point,
    t: f64,
}

/// Fits one curve with the given tangents at its ends.
fn fit_cubic(points: &[Point], tangents: [Vec2; 2], tolerance: f64) -> CubicFit {
    let length = polyline::length(points);
    let mut samples = samples_by_arc_length(points, length);

    let mut worst_sample = 0;
    for _ in 0..MAX_ATTEMPTS {
        let curve = least_squares(&samples, tangents, length);
        let derivative = curve.deriv();

        let mut max_error = 0.0;
        for (index, sample) in samples.iter_mut().enumerate() {
            // One Gauss-Newton step moves the parameter towards the curve's nearest point.
            let velocity = derivative.eval(sample.t).to_vec2();
            let miss = sample.point - curve.eval(sample.t);
            let step = miss.dot(velocity) / velocity.hypot2().max(MIN_SPEED_SQUARED);
            sample.t = (sample.t + step).clamp(0.0, 1.0);

            let error = norm(sample.point - curve.eval(sample.t));
            if error > max_error {
                max_error = error;
                worst_sample = index;
            }
        }

        if max_error <= ACCEPTED_ERROR * tolerance {
            return CubicFit::Close(curve);
        }
        if max_error > HOPELESS_ERROR * tolerance {
            break;
        }
    }

    // The polyline's point that is nearest to the worst sample.
    let worst_point = (worst_sample + SAMPLES_PER_SEGMENT / 2) / SAMPLES_PER_SEGMENT;
    CubicFit::TooFar { worst_point }
}

/// Samples of a polyline, whose first guess at a parameter is the fraction of `length` walked.
fn samples_by_arc_length(points: &[Point], length: f64) -> Vec<CurveSample> {
    let mut samples = Vec::with_capacity(SAMPLES_PER_SEGMENT * points.len());
    let mut push = |point: Point| {
        let t = match samples.last() {
            Some(&CurveSample { point: before, t }) => t + norm(point - before) / length,
            None => 0.0,
        };
        samples.push(CurveSample { point, t });
    };

    for [a, b] in polyline::segments(points) {
        for step in 0..SAMPLES_PER_SEGMENT {
            push(a.lerp(b, fraction(step, SAMPLES_PER_SEGMENT)));
        }
    }
    push(points[points.len() - 1]);
    samples
}

/// The curve that passes nearest to the samples. Its ends and their tangents are fixed, so the only
/// unknowns are the lengths of its two handles.
fn least_squares(samples: &[CurveSample], tangents: [Vec2; 2], length: f64) -> CubicBez {
    /// A handle shorter than this fraction of the length would make a kink.
    const MIN_HANDLE: f64 = 0.02;

    let [start_tangent, end_tangent] = tangents;
    let start = samples[0].point;
    let end = samples[samples.len() - 1].point;
    let without_handles = CubicBez::new(start, start, end, end);

    // The normal equations are  [a b] [start_handle]   [p]
    //                           [b c] [end_handle  ] = [q].
    let [mut a, mut b, mut c, mut p, mut q] = [0.0; 5];
    for &CurveSample { point, t } in samples {
        // How far a handle of length 1 at each end would move the curve here.
        let s = 1.0 - t;
        let start_pull = start_tangent * (3.0 * s * s * t);
        let end_pull = end_tangent * (-3.0 * s * t * t);
        let residual = point - without_handles.eval(t);

        a += start_pull.dot(start_pull);
        b += start_pull.dot(end_pull);
        c += end_pull.dot(end_pull);
        p += start_pull.dot(residual);
        q += end_pull.dot(residual);
    }
    let determinant = a * c - b * b;
    let mut start_handle = (p * c - q * b) / determinant;
    let mut end_handle = (q * a - p * b) / determinant;

    // A nearly singular system gives wild handles, and thirds of the length are a safe guess.
    let plausible = MIN_HANDLE * length..length;
    if !(plausible.contains(&start_handle) && plausible.contains(&end_handle)) {
        start_handle = length / 3.0;
        end_handle = length / 3.0;
    }
    CubicBez::new(
        start,
        start + start_tangent * start_handle,
        end - end_tangent * end_handle,
        end,
    )
}

#[cfg(test)]
mod tests {
    use kurbo::BezPath;

    use super::*;
    use crate::geometry::nearest::SegmentIndex;
    use crate::geometry::{Key, direction};

    /// Most of a wavy circle, and then two straight lines by way of a corner at the origin.
    fn wavy_sector(seed: u64) -> Vec<Point> {
        let amplitude = 30.0 * Key(seed).random_fraction();
        let mut points = Vec::new();
        for degrees in (0..300).map(f64::from) {
            let radius = 80.0 + amplitude * direction(3.0 * degrees).y;
            points.push(Point::ZERO + direction(degrees) * radius);
        }
        points.extend([Point::ZERO, Point::new(80.0, 0.0)]);
        points
    }

    #[test]
    fn fitted_paths_are_light_and_stay_within_the_tolerance() {
        for (seed, tolerance) in (0..20).flat_map(|seed| [(seed, 0.1), (seed, 1.0)]) {
            let points = wavy_sector(seed);
            let mut path = BezPath::new();
            path.move_to(points[0]);
            path.extend(fit_beziers(&points, tolerance));

            let original = SegmentIndex::new(polyline::segments(&points).collect());
            for segment in path.segments() {
                for step in 0..=20 {
                    let point = segment.eval(fraction(step, 20));
                    assert!(original.clearance(point, 9.0) <= tolerance);
                }
            }

            let elements = path.elements();
            assert!(elements.len() < 40, "{}", elements.len());
            assert!(elements.contains(&PathEl::LineTo(Point::ZERO)));
        }
    }
}
