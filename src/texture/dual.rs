//! The dual of a map: a vertex for each face, a face for each vertex, and an edge across each edge.

use crate::base::{Progress, Result};
use crate::geometry::{Area, Curves, Line};
use crate::planar::{FaceId, Pattern};

/// Labels go with their cells. A vertex on the boundary gives no face, since nothing closes it.
pub fn dual(pattern: &Pattern, progress: &Progress) -> Result<Pattern> {
    let map = pattern.map(progress)?;
    let mut curves = Curves::default();
    let surrounded = |vertex| {
        map.leaving(vertex).count() > 2
            && map
                .leaving(vertex)
                .all(|half| map.is_solid(map.face_of(half)))
    };
    let area = |vertex| Area {
        labels: map.vertex_labels(vertex),
        ..Area::keyed(map.vertex_key(vertex))
    };
    let mut areas = vec![None; map.vertex_count()];
    for vertex in map.vertices_as_drawn().filter(|&vertex| surrounded(vertex)) {
        areas[vertex.index()] = Some(curves.push_area(area(vertex)));
    }
    let centres: Vec<_> = map
        .faces()
        .map(|face| (map.mass(face).1, map.area(face).labels))
        .collect();
    let centre = |face: FaceId| map.is_solid(face).then(|| centres[face.index() - 1]);
    for edge in map.edges() {
        progress.check_cancelled()?;
        if let [Some(right), Some(left)] = map.sides(edge).map(centre)
            && right != left
        {
            let [source, target] = map.ends(edge).map(|end| areas[end.index()]);
            curves.push(
                [left.0, right.0],
                Line {
                    end_labels: [left.1, right.1],
                    ..map.line(edge).between(source, target)
                },
            );
        }
    }
    Pattern::new(curves)
}
