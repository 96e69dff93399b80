//! A network: nodes, the wires between them, and the parameters that they expose.
//!
//! There is no list of wires. Each is stored as the [`Setting`] of the input where it ends, so an
//! input can never have two. Kinds, inputs and parameters are all referred to by name, and a name
//! may refer to nothing. That is reported when the graph is evaluated.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::document::UnknownFields;
use super::{Literal, sentence_case};

/// Nodes wired together: the main graph of a document, or the inside of a group.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Network {
    pub title: String,
    pub description: String,
    /// The pack nodes that it was made from, with their authors and licences.
    pub credits: Vec<String>,
    pub parameters: Vec<Parameter>,
    pub nodes: BTreeMap<NodeId, Node>,
    pub unknown: UnknownFields,
}

impl Network {
    pub fn parameter(&self, name: &str) -> Option<&Parameter> {
        self.parameters
            .iter()
            .find(|parameter| parameter.name == name)
    }

    /// The value of the parameter that a setting names, if it has one, or else the setting itself.
    pub fn resolve_parameter<'a>(&'a self, setting: &'a Setting) -> &'a Setting {
        let Setting::Parameter(name) = setting else {
            return setting;
        };
        self.parameter(name)
            .and_then(|parameter| parameter.value.as_ref())
            .unwrap_or(setting)
    }

    /// The inputs that take their value from a parameter, each as a node and the input's name.
    pub fn uses_of<'a>(&'a self, parameter: &'a str) -> impl Iterator<Item = (&'a Node, &'a str)> {
        self.nodes.values().flat_map(move |node| {
            node.inputs
                .iter()
                .filter(move |(_, setting)| setting.parameter_name() == Some(parameter))
                .map(move |(input, _)| (node, input.as_str()))
        })
    }

    /// Adds those of the credits that it does not have yet.
    pub fn add_credits(&mut self, credits: &[String]) {
        let mut missing = credits.to_vec();
        missing.retain(|credit| !self.credits.contains(credit));
        self.credits.extend(missing);
    }
}

/// The name of a node within its network. It never changes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub Arc<str>);

impl NodeId {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for NodeId {
    fn from(name: &str) -> Self {
        Self(name.into())
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.as_str())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    /// The name of its definition, such as `shape.circle`.
    pub kind: String,
    /// Its top left corner on the canvas.
    pub position: [i32; 2],
    /// Inputs that are not here have their defaults.
    pub inputs: BTreeMap<String, Setting>,
    /// Whether it passes its input on unchanged.
    pub bypassed: bool,
    pub unknown: UnknownFields,
    pub line: SourceLine,
}

/// The line of the file that something was read from, for messages.
///
/// All lines compare as equal, so that the layout of a file never makes two documents differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct SourceLine(pub Option<usize>);

impl PartialEq for SourceLine {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Where an input gets its value.
#[derive(Clone, Debug, PartialEq)]
pub enum Setting {
    Value(Literal),
    Wire(Wire),
    /// The name of a parameter of the same network.
    Parameter(String),
    /// Text that a later version of Inkloom wrote, kept as it stood.
    Unknown(String),
}

impl Setting {
    pub fn as_literal(&self) -> Option<&Literal> {
        match self {
            Self::Value(literal) => Some(literal),
            _ => None,
        }
    }

    pub fn wire(&self) -> Option<&Wire> {
        match self {
            Self::Wire(wire) => Some(wire),
            _ => None,
        }
    }

    pub fn parameter_name(&self) -> Option<&str> {
        match self {
            Self::Parameter(name) => Some(name),
            _ => None,
        }
    }
}

/// A wire from the node's first output.
impl From<NodeId> for Setting {
    fn from(node: NodeId) -> Self {
        Self::Wire(Wire::from_first_output(node))
    }
}

/// Where a wire starts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wire {
    pub node: NodeId,
    /// The name of the node's output. `None` stands for the first.
    pub output: Option<String>,
}

impl Wire {
    pub fn from_first_output(node: NodeId) -> Self {
        Self { node, output: None }
    }
}

/// A value that a network offers to its user. It has the type and limits of the inputs that use it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameter {
    pub name: String,
    /// If it is empty, a title is made from the name.
    pub title: String,
    /// If it is empty, the help of the input is shown.
    pub help: String,
    /// A group's input that takes only wires has no value.
    pub value: Option<Setting>,
    /// The low and high ends of its slider, in place of the input's.
    pub slider: Option<(f64, f64)>,
    pub unknown: UnknownFields,
}

impl Parameter {
    pub fn shown_title(&self) -> String {
        if self.title.is_empty() {
            sentence_case(&self.name)
        } else {
            self.title.clone()
        }
    }

    /// Its value, if that is a literal.
    pub fn literal(&self) -> Option<&Literal> {
        self.value.as_ref()?.as_literal()
    }
}
