//! Field-guided shape grammars, after Li, Bao, Zhang, Kobayashi and Wonka, "Geometry Synthesis on Surfaces
//! Using Field-Guided Shape Grammars". One derivation serves the page and a surface.
//!
//! `tokens`, `expression` and `notation` read a grammar into a `program`. `derive` runs it, asking `queries`
//! of its flows and setting `pieces` down in `shapes` and `lines`. `harvest` makes curves or a mesh of those.

mod derive;
mod expression;
mod harvest;
mod lines;
pub mod notation;
mod overlap;
mod pieces;
mod program;
mod queries;
mod scope;
mod shapes;
#[cfg(test)]
mod tests;
mod tokens;

pub use derive::{Growth, Stage};
pub use harvest::{Harvest, tube};
pub use lines::Knot;
pub use pieces::Piece;
pub use program::{Order, Rules};
