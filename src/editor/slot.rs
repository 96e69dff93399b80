//! The address of a value that the user can edit: an input of a node, or an exposed parameter.
//!
//! A slot borrows nothing, so a tool or a file dialog can keep it from one frame to the next.

use super::session::Session;
use crate::graph::edit::NetworkEditor;
use crate::graph::{Document, Literal, NodeId, Setting};
use crate::library;

#[derive(Clone, Debug, PartialEq)]
pub struct SettingSlot {
    /// The group that holds the value, or `None` for the main network.
    group: Option<String>,
    /// The node whose input it is, or `None` for a parameter.
    node: Option<NodeId>,
    /// The name of the input or the parameter.
    name: String,
}

impl SettingSlot {
    /// A parameter of the network on the canvas.
    pub fn parameter(session: &Session, name: &str) -> Self {
        Self {
            group: session.current_group().map(String::from),
            node: None,
            name: name.into(),
        }
    }

    /// An input of a node on the canvas. If the input takes its value from a parameter, the slot is
    /// that parameter's, so that an edit does not break the link.
    pub fn input(session: &Session, node: &NodeId, name: &str) -> Self {
        let input = Self {
            group: session.current_group().map(String::from),
            node: Some(node.clone()),
            name: name.into(),
        };

        if let Some(Setting::Parameter(parameter)) = input.get(&session.document)
            && session.network().parameter(parameter).is_some()
        {
            return Self::parameter(session, parameter);
        }
        input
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

    /// The value, if it is set to a number.
    pub fn number(&self, document: &Document) -> Option<f64> {
        match self.get(document)? {
            &Setting::Value(Literal::Number(number)) => Some(number),
            _ => None,
        }
    }

    pub fn set(&self, document: &mut Document, value: Literal) {
        let setting = Some(Setting::Value(value));
        let mut editor = NetworkEditor {
            document,
            group: self.group.clone(),
            library: library::built_in(),
        };

        if let Some(node) = &self.node {
            editor.set(node, &self.name, setting);
            return;
        }
        for parameter in &mut editor.network_mut().parameters {
            if parameter.name == self.name {
                parameter.value.clone_from(&setting);
            }
        }
    }

    /// The value as rows of numbers, which is how brush strokes and pen paths are kept. Whatever
    /// has another form is left out.
    pub fn rows(&self, document: &Document) -> Vec<Vec<f64>> {
        match self.get(document) {
            Some(Setting::Value(Literal::List(rows))) => {
                rows.iter().filter_map(numbers_in).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn set_rows(&self, document: &mut Document, rows: Vec<Vec<f64>>) {
        let rows = rows.into_iter().map(list_of_numbers).collect();
        self.set(document, Literal::List(rows));
    }
}

/// The numbers in a list, or `None` if the literal is no list.
fn numbers_in(row: &Literal) -> Option<Vec<f64>> {
    let Literal::List(items) = row else {
        return None;
    };
    let numbers = items.iter().filter_map(|item| match item {
        Literal::Number(number) => Some(*number),
        _ => None,
    });
    Some(numbers.collect())
}

fn list_of_numbers(numbers: Vec<f64>) -> Literal {
    Literal::List(numbers.into_iter().map(Literal::Number).collect())
}
