//! Joins edges into the fewest strokes: one for each two vertices of odd degree, or one for a part that has none.

use rustc_hash::FxHashMap;

use crate::base::Jagged;
use crate::geometry::{Point, norm, polyline};

/// Ends are welded on a grid of so many steps to a px, about 0.03 mm.
const STEPS: f64 = 10.0;

struct Network {
    edges: Vec<Vec<Point>>,
    /// For each half of an edge, the vertex that it leaves. An even one runs forwards.
    starts: Vec<usize>,
    /// The halves that leave each vertex and are still to be drawn.
    unused: Vec<Vec<usize>>,
}

pub fn joined(lines: &Jagged<Point>) -> Vec<Vec<Point>> {
    let mut network = Network::new(lines);
    let mut trails = Vec::new();
    // A walk from a vertex of odd degree can only end at another.
    for vertex in 0..network.unused.len() {
        trails.extend((network.unused[vertex].len() % 2 == 1).then(|| network.walk(vertex, None)));
    }
    let mut strokes: Vec<_> = trails
        .into_iter()
        .map(|trail| network.with_loops(trail))
        .collect();
    for vertex in 0..network.unused.len() {
        let ring = network.walk(vertex, None);
        strokes.extend((!ring.is_empty()).then(|| network.with_loops(ring)));
    }
    strokes
}

impl Network {
    fn new(lines: &Jagged<Point>) -> Self {
        let (mut network, mut numbers) = (
            Self {
                edges: Vec::new(),
                starts: Vec::new(),
                unused: Vec::new(),
            },
            FxHashMap::default(),
        );
        for line in lines.iter() {
            let (mut points, last) = (line.to_vec(), line.len() - 1);
            let keys = [0, last].map(|end| {
                points[end] = ((points[end].to_vec2() * STEPS).round() / STEPS).to_point();
                [points[end].x, points[end].y].map(|side| (side * STEPS).round() as i64)
            });
            for key in keys
                .into_iter()
                .filter(|_| keys[0] != keys[1] || polyline::length(&points) > 3.0 / STEPS)
            {
                let vertex = *numbers.entry(key).or_insert(network.unused.len());
                network.unused.resize_with(numbers.len(), Vec::new);
                network.unused[vertex].push(network.starts.len());
                network.starts.push(vertex);
            }
            network
                .edges
                .extend((network.starts.len() > 2 * network.edges.len()).then_some(points));
        }
        network
    }

    fn heading(&self, half: usize) -> crate::geometry::Vec2 {
        let points = &self.edges[half / 2];
        let way = if half & 1 == 0 {
            points[1] - points[0]
        } else {
            points[points.len() - 2] - points[points.len() - 1]
        };
        way / norm(way).max(1e-9)
    }

    /// Goes on as straight as it can, until it is stuck. `before` is the half that it came by.
    fn walk(&mut self, mut vertex: usize, mut before: Option<usize>) -> Vec<usize> {
        let mut trail = Vec::new();
        loop {
            let bend = |half: usize| {
                before.map_or(0.0, |before| {
                    self.heading(before ^ 1).dot(self.heading(half))
                })
            };
            let Some(half) = self.unused[vertex]
                .iter()
                .copied()
                .min_by(|&one, &other| bend(one).total_cmp(&bend(other)))
            else {
                return trail;
            };
            [half, half ^ 1]
                .into_iter()
                .for_each(|half| self.unused[self.starts[half]].retain(|&own| own != half));
            trail.push(half);
            (vertex, before) = (self.starts[half ^ 1], Some(half));
        }
    }

    /// A trail's points, with every loop that is left beside it drawn on the way (Hierholzer).
    fn with_loops(&mut self, mut trail: Vec<usize>) -> Vec<Point> {
        let mut points = Vec::new();
        trail.reverse();
        let mut detour = trail
            .last()
            .map_or(Vec::new(), |&first| self.walk(self.starts[first], None));
        loop {
            trail.extend(detour.into_iter().rev());
            let Some(half) = trail.pop() else {
                return points;
            };
            let (edge, skipped) = (self.edges[half / 2].iter(), usize::from(!points.is_empty()));
            if half & 1 == 0 {
                points.extend(edge.skip(skipped))
            } else {
                points.extend(edge.rev().skip(skipped))
            }
            detour = self.walk(self.starts[half ^ 1], Some(half));
        }
    }
}
