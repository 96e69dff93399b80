//! Bends edges at random, and closes their loops again by least squares (appendix B).

use rustc_hash::FxHashMap;

use crate::base::{Progress, Result};
use crate::geometry::complex::times;
use crate::geometry::noise::noise;
use crate::geometry::{Curves, Key, Line, Point, Vec2, direction, norm, polyline};

/// How firmly a vertex is held to its place, beside a segment's 1. One on a seam stays there.
const LOOSE: f64 = 0.06;
const FAST: f64 = 1e6;

pub struct Bending<'a> {
    /// The most that a segment of a line turns, at a point.
    pub degrees: &'a dyn Fn(&Line, Point) -> Result<f64>,
    /// The length of one bend.
    pub size: f64,
    pub seed: Key,
}

/// A curve in small segments, each turned.
struct Bent {
    ends: [usize; 2],
    segments: Vec<Vec2>,
}

impl Bending<'_> {
    /// Curves stay joined where their ends are.
    pub fn bend(&self, curves: &Curves, progress: &Progress) -> Result<Curves> {
        let step = self.size / 8.0;
        Curves::check_size(
            curves.len(),
            (curves.points().iter().map(polyline::length).sum::<f64>() / step) as usize,
        )?;
        let (mut numbers, mut places, mut holds, mut all) =
            (FxHashMap::default(), Vec::new(), Vec::new(), Vec::new());
        for (points, line) in curves.points().iter().zip(curves.lines()) {
            progress.check_cancelled()?;
            let ends = [points[0], points[points.len() - 1]].map(|point| {
                let number = *numbers
                    .entry([point.x, point.y].map(f64::to_bits))
                    .or_insert(places.len());
                places.extend((number == places.len()).then_some(point));
                holds.resize(places.len(), LOOSE);
                holds[number] = if line.seam { FAST } else { holds[number] };
                number
            });
            all.push(Bent {
                ends,
                segments: self.segments(points, line, step)?,
            });
        }
        let moves = settle(&all, &places, &holds, progress)?;
        let mut out = Curves::with_areas(curves.areas().to_vec());
        for (Bent { ends, segments }, line) in all.iter().zip(curves.lines()) {
            let [start, end] = ends.map(|end| {
                if holds[end] == FAST {
                    places[end]
                } else {
                    places[end] + moves[end]
                }
            });
            // Within a curve, the best fit shares what is missing evenly.
            let share = (end - start - sum(segments)) / segments.len() as f64;
            let between = segments[..segments.len() - 1]
                .iter()
                .scan(start, |point, &segment| {
                    *point += segment + share;
                    Some(*point)
                });
            out.push([start].into_iter().chain(between).chain([end]), *line);
        }
        Ok(out)
    }

    fn segments(&self, points: &[Point], line: &Line, step: f64) -> Result<Vec<Vec2>> {
        let (mut segments, mut along) = (Vec::new(), 0.0);
        for [start, end] in polyline::segments(points) {
            let degrees = if line.seam {
                0.0
            } else {
                (self.degrees)(line, start.midpoint(end))?
            };
            let parts = if degrees == 0.0 {
                1.0
            } else {
                (norm(end - start) / step).ceil().max(1.0)
            };
            for _ in 0..parts as usize {
                along += norm(end - start) / parts;
                let turn = degrees
                    * (4.0
                        * noise(
                            self.seed.and(line.key),
                            Point::new(along, 0.37 * self.size),
                            self.size,
                            2,
                            None,
                        )
                        - 2.0)
                        .clamp(-1.0, 1.0);
                segments.push(times((end - start) / parts, direction(turn)));
            }
        }
        segments.extend(segments.is_empty().then_some(Vec2::ZERO));
        Ok(segments)
    }
}

fn sum(vectors: &[Vec2]) -> Vec2 {
    vectors.iter().fold(Vec2::ZERO, |sum, &vector| sum + vector)
}

/// How far each vertex moves, by conjugate gradients. A curve of n segments pulls on its ends with a weight of 1/n.
fn settle(
    curves: &[Bent],
    places: &[Point],
    holds: &[f64],
    progress: &Progress,
) -> Result<Vec<Vec2>> {
    let pulls = |stretch: &dyn Fn(&Bent) -> Vec2| {
        let mut pulls = vec![Vec2::ZERO; places.len()];
        for curve in curves {
            let pull = stretch(curve) / curve.segments.len() as f64;
            pulls[curve.ends[1]] += pull;
            pulls[curve.ends[0]] -= pull;
        }
        pulls
            .iter_mut()
            .zip(holds)
            .filter(|(_, hold)| **hold == FAST)
            .for_each(|(pull, _)| *pull = Vec2::ZERO);
        pulls
    };
    let dot = |one: &[Vec2], other: &[Vec2]| {
        one.iter()
            .zip(other)
            .map(|(one, other)| one.dot(*other))
            .sum::<f64>()
    };
    let mut left =
        pulls(&|curve| sum(&curve.segments) - (places[curve.ends[1]] - places[curve.ends[0]]));
    let (mut moves, mut way, mut error) = (
        vec![Vec2::ZERO; places.len()],
        left.clone(),
        dot(&left, &left),
    );
    for _ in 0..200 {
        if error < 1e-12 {
            break;
        }
        progress.check_cancelled()?;
        let mut effect = pulls(&|curve| way[curve.ends[1]] - way[curve.ends[0]]);
        effect
            .iter_mut()
            .zip(&way)
            .for_each(|(effect, way)| *effect += *way * LOOSE);
        let length = error / dot(&way, &effect);
        for vertex in 0..places.len() {
            moves[vertex] += way[vertex] * length;
            left[vertex] -= effect[vertex] * length;
        }
        let before = std::mem::replace(&mut error, dot(&left, &left));
        way.iter_mut()
            .zip(&left)
            .for_each(|(way, left)| *way = *left + *way * (error / before));
    }
    Ok(moves)
}
