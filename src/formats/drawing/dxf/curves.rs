//! The curves of a DXF file as Bézier paths: arcs, polylines with bulges, and splines.

use std::f64::consts::{PI, TAU};

use glam::DVec3;
use kurbo::{BezPath, ParamCurve};

use crate::geometry::{Point, Vec2, direction};

/// An arc is drawn in cubics that each span this angle or less. They are within a hundred
/// thousandth of its radius.
const LONGEST_ARC: f64 = PI / 4.0;
/// AutoCAD allows no higher degree.
const HIGHEST_DEGREE: usize = 25;

/// Draws a line to a point, or starts the path there.
pub fn reach(path: &mut BezPath, point: Point) {
    match path.elements().last() {
        None => path.move_to(point),
        Some(last) if last.end_point() != Some(point) => path.line_to(point),
        Some(_) => {}
    }
}

/// The points `centre + major cos t + minor sin t`.
pub struct Ellipse {
    pub centre: Point,
    pub major: Vec2,
    pub minor: Vec2,
}

impl Ellipse {
    pub fn circle(centre: Point, radius: f64) -> Self {
        Self {
            centre,
            major: Vec2::new(radius, 0.0),
            minor: Vec2::new(0.0, radius),
        }
    }

    /// Adds the arc from t = `start` up to t = `end`, in radians. If they are the same, it is the
    /// whole ellipse.
    pub fn add_arc(&self, start: f64, end: f64, path: &mut BezPath) {
        let sweep = (end - start).rem_euclid(TAU);
        let sweep = if sweep > 1e-9 { sweep } else { TAU };
        reach(path, self.centre + self.offset(start));
        self.add_sweep(start, sweep, path);
    }

    fn offset(&self, parameter: f64) -> Vec2 {
        let unit = direction(parameter.to_degrees());
        unit.x * self.major + unit.y * self.minor
    }

    /// Adds an arc from where the path now ends. A negative `sweep` runs backwards.
    fn add_sweep(&self, start: f64, sweep: f64, path: &mut BezPath) {
        let count = (sweep.abs() / LONGEST_ARC).ceil().max(1.0);
        let step = sweep / count;
        // The usual cubic for an arc has handles of 4/3 tan(step / 4) times the derivative, which
        // is the offset a quarter turn on.
        let handle =
            |parameter: f64| 4.0 / 3.0 * libm::tan(step / 4.0) * self.offset(parameter + PI / 2.0);

        for index in 0..count as usize {
            let from = start + step * index as f64;
            let to = from + step;
            let end = self.centre + self.offset(to);
            path.curve_to(
                self.centre + self.offset(from) + handle(from),
                end - handle(to),
                end,
            );
        }
    }
}

#[derive(Clone, Copy)]
pub struct DxfVertex {
    pub point: Point,
    /// The tangent of a quarter of the angle of the arc to the next vertex, or 0 for a line.
    pub bulge: f64,
}

pub fn polyline(vertices: &[DxfVertex], is_closed: bool) -> BezPath {
    /// An arc that bulges less than this is a line.
    const STRAIGHT: f64 = 1e-6;

    let mut path = BezPath::new();
    let Some(first) = vertices.first() else {
        return path;
    };

    path.move_to(first.point);
    let nexts = vertices[1..].iter().chain(is_closed.then_some(first));
    for (&DxfVertex { point, bulge }, next) in vertices.iter().zip(nexts) {
        if bulge.abs() < STRAIGHT || point == next.point {
            reach(&mut path, next.point);
            continue;
        }

        // The centre lies cot(angle / 2) half chords from the chord's middle, and that cotangent is
        // (1 / bulge - bulge) / 2.
        let to_centre = (next.point - point).turn_90() * (1.0 / bulge - bulge) / 4.0;
        let centre = point.midpoint(next.point) + to_centre;
        let major = point - centre;
        let circle = Ellipse {
            centre,
            major,
            minor: major.turn_90(),
        };
        circle.add_sweep(0.0, 4.0 * libm::atan(bulge), &mut path);
    }
    if is_closed {
        path.close_path();
    }
    path
}

/// A non-uniform rational B-spline.
pub struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub controls: Vec<Point>,
    /// With none, all are 1.
    pub weights: Vec<f64>,
}

impl Spline {
    /// Whether its degree, knots and weights fit together, so that it can be drawn.
    pub fn is_sound(&self) -> bool {
        (1..=HIGHEST_DEGREE).contains(&self.degree)
            && self.controls.len() > self.degree
            && self.knots.len() == self.controls.len() + self.degree + 1
            && self.knots.is_sorted()
            && self.weights.iter().all(|&weight| weight > 0.0)
    }

    /// Adds a sound spline, as cubics that each pass through four of its points. That is exact up
    /// to the third degree, unless there are weights. Any other span takes several cubics.
    pub fn add_to(&self, path: &mut BezPath) {
        let is_exact = self.degree <= 3 && self.weights.windows(2).all(|pair| pair[0] == pair[1]);
        let piece_count = if is_exact { 1 } else { 8 };
        let mut has_begun = false;

        for span in self.degree..self.controls.len() {
            let step = (self.knots[span + 1] - self.knots[span]) / f64::from(piece_count);
            if step <= 0.0 {
                continue;
            }
            for piece in 0..piece_count {
                let at = |third: f64| {
                    self.point(
                        span,
                        self.knots[span] + step * (f64::from(piece) + third / 3.0),
                    )
                };
                let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(at);
                if !std::mem::replace(&mut has_begun, true) {
                    reach(path, a.to_point());
                }

                // The handles of the cubic that is at a, b, c and d when t is 0, 1/3, 2/3 and 1.
                let first = (-5.0 * a + 18.0 * b - 9.0 * c + 2.0 * d) / 6.0;
                let second = (2.0 * a - 9.0 * b + 18.0 * c - 5.0 * d) / 6.0;
                path.curve_to(first.to_point(), second.to_point(), d.to_point());
            }
        }
    }

    /// The point at a parameter between knots `span` and `span + 1`, by de Boor's algorithm in
    /// homogeneous coordinates.
    fn point(&self, span: usize, parameter: f64) -> Vec2 {
        let first = span - self.degree;
        let weighted = |index: usize| {
            let Point { x, y } = self.controls[index];
            DVec3::new(x, y, 1.0) * self.weights.get(index).copied().unwrap_or(1.0)
        };
        let mut points: Vec<DVec3> = (first..=span).map(weighted).collect();

        for level in 1..=self.degree {
            for index in (level..=self.degree).rev() {
                let from = self.knots[first + index];
                let to = self.knots[span + 1 + index - level];
                points[index] =
                    points[index - 1].lerp(points[index], (parameter - from) / (to - from));
            }
        }
        let DVec3 { x, y, z: weight } = points[self.degree];
        Vec2::new(x, y) / weight
    }
}

/// The cubic spline through some points that CAD programs draw: its parameter is the length of the
/// chords, and it has no curvature at an end whose tangent is not given.
pub fn through(mut points: Vec<Point>, tangents: [Option<Vec2>; 2], is_closed: bool) -> BezPath {
    points.dedup();
    let mut tangents = tangents.map(|tangent| {
        tangent
            .filter(|tangent| tangent.length() > 0.0)
            .map(Vec2::normalize)
    });
    if is_closed && points.len() > 2 {
        if points.first() != points.last() {
            points.push(points[0]);
        }
        let across_seam = (points[1] - points[0]).normalize()
            + (points[0] - points[points.len() - 2]).normalize();
        tangents = [Some(across_seam / 2.0); 2];
    }

    let chords: Vec<kurbo::Line> = points
        .windows(2)
        .map(|pair| kurbo::Line::new(pair[0], pair[1]))
        .collect();
    let velocities = velocities(&chords, tangents);

    let mut path = BezPath::new();
    for (chord, ends) in chords.iter().zip(velocities.windows(2)) {
        let third = chord.length() / 3.0;
        reach(&mut path, chord.start());
        path.curve_to(
            chord.p0 + third * ends[0],
            chord.p1 - third * ends[1],
            chord.p1,
        );
    }
    path
}

/// The velocity at each point that makes the curvature continuous. The tridiagonal system is solved
/// by Gauss-Seidel sweeps. Its diagonal is twice the rest of each row, so every sweep at least
/// halves the error.
fn velocities(chords: &[kurbo::Line], tangents: [Option<Vec2>; 2]) -> Vec<Vec2> {
    const SWEEPS: usize = 30;

    let count = chords.len();
    if count == 0 {
        return Vec::new();
    }
    let slope = |index: usize| (chords[index].p1 - chords[index].p0).normalize();

    let mut velocities = vec![Vec2::ZERO; count + 1];
    for _ in 0..SWEEPS {
        velocities[0] = tangents[0].unwrap_or((3.0 * slope(0) - velocities[1]) / 2.0);
        for index in 1..count {
            let before = chords[index - 1].length();
            let after = chords[index].length();
            let pull = after * (3.0 * slope(index - 1) - velocities[index - 1])
                + before * (3.0 * slope(index) - velocities[index + 1]);
            velocities[index] = pull / (2.0 * (before + after));
        }
        velocities[count] =
            tangents[1].unwrap_or((3.0 * slope(count - 1) - velocities[count - 1]) / 2.0);
    }
    velocities
}
