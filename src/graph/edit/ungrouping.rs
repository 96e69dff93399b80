//! Takes a group apart, without changing the picture.
//!
//! The group's nodes are copied into the open network, and the wires into and out of the group's
//! node are joined to the copies. A *for each* group also leaves a for-each node to run them.

use std::collections::BTreeSet;

use super::for_each::FOR_EACH_INPUTS;
use super::grouping::rightmost_position;
use super::nodes::{CopyIds, wire_from_copy};
use super::{COLUMN_WIDTH, GROUP_OUTPUTS, NetworkEditor};
use crate::base::{Error, Result};
use crate::graph::pack::pack_of;
use crate::graph::{FOR_EACH, Group, Node, NodeId, Setting};

impl NetworkEditor<'_> {
    /// Replaces a node that runs a group with the nodes inside it, and returns those.
    pub fn ungroup(&mut self, id: &NodeId) -> Result<BTreeSet<NodeId>> {
        let node = self.node(id).cloned().unwrap_or_default();
        let Some(group) = self.document.group_run_by(&node).cloned() else {
            return Err(Error::invalid("Select a group to take apart."));
        };
        if pack_of(&node.kind).is_some() {
            self.make_own_copy(id)?;
            return self.ungroup(id);
        }

        self.network_mut().add_credits(&group.network.credits);
        let copy_ids = self.insert_contents(&node, &group);
        let for_each = group.for_each.as_deref().map(|cells| {
            let drawing = copied_output(&group, None, &copy_ids);
            self.insert_for_each_node(&node, cells, drawing)
        });

        for wired in self.inputs_wired_from(id) {
            let source = match &for_each {
                Some(for_each) => Some(Setting::from(for_each.clone())),
                None => copied_output(&group, wired.wire.output.as_deref(), &copy_ids),
            };
            // An output of the open group that has no new source is removed with the node, below.
            if source.is_some() || wired.target.as_str() != GROUP_OUTPUTS {
                self.set(&wired.target, &wired.input, source);
            }
        }

        self.remove(id);
        Ok(copy_ids.into_values().chain(for_each).collect())
    }

    /// Copies a group's nodes in, so that the rightmost stands where the group's `node` does. Each
    /// parameter is replaced with what that node gave it.
    fn insert_contents(&mut self, node: &Node, group: &Group) -> CopyIds {
        let [x, y] = node.position;
        let [inner_x, inner_y] = rightmost_position(&group.network).unwrap_or_default();
        let room_for_for_each = if group.for_each.is_some() {
            COLUMN_WIDTH
        } else {
            0
        };
        let offset = [x - inner_x - room_for_for_each, y - inner_y];

        let argument = |name: &str| match node.inputs.get(name) {
            Some(setting) => Some(setting.clone()),
            None => group.network.parameter(name)?.value.clone(),
        };
        self.insert_copies(&group.network, offset, argument)
    }

    /// Adds the plain for-each node that stands in for the node of a *for each* group.
    fn insert_for_each_node(
        &mut self,
        group_node: &Node,
        cells: &str,
        drawing: Option<Setting>,
    ) -> NodeId {
        let mut inputs = group_node.inputs.clone();
        inputs.retain(|name, _| FOR_EACH_INPUTS.contains(&name.as_str()));
        inputs.insert("cells".into(), Setting::Value(cells.into()));
        if let Some(drawing) = drawing {
            inputs.insert("draw".into(), drawing);
        }

        let node = Node {
            kind: FOR_EACH.into(),
            position: group_node.position,
            inputs,
            ..Node::default()
        };
        self.insert_node("for-each", node)
    }
}

/// A wire from the copy of the node that fed a group's output: the named one, or else the first.
fn copied_output(group: &Group, name: Option<&str>, copy_ids: &CopyIds) -> Option<Setting> {
    let output = match name {
        Some(name) => group.outputs.iter().find(|output| output.name == name),
        None => group.outputs.first(),
    };
    wire_from_copy(output?.from.wire()?, copy_ids)
}
