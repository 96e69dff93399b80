//! The outlines of faces, as half-edges, segments, rings and regions.
//!
//! A face's *boundary* is every half-edge that has it on the right. Its *rim* leaves out the edges
//! that have it on both sides, such as a line that dangles into it, since they enclose nothing.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::{EdgeId, FaceId, HalfEdgeId, PlanarMap, VertexId};
use crate::base::Jagged;
use crate::geometry::{GridPoint, Point, Rect, Region, polyline};

/// A cycle with fewer vertices than this is checked for repeats pair by pair, with no hash map.
const SHORT_CYCLE: usize = 12;

impl PlanarMap {
    /// The half-edges that part a face from others, leaving out those that dangle into it.
    pub fn rim(&self, face: FaceId) -> impl Iterator<Item = HalfEdgeId> + Clone {
        self.boundary(face)
            .filter(move |&half| self.face_of(half.twin()) != face)
    }

    /// The segments of a face's rim, each with the face on its right.
    pub fn rim_segments(&self, face: FaceId) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.rim(face).flat_map(|half| {
            let starts = self.points(half);
            let ends = self.points(half).skip(1);
            starts.zip(ends).map(|(start, end)| [start, end])
        })
    }

    /// Visits the [`Self::rim_segments`] on the grid. Every mapper runs this for every face, and
    /// plain loops are quicker than the nested iterators.
    pub(super) fn for_each_rim_segment(&self, face: FaceId, mut visit: impl FnMut([GridPoint; 2])) {
        for &start in &self.faces.cycles[face.index()] {
            for half in self.skeleton.cycle(start) {
                if self.face_of(half.twin()) == face {
                    continue;
                }
                let pairs = self.skeleton.edge_points[half.edge().index()].windows(2);
                if half.is_forwards() {
                    pairs.for_each(|pair| visit([pair[0], pair[1]]));
                } else {
                    pairs.rev().for_each(|pair| visit([pair[1], pair[0]]));
                }
            }
        }
    }

    /// A face as a valid polygon: simple closed rings, the outer one first.
    pub fn rings(&self, face: FaceId) -> Vec<Vec<Point>> {
        let cycles = &self.faces.cycles[face.index()];
        if let &[start] = cycles
            && face != FaceId::OUTSIDE
            && self.is_short_simple_cycle(start)
        {
            return vec![self.polyline_along(self.skeleton.cycle(start))];
        }

        let mut rings = Vec::new();
        for &start in cycles {
            self.split_into_rings(start, &mut rings);
        }

        // Holes have negative areas, so the outer ring has the greatest.
        let outer = rings
            .iter()
            .map(|ring| polyline::signed_area(ring))
            .enumerate()
            .max_by(|(_, a), (_, b)| a.total_cmp(b));
        if let Some((index, _)) = outer {
            rings.swap(0, index);
        }
        rings
    }

    /// Whether a cycle is short and passes no vertex twice, as is so for most faces.
    fn is_short_simple_cycle(&self, start: HalfEdgeId) -> bool {
        let vertices: SmallVec<[VertexId; SHORT_CYCLE]> = self
            .skeleton
            .cycle(start)
            .map(|half| self.origin(half))
            .take(SHORT_CYCLE)
            .collect();
        let is_repeat = |index: usize| vertices[..index].contains(&vertices[index]);
        vertices.len() < SHORT_CYCLE && !(1..vertices.len()).any(is_repeat)
    }

    /// Cuts a cycle into simple rings, by taking out a loop each time it returns to a vertex.
    fn split_into_rings(&self, start: HalfEdgeId, rings: &mut Vec<Vec<Point>>) {
        // The half-edges that are in no loop yet, and the index at which they leave each vertex.
        let mut walk: Vec<HalfEdgeId> = Vec::new();
        let mut index_at = HashMap::new();

        for half in self.skeleton.cycle(start) {
            index_at.insert(self.origin(half), walk.len());
            walk.push(half);
            let Some(&loop_start) = index_at.get(&self.destination(half)) else {
                continue;
            };

            let mut ring = vec![self.position(self.origin(walk[loop_start]))];
            for looped in walk.drain(loop_start..) {
                index_at.remove(&self.origin(looped));
                ring.extend(self.points(looped).skip(1));
            }

            // A loop that only went out and back along an edge encloses nothing.
            if self.face_of(half.twin()) != self.face_of(half) {
                rings.push(ring);
            }
        }
    }

    /// A face as a region to draw in or to crop to.
    pub fn face_region(&self, face: FaceId) -> Region {
        Region::new(self.rim(face).map(|half| self.points(half)).collect())
    }

    /// The polylines around the chosen faces together, which have those faces on their right.
    pub fn outline(&self, is_chosen: impl Fn(FaceId) -> bool) -> Jagged<Point> {
        self.edges()
            .flat_map(EdgeId::halves)
            .filter(|&half| is_chosen(self.face_of(half)) && !is_chosen(self.face_of(half.twin())))
            .map(|half| self.points(half))
            .collect()
    }

    /// The box around a face.
    pub fn face_bounds(&self, face: FaceId) -> Rect {
        polyline::bounds(self.rim(face).flat_map(|half| self.points(half)))
    }
}
