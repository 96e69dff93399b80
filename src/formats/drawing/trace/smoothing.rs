//! Turns a run of points that are about a pixel apart into smooth curves with sharp corners.
//!
//! A corner is a turn that looks the same from near and from far, whereas a bend turns further the
//! more of it is seen. Blur has rounded each corner, so its tip is put back where its two sides
//! meet. The stretches between corners are then rid of their jitter and fitted with curves.

use kurbo::BezPath;

use super::fitting;
use crate::geometry::{Point, Vec2};

/// The least turn that is a corner, in radians.
const LEAST_TURN: f64 = 0.55;
/// A corner's turn is over this fraction of the turn that is measured from twice as far away. For
/// a perfect corner the fraction is 1, and for a circle it is a half.
const CORNER_RATIO: f64 = 0.72;

/// The settings for smoothing. All its lengths are in pixels.
#[derive(Clone, Copy)]
pub struct Smoothing {
    /// How many points on each side of a corner are rounded off by blur.
    pub blur: usize,
    /// How far a curve may stray from the points.
    pub tolerance: f64,
    /// How far the polyline that is given may stray from the curve.
    pub flatness: f64,
}

impl Smoothing {
    /// The smooth polyline. An open run keeps its ends, and a loop ends on its first point.
    pub fn apply(self, points: &[Point], is_loop: bool) -> Vec<Point> {
        let run = Run { points, is_loop };
        let corners = self.corners(run);

        let mut path = BezPath::new();
        if is_loop && corners.is_empty() {
            let mut ring = self.steadied(points.to_vec(), true);
            ring.push(ring[0]);
            path.move_to(ring[0]);
            fitting::fit(&ring, true, self.tolerance_for(&ring), &mut path);
        } else {
            let stops = self.stops(run, &corners);
            path.move_to(stops[0].point);
            for pair in stops.windows(2) {
                let stretch = self.stretch(run, pair[0], pair[1]);
                fitting::fit(&stretch, false, self.tolerance_for(&stretch), &mut path);
            }
        }

        let mut polyline = Vec::new();
        kurbo::flatten(path, self.flatness, |element| {
            polyline.extend(element.end_point())
        });
        polyline
    }

    /// How many points away a turn is measured from.
    fn reach(self) -> isize {
        2 * self.blur as isize + 3
    }

    /// A small shape is followed more closely, or it would lose its form.
    fn tolerance_for(self, points: &[Point]) -> f64 {
        self.tolerance.min(0.1 + 0.02 * points.len() as f64)
    }

    /// The indices of the corners, in order.
    fn corners(self, run: Run) -> Vec<isize> {
        let reach = self.reach();
        let count = run.points.len() as isize;
        let candidates = match run.is_loop {
            true if count < 4 * reach => return Vec::new(),
            true => 0..count,
            false => reach..count - reach,
        };

        let turns: Vec<f64> = (0..count).map(|index| run.turn(index, reach)).collect();
        let turn_at = |index: isize| turns[run.wrap(index)];
        let is_corner = |&index: &isize| {
            let turn = turn_at(index).abs();
            // Of neighbours that turn equally, only the first is a corner.
            let is_sharpest = || {
                (1..reach).all(|step| {
                    turn > turn_at(index - step).abs() && turn >= turn_at(index + step).abs()
                })
            };
            turn > LEAST_TURN && is_sharpest() && self.is_abrupt(run, index, turn_at(index))
        };
        candidates.filter(is_corner).collect()
    }

    /// Whether a turn is a corner and no bend. One straight side is enough, since the other may
    /// soon meet the next corner.
    fn is_abrupt(self, run: Run, index: isize, turn: f64) -> bool {
        let reach = self.reach();
        let far_turn = run.turn(index, 2 * reach);

        // On a circle, the turn a little to the side is as great as here. A strong turn with
        // almost none on one side of it is *lone*.
        let beside = [-reach, reach].map(|step| run.turn(index + step, reach) / turn);
        let is_lone = beside[0].min(beside[1]) < 0.12 && turn.abs() > 2.0 * LEAST_TURN;
        // A turn that mostly vanishes when seen from further away is only a bump.
        let lasts = far_turn / turn > 0.6;
        lasts
            && (turn / far_turn > CORNER_RATIO
                || (is_lone && self.blur_hides_radius(run, index, turn)))
    }

    /// Whether most of a turn is made within the blur.
    fn blur_hides_radius(self, run: Run, index: isize, turn: f64) -> bool {
        run.turn(index, self.blur as isize + 1) / turn > CORNER_RATIO
    }

    /// The places between which curves are fitted: the corners, and the ends of an open run.
    fn stops(self, run: Run, corners: &[isize]) -> Vec<Stop> {
        let count = run.points.len() as isize;
        let end = |index| Stop {
            index,
            point: run.at(index),
            skipped: 1,
        };
        let mut stops: Vec<Stop> = corners
            .iter()
            .map(|&index| self.sharpened(run, index))
            .collect();

        if run.is_loop {
            stops.push(Stop {
                index: stops[0].index + count,
                ..stops[0]
            });
        } else {
            stops.insert(0, end(0));
            stops.push(end(count - 1));
        }
        stops
    }

    /// A corner, at the point where its two sides would meet. It stays where it is if a side is not
    /// straight, or if they meet far outside the blur.
    fn sharpened(self, run: Run, index: isize) -> Stop {
        let near = self.blur as isize + 1;
        // The line along the side before (-1) or after (1) the corner, from just beyond the blur. A
        // long stretch of it is tried first, and then a short one.
        let side = |sign: isize| {
            let inner = run.mean_around(index + sign * (near + 1));
            let line_of = |length: isize| {
                kurbo::Line::new(inner, run.mean_around(index + sign * (near + 1 + length)))
            };

            // A side that soon turns again, as at the end of a thin line, points nowhere.
            let is_straight = |&length: &isize| {
                let line = line_of(length);
                let start = run.at(index + sign * near) - inner;
                let along = (line.p1 - line.p0).normalize();
                let halfway = run.mean_around(index + sign * (near + 1 + length / 2)) - inner;
                start.cross(along).abs().max(halfway.cross(along).abs()) < self.tolerance
            };
            [self.reach() - 1, 2]
                .into_iter()
                .find(is_straight)
                .map(line_of)
        };

        let rounded = run.at(index);
        let tip = side(-1)
            .zip(side(1))
            .and_then(|(before, after)| before.crossing_point(after));
        match tip.filter(|tip| tip.distance(rounded) < near as f64 + 0.5) {
            Some(point) => Stop {
                index,
                point,
                skipped: self.blur as isize,
            },
            None => Stop {
                index,
                point: rounded,
                skipped: 0,
            },
        }
    }

    /// The steadied points from one stop to the next.
    fn stretch(self, run: Run, from: Stop, to: Stop) -> Vec<Point> {
        // A short run keeps all its points, or the two sides of a small patch would become one.
        let is_short = to.index - from.index < 2 * self.reach();
        let skipped = |stop: Stop| {
            if is_short && !run.is_loop {
                0
            } else {
                stop.skipped
            }
        };
        let between = from.index + skipped(from) + 1..to.index - skipped(to);

        let mut points = vec![from.point];
        points.extend(between.map(|index| run.at(index)));
        points.push(to.point);
        self.steadied(points, false)
    }

    /// Takes out jitter without shrinking bends: what blurring removes is blurred and added back.
    fn steadied(self, points: Vec<Point>, is_loop: bool) -> Vec<Point> {
        let passes = (2 * self.blur + 2).min(points.len() / 6);
        // Passes of a 1-2-1 filter. The ends of an open run stay fixed.
        let blurred = |mut values: Vec<Vec2>| {
            let count = values.len();
            let moving = if is_loop { 0..count } else { 1..count - 1 };
            for _ in 0..passes {
                let old = values.clone();
                for index in moving.clone() {
                    let beside = old[(index + count - 1) % count] + old[(index + 1) % count];
                    values[index] = 0.5 * old[index] + 0.25 * beside;
                }
            }
            values
        };

        let soft = blurred(points.iter().map(|point| point.to_vec2()).collect());
        let lost = points
            .iter()
            .zip(&soft)
            .map(|(point, &soft)| point.to_vec2() - soft);
        let regained = blurred(lost.collect());
        soft.into_iter()
            .zip(regained)
            .map(|(soft, regained)| (soft + regained).to_point())
            .collect()
    }
}

/// A point that the curves must pass through.
#[derive(Clone, Copy)]
struct Stop {
    index: isize,
    point: Point,
    /// How many points on each side of it are not to be trusted.
    skipped: isize,
}

/// Points whose indices wrap around in a loop, and otherwise stop at the ends.
#[derive(Clone, Copy)]
struct Run<'a> {
    points: &'a [Point],
    is_loop: bool,
}

impl Run<'_> {
    fn wrap(self, index: isize) -> usize {
        let count = self.points.len() as isize;
        let inside = if self.is_loop {
            index.rem_euclid(count)
        } else {
            index.clamp(0, count - 1)
        };
        inside as usize
    }

    fn at(self, index: isize) -> Point {
        self.points[self.wrap(index)]
    }

    fn mean_around(self, index: isize) -> Point {
        self.at(index - 1)
            .midpoint(self.at(index + 1))
            .midpoint(self.at(index))
    }

    /// The signed angle between the chords to the points `reach` behind and ahead.
    fn turn(self, index: isize, reach: isize) -> f64 {
        let arriving = self.at(index) - self.mean_around(index - reach);
        let leaving = self.mean_around(index + reach) - self.at(index);
        libm::atan2(arriving.cross(leaving), arriving.dot(leaving))
    }
}
