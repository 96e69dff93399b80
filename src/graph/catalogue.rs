//! Finds the definition of any node in a document: built in, made from a group, or made from a script.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::{
    Body, Definition, Document, FOR_EACH, Group, Input, Kind, Library, Literal, Network, Node,
    Output, Parameter, Setting, kind_of_group, sentence_case,
};
use crate::base::Result;
use crate::base::did_you_mean;

/// How deep groups may be nested.
const DEEPEST: usize = 40;

type Found = Result<Arc<Definition>>;

pub struct Catalogue<'a> {
    pub library: &'a Library,
    document: &'a Document,
    /// A group that is still being looked at has no definition yet.
    groups: RefCell<HashMap<&'a str, Option<Found>>>,
}

impl<'a> Catalogue<'a> {
    pub fn new(library: &'a Library, document: &'a Document) -> Self {
        Self {
            library,
            document,
            groups: RefCell::default(),
        }
    }

    /// `network` is the one that holds the node.
    pub fn definition(&self, network: &Network, node: &Node) -> Found {
        if let Some(name) = node.group() {
            return self.group(name);
        }
        let definition = self.library.find(&node.kind)?;
        let Body::Script(specialise) = definition.body else {
            return Ok(definition);
        };
        let Some(code) = definition
            .inputs
            .iter()
            .find(|input| input.kind == Kind::Code)
        else {
            return Ok(definition);
        };
        let source = match node
            .inputs
            .get(&code.name)
            .map(|setting| network.resolved(setting))
        {
            Some(Setting::Value(literal)) => Some(literal),
            _ => code.default.as_ref(),
        };
        Ok(Arc::new(specialise(
            &definition,
            &source.map(Literal::to_string).unwrap_or_default(),
        )))
    }

    /// How a parameter is typed, checked and shown: as the first input that uses it, under its own name.
    pub fn parameter_input(&self, network: &Network, parameter: &Parameter) -> Option<Input> {
        let used = network
            .uses_of(&parameter.name)
            .filter_map(|(node, input)| self.definition(network, node).ok()?.input(input).cloned());
        // What feeds both a shape and a pattern must be a shape.
        let declared = used.min_by_key(|input| input.kind == Kind::Pattern)?;
        Some(Input {
            name: parameter.name.clone(),
            title: parameter.shown_title(),
            help: if parameter.help.is_empty() {
                &declared.help
            } else {
                &parameter.help
            }
            .clone(),
            slider: parameter.slider.or(declared.slider),
            default: if let Some(Setting::Value(literal)) = &parameter.value {
                Some(literal.clone())
            } else {
                declared.default.clone()
            },
            ..Input::clone(&declared)
        })
    }

    pub fn group(&self, name: &str) -> Found {
        let groups = &self.document.groups;
        let missing = || match super::pack::pack_of(name) {
            Some(_) => self.document.why_absent(name),
            None => format!(
                "the graph has no group \"{name}\".{}",
                did_you_mean(name, groups.keys())
            )
            .into(),
        };
        let (name, group) = groups.get_key_value(name).ok_or_else(missing)?;
        if let Some(known) = self.groups.borrow().get(&**name) {
            return known
                .clone()
                .unwrap_or_else(|| Err(format!("the group \"{name}\" holds itself.").into()));
        }
        if self
            .groups
            .borrow()
            .values()
            .filter(|found| found.is_none())
            .count()
            >= DEEPEST
        {
            return Err(format!("groups are nested more than {DEEPEST} deep.").into());
        }
        self.groups.borrow_mut().insert(name, None);
        let found = self.describe(name, group).map(Arc::new);
        self.groups.borrow_mut().insert(name, Some(found.clone()));
        found
    }

    fn describe(&self, name: &str, group: &Group) -> Result<Definition> {
        let network = &group.network;
        // A missing group is its own node's problem. One that holds this group would never end.
        for inner in network
            .nodes
            .values()
            .filter_map(Node::group)
            .filter(|&inner| self.document.groups.contains_key(inner))
        {
            self.group(inner)?;
        }
        let mut inputs: Vec<_> = network
            .parameters
            .iter()
            .filter_map(|parameter| self.parameter_input(network, parameter))
            .map(Arc::new)
            .collect();
        let kind_of = |from: &Setting| {
            let Setting::Wire(wire) = from else {
                return None;
            };
            Some(
                self.definition(network, network.nodes.get(&wire.node)?)
                    .ok()?
                    .output(wire.output.as_deref())?
                    .kind,
            )
        };
        let outputs = group.outputs.iter().map(|output| Output {
            name: output.name.clone(),
            kind: kind_of(&output.from).unwrap_or(Kind::Pattern),
        });
        let mut outputs: Vec<_> = outputs.collect();
        if group.each.is_some() {
            let mapper = self.library.find(FOR_EACH)?;
            inputs.splice(..0, mapper.input("pattern").cloned());
            inputs.extend(mapper.input("keep_pattern").cloned());
            outputs.clone_from(&mapper.outputs);
        }
        Ok(Definition {
            symmetry: None,
            kind: kind_of_group(name),
            title: if network.title.is_empty() {
                sentence_case(name)
            } else {
                network.title.clone()
            },
            help: network.description.clone(),
            synonyms: "",
            inputs,
            outputs,
            body: Body::Group(name.into()),
        })
    }
}
