//! The graph as a document: nodes and their settings, what each kind of node takes and gives, the
//! edits that can be made, and the file that it is saved in. Nothing here evaluates anything.

mod definition;
mod document;
#[cfg(feature = "editor")]
mod edit;
pub mod file;
mod input;
mod literal;
mod port;
pub mod presets;
mod value;

pub use definition::{Call, Definition, Library, OUTPUT, Report};
pub(crate) use definition::{choice, nodes};
pub use document::{Document, Network, Node, NodeId, Parameter, Setting, SourceLine};
#[cfg(feature = "editor")]
pub use input::sentence_case;
pub use input::{Input, Kind};
pub use literal::Literal;
pub use port::{Drawing, Given, Port, Seed};
pub use value::{FileData, Value};
