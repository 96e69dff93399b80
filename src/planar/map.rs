//! The finished planar map: how it is built, and how to walk over it.
//!
//! Other files add to [`PlanarMap`]: `attributes` has labels and paint, `keys` has the identity of
//! cells, and `contour` and `measures` have the geometry of faces. A map never changes once built.

use std::iter::successors;
use std::sync::{Arc, OnceLock};

use super::cover::Cover;
use super::faces::Faces;
use super::locate::Locator;
use super::noding::{self, NodedCurves};
use super::skeleton::Skeleton;
use super::{EdgeId, FaceId, HalfEdgeId, VertexId, invariants};
use crate::base::{Progress, Result};
use crate::geometry::{Curves, GridPoint, Point, Torus};

/// The vertices, edges and faces that a set of curves divides the plane into.
#[derive(Debug)]
pub struct PlanarMap {
    curves: Arc<Curves>,
    pub(super) skeleton: Skeleton,
    pub(super) faces: Faces,
    pub(super) cover: Cover,
    /// The tile around which the keys of cells wrap, if the pattern is a seamless repeat.
    pub(super) wrap: Option<Torus>,
    /// The index for [`Self::face_at`], which builds it on its first call.
    locator: OnceLock<Locator>,
}

/// Building.
impl PlanarMap {
    /// The map of any curves, however they cross or overlap.
    pub fn build(curves: Arc<Curves>, progress: &Progress) -> Result<Self> {
        curves.check_limits()?;
        Self::assemble(curves.clone(), None, progress, || {
            noding::node(&curves, None, progress)
        })
    }

    /// Runs the stages. `node` is the first of them, since some callers know a shortcut for it.
    pub(super) fn assemble(
        curves: Arc<Curves>,
        wrap: Option<Torus>,
        progress: &Progress,
        node: impl FnOnce() -> Result<NodedCurves>,
    ) -> Result<Self> {
        progress.timing_planar(|| {
            let noded = node()?;
            invariants::debug_check_paths(&noded);

            let skeleton = Skeleton::new(noded, progress)?;
            invariants::debug_check_skeleton(&skeleton);

            let faces = Faces::new(&skeleton, progress)?;
            invariants::debug_check_faces(&skeleton, &faces);

            // The cover is found by walking the map, so it is added last.
            let mut map = Self {
                curves,
                skeleton,
                faces,
                cover: Cover::default(),
                wrap,
                locator: OnceLock::new(),
            };
            map.cover = Cover::new(&map, progress)?;
            Ok(map)
        })
    }

    /// The curves that the map was built from.
    pub fn curves(&self) -> &Curves {
        &self.curves
    }

    /// Memory held beyond the curves.
    pub fn bytes(&self) -> usize {
        self.skeleton.bytes() + self.faces.bytes() + self.cover.bytes()
    }
}

/// Counting and listing.
impl PlanarMap {
    pub fn vertex_count(&self) -> usize {
        self.skeleton.outgoing.len()
    }

    pub fn edge_count(&self) -> usize {
        self.skeleton.edge_points.len()
    }

    /// The number of bounded faces.
    pub fn face_count(&self) -> usize {
        self.faces.cycles.len() - 1
    }

    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + use<> {
        VertexId::all(self.vertex_count())
    }

    /// The vertices in the order in which the curves reach them. Unlike the order of their ids,
    /// this one is the same on a page of any size.
    pub fn vertices_as_drawn(&self) -> impl Iterator<Item = VertexId> {
        let mut seen = vec![false; self.vertex_count()];
        let mut origins = self.skeleton.origin.iter().copied();
        std::iter::from_fn(move || {
            let vertex = origins.find(|vertex| !seen[vertex.index()])?;
            seen[vertex.index()] = true;
            Some(vertex)
        })
    }

    pub fn edges(&self) -> impl Iterator<Item = EdgeId> + use<> {
        EdgeId::all(self.edge_count())
    }

    /// The bounded faces.
    pub fn faces(&self) -> impl Iterator<Item = FaceId> + use<> {
        (1..=self.face_count()).map(FaceId::new)
    }
}

/// Walking from one part to another.
impl PlanarMap {
    /// The vertex at which a half-edge starts.
    pub fn origin(&self, half: HalfEdgeId) -> VertexId {
        self.skeleton.origin[half.index()]
    }

    /// The vertex at which a half-edge ends.
    pub fn destination(&self, half: HalfEdgeId) -> VertexId {
        self.origin(half.twin())
    }

    /// The face on a half-edge's right.
    pub fn face_of(&self, half: HalfEdgeId) -> FaceId {
        self.faces.face_of[half.index()]
    }

    /// An edge's source and target.
    pub fn endpoints(&self, edge: EdgeId) -> [VertexId; 2] {
        edge.halves().map(|half| self.origin(half))
    }

    /// The faces on an edge's right and left.
    pub fn faces_beside(&self, edge: EdgeId) -> [FaceId; 2] {
        edge.halves().map(|half| self.face_of(half))
    }

    /// The half-edges that leave a vertex, anticlockwise.
    pub fn outgoing(&self, vertex: VertexId) -> impl Iterator<Item = HalfEdgeId> {
        let start = self.skeleton.outgoing[vertex.index()];
        successors(Some(start), move |half| {
            let next = self.skeleton.next[half.twin().index()];
            (next != start).then_some(next)
        })
    }

    /// The half-edges around a face and its holes. An edge that dangles into it comes twice.
    pub fn boundary(&self, face: FaceId) -> impl Iterator<Item = HalfEdgeId> + Clone {
        self.faces.cycles[face.index()]
            .iter()
            .flat_map(|&start| self.skeleton.cycle(start))
    }
}

/// Where things lie.
impl PlanarMap {
    /// A half-edge's points on the grid, from its origin to its destination.
    pub fn grid_points(
        &self,
        half: HalfEdgeId,
    ) -> impl DoubleEndedIterator<Item = GridPoint> + Clone {
        let points = &self.skeleton.edge_points[half.edge().index()];
        (0..points.len()).map(move |index| {
            if half.is_forwards() {
                points[index]
            } else {
                points[points.len() - 1 - index]
            }
        })
    }

    /// A half-edge's points on the page, from its origin to its destination.
    pub fn points(&self, half: HalfEdgeId) -> impl DoubleEndedIterator<Item = Point> + Clone {
        self.grid_points(half).map(GridPoint::to_point)
    }

    /// An edge's points, from its source to its target.
    pub fn edge_polyline(&self, edge: EdgeId) -> Vec<Point> {
        self.points(edge.forwards()).collect()
    }

    /// One polyline along half-edges, each of which starts where the one before it ends.
    pub fn polyline_along(&self, halves: impl Iterator<Item = HalfEdgeId>) -> Vec<Point> {
        let mut polyline = Vec::new();
        for half in halves {
            let shared_points = usize::from(!polyline.is_empty());
            polyline.extend(self.points(half).skip(shared_points));
        }
        polyline
    }

    /// Where a vertex lies on the page.
    pub fn position(&self, vertex: VertexId) -> Point {
        let half = self.skeleton.outgoing[vertex.index()];
        self.points(half).next().unwrap_or_default()
    }

    /// The face that holds a point. A point on an edge belongs to one of the faces beside it.
    pub fn face_at(&self, point: Point) -> FaceId {
        self.locator()
            .left_of(&self.skeleton.edge_points, GridPoint::nearest(point))
            .map_or(FaceId::OUTSIDE, |half| self.face_of(half))
    }

    fn locator(&self) -> &Locator {
        if let Some(locator) = self.locator.get() {
            return locator;
        }
        // It is built outside the lock, since a rayon worker that waited on the lock could hold up
        // the builder's tasks.
        let locator = Locator::new(&self.skeleton.edge_points);
        self.locator.get_or_init(|| locator)
    }
}
