//! Adds, rewires and removes the outputs of a group, from inside it.

use super::NetworkEditor;
use super::names::unused_name;
use crate::graph::document::UnknownFields;
use crate::graph::{Document, Group, GroupOutput, NodeId, Setting, Wire};

/// The name of a group's output while it is the only one.
pub(super) const SOLE_OUTPUT: &str = "result";

impl GroupOutput {
    pub(super) fn new(name: String, from: Setting) -> Self {
        Self {
            name,
            from,
            unknown: UnknownFields::default(),
        }
    }
}

impl NetworkEditor<'_> {
    /// Rewires an output of the open group, or with `None` removes it. If the group has no output
    /// of that name, one is added.
    pub(super) fn set_group_output(&mut self, name: &str, from: Option<Setting>) {
        let group_name = self.group.as_deref().unwrap_or_default();
        let Some(group) = self.document.groups.get_mut(group_name) else {
            return;
        };

        let index = group.outputs.iter().position(|output| output.name == name);
        match (index, from) {
            (Some(index), Some(from)) => group.outputs[index].from = from,
            (None, Some(from)) => add_output(group, from),
            (Some(index), None) => {
                group.outputs.remove(index);

                // Wires from the last output stay, to be served by whichever is added next.
                if !group.outputs.is_empty() {
                    let is_from_removed = |wire: &Wire| match &wire.output {
                        Some(output) => output == name,
                        None => index == 0,
                    };
                    remove_wires_from_group(self.document, group_name, is_from_removed);
                }
            }
            (None, None) => {}
        }
    }
}

/// Any output after the first is named after the node that feeds it.
fn add_output(group: &mut Group, from: Setting) {
    let stem = match from.wire() {
        Some(wire) if !group.outputs.is_empty() => wire.node.as_str(),
        _ => SOLE_OUTPUT,
    };
    let name = unused_name(stem, |name| {
        group.outputs.iter().any(|output| output.name == name)
    });
    group.outputs.push(GroupOutput::new(name, from));
}

/// Removes those wires that start at any node that runs the group, and for which `is_dead` holds.
fn remove_wires_from_group(document: &mut Document, group: &str, is_dead: impl Fn(&Wire) -> bool) {
    for network in document.networks_mut() {
        let group_nodes: Vec<NodeId> = network
            .nodes
            .iter()
            .filter(|(_, node)| node.group() == Some(group))
            .map(|(id, _)| id.clone())
            .collect();
        let must_go = |wire: &Wire| group_nodes.contains(&wire.node) && is_dead(wire);

        for node in network.nodes.values_mut() {
            node.inputs
                .retain(|_, setting| !setting.wire().is_some_and(must_go));
        }
    }
}
