//! Turns a planar map back into curves: one for each edge, with an area for each face.
//!
//! Face 0 is the unbounded outside and has no area, so face `n` is always area `n - 1`. Mappers
//! rely on that to redraw edges in parallel and still agree on the areas between them.

use crate::base::parallel;
use crate::geometry::{AreaId, Curves, LineAttributes};
use crate::planar::{EdgeId, FaceId, PlanarMap};

/// A map as curves that neither cross nor overlap. Curve `n` is edge `n`.
pub fn flattened(map: &PlanarMap) -> Curves {
    face_areas(map).draw_each(map.edge_count(), |index, out| {
        push_edge(out, map, EdgeId::new(index));
    })
}

/// An area for each bounded face, and no curves yet.
pub fn face_areas(map: &PlanarMap) -> Curves {
    let areas = parallel::par_map(map.face_count(), |index| {
        map.face_as_area(FaceId::new(index + 1))
    });
    Curves::with_areas(areas)
}

/// A face's id among the [`face_areas`]. The outside and the gaps between shapes have none.
pub fn face_area(map: &PlanarMap, face: FaceId) -> Option<AreaId> {
    map.is_solid(face).then(|| AreaId::new(face.index() - 1))
}

/// Adds an edge, unchanged, to curves that began as the [`face_areas`].
pub fn push_edge(out: &mut Curves, map: &PlanarMap, edge: EdgeId) {
    out.push(map.points(edge.forwards()), line_between_faces(map, edge));
}

/// An edge's line, bounding the [`face_areas`] on its two sides.
pub fn line_between_faces(map: &PlanarMap, edge: EdgeId) -> LineAttributes {
    let [right, left] = map.faces_beside(edge).map(|face| face_area(map, face));
    if right != left {
        return map.edge_as_line(edge).between(right, left);
    }

    // The edge bounds no area. If it runs through a gap it becomes a wall, so that what it encloses
    // is still a gap in the next map.
    LineAttributes {
        is_wall: right.is_none(),
        ..map.edge_as_line(edge)
    }
}
