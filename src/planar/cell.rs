//! A vertex, edge or face together with its map: what a mapper works on and a field asks about.

use std::sync::Arc;

use super::{EdgeId, FaceId, PlanarMap, VertexId};
use crate::geometry::{Key, Labels, Point, polyline};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Vertex,
    Edge,
    Face,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellId {
    Vertex(VertexId),
    Edge(EdgeId),
    Face(FaceId),
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub map: Arc<PlanarMap>,
    pub id: CellId,
}

impl PlanarMap {
    /// The cells that mappers visit: those that a person can see. That leaves out seams, vertices
    /// with nothing but seams, gaps between shapes and slivers.
    pub fn cells(&self, kind: CellKind) -> Vec<CellId> {
        let drawn = |edge: EdgeId| !self.is_seam(edge);
        match kind {
            CellKind::Vertex => self
                .vertices()
                .filter(|&v| self.leaving(v).any(|half| drawn(half.edge())))
                .map(CellId::Vertex)
                .collect(),
            CellKind::Edge => self.edges().filter(|&edge| drawn(edge)).map(CellId::Edge).collect(),
            CellKind::Face => {
                self.faces().filter(|&f| self.is_solid(f) && !self.is_sliver(f)).map(CellId::Face).collect()
            }
        }
    }

    pub fn edge_polyline(&self, edge: EdgeId) -> Vec<Point> {
        self.points(edge.forwards()).collect()
    }
}

impl Cell {
    pub fn key(&self) -> Key {
        match self.id {
            CellId::Vertex(vertex) => self.map.vertex_key(vertex),
            CellId::Edge(edge) => self.map.edge_key(edge),
            CellId::Face(face) => self.map.face_key(face),
        }
    }

    pub fn labels(&self) -> Labels {
        match self.id {
            CellId::Vertex(vertex) => self.map.vertex_labels(vertex),
            CellId::Edge(edge) => self.map.edge_labels(edge),
            CellId::Face(face) => {
                let areas = self.map.areas_over(face).map(|area| self.map.curves().areas()[area.index()].labels);
                areas.fold(Labels::NONE, Labels::joined)
            }
        }
    }

    /// A vertex's place, an edge's midpoint or a face's centre of mass.
    pub fn centre(&self) -> Point {
        match self.id {
            CellId::Vertex(vertex) => self.map.location(vertex),
            CellId::Edge(edge) => polyline::at_share(&self.map.edge_polyline(edge), 0.5).0,
            CellId::Face(face) => self.map.mass(face).1,
        }
    }
}
