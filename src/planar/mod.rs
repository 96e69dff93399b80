//! The planar map: vertices, whole-polyline edges and faces with holes, from any set of curves.
//!
//! It is built in stages, a file each: `noding` rounds the curves so that they meet only at shared
//! points (finding them with `hot_pixels`), `skeleton` merges them into edges and links half-edges,
//! `faces` follows the cycles and places holes (with `locate`), and `cover` gives faces their labels.

mod cell;
mod contour;
mod cover;
mod faces;
mod hot_pixels;
mod incidence;
mod locate;
mod map;
mod noding;
mod occlude;
mod pattern;
mod restrict;
mod skeleton;
#[cfg(test)]
mod tests;
mod tiled;

pub use cell::{Cell, CellId, CellKind, Measure};
pub use incidence::Relation;
pub use map::PlanarMap;
pub use pattern::Pattern;
pub use restrict::{Side, restrict};
pub use tiled::{Naming, Tiled, core_of};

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
    pub fn forwards(self) -> HalfEdgeId {
        HalfEdgeId::new(2 * self.index())
    }
}

impl HalfEdgeId {
    pub fn edge(self) -> EdgeId {
        EdgeId::new(self.index() / 2)
    }

    pub fn twin(self) -> Self {
        Self::new(self.index() ^ 1)
    }

    pub fn is_forwards(self) -> bool {
        self.index().is_multiple_of(2)
    }
}
