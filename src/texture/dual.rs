//! The dual of a planar map: a vertex at the centroid of each face, a face around each vertex, and
//! a straight edge across each edge.
//!
//! Labels go with their cells, so a face's labels end up on the vertex that replaces it.

use crate::base::{Progress, Result};
use crate::geometry::{Area, Curves, Labels, LineAttributes, Point};
use crate::planar::{FaceId, Pattern, PlanarMap, VertexId};

/// What a face becomes.
#[derive(Clone, Copy, PartialEq)]
struct DualVertex {
    point: Point,
    labels: Labels,
}

/// The dual of a pattern. A vertex on its boundary gives no face, since nothing would close it.
pub fn dual(pattern: &Pattern, progress: &Progress) -> Result<Pattern> {
    let map = pattern.map(progress)?;
    let mut curves = Curves::default();

    let mut area_of_vertex = vec![None; map.vertex_count()];
    for vertex in map.vertices_as_drawn() {
        if is_surrounded(&map, vertex) {
            let area = Area {
                labels: map.vertex_labels(vertex),
                ..Area::keyed(map.vertex_key(vertex))
            };
            area_of_vertex[vertex.index()] = Some(curves.push_area(area));
        }
    }

    // The bounded faces are numbered from 1.
    let dual_vertices: Vec<_> = map.faces().map(|face| dual_vertex(&map, face)).collect();
    let vertex_of_face = |face: FaceId| map.is_solid(face).then(|| dual_vertices[face.index() - 1]);

    for edge in map.edges() {
        progress.check_cancelled()?;
        let [Some(right), Some(left)] = map.faces_beside(edge).map(vertex_of_face) else {
            continue;
        };
        if right == left {
            continue;
        }

        // Going from the left face to the right one, the old edge's source is on the right.
        let [source, target] = map.endpoints(edge).map(|end| area_of_vertex[end.index()]);
        let line = LineAttributes {
            end_labels: [left.labels, right.labels],
            ..map.edge_as_line(edge).between(source, target)
        };
        curves.push([left.point, right.point], line);
    }
    Pattern::new(curves)
}

fn dual_vertex(map: &PlanarMap, face: FaceId) -> DualVertex {
    DualVertex {
        point: map.face_mass(face).centroid,
        labels: map.face_as_area(face).labels,
    }
}

/// Whether at least three edges meet at a vertex, with no gap between any two of them.
fn is_surrounded(map: &PlanarMap, vertex: VertexId) -> bool {
    let mut faces = map.outgoing(vertex).map(|half| map.face_of(half));
    map.outgoing(vertex).count() > 2 && faces.all(|face| map.is_solid(face))
}
