//! Links each half-edge to the next one around its face.
//!
//! A walk that keeps its face on the right turns as far right as it can at each vertex. So it
//! leaves by the spoke that is next anticlockwise from the one that it arrived by.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::fans::{Fans, Spoke};
use super::merge::{MergedEdges, half_leaving};
use crate::base::parallel;
use crate::planar::{HalfEdgeId, VertexId};

/// The connections between half-edges and vertices.
pub struct HalfEdgeLinks {
    /// For each vertex, one half-edge that leaves it.
    pub outgoing: Vec<HalfEdgeId>,
    /// For each half-edge, the vertex that it leaves.
    pub origin: Vec<VertexId>,
    /// For each half-edge, the next one around its face.
    pub next: Vec<HalfEdgeId>,
}

/// Links the half-edges at all the vertices, in parallel.
pub fn link_half_edges(fans: &Fans, edges: &MergedEdges) -> HalfEdgeLinks {
    let half_count = 2 * edges.points.len();
    let origin = SharedIndexTable::new(half_count);
    let next = SharedIndexTable::new(half_count);

    // Fills in both tables around one vertex, and returns one of the half-edges that leave it.
    let link_vertex = |vertex: usize| {
        let fan = fans.around(VertexId::new(vertex));
        let mut anticlockwise = half_leaving(&edges.pieces, fan[fan.len() - 1].end);
        for bundle in fan.chunk_by(Spoke::coincides_with) {
            let half = half_leaving(&edges.pieces, bundle[0].end);
            origin.set(half, vertex);
            next.set(half.twin(), anticlockwise.index());
            anticlockwise = half;
        }
        anticlockwise
    };
    let outgoing = parallel::par_map(fans.vertex_count, link_vertex);

    HalfEdgeLinks {
        outgoing,
        origin: origin.into_ids(VertexId::new),
        next: next.into_ids(HalfEdgeId::new),
    }
}

/// An index for each half-edge, which many threads fill in at once. A half-edge leaves one vertex
/// and arrives at one, so no two threads write to the same entry and no ordering is needed.
struct SharedIndexTable(Vec<AtomicU32>);

impl SharedIndexTable {
    fn new(half_count: usize) -> Self {
        Self(parallel::par_map(half_count, |_| AtomicU32::new(0)))
    }

    fn set(&self, half: HalfEdgeId, index: usize) {
        self.0[half.index()].store(index as u32, Relaxed);
    }

    fn into_ids<Id>(self, new_id: impl Fn(usize) -> Id) -> Vec<Id> {
        self.0
            .into_iter()
            .map(|entry| new_id(entry.into_inner() as usize))
            .collect()
    }
}
