//! The graph as a document: nodes and their settings, what each kind of node takes and gives, the
//! edits that can be made, and the file that it is saved in. Nothing here evaluates anything.

mod catalogue;
mod definition;
mod document;
pub mod edit;
pub mod file;
mod input;
mod kind;
mod literal;
pub mod pack;
mod port;
pub mod presets;
mod sharing;
mod tool;
mod typed;
mod value;

pub use catalogue::Catalogue;
pub use definition::{
    Body, Call, Definition, FOR_EACH, Library, NOTE, OUTPUT, Output, Report, Symmetry, Unwired,
};
pub(crate) use definition::{choice, nodes};
pub use document::{
    Document, Group, GroupOutput, Network, Node, NodeId, Parameter, Setting, SourceLine, Wire,
    kind_of_group,
};

pub use input::{Input, sentence_case};
pub use kind::Kind;
pub use literal::{Carried, Literal};
pub use port::{
    Cells, Drawing, Given, GrammarFile, LayerFile, MeshFile, Photo, Port, RasterFile, RulesFile,
    Seed, Subject, TableFile,
};
pub use tool::Tool;
pub use value::{FileData, Value};
