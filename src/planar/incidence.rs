//! The cells that touch a cell. Seams, gaps and the outside are never among them.

use super::{Cell, CellId, EdgeId, FaceId, HalfEdgeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Faces,
    Edges,
    Vertices,
    /// Cells of its own kind: faces across an edge, edges that share a vertex, vertices along an edge.
    Neighbours,
    /// The last four are an edge's. Other cells have none.
    Source,
    Target,
    Left,
    Right,
}

impl Cell {
    /// In order around a face or a vertex, and each once.
    pub fn related(&self, relation: Relation) -> Vec<Self> {
        let map = &self.map;
        let halves: Vec<HalfEdgeId> = match self.id {
            CellId::Vertex(vertex) => map.leaving(vertex).collect(),
            CellId::Edge(edge) => vec![edge.forwards(), edge.forwards().twin()],
            CellId::Face(face) => map.boundary(face).collect(),
        };
        let face = |half: HalfEdgeId| {
            Some(map.face_of(half))
                .filter(|&face| map.is_solid(face))
                .map(CellId::Face)
        };
        let edge = |half: HalfEdgeId| {
            Some(half.edge())
                .filter(|&edge| !map.is_seam(edge))
                .map(CellId::Edge)
        };
        let origin = |half: HalfEdgeId| CellId::Vertex(map.origin(half));
        let each = halves.iter().copied();
        let mut ids: Vec<CellId> = match (relation, self.id) {
            (Relation::Faces, _) => each.filter_map(face).collect(),
            (Relation::Edges, _) => each.filter_map(edge).collect(),
            (Relation::Vertices, _) => each.map(origin).collect(),
            (Relation::Neighbours, CellId::Face(_)) => {
                each.map(HalfEdgeId::twin).filter_map(face).collect()
            }
            (Relation::Neighbours, CellId::Edge(_)) => each
                .flat_map(|half| map.leaving(map.origin(half)))
                .filter_map(edge)
                .collect(),
            (Relation::Neighbours, CellId::Vertex(_)) => each
                .filter(|&half| edge(half).is_some())
                .map(|half| origin(half.twin()))
                .collect(),
            (Relation::Source, CellId::Edge(_)) => vec![origin(halves[0])],
            (Relation::Target, CellId::Edge(_)) => vec![origin(halves[1])],
            (Relation::Right, CellId::Edge(_)) => Vec::from_iter(face(halves[0])),
            (Relation::Left, CellId::Edge(_)) => Vec::from_iter(face(halves[1])),
            _ => Vec::new(),
        };
        let mut seen = std::collections::BTreeSet::from_iter(
            (relation == Relation::Neighbours).then_some(self.id),
        );
        ids.retain(|&id| seen.insert(id));
        ids.into_iter()
            .map(|id| Self {
                map: map.clone(),
                id,
            })
            .collect()
    }

    /// Whether it touches the outside of the pattern or a gap in it.
    pub fn is_on_boundary(&self) -> bool {
        let open = |face: FaceId| !self.map.is_solid(face);
        let is_outer = |edge: EdgeId| self.map.sides(edge).into_iter().any(open);
        match self.id {
            CellId::Vertex(vertex) => self.map.leaving(vertex).any(|half| is_outer(half.edge())),
            CellId::Edge(edge) => is_outer(edge),
            CellId::Face(face) => self.map.boundary(face).any(|half| is_outer(half.edge())),
        }
    }
}
