//! Going into and out of groups.
//!
//! The canvas shows the inside of the innermost open group. A node there has an *id* within that
//! network, and a *path* from the main one, such as `outer/inner/id`. Evaluation knows it by path.

use super::Session;
use crate::graph::{Node, NodeId};

impl Session {
    /// The names of the open groups, from the outside in, as far as they still exist.
    pub fn open_groups(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for id in &self.entered {
            let outer = self.document.network(names.last().copied());
            match outer.nodes.get(id).and_then(Node::group) {
                Some(name) if self.document.groups.contains_key(name) => names.push(name),
                _ => break,
            }
        }
        names
    }

    /// The name of the group on the canvas, or `None` for the main network.
    pub fn current_group(&self) -> Option<&str> {
        self.open_groups().pop()
    }

    /// What the paths of the nodes on the canvas start with.
    pub fn path_prefix(&self) -> String {
        self.entered.iter().map(|id| format!("{id}/")).collect()
    }

    /// The path of a node on the canvas.
    pub fn path_of(&self, id: &NodeId) -> NodeId {
        if self.entered.is_empty() {
            id.clone()
        } else {
            NodeId(format!("{}{id}", self.path_prefix()).into())
        }
    }

    /// Opens a node on the canvas, if it is a group.
    pub fn enter_group(&mut self, id: NodeId) {
        let node = self.network().nodes.get(&id);
        if node.and_then(Node::group).is_some() {
            self.entered.push(id);
            self.selected.clear();
        }
    }

    /// Closes groups until `depth` of them are open, and selects the outermost that was closed.
    pub fn leave_to_depth(&mut self, depth: usize) {
        if let Some(outermost_closed) = self.entered.get(depth) {
            self.selected = [outermost_closed.clone()].into();
            self.entered.truncate(depth);
        }
    }
}
