//! A vertex, edge or face together with its map: what a mapper works on and a field asks about.
//!
//! Any question may be asked of any kind of cell. One that does not apply, such as the area of an
//! edge, has the answer 0.

use std::sync::Arc;

use super::{EdgeId, FaceId, PlanarMap, Relation, VertexId};
use crate::base::parallel;
use crate::geometry::{Key, Labels, Point, Rect, angle_of, polyline};

/// The three kinds of part that a planar map has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Vertex,
    Edge,
    Face,
}

/// A vertex, edge or face of some map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellId {
    Vertex(VertexId),
    Edge(EdgeId),
    Face(FaceId),
}

/// A vertex, edge or face, with the map that it belongs to.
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
        match kind {
            CellKind::Vertex => self
                .vertices_as_drawn()
                .map(CellId::Vertex)
                .filter(|&cell| self.is_visible(cell))
                .collect(),
            CellKind::Edge => {
                self.visible_cells(self.edge_count(), |edge| CellId::Edge(EdgeId::new(edge)))
            }
            CellKind::Face => self.visible_cells(self.face_count() + 1, |face| {
                CellId::Face(FaceId::new(face))
            }),
        }
    }

    /// Filters the cells with the indices below `count`, in parallel.
    fn visible_cells(&self, count: usize, cell_at: impl Fn(usize) -> CellId + Sync) -> Vec<CellId> {
        let chunks: Vec<Vec<CellId>> = parallel::par_chunks(count, |indices| {
            indices
                .map(&cell_at)
                .filter(|&cell| self.is_visible(cell))
                .collect()
        });
        chunks.concat()
    }

    #[inline]
    fn is_visible(&self, cell: CellId) -> bool {
        match cell {
            CellId::Vertex(vertex) => self.outgoing(vertex).any(|half| !self.is_seam(half.edge())),
            CellId::Edge(edge) => !self.is_seam(edge),
            CellId::Face(face) => self.is_solid(face) && !self.is_sliver(face),
        }
    }
}

impl Cell {
    /// The identity that its random values are hashed from.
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
            CellId::Face(face) => self.map.face_labels(face),
        }
    }

    pub fn measure(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Area => self.area(),
            Measure::Size => match self.id {
                CellId::Face(_) => self.area().sqrt(),
                CellId::Vertex(_) | CellId::Edge(_) => self.length(),
            },
            Measure::Length => self.length(),
            Measure::Width => self.bounds().width(),
            Measure::Height => self.bounds().height(),
            Measure::Angle => self.angle(),
            Measure::Degree => self.related(Relation::Edges).len() as f64,
        }
    }

    fn area(&self) -> f64 {
        match self.id {
            CellId::Vertex(_) | CellId::Edge(_) => 0.0,
            CellId::Face(face) => self.map.face_mass(face).area,
        }
    }

    fn length(&self) -> f64 {
        match self.id {
            CellId::Vertex(_) => 0.0,
            CellId::Edge(edge) => polyline::length(&self.map.edge_polyline(edge)),
            CellId::Face(face) => self.map.perimeter(face),
        }
    }

    fn angle(&self) -> f64 {
        let map = &self.map;
        match self.id {
            CellId::Vertex(vertex) => {
                let first_drawn = map.outgoing(vertex).find(|half| !map.is_seam(half.edge()));
                let next_point = first_drawn.and_then(|half| map.points(half).nth(1));
                next_point.map_or(0.0, |point| angle_of(point - map.position(vertex)))
            }
            CellId::Edge(edge) => {
                let [source, target] = map.endpoints(edge).map(|end| map.position(end));
                angle_of(target - source)
            }
            CellId::Face(face) => map.long_axis(face),
        }
    }

    fn bounds(&self) -> Rect {
        match self.id {
            CellId::Vertex(vertex) => polyline::bounds([self.map.position(vertex)]),
            CellId::Edge(edge) => polyline::bounds(self.map.points(edge.forwards())),
            CellId::Face(face) => self.map.face_bounds(face),
        }
    }

    /// The point at a fraction of an edge's length. Other cells give their centre.
    pub fn point_at(&self, fraction: f64) -> Point {
        let CellId::Edge(edge) = self.id else {
            return self.centre();
        };
        polyline::at_fraction(&self.map.edge_polyline(edge), fraction)
    }

    /// A vertex's position, an edge's midpoint or a face's centroid.
    pub fn centre(&self) -> Point {
        match self.id {
            CellId::Vertex(vertex) => self.map.position(vertex),
            CellId::Edge(_) => self.point_at(0.5),
            CellId::Face(face) => self.map.face_mass(face).centroid,
        }
    }
}
