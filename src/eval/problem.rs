//! The errors, warnings and notes that an evaluation has for the user, and their order.

use std::cmp::Ordering;

use crate::base::{Error, Place};
use crate::graph::{Document, NodeId};

/// How grave a problem is. The gravest sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The node has no result.
    Error,
    /// The graph holds a mistake, but can be drawn.
    Warning,
    /// Something was left out or approximated.
    Note,
}

/// Something that the user should know of an evaluation.
#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    /// A node in a group is named by its path: `outer/inner`.
    pub node: Option<NodeId>,
    /// A warning or a note has a cause, places and hints too, so it is held in the same type.
    pub error: Error,
}

impl Problem {
    /// A problem of the graph as a whole.
    pub fn of_graph(severity: Severity, error: Error) -> Self {
        Self {
            severity,
            node: None,
            error,
        }
    }

    /// A problem of the node at `path`.
    pub fn of_node(path: &NodeId, severity: Severity, error: Error) -> Self {
        Self {
            severity,
            node: Some(path.clone()),
            error,
        }
    }

    /// The error, with the file, line and node that it is about.
    pub fn located_error(&self, file_name: &str, document: &Document) -> Error {
        let mut place = Place::default().file(file_name);
        if let Some(path) = &self.node {
            place = place.node(path);
            // Of the nodes along the path, the innermost that knows its line gives it.
            let lines = document.nodes_along(path).filter_map(|node| node.line.0);
            place.line = lines.last();
        }
        self.error.clone().at(place)
    }

    /// Problems are listed gravest first, then by node, then alphabetically. Two that read alike
    /// are the same problem.
    fn sort_key(&self) -> (Severity, Option<&NodeId>, String) {
        (self.severity, self.node.as_ref(), self.error.to_string())
    }
}

impl Ord for Problem {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sort_key().cmp(&other.sort_key())
    }
}

impl PartialOrd for Problem {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Problem {}
