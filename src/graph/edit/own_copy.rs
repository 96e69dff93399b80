//! Turns a pack's node into a group of the graph's own, which can be changed.

use super::NetworkEditor;
use super::names::last_part;
use crate::base::{Error, Result};
use crate::graph::pack::pack_of;
use crate::graph::{Document, NodeId, kind_of_group};

impl NetworkEditor<'_> {
    /// Makes one node run a copy of its pack's group. The picture and the credits stay as they are,
    /// and other nodes of that kind still come from the pack.
    pub fn make_own_copy(&mut self, id: &NodeId) -> Result<()> {
        let kind = match self.node(id) {
            Some(node) if pack_of(&node.kind).is_some() => node.kind.clone(),
            _ => return Err(Error::invalid("Select a node from a pack first.")),
        };
        // This fails, with the reason, if the pack is missing or broken.
        self.definition(id)?;

        let mut copy = Document {
            groups: self.document.groups.clone(),
            ..Document::default()
        };
        copy.groups.retain(|name, _| is_part_of(name, &kind));
        let new_names = self.document.adopt_groups(&mut copy, last_part);

        if let Some(node) = self.node_mut(id) {
            node.kind = kind_of_group(&new_names[&kind]);
        }
        Ok(())
    }
}

/// Whether a group is that of the kind `pack:node`, or one of its helpers, `pack:node.helper`.
fn is_part_of(group_name: &str, kind: &str) -> bool {
    group_name
        .strip_prefix(kind)
        .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
