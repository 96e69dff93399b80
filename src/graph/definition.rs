//! What a kind of node is: its name, its inputs, its outputs and its function.
//!
//! The editor, the evaluator and the manual all learn about a node from its [`Definition`].
//! Built-in definitions are written with [`nodes!`](super::nodes).

use std::sync::Arc;

use super::{Input, Kind, Tool, Value};
use crate::base::{Error, Result};
use crate::field::{RepeatFindings, Site};
use crate::tangle::{History, PlacedHistory};

/// The kind of the one node that a graph ends in.
pub const OUTPUT: &str = "output";
/// The kind of node that only holds text for people.
pub const NOTE: &str = "note";
/// The kind of node that runs a *for each* group.
pub const FOR_EACH: &str = "map.for-each";

#[derive(Clone)]
pub struct Definition {
    /// The stable name by which files know it, such as `shape.circle`.
    pub kind: String,
    pub title: String,
    pub help: String,
    /// Other words that people may search for it by.
    pub synonyms: &'static str,
    pub inputs: Vec<Arc<Input>>,
    pub outputs: Vec<Output>,
    pub body: Body,
    /// If none is declared, a node with a seed is random and any other is regular.
    pub symmetry: Option<Symmetry>,
}

impl Definition {
    pub fn input(&self, name: &str) -> Option<&Arc<Input>> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// The named output, or with `None` the first.
    pub fn output(&self, name: Option<&str>) -> Option<&Output> {
        match name {
            Some(name) => self.outputs.iter().find(|output| output.name == name),
            None => self.outputs.first(),
        }
    }

    /// The node's tool in the preview, and the input that it edits.
    pub fn tool(&self) -> Option<(Tool, &Arc<Input>)> {
        // A group's input inherits the tool of the input that it exposes. But a tool also relies on
        // its node's other inputs and on its report, and a group has neither.
        if matches!(self.body, Body::Group(_)) {
            return None;
        }
        self.inputs
            .iter()
            .find_map(|input| Some((input.tool?, input)))
    }

    /// The input that a wire is most likely meant for: the first of the wire's own kind, or else
    /// the first that accepts it.
    pub fn input_for(&self, kind: Kind) -> Option<&Arc<Input>> {
        self.inputs
            .iter()
            .filter(|input| input.kind.accepts(kind))
            .min_by_key(|input| input.kind != kind)
    }

    /// The input that the node passes on when it is bypassed: the first required one that has the
    /// kind of its only output. Nodes of the family `field` cannot be bypassed.
    pub fn bypass_input(&self) -> Option<&Arc<Input>> {
        let [output] = self.outputs.as_slice() else {
            return None;
        };
        if self.family() == "field" {
            return None;
        }
        self.inputs
            .iter()
            .find(|input| input.kind == output.kind && !input.optional)
    }

    /// The part of the kind before the dot, which groups nodes in menus and in the manual.
    pub fn family(&self) -> &str {
        match self.body {
            Body::Group(_) => "group",
            _ => self.kind.split('.').next().unwrap_or_default(),
        }
    }

    /// The symmetry of one node. `constant` gives the value of each of its inputs that has no wire.
    pub fn symmetry_with<'a>(&self, constant: impl Fn(&str) -> Option<&'a Value> + 'a) -> Symmetry {
        match self.symmetry {
            Some(Symmetry::Depends(decide)) => decide(&constant),
            Some(symmetry) => symmetry,
            None if self.inputs.iter().any(|input| input.kind == Kind::Seed) => Symmetry::Random,
            None => Symmetry::Regular,
        }
    }

    /// Calls the node's function with one value for each of its inputs, in their order.
    pub fn run(&self, call: &mut Call, values: &[&Value]) -> Result<Value> {
        match &self.body {
            Body::Function(function) | Body::Field(function) => {
                function(call, &self.inputs, values)
            }
            _ => Err(Error::invalid("it cannot be evaluated.")),
        }
    }
}

/// The declaration of one output of a node.
#[derive(Clone, Debug, PartialEq)]
pub struct Output {
    pub name: String,
    pub kind: Kind,
}

impl Output {
    /// The outputs of a node that has just one.
    pub fn only(kind: Kind) -> Vec<Self> {
        vec![Self {
            name: "result".into(),
            kind,
        }]
    }
}

/// How a node computes its result.
#[derive(Clone)]
pub enum Body {
    Function(Arc<NodeFunction>),
    /// The function gives a field, which is then sampled wherever it is needed.
    Field(Arc<NodeFunction>),
    /// It runs the document's group of this name.
    Group(String),
    /// Its script declares the rest of its inputs, so each such node gets a definition of its own.
    Script(SpecialiseScript),
    /// It cannot run, for this reason.
    Broken(Error),
}

/// Takes the declarations of a node's inputs, and a value for each.
type NodeFunction = dyn Fn(&mut Call, &[Arc<Input>], &[&Value]) -> Result<Value> + Send + Sync;

/// Makes the definition of one node from the general definition and the text of its script.
type SpecialiseScript = fn(&Definition, &str) -> Definition;

/// One run of a node's function.
pub struct Call<'a> {
    /// Where the node is being drawn. A node that gives no pattern may use only its progress.
    pub site: &'a Site,
    pub report: Report,
}

/// What a node has to say beside its result.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Remarks for the user, which do not stop the render.
    pub notes: Vec<String>,
    /// What it found, in a few words.
    pub summary: Option<String>,
    /// Names that its list inputs could hold, for the editor to offer.
    pub offers: Vec<String>,
    /// The steps that made its tangle, for the editor to look into.
    pub history: Option<Arc<History>>,
    /// The same for each tangle that it drew in a region of a drawing.
    pub placed_histories: Vec<PlacedHistory>,
    /// What it learnt about how its pattern repeats.
    pub findings: RepeatFindings,
}

/// How a node's result behaves when all its inputs are moved across the page.
///
/// From this the evaluator works out whether a pattern has a period, and whether it can be made
/// into a seamless tile.
#[derive(Clone, Copy)]
pub enum Symmetry {
    /// The result moves with the inputs, or the node reports its own period as it draws.
    Regular,
    /// The result differs smoothly from place to place, and wraps around a tile.
    Noisy,
    /// The result differs from cell to cell, and wraps around a tile.
    Random,
    /// The result is fixed to the page, and cannot repeat.
    Placed,
    /// Nothing can be assumed.
    Unknown,
    /// This function picks one of the others, from the values of the inputs that have no wire.
    Depends(fn(&UnwiredInputs) -> Self),
}

/// Gives the value of an input by its name, unless it has a wire.
pub type UnwiredInputs<'a> = dyn Fn(&str) -> Option<&'a Value> + 'a;
