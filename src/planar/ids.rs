//! Typed indices for the parts of a planar map.
//!
//! Edge `n` has the half-edges `2n` and `2n + 1`, so a half-edge's edge and twin need no table.

use crate::base::index_type;

index_type! {
    /// A junction, or the end of a curve.
    VertexId
}
index_type! {
    /// A whole polyline between two vertices. It runs the way its curve did.
    EdgeId
}
index_type! {
    /// An edge walked one way. Its face lies on its right.
    HalfEdgeId
}
index_type! {
    /// A connected part of the plane between edges.
    FaceId
}

impl FaceId {
    /// The unbounded face.
    pub const OUTSIDE: Self = Self::new(0);
}

impl EdgeId {
    /// The half-edge from the edge's source to its target.
    pub fn forwards(self) -> HalfEdgeId {
        HalfEdgeId::new(2 * self.index())
    }

    /// Both half-edges: forwards, then backwards.
    pub fn halves(self) -> [HalfEdgeId; 2] {
        [self.forwards(), self.forwards().twin()]
    }
}

impl HalfEdgeId {
    pub fn edge(self) -> EdgeId {
        EdgeId::new(self.index() / 2)
    }

    /// The same edge, walked the other way.
    pub fn twin(self) -> Self {
        Self::new(self.index() ^ 1)
    }

    pub fn is_forwards(self) -> bool {
        self.index().is_multiple_of(2)
    }
}
