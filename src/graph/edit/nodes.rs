//! Adds, removes and bypasses nodes, and copies them in from another network.

use std::collections::BTreeMap;
use std::iter;

use super::names::last_part;
use super::{NetworkEditor, group_would_hold_itself};
use crate::base::{Error, Result};
use crate::graph::{Document, Kind, Network, Node, NodeId, OUTPUT, Setting, SourceLine, Wire};

/// The ids of copied nodes, by the ids of their originals.
pub(super) type CopyIds = BTreeMap<NodeId, NodeId>;

impl NetworkEditor<'_> {
    /// Adds a node, under an unused id that is made from its kind.
    pub fn add(&mut self, kind: &str, position: [i32; 2]) -> Result<NodeId> {
        let mut node = Node {
            kind: kind.into(),
            position,
            ..Node::default()
        };
        if let Some(open_group) = &self.group {
            let groups_run = self.document.groups_used_by(iter::once(&node));
            if groups_run.contains(open_group) {
                return Err(group_would_hold_itself());
            }
        }

        // Two random nodes with the same seed would draw the same random values.
        let definition = self.catalogue().definition(self.network(), &node)?;
        let seed_input = definition.input("seed");
        if seed_input.is_some_and(|input| input.kind == Kind::Seed) {
            let seed = unused_seed(self.document);
            node.inputs.insert("seed".into(), seed);
        }

        Ok(self.insert_node(last_part(kind), node))
    }

    /// Puts a node into the network, under an unused id like `stem`.
    pub(super) fn insert_node(&mut self, stem: &str, node: Node) -> NodeId {
        let id = self.network().unused_id(stem);
        self.network_mut().nodes.insert(id.clone(), node);
        id
    }

    /// Removes a node with its wires, and the parameters and groups that only it used.
    ///
    /// The graph's output node is never removed.
    pub fn remove(&mut self, id: &NodeId) {
        if self.node(id).is_none_or(|node| node.kind == OUTPUT) {
            return;
        }
        for wired in self.inputs_wired_from(id) {
            self.set(&wired.target, &wired.input, None);
        }

        let Some(removed) = self.network_mut().nodes.remove(id) else {
            return;
        };
        remove_groups_used_only_by(&removed, self.document);
        for setting in removed.inputs.values() {
            self.release_parameter(setting);
        }
    }

    pub fn toggle_bypassed(&mut self, id: &NodeId) -> Result<()> {
        let definition = self.definition(id)?;
        if definition.bypass_input().is_none() {
            let message = format!("{} has no input that it could pass on.", definition.title);
            return Err(Error::invalid(message));
        }

        if let Some(node) = self.node_mut(id) {
            node.bypassed = !node.bypassed;
        }
        Ok(())
    }

    /// Adds copies of another network's nodes, moved by an offset and wired as they were.
    ///
    /// `replace_parameter` gives the setting that stands in for each of that network's parameters.
    /// An input that gets none, or whose wire comes from outside that network, takes its default.
    pub(super) fn insert_copies(
        &mut self,
        source: &Network,
        [right, down]: [i32; 2],
        replace_parameter: impl Fn(&str) -> Option<Setting>,
    ) -> CopyIds {
        // All ids are reserved first, since a wire may come from a node that is copied later.
        let mut copy_ids = CopyIds::new();
        for id in source.nodes.keys() {
            let copy_id = self.insert_node(id.as_str(), Node::default());
            copy_ids.insert(id.clone(), copy_id);
        }

        let copy_setting = |setting: &Setting| match setting {
            Setting::Wire(wire) => wire_from_copy(wire, &copy_ids),
            Setting::Parameter(name) => replace_parameter(name),
            other => Some(other.clone()),
        };
        for (id, node) in &source.nodes {
            let inputs = node
                .inputs
                .iter()
                .filter_map(|(input, setting)| Some((input.clone(), copy_setting(setting)?)));
            let [x, y] = node.position;
            let copy = Node {
                position: [x + right, y + down],
                inputs: inputs.collect(),
                line: SourceLine::default(),
                ..node.clone()
            };
            self.network_mut().nodes.insert(copy_ids[id].clone(), copy);
        }
        copy_ids
    }
}

/// The same wire, but from the copy of its node, if that was copied.
pub(super) fn wire_from_copy(wire: &Wire, copy_ids: &CopyIds) -> Option<Setting> {
    Some(Setting::Wire(Wire {
        node: copy_ids.get(&wire.node)?.clone(),
        output: wire.output.clone(),
    }))
}

/// The lowest seed, from 1, that no node of the document has.
fn unused_seed(document: &Document) -> Setting {
    let taken: Vec<&Setting> = document
        .networks()
        .flat_map(|network| network.nodes.values())
        .filter_map(|node| node.inputs.get("seed"))
        .collect();

    let mut number: i32 = 1;
    loop {
        let seed = Setting::Value(number.into());
        if !taken.contains(&&seed) {
            return seed;
        }
        number += 1;
    }
}

/// Drops the groups that a removed node ran, unless something that stays runs them too.
fn remove_groups_used_only_by(removed: &Node, document: &mut Document) {
    let candidates = document.groups_used_by(iter::once(removed));

    let nodes_of_other_groups = document
        .groups
        .iter()
        .filter(|(name, _)| !candidates.contains(*name))
        .flat_map(|(_, group)| group.network.nodes.values());
    let remaining_nodes = nodes_of_other_groups.chain(document.main.nodes.values());
    let still_used = document.groups_used_by(remaining_nodes);

    for name in candidates.difference(&still_used) {
        document.groups.remove(name);
    }
}
