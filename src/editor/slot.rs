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
        Self {
            group: session.group().map(String::from),
            node: None,
            name: name.into(),
        }
    }

    /// An input that uses a parameter is that parameter.
    pub fn input(session: &Session, node: &NodeId, name: &str) -> Self {
        let own = Self {
            node: Some(node.clone()),
            ..Self::parameter(session, name)
        };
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

    /// The strokes or paths that are kept here.
    pub fn rows(&self, document: &Document) -> Vec<Vec<f64>> {
        let Some(Setting::Value(Literal::List(rows))) = self.get(document) else {
            return Vec::new();
        };
        let number = |item: &Literal| {
            if let Literal::Number(number) = item {
                Some(*number)
            } else {
                None
            }
        };
        rows.iter()
            .filter_map(|row| {
                if let Literal::List(row) = row {
                    Some(row.iter().filter_map(number).collect())
                } else {
                    None
                }
            })
            .collect()
    }

    pub fn set_rows(&self, document: &mut Document, rows: Vec<Vec<f64>>) {
        self.set(
            document,
            Literal::List(
                rows.into_iter()
                    .map(|row| Literal::List(row.into_iter().map(Literal::Number).collect()))
                    .collect(),
            ),
        );
    }

    pub fn set(&self, document: &mut Document, value: Literal) {
        let (mut editing, value) = (
            Editing {
                document,
                group: self.group.clone(),
                library: library::built_in(),
            },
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
