//! Finds the definition of any node in a document.
//!
//! A built-in node's definition comes from the [`Library`]. A script's is completed from its
//! source. A group's is worked out from the nodes inside it, and then remembered. Groups may hold
//! groups, but one that holds itself or is nested too deeply gives an error, so every search ends.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::pack::pack_of;
use super::{
    Body, Definition, Document, FOR_EACH, Group, Input, Kind, Literal, Network, Node, Output,
    Parameter, Setting, kind_of_group, sentence_case,
};
use crate::base::{Error, Result, did_you_mean};

/// How deeply groups may be nested.
const MAX_GROUP_DEPTH: usize = 40;

/// The built-in kinds of node.
pub struct Library {
    pub definitions: Vec<Arc<Definition>>,
}

impl Library {
    pub fn find(&self, kind: &str) -> Result<Arc<Definition>> {
        self.definitions
            .iter()
            .find(|definition| definition.kind == kind)
            .cloned()
            .ok_or_else(|| self.unknown_kind(kind))
    }

    fn unknown_kind(&self, kind: &str) -> Error {
        let known_kinds = self.definitions.iter().map(|definition| &definition.kind);
        let suggestion = did_you_mean(kind, known_kinds);
        let hint = if suggestion.is_empty() {
            "It may come from a newer one."
        } else {
            suggestion.trim_start()
        };

        let message = format!("this Inkloom has no kind of node called \"{kind}\".");
        Error::invalid(message).hint(hint)
    }
}

/// The definitions of the nodes of one document.
pub struct Catalogue<'a> {
    pub library: &'a Library,
    document: &'a Document,
    /// The groups that have been asked for, by name.
    groups: RefCell<HashMap<&'a str, GroupLookup>>,
}

enum GroupLookup {
    /// Its definition is being worked out. To meet it again means that it holds itself.
    InProgress,
    Done(Result<Arc<Definition>>),
}

impl<'a> Catalogue<'a> {
    pub fn new(library: &'a Library, document: &'a Document) -> Self {
        Self {
            library,
            document,
            groups: RefCell::default(),
        }
    }

    /// The definition of a node. `network` is the one that holds it.
    pub fn definition(&self, network: &Network, node: &Node) -> Result<Arc<Definition>> {
        if let Some(name) = node.group() {
            return self.group(name);
        }

        let definition = self.library.find(&node.kind)?;
        if let Body::Script(specialise) = definition.body
            && let Some(source) = script_source(&definition, network, node)
        {
            return Ok(Arc::new(specialise(&definition, &source)));
        }
        Ok(definition)
    }

    /// The kind of value that a setting's wire carries, if it has a wire that leads somewhere.
    pub fn kind_on_wire(&self, network: &Network, setting: &Setting) -> Option<Kind> {
        let wire = setting.wire()?;
        let source = network.nodes.get(&wire.node)?;
        let definition = self.definition(network, source).ok()?;
        Some(definition.output(wire.output.as_deref())?.kind)
    }

    /// How a parameter is typed, checked and shown, if any input uses it.
    ///
    /// It is declared as the first such input is, apart from what the parameter itself states.
    pub fn parameter_input(&self, network: &Network, parameter: &Parameter) -> Option<Input> {
        let uses = network.uses_of(&parameter.name);
        let declarations = uses.filter_map(|(node, input_name)| {
            let definition = self.definition(network, node).ok()?;
            definition.input(input_name).cloned()
        });
        // Pattern inputs come last, since what feeds both a shape and a pattern must be a shape.
        let declared = declarations.min_by_key(|input| input.kind == Kind::Pattern)?;

        let mut input = Input::clone(&declared);
        input.name.clone_from(&parameter.name);
        input.title = parameter.shown_title();
        input.slider = parameter.slider.or(input.slider);
        if !parameter.help.is_empty() {
            input.help.clone_from(&parameter.help);
        }
        if let Some(literal) = parameter.literal() {
            input.default = Some(literal.clone());
        }
        Some(input)
    }

    /// The definition of a node that runs the named group.
    pub fn group(&self, name: &str) -> Result<Arc<Definition>> {
        let Some((name, group)) = self.document.groups.get_key_value(name) else {
            return Err(self.missing_group(name));
        };

        match self.groups.borrow().get(name.as_str()) {
            Some(GroupLookup::Done(definition)) => return definition.clone(),
            Some(GroupLookup::InProgress) => {
                let message = format!("the group \"{name}\" holds itself.");
                return Err(Error::invalid(message));
            }
            None => {}
        }
        if self.current_depth() >= MAX_GROUP_DEPTH {
            let message = format!("groups are nested more than {MAX_GROUP_DEPTH} deep.");
            return Err(Error::invalid(message));
        }

        self.record(name, GroupLookup::InProgress);
        let definition = self.define_group(name, group).map(Arc::new);
        self.record(name, GroupLookup::Done(definition.clone()));
        definition
    }

    fn record(&self, name: &'a str, lookup: GroupLookup) {
        self.groups.borrow_mut().insert(name, lookup);
    }

    /// How many groups are being worked out, one inside another.
    fn current_depth(&self) -> usize {
        self.groups
            .borrow()
            .values()
            .filter(|lookup| matches!(lookup, GroupLookup::InProgress))
            .count()
    }

    fn missing_group(&self, name: &str) -> Error {
        if pack_of(name).is_some() {
            return self.document.missing_pack_node_error(name);
        }
        Error::invalid(format!("the graph has no group \"{name}\"."))
            .did_you_mean(name, self.document.groups.keys())
    }

    fn define_group(&self, name: &str, group: &Group) -> Result<Definition> {
        let network = &group.network;
        self.check_inner_groups(network)?;

        let mut inputs = self.group_inputs(network);
        let mut outputs = self.group_outputs(group);
        if group.for_each.is_some() {
            // From outside it looks like the for-each node, with the group's parameters added.
            let for_each = self.library.find(FOR_EACH)?;
            inputs.splice(..0, for_each.input("pattern").cloned());
            inputs.extend(for_each.input("keep_pattern").cloned());
            outputs.clone_from(&for_each.outputs);
        }

        let title = if network.title.is_empty() {
            sentence_case(name)
        } else {
            network.title.clone()
        };
        Ok(Definition {
            kind: kind_of_group(name),
            title,
            help: network.description.clone(),
            synonyms: "",
            inputs,
            outputs,
            body: Body::Group(name.into()),
            symmetry: None,
        })
    }

    /// Fails if the groups that a network runs form a cycle or are nested too deeply. A missing
    /// group is let pass, since that is reported at the node that runs it.
    fn check_inner_groups(&self, network: &Network) -> Result<()> {
        for name in network.nodes.values().filter_map(Node::group) {
            if self.document.groups.contains_key(name) {
                self.group(name)?;
            }
        }
        Ok(())
    }

    fn group_inputs(&self, network: &Network) -> Vec<Arc<Input>> {
        network
            .parameters
            .iter()
            .filter_map(|parameter| self.parameter_input(network, parameter))
            .map(Arc::new)
            .collect()
    }

    /// An output whose wire is broken is taken to give a pattern.
    fn group_outputs(&self, group: &Group) -> Vec<Output> {
        let mut outputs = Vec::new();
        for output in &group.outputs {
            let kind = self.kind_on_wire(&group.network, &output.from);
            outputs.push(Output {
                name: output.name.clone(),
                kind: kind.unwrap_or(Kind::Pattern),
            });
        }
        outputs
    }
}

/// The text in a node's input for code, or that input's default. `None` if it has no such input.
fn script_source(definition: &Definition, network: &Network, node: &Node) -> Option<String> {
    let mut inputs = definition.inputs.iter();
    let code_input = inputs.find(|input| input.kind == Kind::Code)?;

    let setting = node.inputs.get(&code_input.name);
    let written = setting.and_then(|setting| network.resolve_parameter(setting).as_literal());
    let source = written.or(code_input.default.as_ref());
    Some(source.map(Literal::to_string).unwrap_or_default())
}
