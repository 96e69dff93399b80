//! Where a value that the user can edit is kept.

use super::session::Session;
use crate::graph::edit::Editing;
use crate::graph::{Document, Literal, NodeId, Setting};
use crate::library;

#[derive(Clone, Debug, PartialEq)]
pub struct Slot {
    group: Option<String>,
    /// With none, `name` is a parameter's.
    node: Option<NodeId>,
    name: String,
}

impl Slot {
    pub fn parameter(session: &Session, name: &str) -> Self {
        Self { group: session.group().map(String::from), node: None, name: name.into() }
    }

    /// An input that uses a parameter is that parameter.
    pub fn input(session: &Session, node: &NodeId, name: &str) -> Self {
        let own = Self { node: Some(node.clone()), ..Self::parameter(session, name) };
        match own.get(&session.document) {
            Some(Setting::Parameter(name)) if session.network().parameter(name).is_some() => {
                Self::parameter(session, name)
            }
            _ => own,
        }
    }

    pub fn is_parameter(&self) -> bool {
        self.node.is_none()
    }

    pub fn get<'a>(&self, document: &'a Document) -> Option<&'a Setting> {
        let network = document.network(self.group.as_deref());
        match &self.node {
            Some(node) => network.nodes.get(node)?.inputs.get(&self.name),
            None => network.parameter(&self.name)?.value.as_ref(),
        }
    }

    /// The items of a list that is kept here.
    pub fn items(&self, document: &Document) -> Vec<Literal> {
        if let Some(Setting::Value(Literal::List(items))) = self.get(document) { items.clone() } else { Vec::new() }
    }

    pub fn set(&self, document: &mut Document, value: Literal) {
        let (mut editing, value) = (
            Editing { document, group: self.group.clone(), library: library::built_in() },
            Some(Setting::Value(value)),
        );
        match &self.node {
            Some(node) => editing.set(node, &self.name, value),
            None => editing
                .network_mut()
                .parameters
                .iter_mut()
                .filter(|own| own.name == self.name)
                .for_each(|own| own.value.clone_from(&value)),
        }
    }
}
