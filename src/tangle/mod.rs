//! Tangles: drawings in which shapes are subdivided again and again by the rules of a grammar.
//!
//! This follows Santoni and Pellacini, "gTangle: a Grammar for the Procedural Generation of Tangle
//! Patterns" (2016). Section numbers in this folder refer to that paper.
//!
//! A *group grammar* is read from text by [`notation`], or chained together from nodes by
//! [`stages`]. Its [`expansion`] starts with one group of shapes. Each *step* picks a rule that
//! matches the tag of a group, and applies that rule's [operator](operators) to all its shapes,
//! which gives new groups. The steps form a tree, the [`history`], and the user can change any
//! one of them with [`edits`].
//!
//! Two invariants hold throughout:
//!
//! - The shapes that an operator gives tile the shape that it was applied to.
//! - All that is random in a step comes from its place in the tree, so a change to one step
//!   reaches only the steps that descend from it.

mod edits;
mod expansion;
mod flow;
mod grammar;
mod history;
pub mod notation;
mod operators;
mod piece;
mod polygon;
mod raster;
mod relaxation;
mod shape;
mod stages;
mod streamlines;
#[cfg(test)]
mod tests;

pub use edits::{Edit, Edits};
pub use expansion::Expansion;
pub use grammar::{GroupGrammar, Tag, TangleRule};
pub use history::{ExpansionStep, History, PlacedHistory};
pub use operators::{MIN_LENGTH, SplitCurve, SplitDirection, StippleMark, TangleOperator};
pub use stages::Takes;
