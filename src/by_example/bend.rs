//! Bends edges at random, and closes their loops again by least squares (appendix B).
//!
//! Each curve is divided into short segments, and noise turns each of them. The curve then no
//! longer reaches its end, so the vertices move to where they fit all their curves best, and each
//! curve spreads the error that is left over its segments. Curves that shared an end still do, and
//! the ends of seams do not move.

use rustc_hash::FxHashMap;

use crate::base::convert::floor_count;
use crate::base::{Progress, Result};
use crate::geometry::complex::multiply;
use crate::geometry::noise::noise;
use crate::geometry::{Curves, Key, LineAttributes, Point, Vec2, direction, norm, polyline};

/// Enough segments for a bend to look smooth.
const SEGMENTS_PER_BEND: f64 = 8.0;
/// The noise is read along a line this many bends from its axis, clear of its lattice points.
const NOISE_OFFSET: f64 = 0.37;
const NOISE_OCTAVES: usize = 2;

/// How firmly a vertex is held to its old position, where a single segment pulls with 1.
const VERTEX_STIFFNESS: f64 = 0.06;
/// The least squares stop after this many iterations, or once their squared residual is this small.
const MAX_ITERATIONS: usize = 200;
const SOLVED_RESIDUAL: f64 = 1e-12;

/// How to bend a pattern's curves.
pub struct BendOptions<'a> {
    /// The most that a segment of a line turns, at a point.
    pub max_degrees: &'a dyn Fn(&LineAttributes, Point) -> Result<f64>,
    /// The length of one bend.
    pub size: f64,
    pub seed: Key,
}

impl BendOptions<'_> {
    /// Bends every curve but the seams. Curves stay joined where their ends are.
    pub fn bend(&self, curves: &Curves, progress: &Progress) -> Result<Curves> {
        let step = self.size / SEGMENTS_PER_BEND;
        let total_length: f64 = curves.points().iter().map(polyline::length).sum();
        Curves::check_size(curves.len(), floor_count(total_length / step))?;

        let mut network = BentNetwork::default();
        for (points, line) in curves.points().iter().zip(curves.lines()) {
            progress.check_cancelled()?;
            let ends = [points[0], points[points.len() - 1]];
            network.add_curve(
                ends,
                self.turned_segments(points, line, step)?,
                line.is_seam,
            );
        }

        let displacements = network.best_displacements(progress)?;

        let mut bent = Curves::with_areas(curves.areas().to_vec());
        for (curve, line) in network.curves.iter().zip(curves.lines()) {
            let [start, end] = curve
                .ends
                .map(|vertex| network.vertices[vertex].displaced(displacements[vertex]));
            bent.push(curve.points_between(start, end), *line);
        }
        Ok(bent)
    }

    /// Divides a curve into segments no longer than `step`, and turns each. There is at least one.
    fn turned_segments(
        &self,
        points: &[Point],
        line: &LineAttributes,
        step: f64,
    ) -> Result<Vec<Vec2>> {
        let mut segments = Vec::new();
        let mut distance = 0.0;
        for [start, end] in polyline::segments(points) {
            let max_degrees = if line.is_seam {
                0.0
            } else {
                (self.max_degrees)(line, start.midpoint(end))?
            };
            let span = end - start;
            let parts = if max_degrees == 0.0 {
                1.0
            } else {
                (norm(span) / step).ceil().max(1.0)
            };

            for _ in 0..floor_count(parts) {
                distance += norm(span) / parts;
                let degrees = max_degrees * self.signed_noise(line, distance);
                segments.push(multiply(span / parts, direction(degrees)));
            }
        }

        if segments.is_empty() {
            segments.push(Vec2::ZERO);
        }
        Ok(segments)
    }

    /// Smooth noise from -1 to 1, at a distance along a line.
    fn signed_noise(&self, line: &LineAttributes, distance: f64) -> f64 {
        let seed = self.seed.with_key(line.key);
        let point = Point::new(distance, NOISE_OFFSET * self.size);
        let value = noise(seed, point, self.size, NOISE_OCTAVES, None);

        // Noise seldom strays far from a half, so its middle half is stretched over the range.
        (4.0 * value - 2.0).clamp(-1.0, 1.0)
    }
}

/// A point where curves end.
struct BendVertex {
    point: Point,
    /// Whether it is on a seam, and so must stay where it is.
    is_pinned: bool,
}

impl BendVertex {
    fn displaced(&self, displacement: Vec2) -> Point {
        if self.is_pinned {
            self.point
        } else {
            self.point + displacement
        }
    }
}

/// A curve in short segments, each turned.
struct BentCurve {
    /// The vertices at its start and its end.
    ends: [usize; 2],
    segments: Vec<Vec2>,
}

impl BentCurve {
    /// From its start to where its segments lead.
    fn span(&self) -> Vec2 {
        self.segments
            .iter()
            .fold(Vec2::ZERO, |sum, &segment| sum + segment)
    }

    /// Its points, fitted between two ends. The best fit corrects every segment by the same amount.
    fn points_between(&self, start: Point, end: Point) -> impl Iterator<Item = Point> {
        let count = self.segments.len();
        let correction = (end - start - self.span()) / count as f64;
        let inner = self.segments[..count - 1]
            .iter()
            .scan(start, move |point, &segment| {
                *point += segment + correction;
                Some(*point)
            });
        [start].into_iter().chain(inner).chain([end])
    }
}

/// Bent curves, joined at the vertices that they share.
#[derive(Default)]
struct BentNetwork {
    curves: Vec<BentCurve>,
    vertices: Vec<BendVertex>,
    /// Each vertex, by the bits of its coordinates.
    vertex_indices: FxHashMap<[u64; 2], usize>,
}

impl BentNetwork {
    fn add_curve(&mut self, [start, end]: [Point; 2], segments: Vec<Vec2>, is_seam: bool) {
        let ends = [
            self.add_vertex(start, is_seam),
            self.add_vertex(end, is_seam),
        ];
        self.curves.push(BentCurve { ends, segments });
    }

    /// The index of the vertex at a point, which is added if it is new.
    fn add_vertex(&mut self, point: Point, is_pinned: bool) -> usize {
        let bits = [point.x, point.y].map(f64::to_bits);
        let unused = self.vertices.len();
        let index = *self.vertex_indices.entry(bits).or_insert(unused);
        if index == unused {
            self.vertices.push(BendVertex { point, is_pinned });
        } else {
            self.vertices[index].is_pinned |= is_pinned;
        }
        index
    }

    /// How far each vertex should move, by the method of conjugate gradients.
    fn best_displacements(&self, progress: &Progress) -> Result<Vec<Vec2>> {
        let mut residual = self.forces(|curve| {
            let [start, end] = curve.ends.map(|vertex| self.vertices[vertex].point);
            curve.span() - (end - start)
        });
        let mut squared_residual = dot(&residual, &residual);
        let mut search = residual.clone();
        let mut displacements = vec![Vec2::ZERO; self.vertices.len()];

        for _ in 0..MAX_ITERATIONS {
            if squared_residual < SOLVED_RESIDUAL {
                break;
            }
            progress.check_cancelled()?;

            // Go to the lowest point along the search direction.
            let resistance = self.resistance_to(&search);
            let step = squared_residual / dot(&search, &resistance);
            for vertex in 0..self.vertices.len() {
                displacements[vertex] += search[vertex] * step;
                residual[vertex] -= resistance[vertex] * step;
            }

            // The next direction is conjugate to all the earlier ones.
            let previous = squared_residual;
            squared_residual = dot(&residual, &residual);
            for (direction, &remainder) in search.iter_mut().zip(&residual) {
                *direction = remainder + *direction * (squared_residual / previous);
            }
        }
        Ok(displacements)
    }

    /// The force that it takes to displace the vertices so: the system's matrix times a vector.
    fn resistance_to(&self, displacements: &[Vec2]) -> Vec<Vec2> {
        let mut forces = self.forces(|curve| {
            let [start, end] = curve.ends;
            displacements[end] - displacements[start]
        });
        for (force, &displacement) in forces.iter_mut().zip(displacements) {
            *force += displacement * VERTEX_STIFFNESS;
        }
        forces
    }

    /// The force on each free vertex if every curve is a spring that is stretched by `stretch`.
    /// A curve of n segments has a stiffness of 1/n.
    fn forces(&self, stretch: impl Fn(&BentCurve) -> Vec2) -> Vec<Vec2> {
        let mut forces = vec![Vec2::ZERO; self.vertices.len()];
        for curve in &self.curves {
            let [start, end] = curve.ends;
            let force = stretch(curve) / curve.segments.len() as f64;
            forces[end] += force;
            forces[start] -= force;
        }
        for (force, vertex) in forces.iter_mut().zip(&self.vertices) {
            if vertex.is_pinned {
                *force = Vec2::ZERO;
            }
        }
        forces
    }
}

fn dot(one: &[Vec2], other: &[Vec2]) -> f64 {
    one.iter().zip(other).map(|(a, b)| a.dot(*b)).sum()
}
