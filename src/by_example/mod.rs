//! Makes new shapes that are locally similar to an example: they have only its kinds of corner.
//!
//! This follows Paul Merrell, *Example-Based Procedural Modeling Using Graph Grammars* (2023).
//! Sections, algorithms and appendices that are named in this folder are that paper's.
//!
//! 1. [`example`] reads a drawing or a polyhedron, and cuts it into *primitives*, which are single
//!    vertices with their half-edges (section 4.1). They make up the [`alphabet`].
//! 2. [`learn`] glues primitives into a *hierarchy* of ever larger graphs. Where two have the same
//!    [`boundary`] string, either can replace the other, which is a *rule* (section 5).
//! 3. [`generate`] applies rules at random to an [`angle_graph`], and gives its vertices positions,
//!    which makes it a *graph drawing* (section 6).
//! 4. [`bend`] can then curve the straight edges (appendix B).
//!
//! Each angle is measured in its own face, so drawings and polyhedra share nearly all of the code.

mod alphabet;
mod angle_graph;
mod assembly;
pub mod bend;
mod boundary;
pub mod diagram;
mod drawing_space;
mod example;
pub mod generate;
mod grammar;
pub mod learn;
mod random;
mod rewrite;
#[cfg(test)]
mod tests;

pub use example::{Example, SnapTolerance};
pub use grammar::GraphGrammar;
