//! The cells that touch a cell. Seams, gaps and the outside are never among them.
//!
//! Every relation is read off the cell's half-edges: those that leave a vertex, the two of an edge,
//! or those around a face.

use std::collections::BTreeSet;

use super::{Cell, CellId, EdgeId, FaceId, HalfEdgeId, PlanarMap};

/// A way in which other cells touch a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Faces,
    Edges,
    Vertices,
    /// Cells of its own kind: faces across an edge, edges that share a vertex, or vertices at the
    /// other end of an edge.
    Neighbours,
    /// The vertex where an edge starts. Other cells have none.
    Source,
    /// The vertex where an edge ends. Other cells have none.
    Target,
    /// The face on an edge's left. Other cells have none.
    Left,
    /// The face on an edge's right. Other cells have none.
    Right,
}

impl Cell {
    /// The cells in some relation to this one, each once, and in order around a face or a vertex.
    pub fn related(&self, relation: Relation) -> Vec<Self> {
        let mut seen = BTreeSet::new();
        if relation == Relation::Neighbours {
            // No cell is its own neighbour.
            seen.insert(self.id);
        }

        let ids = self.related_with_repeats(relation);
        let mut cells = Vec::with_capacity(ids.len());
        for id in ids {
            if seen.insert(id) {
                let map = self.map.clone();
                cells.push(Self { map, id });
            }
        }
        cells
    }

    fn related_with_repeats(&self, relation: Relation) -> Vec<CellId> {
        let map = &*self.map;
        let halves = self.half_edges().into_iter();
        match (relation, self.id) {
            (Relation::Faces, _) => halves.filter_map(|half| solid_face(map, half)).collect(),
            (Relation::Edges, _) => halves.filter_map(|half| drawn_edge(map, half)).collect(),
            (Relation::Vertices, _) => halves.map(|half| origin(map, half)).collect(),

            (Relation::Neighbours, CellId::Face(_)) => halves
                .filter_map(|half| solid_face(map, half.twin()))
                .collect(),
            (Relation::Neighbours, CellId::Edge(_)) => halves
                .flat_map(|half| map.outgoing(map.origin(half)))
                .filter_map(|half| drawn_edge(map, half))
                .collect(),
            (Relation::Neighbours, CellId::Vertex(_)) => halves
                .filter(|half| !map.is_seam(half.edge()))
                .map(|half| origin(map, half.twin()))
                .collect(),

            (Relation::Source, CellId::Edge(edge)) => vec![origin(map, edge.forwards())],
            (Relation::Target, CellId::Edge(edge)) => vec![origin(map, edge.forwards().twin())],
            (Relation::Right, CellId::Edge(edge)) => {
                Vec::from_iter(solid_face(map, edge.forwards()))
            }
            (Relation::Left, CellId::Edge(edge)) => {
                Vec::from_iter(solid_face(map, edge.forwards().twin()))
            }
            (Relation::Source | Relation::Target | Relation::Right | Relation::Left, _) => {
                Vec::new()
            }
        }
    }

    fn half_edges(&self) -> Vec<HalfEdgeId> {
        match self.id {
            CellId::Vertex(vertex) => self.map.outgoing(vertex).collect(),
            CellId::Edge(edge) => edge.halves().to_vec(),
            CellId::Face(face) => self.map.boundary(face).collect(),
        }
    }

    /// Whether it touches the outside of the pattern or a gap in it.
    pub fn is_on_boundary(&self) -> bool {
        let map = &*self.map;
        let is_empty = |face: FaceId| !map.is_solid(face);
        let is_outer = |edge: EdgeId| map.faces_beside(edge).into_iter().any(is_empty);
        match self.id {
            CellId::Vertex(vertex) => map.outgoing(vertex).any(|half| is_outer(half.edge())),
            CellId::Edge(edge) => is_outer(edge),
            CellId::Face(face) => map.boundary(face).any(|half| is_outer(half.edge())),
        }
    }
}

/// The face on a half-edge's right, unless it is a gap or the outside.
fn solid_face(map: &PlanarMap, half: HalfEdgeId) -> Option<CellId> {
    let face = map.face_of(half);
    map.is_solid(face).then_some(CellId::Face(face))
}

/// A half-edge's edge, unless it is a seam.
fn drawn_edge(map: &PlanarMap, half: HalfEdgeId) -> Option<CellId> {
    let edge = half.edge();
    (!map.is_seam(edge)).then_some(CellId::Edge(edge))
}

fn origin(map: &PlanarMap, half: HalfEdgeId) -> CellId {
    CellId::Vertex(map.origin(half))
}
