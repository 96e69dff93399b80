//! Draws one graph of a grammar.
//!
//! Each corner gets a sector in the colour of its face, and each open half-edge ends in an empty
//! circle, as in Merrell's section 3.3. A graph has directions but no positions, so its edges are
//! given lengths at random. The seed is fixed, so a graph always looks the same.
//!
//! All lengths are in units of the shortest edge that is allowed.

use super::figure::{FigurePath, GrammarFigure, INK, PAPER};
use crate::by_example::alphabet::Alphabet;
use crate::by_example::angle_graph::AngleGraph;
use crate::by_example::assembly::Assembly;
use crate::by_example::boundary::{BoundaryEntry, HALF_TURN};
use crate::by_example::drawing_space::{AllowedLengths, DrawingSpace, EdgeConstraint};
use crate::by_example::random::RandomStream;
use crate::geometry::{Colour, Key, Point, direction};
use crate::surface::{Vec3, rotate_tangent};

const BACKGROUND_FILL: Colour = Colour([0xe6, 0xe3, 0xdc, 255]);
/// A face with no fill has this much ink added to the background's colour, to tell the two apart.
const UNFILLED_SHADE: f64 = 0.3;

/// The length of an open half-edge, and the radius of the circle at its end.
const OPEN_ARM_LENGTH: f64 = 0.6;
const DOT_RADIUS: f64 = 0.1;
/// The radius of a corner's sector, and the number of segments in its arc.
const SECTOR_RADIUS: f64 = 0.42;
const SECTOR_SIDES: i32 = 12;

/// The limits are wide, so that nearly any loop can close.
const EDGE_LENGTHS: AllowedLengths = AllowedLengths {
    min: 1.0,
    max: 50.0,
    multiple: 0.0,
};
/// Each attempt at a layout aims for this length, plus a random part that grows with the attempts.
const BASE_LENGTH: f64 = 1.2;
const SPREAD_PER_ATTEMPT: f64 = 0.2;
const LAYOUT_ATTEMPTS: u32 = 12;
/// Vertices are far enough apart at the shortest edge's length, less a little for rounding.
const MIN_SEPARATION: f64 = 0.99;

/// The figure of a graph, or the sign for the empty graph if it cannot be drawn.
pub fn graph_figure(assembly: &Assembly, alphabet: &Alphabet) -> GrammarFigure {
    let mut painter = ArmPainter {
        alphabet,
        sectors: Vec::new(),
        lines: Vec::new(),
    };

    let graph = &assembly.graph;
    if assembly.is_edge() {
        // A bare edge has no vertex, so both of its halves leave the origin.
        for &entry in &assembly.boundary {
            painter.add_arm(Vec3::ZERO, entry, None);
        }
    } else if let Some(points) = lay_out(graph, alphabet) {
        for arm in graph.arms() {
            let entry = alphabet[graph.primitive(arm.vertex)].entry(arm.index);
            let neighbour = graph.mate(arm).map(|mate| points[mate.vertex]);
            painter.add_arm(points[arm.vertex], entry, neighbour);
        }
    }
    painter.finish()
}

/// Collects the paths of a figure in two layers, so that no sector covers a line.
struct ArmPainter<'a> {
    alphabet: &'a Alphabet,
    sectors: Vec<FigurePath>,
    lines: Vec<FigurePath>,
}

impl ArmPainter<'_> {
    /// Draws a half-edge from `vertex`, and the corner after it. It is open if it has no neighbour.
    fn add_arm(&mut self, vertex: Vec3, entry: BoundaryEntry, neighbour: Option<Vec3>) {
        self.sectors.push(self.sector(vertex, entry));

        let open_end = vertex + self.alphabet[entry.label].direction * OPEN_ARM_LENGTH;
        let start = self.project(vertex);
        let end = self.project(neighbour.unwrap_or(open_end));
        self.lines.push(FigurePath::line(vec![start, end]));
        if neighbour.is_none() {
            let dot = FigurePath::circle(end, DOT_RADIUS, Some(PAPER));
            self.lines.push(dot);
        }
    }

    /// The corner from a half-edge to the next, in the plane and the colour of its face.
    fn sector(&self, vertex: Vec3, entry: BoundaryEntry) -> FigurePath {
        let label = &self.alphabet[entry.label];
        let face = &self.alphabet[label.face_after];
        let fill = if label.face_after.is_background() {
            BACKGROUND_FILL
        } else {
            let shaded = BACKGROUND_FILL.lerp(INK, UNFILLED_SHADE);
            face.fill.unwrap_or(shaded)
        };

        let mut points = vec![self.project(vertex)];
        for step in 0..=SECTOR_SIDES {
            // This is `step / SECTOR_SIDES` of the corner's angle, in degrees.
            let half_turns = f64::from(step * entry.angle) / f64::from(HALF_TURN);
            let degrees = half_turns * (180.0 / f64::from(SECTOR_SIDES));
            let outwards = rotate_tangent(label.direction, face.normal, direction(degrees));
            points.push(self.project(vertex + outwards * SECTOR_RADIUS));
        }
        points.push(self.project(vertex));
        FigurePath {
            points,
            fill: Some(fill),
        }
    }

    /// Drawings are seen from above. Solids are seen obliquely, so that no axis hides another.
    fn project(&self, point: Vec3) -> Point {
        if self.alphabet.is_solid {
            // On the page, x runs right and down, y right and up, and z straight up.
            Point::new(
                0.87 * point.x + 0.6 * point.y,
                0.3 * point.x - 0.45 * point.y - point.z,
            )
        } else {
            Point::new(point.x, point.y)
        }
    }

    fn finish(self) -> GrammarFigure {
        if self.sectors.is_empty() {
            return GrammarFigure::empty_set();
        }
        let mut paths = self.sectors;
        paths.extend(self.lines);
        GrammarFigure { paths }
    }
}

/// Positions for the vertices: the first of a few drawings that keeps them well apart, or else the
/// first of all.
fn lay_out(graph: &AngleGraph, alphabet: &Alphabet) -> Option<Vec<Vec3>> {
    let edges: Vec<EdgeConstraint> = graph
        .edges(alphabet)
        .map(|[start, end]| EdgeConstraint {
            ends: [start.vertex, end.vertex],
            direction: alphabet[graph.label(start, alphabet)].direction,
            lengths: EDGE_LENGTHS,
        })
        .collect();
    let all_free = vec![None; graph.vertices.len()];
    let mut space = DrawingSpace::new(&all_free, &edges, |_| Vec3::ZERO)?;

    let mut random = RandomStream::new(Key(0));
    let mut first_drawing = None;
    for attempt in 0..LAYOUT_ATTEMPTS {
        let mut lengths = vec![BASE_LENGTH; edges.len()];
        for length in &mut lengths {
            *length += random.fraction() * SPREAD_PER_ATTEMPT * f64::from(attempt);
        }

        let Some(points) = space.sample(lengths, &mut random) else {
            continue;
        };
        if are_well_apart(&points) {
            return Some(points);
        }
        first_drawing.get_or_insert(points);
    }
    first_drawing
}

fn are_well_apart(points: &[Vec3]) -> bool {
    points.iter().enumerate().all(|(index, &point)| {
        points[..index]
            .iter()
            .all(|earlier| earlier.distance(point) > MIN_SEPARATION)
    })
}
