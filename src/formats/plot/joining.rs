//! Joins lines into the fewest strokes that draw each of them once.
//!
//! The lines are the edges of a graph. By Euler's theorem, a connected part of it needs one stroke
//! for every two vertices of odd degree, or a single closed stroke if it has none. The strokes are
//! found by Hierholzer's algorithm: walk until stuck, then splice in the loops that were passed by.

use rustc_hash::FxHashMap;

use crate::base::convert::round_int;
use crate::base::{Jagged, index_type};
use crate::geometry::{Point, Vec2, norm, polyline};

/// The ends of lines are welded on a grid with this many steps to a px. A step is about 0.03 mm.
const WELD_STEPS_PER_PX: f64 = 10.0;
/// A line whose ends weld together is dropped, unless it is longer than this many px.
const MIN_LOOP_LENGTH: f64 = 3.0 / WELD_STEPS_PER_PX;

pub fn join_lines(lines: &Jagged<Point>) -> Vec<Vec<Point>> {
    let mut graph = LineGraph::new(lines);
    let vertex_count = graph.undrawn.len();

    // A walk from a vertex of odd degree can only get stuck at another, and leaves both even.
    let mut open_trails = Vec::new();
    for vertex in 0..vertex_count {
        if graph.undrawn[vertex].len() % 2 == 1 {
            open_trails.push(graph.walk(vertex, None));
        }
    }

    // Every degree is even now, so all that is left is loops.
    let mut strokes = Vec::new();
    for trail in open_trails {
        strokes.push(graph.draw_with_loops(trail));
    }

    // What remains touches no open trail.
    for vertex in 0..vertex_count {
        let closed_trail = graph.walk(vertex, None);
        if !closed_trail.is_empty() {
            strokes.push(graph.draw_with_loops(closed_trail));
        }
    }
    strokes
}

index_type! {
    /// A line in one direction. Line `n` runs forwards as `2n`, and backwards as `2n + 1`.
    DirectedLine
}

impl DirectedLine {
    fn line(self) -> usize {
        self.index() / 2
    }

    fn is_forwards(self) -> bool {
        self.index().is_multiple_of(2)
    }

    fn reversed(self) -> Self {
        Self::new(self.index() ^ 1)
    }
}

#[derive(Default)]
struct LineGraph {
    lines: Vec<Vec<Point>>,
    /// For each directed line, the vertex that it leaves.
    origins: Vec<usize>,
    /// For each vertex, the directed lines that leave it and are in no trail yet.
    undrawn: Vec<Vec<DirectedLine>>,
}

impl LineGraph {
    fn new(lines: &Jagged<Point>) -> Self {
        let mut graph = Self::default();
        let mut vertex_at = FxHashMap::default();

        for line in lines.iter() {
            let mut points = line.to_vec();
            let start = snap_to_weld_grid(&mut points[0]);
            let end = snap_to_weld_grid(&mut points[line.len() - 1]);

            let is_worth_drawing = start != end || polyline::length(&points) > MIN_LOOP_LENGTH;
            if !is_worth_drawing {
                continue;
            }

            for grid_position in [start, end] {
                let next_vertex = graph.undrawn.len();
                let vertex = *vertex_at.entry(grid_position).or_insert(next_vertex);
                if vertex == next_vertex {
                    graph.undrawn.push(Vec::new());
                }
                graph.undrawn[vertex].push(DirectedLine::new(graph.origins.len()));
                graph.origins.push(vertex);
            }
            graph.lines.push(points);
        }
        graph
    }

    fn origin(&self, line: DirectedLine) -> usize {
        self.origins[line.index()]
    }

    fn destination(&self, line: DirectedLine) -> usize {
        self.origin(line.reversed())
    }

    /// The unit vector along which a line leaves its origin.
    fn heading(&self, line: DirectedLine) -> Vec2 {
        let points = &self.lines[line.line()];
        let last = points.len() - 1;
        let direction = if line.is_forwards() {
            points[1] - points[0]
        } else {
            points[last - 1] - points[last]
        };
        direction / norm(direction).max(1e-9)
    }

    /// Takes undrawn lines from `vertex` on, going as straight as it can, until it is stuck.
    fn walk(
        &mut self,
        mut vertex: usize,
        mut arrived_by: Option<DirectedLine>,
    ) -> Vec<DirectedLine> {
        let mut trail = Vec::new();
        while let Some(line) = self.straightest_exit(vertex, arrived_by) {
            self.mark_drawn(line);
            trail.push(line);
            vertex = self.destination(line);
            arrived_by = Some(line);
        }
        trail
    }

    fn straightest_exit(
        &self,
        vertex: usize,
        arrived_by: Option<DirectedLine>,
    ) -> Option<DirectedLine> {
        let mut exits = self.undrawn[vertex].iter().copied();
        let Some(arrived_by) = arrived_by else {
            return exits.next();
        };

        // From -1 for going straight on, to 1 for turning right back.
        let backwards = self.heading(arrived_by.reversed());
        let sharpness = |exit: DirectedLine| backwards.dot(self.heading(exit));
        exits.min_by(|&a, &b| sharpness(a).total_cmp(&sharpness(b)))
    }

    fn mark_drawn(&mut self, line: DirectedLine) {
        for direction in [line, line.reversed()] {
            let vertex = self.origin(direction);
            self.undrawn[vertex].retain(|&exit| exit != direction);
        }
    }

    /// The points of a trail, with a detour around every undrawn loop that it touches.
    fn draw_with_loops(&mut self, trail: Vec<DirectedLine>) -> Vec<Point> {
        // A stack, with the line to draw next on top.
        let mut pending = trail;
        pending.reverse();
        if let Some(&first) = pending.last() {
            let detour = self.walk(self.origin(first), None);
            pending.extend(detour.into_iter().rev());
        }

        let mut stroke = Vec::new();
        while let Some(line) = pending.pop() {
            self.append_points(line, &mut stroke);
            let detour = self.walk(self.destination(line), Some(line));
            pending.extend(detour.into_iter().rev());
        }
        stroke
    }

    fn append_points(&self, line: DirectedLine, stroke: &mut Vec<Point>) {
        let points = self.lines[line.line()].iter();
        let shared_points = usize::from(!stroke.is_empty());
        if line.is_forwards() {
            stroke.extend(points.skip(shared_points));
        } else {
            stroke.extend(points.rev().skip(shared_points));
        }
    }
}

/// Moves a point onto the weld grid, and returns its position there in steps.
fn snap_to_weld_grid(point: &mut Point) -> [i64; 2] {
    *point = ((point.to_vec2() * WELD_STEPS_PER_PX).round() / WELD_STEPS_PER_PX).to_point();
    [point.x, point.y].map(|px| round_int(px * WELD_STEPS_PER_PX))
}
