//! Tangles, after Santoni and Pellacini's group grammars: rules cut groups of shapes into finer ones.
//!
//! Two things hold throughout. Every operator gives shapes that tile the one it was given. And all
//! that is random in a step comes from its place in the tree of steps, so a change to one step reaches
//! only the steps that descend from it.

mod border;
mod edits;
mod expansion;
mod flow;
mod grammar;
mod history;
mod memo;
pub mod notation;
mod operators;
mod outline;
mod piece;
mod place;
mod raster;
mod relax;
mod split;
mod stipple;
mod streamlines;
#[cfg(test)]
mod tests;

pub use edits::Edit;
pub use edits::Edits;
pub use expansion::{Expansion, Tangle};
pub use grammar::{Curve, Flow, Grammar, Mark, Operator, Rule, Tag, Takes};
pub use history::History;
pub use history::Step;
