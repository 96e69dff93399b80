//! The mapper that keeps some cells and drops the rest.
//!
//! A dropped face leaves a gap. A dropped vertex takes its edges with it. Faces that lose the edge
//! between them become one, which a union-find works out, and faces that open onto the outside go.

use super::each_cell;
use super::flatten::{face_areas, push_edge};
use crate::base::{DisjointSets, Jagged, Result};
use crate::field::Site;
use crate::geometry::{AreaId, Curves, Labels, LineAttributes, Point, Rect};
use crate::planar::{CellId, CellKind, EdgeId, FaceId, Pattern, PlanarMap};

/// Keeps those cells of one kind for which `is_wanted` is true.
pub fn keep(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    is_wanted: impl Fn(&Site) -> Result<bool> + Sync,
) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let cells = map.cells(kind);
    let wanted = each_cell::evaluate(site, &map, &cells, is_wanted)?;

    let mut keep_edge = vec![true; map.edge_count()];
    let mut keep_face = vec![false; map.face_count() + 1];
    for (cell, is_kept) in cells.into_iter().zip(wanted) {
        match cell {
            CellId::Face(face) => keep_face[face.index()] = is_kept,
            CellId::Edge(edge) => keep_edge[edge.index()] = is_kept,
            CellId::Vertex(vertex) => {
                // Seams stay, since they only hold cut faces shut.
                for edge in map.outgoing(vertex).map(|half| half.edge()) {
                    keep_edge[edge.index()] &= is_kept || map.is_seam(edge);
                }
            }
        }
    }

    let curves = if kind == CellKind::Face {
        only_faces(&map, &keep_face)
    } else {
        only_edges(&map, &keep_edge, site.region().bounds())
    };
    Pattern::from_edges(curves)
}

/// The chosen faces, with the edges that touch them.
fn only_faces(map: &PlanarMap, keep_face: &[bool]) -> Curves {
    let curves = face_areas(map).draw_each(map.edge_count(), |index, out| {
        let edge = EdgeId::new(index);
        if map
            .faces_beside(edge)
            .iter()
            .any(|face| keep_face[face.index()])
        {
            push_edge(out, map, edge);
        }
    });

    // Area `n` stands for face `n + 1`.
    curves.filtered(|area| keep_face[area.index() + 1], |_| true)
}

/// The chosen edges, with an area for each set of faces that they still enclose.
fn only_edges(map: &PlanarMap, keep_edge: &[bool], region: Rect) -> Curves {
    // Where the cells run out beyond the region, a dropped edge stays as a seam. It holds the faces
    // shut, as more cells would have.
    let remains = |edge: EdgeId| keep_edge[edge.index()] || is_outer_edge_beyond(map, edge, region);

    let mut sets = DisjointSets::new(map.face_count() + 1);
    for edge in map.edges().filter(|&edge| !remains(edge)) {
        sets.unite(map.faces_beside(edge).map(FaceId::index));
    }

    let mut curves = Curves::default();
    let area_of_root = push_merged_areas(&mut curves, map, &mut sets);

    for edge in map.edges().filter(|&edge| remains(edge)) {
        let [right, left] = map.faces_beside(edge);
        let right = area_of_root[sets.root(right.index())];
        let left = area_of_root[sets.root(left.index())];
        let line = LineAttributes {
            is_seam: map.is_seam(edge) || !keep_edge[edge.index()],
            ..map.edge_as_line(edge)
        };

        if right != left {
            curves.push(map.points(edge.forwards()), line.between(right, left));
        } else if !line.is_seam {
            curves.push(map.points(edge.forwards()), line);
        }
    }
    curves
}

/// Whether an edge borders on the outside of the map, and has no point within the region.
fn is_outer_edge_beyond(map: &PlanarMap, edge: EdgeId, region: Rect) -> bool {
    let is_beyond = |point: Point| {
        point.x <= region.x0 || point.x >= region.x1 || point.y <= region.y0 || point.y >= region.y1
    };
    map.faces_beside(edge).contains(&FaceId::OUTSIDE) && map.points(edge.forwards()).all(is_beyond)
}

/// Adds an area for each set of faces but that of the outside, and returns them by the set's root.
///
/// An area has the key of its first face, the first fill that any has, and the labels of them all.
fn push_merged_areas(
    curves: &mut Curves,
    map: &PlanarMap,
    sets: &mut DisjointSets,
) -> Vec<Option<AreaId>> {
    let mut area_of_root = vec![None; map.face_count() + 1];
    let mut face_labels = Vec::new();

    for face in map.faces().filter(|&face| map.is_solid(face)) {
        let root = sets.root(face.index());
        if root == FaceId::OUTSIDE.index() {
            continue;
        }

        let face_area = map.face_as_area(face);
        let id = *area_of_root[root].get_or_insert_with(|| curves.push_area(face_area));
        let merged = &mut curves.areas_mut()[id.index()];
        merged.fill = merged.fill.or(face_area.fill);
        face_labels.push((id.index(), face_area.labels));
    }

    let labels_by_area = Jagged::grouped(curves.areas().len(), face_labels.iter().copied());
    for (area, labels) in curves.areas_mut().iter_mut().zip(labels_by_area.iter()) {
        area.labels = Labels::merged(labels);
    }
    area_of_root
}
