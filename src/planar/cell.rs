//! A vertex, edge or face together with its map: what a mapper works on and a field asks about.

use std::sync::Arc;

use super::{EdgeId, FaceId, PlanarMap, Relation, VertexId};
use crate::base::parallel;
use crate::geometry::{Key, Labels, Point, Rect, angle_of, polyline};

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

/// A number that can be asked of any cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Area,
    /// The side of a square with a face's area, or an edge's length.
    Size,
    /// An edge's length, or a face's perimeter.
    Length,
    Width,
    Height,
    /// An edge's direction from source to target, a face's long axis, or the direction in which a
    /// vertex's first edge leaves it.
    Angle,
    /// How many edges a vertex or a face has.
    Degree,
}

impl PlanarMap {
    /// The cells that mappers visit: those that a person can see. That leaves out seams, vertices
    /// with nothing but seams, gaps between shapes and slivers.
    pub fn cells(&self, kind: CellKind) -> Vec<CellId> {
        let drawn = |edge: EdgeId| !self.is_seam(edge);
        match kind {
            CellKind::Vertex => self
                .vertices_as_drawn()
                .filter(|&v| self.leaving(v).any(|half| drawn(half.edge())))
                .map(CellId::Vertex)
                .collect(),
            CellKind::Edge => parallel::par_chunks(self.edge_count(), |edges| {
                edges
                    .map(EdgeId::new)
                    .filter(|&edge| drawn(edge))
                    .map(CellId::Edge)
                    .collect::<Vec<_>>()
            })
            .concat(),
            CellKind::Face => parallel::par_chunks(self.face_count() + 1, |faces| {
                faces
                    .map(FaceId::new)
                    .filter(|&f| self.is_solid(f) && !self.is_sliver(f))
                    .map(CellId::Face)
                    .collect::<Vec<_>>()
            })
            .concat(),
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
                let areas = self
                    .map
                    .areas_over(face)
                    .map(|area| self.map.curves().areas()[area.index()].labels);
                areas.fold(Labels::NONE, Labels::joined)
            }
        }
    }

    pub fn measure(&self, measure: Measure) -> f64 {
        let map = &self.map;
        match (measure, self.id) {
            (Measure::Width, _) => self.bounds().width(),
            (Measure::Height, _) => self.bounds().height(),
            (Measure::Degree, _) => self.related(Relation::Edges).len() as f64,
            (Measure::Area, CellId::Face(face)) => map.mass(face).0,
            (Measure::Size, CellId::Face(face)) => map.mass(face).0.sqrt(),
            (Measure::Length, CellId::Face(face)) => map.perimeter(face),
            (Measure::Angle, CellId::Face(face)) => map.long_axis(face),
            (Measure::Size | Measure::Length, CellId::Edge(edge)) => {
                polyline::length(&map.edge_polyline(edge))
            }
            (Measure::Angle, CellId::Edge(edge)) => {
                let [source, target] = map.ends(edge).map(|end| map.location(end));
                angle_of(target - source)
            }
            (Measure::Angle, CellId::Vertex(vertex)) => {
                let toward = map
                    .leaving(vertex)
                    .find(|half| !map.is_seam(half.edge()))
                    .and_then(|half| map.points(half).nth(1));
                toward.map_or(0.0, |toward| angle_of(toward - map.location(vertex)))
            }
            (Measure::Area | Measure::Size | Measure::Length, _) => 0.0,
        }
    }

    fn bounds(&self) -> Rect {
        match self.id {
            CellId::Vertex(vertex) => polyline::bounds([self.map.location(vertex)]),
            CellId::Edge(edge) => polyline::bounds(self.map.points(edge.forwards())),
            CellId::Face(face) => self.map.face_bounds(face),
        }
    }

    /// The point at a share of an edge's length. Other cells give their centre.
    pub fn point_at(&self, share: f64) -> Point {
        if let CellId::Edge(edge) = self.id {
            polyline::at_share(&self.map.edge_polyline(edge), share).0
        } else {
            self.centre()
        }
    }

    /// A vertex's place, an edge's midpoint or a face's centre of mass.
    pub fn centre(&self) -> Point {
        match self.id {
            CellId::Vertex(vertex) => self.map.location(vertex),
            CellId::Edge(_) => self.point_at(0.5),
            CellId::Face(face) => self.map.mass(face).1,
        }
    }
}
