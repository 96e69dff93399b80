//! The planar map: how a set of curves divides the plane into vertices, edges and faces.
//!
//! The map is a half-edge structure (a doubly connected edge list) in which an edge is a whole
//! polyline and a face may have holes. Its points lie on the integer grid, so every decision about
//! topology is exact. As everywhere, y runs down, and "right" is as seen on the page.
//!
//! A [`PlanarMap`] is built in four stages:
//!
//! 1. `noding` rounds the curves so that they meet only at shared points, which `hot_pixels` finds.
//! 2. `skeleton` merges the curves into edges, and links the half-edges around each vertex.
//! 3. `faces` follows the cycles of half-edges, and places the holes with the help of `locate`.
//! 4. `cover` finds the areas that lie over each face, which give it its labels and its fill.
//!
//! `invariants` states what holds between the stages. The rest of the program mostly deals in a
//! [`Pattern`], which builds its map on demand, and in the [`Cell`]s of that map.
//!
//! "Loi" in this folder is Hugo Loi, *Programmable Synthesis of Element Textures and Application to
//! Cartography* (thesis, 2015). Its section 3.2 defines the map and its labels.

mod attributes;
mod cell;
mod contour;
mod cover;
mod faces;
mod hot_pixels;
mod ids;
mod incidence;
mod invariants;
mod keys;
mod locate;
mod map;
mod measures;
mod noding;
mod occlude;
mod pattern;
mod restrict;
mod skeleton;
#[cfg(test)]
mod tests;
mod tiled;

pub use cell::{Cell, CellId, CellKind, Measure};
pub use ids::{EdgeId, FaceId, HalfEdgeId, VertexId};
pub use incidence::Relation;
pub use map::PlanarMap;
pub use pattern::Pattern;
pub use restrict::{KeptSide, restrict};
pub use tiled::{FaceNaming, LatticeFace, TiledMap, patch_core};
