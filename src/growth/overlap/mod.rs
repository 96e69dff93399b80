//! Exact tests of whether two placed shapes share any point, on a page or in space.
//!
//! Two shapes overlap if their borders cross, or if one lies inside the other. Shapes that only
//! touch count as overlapping. Each test adds the pairs that it tried to a count of effort, so that
//! a derivation's budget also bounds the time spent here.

mod outline;
mod solid;

pub use outline::PlacedOutline;
pub use solid::{PlacedSolid, PlacedVertices};
