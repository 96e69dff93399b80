//! Reads a drawing as an example.
//!
//! The drawing is snapped and made into a planar map, which gives each edge the faces beside it.
//! Only what can be seen counts: a face is labelled by the topmost area over it, and hidden edges
//! are left out.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::align::align_directions;
use super::snap::snap_curves;
use super::{Example, ExampleStroke, SnapTolerance, check_point_count};
use crate::base::{Progress, Result};
use crate::by_example::alphabet::{BEYOND_BORDER, FaceLabel, FaceLabelId, GROUND, HalfEdgeLabel};
use crate::geometry::{
    Curves, LineAttributes, Point, Rect, Vec2, angle_of, direction, frame, polyline,
};
use crate::planar::{EdgeId, FaceId, PlanarMap};
use crate::surface::Vec3;

/// Angles near to a multiple of this many degrees were meant to be one.
const ROUND_ANGLE: f64 = 15.0;
/// An angle within this many degrees of a round one is rounded even at a tolerance of 0.
const MIN_ROUNDING: f64 = 0.01;

const TOO_LARGE_HINT: &str = "Use a small drawing of straight lines.";

impl Example {
    /// Reads a drawing. A `border` becomes part of the example, so that lines can end on it
    /// (appendix A).
    pub fn of_drawing(
        curves: &Curves,
        border: Option<Rect>,
        tolerance: SnapTolerance,
        progress: &Progress,
    ) -> Result<Self> {
        check_point_count(curves.points().items().len() as f64, TOO_LARGE_HINT)?;
        let snapped = match border {
            Some(border) => snap_curves(&with_border(curves, border), tolerance.distance),
            None => snap_curves(curves, tolerance.distance),
        };
        let map = PlanarMap::build(Arc::new(snapped), progress)?;
        check_point_count(map.edge_count() as f64, TOO_LARGE_HINT)?;

        let mut reader = FlatExampleReader {
            map: &map,
            has_border: border.is_some(),
            bounded_faces: map.faces().collect(),
            point_indices: FxHashMap::default(),
            example: Self::new(false),
        };
        for edge in map.edges() {
            reader.read_edge(edge);
        }

        let mut example = reader.example;
        example.align_flat_strokes(tolerance.degrees);
        Ok(example)
    }

    /// Gives nearly parallel strokes one unit direction, at a round angle if one is near.
    fn align_flat_strokes(&mut self, degrees: f64) {
        let directions = align_directions(&self.stroke_directions(), degrees, |unit| {
            to_round_angle(unit, degrees / 2.0)
        });
        for (stroke, direction) in self.strokes.iter_mut().zip(directions) {
            stroke.label.direction = direction;
        }
    }
}

/// Turns the edges of a planar map into the strokes of an example.
struct FlatExampleReader<'a> {
    map: &'a PlanarMap,
    has_border: bool,
    bounded_faces: FxHashSet<FaceId>,
    /// Each of the example's points, by the bits of its coordinates.
    point_indices: FxHashMap<[u64; 2], usize>,
    example: Example,
}

impl FlatExampleReader<'_> {
    /// Adds a stroke for each segment of an edge, unless the edge is hidden.
    fn read_edge(&mut self, edge: EdgeId) {
        let Some(mut label) = self.edge_label(edge) else {
            return;
        };
        let points: Vec<Point> = self.map.points(edge.forwards()).collect();
        for [start, end] in polyline::segments(&points) {
            let start = self.intern_point(start);
            let end = self.intern_point(end);
            label.direction = self.example.points[end] - self.example.points[start];
            self.example.strokes.push(ExampleStroke {
                ends: [start, end],
                label,
            });
        }
    }

    /// The label of an edge, still without a direction, or `None` if the edge cannot be seen.
    fn edge_label(&mut self, edge: EdgeId) -> Option<HalfEdgeLabel> {
        let map = self.map;
        let [right, left] = map.faces_beside(edge);
        let face_after = self.face_label(right);
        let face_before = self.face_label(left);
        let plain = HalfEdgeLabel::new(Vec3::ZERO, face_after, face_before);
        if plain.is_border() {
            return Some(plain);
        }

        let line = map.edge_as_line(edge);
        if line.pen.colour.is_some_and(|colour| colour.is_visible()) {
            return Some(HalfEdgeLabel {
                pen: line.pen,
                names: line.labels,
                ..plain
            });
        }

        // An outline with no stroke is hidden if it lies under a later fill, or bounds no fill.
        let top_right = map.areas_over(right).next_back();
        let top_left = map.areas_over(left).next_back();
        let touches_area = top_right.is_some() || top_left.is_some();
        let is_all_ground = face_after == GROUND && face_before == GROUND;
        let is_hidden = touches_area && (top_right == top_left || is_all_ground);
        (!is_hidden).then_some(plain)
    }

    /// The label of a face of the map, which is added to the example if it is new.
    fn face_label(&mut self, face: FaceId) -> FaceLabelId {
        let map = self.map;
        if self.has_border && !self.bounded_faces.contains(&face) {
            return BEYOND_BORDER;
        }
        let Some(topmost) = map.areas_over(face).next_back() else {
            return GROUND;
        };
        let fill = map.face_as_area(face).fill;
        if fill.is_some_and(|fill| !fill.is_visible()) {
            return GROUND;
        }
        self.example.intern_face(FaceLabel {
            fill,
            names: map.curves().areas()[topmost.index()].labels,
            ..FaceLabel::BARE
        })
    }

    /// The index of a point in the example, which is added if it is new.
    fn intern_point(&mut self, point: Point) -> usize {
        let points = &mut self.example.points;
        let bits = [point.x, point.y].map(f64::to_bits);
        let index = *self.point_indices.entry(bits).or_insert(points.len());
        if index == points.len() {
            points.push(Vec3::new(point.x, point.y, 0.0));
        }
        index
    }
}

/// The border as a closed curve, and then the part of the drawing that is inside it.
fn with_border(curves: &Curves, border: Rect) -> Curves {
    let corners = frame::corners(border);
    let mut framed = Curves::default();
    framed.push(
        corners.into_iter().chain([corners[0]]),
        LineAttributes::default(),
    );
    framed.append(&frame::crop(curves, border));
    framed
}

/// Turns a unit vector to the nearest round angle, if that is within `degrees`.
fn to_round_angle(unit: Vec3, degrees: f64) -> Vec3 {
    let angle = angle_of(Vec2::new(unit.x, unit.y));
    let round = (angle / ROUND_ANGLE).round() * ROUND_ANGLE;
    let is_near = (angle - round).abs() <= degrees.max(MIN_ROUNDING);
    let Vec2 { x, y } = direction(if is_near { round } else { angle });
    Vec3::new(x, y, 0.0)
}
