//! The graph as a document: its nodes, the edits that can be made to it, and its file.
//!
//! A [`Document`] holds [`Network`]s of [`Node`]s. A node is only data: the name of its kind, and a
//! [`Setting`] for some of its inputs. What a kind of node takes, gives and does is in its
//! [`Definition`], which the [`Catalogue`] looks up. The built-in definitions are written with the
//! [`nodes!`] macro.
//!
//! An input's value passes through three forms. The text that a person types is parsed into a
//! [`Literal`], which is what a file stores. The [`Input`] checks that and makes a [`Value`], which
//! is what a wire carries. An [`InputPort`] turns the value into the Rust type that a node takes.
//!
//! Nothing here evaluates a graph.

mod catalogue;
mod definition;
mod document;
pub mod edit;
pub mod file;
mod input;
mod kind;
mod literal;
mod macros;
mod network;
mod overrides;
pub mod pack;
mod port;
pub mod presets;
mod sharing;
mod tool;
mod typed;
mod validate;
mod value;

pub use catalogue::{Catalogue, Library};
pub use definition::{
    Body, Call, Definition, FOR_EACH, NOTE, OUTPUT, Output, Report, Symmetry, UnwiredInputs,
};
pub use document::{Document, Group, GroupOutput, kind_of_group};
pub use input::{Input, sentence_case};
pub use kind::Kind;
pub use literal::{EmbeddedFile, Literal};
pub(crate) use macros::{choice, nodes};
pub use network::{Network, Node, NodeId, Parameter, Setting, SourceLine, Wire};
pub use port::{
    Cells, DrawingFile, GrammarFile, InputPort, LayerFile, MeshFile, OutputPort, PhotoFile,
    RasterFile, RulesFile, Seed, Subject, TableFile,
};
pub use tool::Tool;
pub use value::{FileData, Value};
