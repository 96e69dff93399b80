//! Lifts a face out of its map as a shape of its own, with its old outline or a new one.
//!
//! Either way the outline is added as several curves that meet at its corners, so that the corners
//! are vertices for the next mapper. Labels, pens and layers carry over from the old edges.

use crate::geometry::boolean::Rings;
use crate::geometry::{Affine, Curves, Labels, LineAttributes, Point, norm, polyline};
use crate::planar::{EdgeId, FaceId, PlanarMap};

/// A turn is a corner when its cosine is under this. That is 42°, just past the steps of the
/// coarsest rounding.
const CORNER_COSINE: f64 = 0.743;

/// Adds a face with its own outline, transformed. Its seams become visible lines, since it no
/// longer lies against the border that explained them.
pub fn push_outline(out: &mut Curves, map: &PlanarMap, face: FaceId, transform: Affine) {
    let area = map.face_as_area(face);
    let inside = out.push_area(area);

    for half in map.boundary(face) {
        // An edge that dangles into the face comes up twice, and bounds nothing.
        let dangles = map.face_of(half.twin()) == face;
        let old_line = map.edge_as_line(half.edge());
        if dangles && (old_line.is_seam || !half.is_forwards()) {
            continue;
        }

        let mut line = LineAttributes {
            key: area.key.with_key(old_line.key),
            is_seam: false,
            ..old_line
        };
        if !half.is_forwards() {
            line = line.reversed();
        }
        let right = if dangles { None } else { Some(inside) };
        let points = map.points(half).map(|point| transform * point);
        out.push(points, line.between(right, None));
    }
}

/// Adds a face with `rings` for its outline. Each part of them is styled as the nearest old edge.
pub fn push_new_outline(out: &mut Curves, map: &PlanarMap, face: FaceId, rings: &Rings) {
    let area = map.face_as_area(face);
    let inside = Some(out.push_area(area));
    let first_curve = out.len();

    let old_outline = OldOutline::of(map, face);
    if old_outline.edges.is_empty() {
        return;
    }

    for side in rings.iter().flat_map(split_at_corners) {
        let segments = old_outline.match_segments(&side);

        // Neighbouring segments that follow the same old edge make one curve.
        for curve in segments.chunk_by(|a, b| a.old_edge == b.old_edge) {
            let old_edge = &old_outline.edges[curve[0].old_edge];
            let start = curve[0].start;
            let end = curve[curve.len() - 1].end;

            let line = LineAttributes {
                key: area.key.with((out.len() - first_curve) as u64),
                end_labels: [start, end].map(|point| old_edge.labels_of_nearer_end(point)),
                ..old_edge.style.between(inside, None)
            };
            let points = curve.iter().map(|segment| segment.start).chain([end]);
            out.push(points, line);
        }
    }
}

/// The edges around a face before it was reshaped.
struct OldOutline {
    edges: Vec<OldEdge>,
    /// Whether all have one style and no vertex has a label, so that any edge serves as the
    /// nearest.
    is_uniform: bool,
}

struct OldEdge {
    /// The edge's labels, pen and layer, with no key and no areas.
    style: LineAttributes,
    points: Vec<Point>,
}

/// A segment of a new outline, with the index of the old edge that is nearest to its middle.
struct MatchedSegment {
    start: Point,
    end: Point,
    old_edge: usize,
}

impl OldOutline {
    fn of(map: &PlanarMap, face: FaceId) -> Self {
        let edges: Vec<_> = map
            .rim(face)
            .map(|half| OldEdge::of(map, half.edge()))
            .collect();
        let is_uniform = edges
            .iter()
            .all(|edge| edge.style == edges[0].style && edge.style.end_labels == [Labels::NONE; 2]);
        Self { edges, is_uniform }
    }

    fn match_segments(&self, points: &[Point]) -> Vec<MatchedSegment> {
        polyline::segments(points)
            .map(|[start, end]| MatchedSegment {
                start,
                end,
                old_edge: self.nearest_edge(start.midpoint(end)),
            })
            .collect()
    }

    fn nearest_edge(&self, point: Point) -> usize {
        if self.is_uniform {
            return 0;
        }
        let distances = self.edges.iter().map(|edge| edge.distance_squared(point));
        distances
            .enumerate()
            .min_by(|(_, a), (_, b)| a.total_cmp(b))
            .map_or(0, |(index, _)| index)
    }
}

impl OldEdge {
    fn of(map: &PlanarMap, edge: EdgeId) -> Self {
        let line = map.edge_as_line(edge);
        Self {
            style: LineAttributes {
                labels: line.labels,
                end_labels: line.end_labels,
                pen: line.pen,
                layer: line.layer,
                ..LineAttributes::default()
            },
            points: map.edge_polyline(edge),
        }
    }

    fn distance_squared(&self, point: Point) -> f64 {
        polyline::segments(&self.points)
            .map(|segment| (polyline::nearest_on_segment(segment, point) - point).hypot2())
            .fold(f64::INFINITY, f64::min)
    }

    fn labels_of_nearer_end(&self, point: Point) -> Labels {
        let [start_labels, end_labels] = self.style.end_labels;
        let to_start = norm(point - self.points[0]);
        let to_end = norm(point - self.points[self.points.len() - 1]);
        if to_start > to_end {
            end_labels
        } else {
            start_labels
        }
    }
}

/// Cuts a closed ring into the polylines between its corners. One with no corners stays whole.
fn split_at_corners(ring: &[Point]) -> Vec<Vec<Point>> {
    // The last point repeats the first.
    let count = ring.len() - 1;
    let is_corner = |index: usize| {
        let arriving = ring[index] - ring[(index + count - 1) % count];
        let leaving = ring[index + 1] - ring[index];
        arriving.dot(leaving) < CORNER_COSINE * norm(arriving) * norm(leaving)
    };

    let mut corners: Vec<usize> = (0..count).filter(|&index| is_corner(index)).collect();
    let Some(&first) = corners.first() else {
        return vec![ring.to_vec()];
    };

    // The last polyline runs past the end of the ring, and on to the first corner.
    corners.push(first + count);
    polyline::segments(&corners)
        .map(|[from, to]| (from..=to).map(|index| ring[index % count]).collect())
        .collect()
}
