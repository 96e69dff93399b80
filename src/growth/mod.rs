//! Field-guided shape grammars, after Li, Bao, Zhang, Kobayashi and Wonka, "Geometry Synthesis on
//! Surfaces Using Field-Guided Shape Grammars" (2011).
//!
//! A grammar's rules replace a symbol by commands and further symbols. The commands move a local
//! frame, the *scope*, and place shapes or draw lines where it stands. Moves follow a *flow*, which
//! is the paper's vector or tensor field. The scope moves over a *ground*, which is the page or a
//! surface, and one derivation serves both.
//!
//! 1. `notation` parses a grammar's text into a `program`, whose numbers are `expression`s.
//! 2. `derive` runs the program. It moves a `scope`, asks `queries` of the flows, places `assets`
//!    in `shapes` unless they `overlap`, and draws `lines`.
//! 3. `output` turns those shapes and lines into curves or a mesh.

mod assets;
mod derive;
mod expression;
mod lines;
pub mod notation;
mod output;
mod overlap;
mod program;
mod queries;
mod scope;
mod shapes;
#[cfg(test)]
mod tests;

pub use assets::{Asset, WiredAsset};
pub use derive::{Growth, GrowthDomain};
pub use lines::Knot;
pub use output::{GrownGeometry, tube};
pub use program::{DerivationOrder, Rules};
pub use queries::FLOW_COUNT;
