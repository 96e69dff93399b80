//! The edits that can be made to a document: adding, wiring, grouping and pasting nodes.
//!
//! They are methods of [`NetworkEditor`], and need no window. An edit tidies up after itself: a
//! parameter or a group goes when its last use does. An edit that makes no sense, such as a wire
//! that would close a loop, is refused with an error for the user.

mod clipboard;
mod drawing;
mod fills;
mod for_each;
mod grouping;
mod inputs;
mod names;
mod nodes;
mod outputs;
mod own_copy;
mod swatches;
#[cfg(test)]
mod tests;
mod ungrouping;
mod wires;

use std::sync::Arc;

pub use self::fills::{FILL, FILL_BY_TONE, FillStack, THIS_REGION};
use super::{Catalogue, Definition, Document, Group, Library, Network, Node, NodeId, Setting};
use crate::base::{Error, Result};

/// Inside a group, its inputs are wired as if they were the outputs of a node with this id. To wire
/// one with an empty name makes a new input.
pub const GROUP_INPUTS: &str = "(inputs)";
/// Inside a group, its outputs are wired as if they were the inputs of a node with this id. To wire
/// one with an empty name makes a new output.
pub const GROUP_OUTPUTS: &str = "(outputs)";

/// The distance on the canvas from a node to the next one along a wire.
const COLUMN_WIDTH: i32 = 220;

/// One network of a document, open for editing.
pub struct NetworkEditor<'a> {
    pub document: &'a mut Document,
    /// The name of the group that is open. `None` stands for the main network.
    pub group: Option<String>,
    pub library: &'a Library,
}

impl NetworkEditor<'_> {
    pub fn network(&self) -> &Network {
        self.document.network(self.group.as_deref())
    }

    pub fn network_mut(&mut self) -> &mut Network {
        let name = self.group.as_ref();
        match name.and_then(|name| self.document.groups.get_mut(name)) {
            Some(group) => &mut group.network,
            None => &mut self.document.main,
        }
    }

    pub fn definition(&self, id: &NodeId) -> Result<Arc<Definition>> {
        let Some(node) = self.node(id) else {
            return Err(Error::invalid(format!("there is no node \"{id}\".")));
        };
        self.catalogue().definition(self.network(), node)
    }

    fn output(&self) -> Result<NodeId> {
        let output = self.document.output().cloned();
        output.ok_or_else(|| Error::invalid("The graph has no output."))
    }

    fn catalogue(&self) -> Catalogue<'_> {
        Catalogue::new(self.library, self.document)
    }

    fn node(&self, id: &NodeId) -> Option<&Node> {
        self.network().nodes.get(id)
    }

    fn node_mut(&mut self, id: &NodeId) -> Option<&mut Node> {
        self.network_mut().nodes.get_mut(id)
    }

    fn setting(&self, id: &NodeId, input: &str) -> Option<&Setting> {
        self.node(id)?.inputs.get(input)
    }

    fn open_group(&self) -> Option<&Group> {
        self.document.groups.get(self.group.as_ref()?)
    }

    fn is_in_for_each(&self) -> bool {
        self.open_group()
            .is_some_and(|group| group.for_each.is_some())
    }
}

fn group_would_hold_itself() -> Error {
    Error::invalid("A group cannot hold itself.")
}
