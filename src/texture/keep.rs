//! Keeps some cells and drops the rest. Faces that lose the edge between them become one.

use super::each_cell;
use crate::base::{Jagged, Result};
use crate::field::Site;
use crate::geometry::{Curves, Labels, Line, Point, Rect};
use crate::planar::{CellId, CellKind, EdgeId, FaceId, Pattern, PlanarMap};

/// A dropped face leaves a gap, and a dropped vertex takes its edges with it.
pub fn keep(
    site: &Site,
    pattern: &Pattern,
    kind: CellKind,
    wanted: impl Fn(&Site) -> Result<bool> + Sync,
) -> Result<Pattern> {
    let map = pattern.map(site.progress())?;
    let cells = map.cells(kind);
    let answers = each_cell::ask(site, &map, &cells, wanted)?;
    let (mut edges, mut faces) = (
        vec![true; map.edge_count()],
        vec![false; map.face_count() + 1],
    );
    for (cell, kept) in cells.into_iter().zip(answers) {
        match cell {
            CellId::Face(face) => faces[face.index()] = kept,
            CellId::Edge(edge) => edges[edge.index()] = kept,
            CellId::Vertex(vertex) => map.leaving(vertex).for_each(|half| {
                edges[half.edge().index()] &= kept || map.is_seam(half.edge());
            }),
        }
    }
    Pattern::of_edges(if kind == CellKind::Face {
        with_faces(&map, &faces)
    } else {
        with_edges(&map, &edges, site.region().bounds())
    })
}

fn with_faces(map: &PlanarMap, kept: &[bool]) -> Curves {
    let curves = each_cell::face_areas(map).draw_each(map.edge_count(), |edge, out| {
        let edge = EdgeId::new(edge);
        if map.sides(edge).iter().any(|face| kept[face.index()]) {
            out.push(
                map.points(edge.forwards()),
                each_cell::line_between_faces(map, edge),
            );
        }
    });
    curves.selected(|area| kept[area.index() + 1], |_| true)
}

fn with_edges(map: &PlanarMap, kept: &[bool], region: Rect) -> Curves {
    // Where the cells run out beyond the region, a seam holds the faces shut, as more cells would have.
    let is_beyond = |point: Point| {
        point.x <= region.x0 || point.x >= region.x1 || point.y <= region.y0 || point.y >= region.y1
    };
    let closes = |edge: EdgeId| {
        kept[edge.index()]
            || (map.sides(edge).contains(&FaceId::OUTSIDE)
                && map.points(edge.forwards()).all(is_beyond))
    };
    // Each face points to an earlier one that it has merged with, or else to itself.
    let mut merged: Vec<usize> = (0..=map.face_count()).collect();
    let root = |merged: &mut [usize], mut face: usize| {
        while merged[face] != face {
            merged[face] = merged[merged[face]];
            face = merged[face];
        }
        face
    };
    for edge in map.edges().filter(|&edge| !closes(edge)) {
        let [right, left] = map.sides(edge).map(|face| root(&mut merged, face.index()));
        merged[right.max(left)] = right.min(left);
    }
    let mut curves = Curves::default();
    let (mut area_of, mut labels) = (vec![None; merged.len()], Vec::new());
    for face in map.faces().filter(|&face| map.is_solid(face)) {
        let (root, own) = (root(&mut merged, face.index()), map.area(face));
        if root != FaceId::OUTSIDE.index() {
            let id = *area_of[root].get_or_insert_with(|| curves.push_area(own));
            let joined = &mut curves.areas_mut()[id.index()];
            joined.fill = joined.fill.or(own.fill);
            labels.push((id.index(), own.labels));
        }
    }
    let labels = Jagged::grouped(curves.areas().len(), labels.iter().copied());
    curves
        .areas_mut()
        .iter_mut()
        .zip(labels.iter())
        .for_each(|(area, parts)| area.labels = Labels::merged(parts));
    for edge in map.edges().filter(|&edge| closes(edge)) {
        let [right, left] = map
            .sides(edge)
            .map(|face| area_of[root(&mut merged, face.index())]);
        let line = Line {
            seam: map.is_seam(edge) || !kept[edge.index()],
            ..map.line(edge)
        };
        if right != left {
            curves.push(map.points(edge.forwards()), line.between(right, left));
        } else if !line.seam {
            curves.push(map.points(edge.forwards()), line);
        }
    }
    curves
}
