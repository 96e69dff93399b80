//! A whole graph in memory: its main network, and the groups that its nodes run.
//!
//! A group is stored once, by name. A node runs it by having a kind that is made from that name.
//! A document holds whatever its file held, understood or not, so saving it loses nothing.

use std::collections::{BTreeMap, BTreeSet};
use std::iter;

use super::pack::{PackUse, pack_of};
use super::{Network, Node, NodeId, OUTPUT, Setting};

/// The kind of a node that runs one of the document's own groups is this and then the group's name.
const GROUP_PREFIX: &str = "group.";

/// Fields that a later version of Inkloom wrote, with their values as they stood in the file.
pub type UnknownFields = BTreeMap<String, String>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    /// The seed that all of the graph's randomness comes from.
    pub seed: u64,
    pub main: Network,
    /// Its own groups, and those that have been linked from packs.
    pub groups: BTreeMap<String, Group>,
    pub packs: BTreeMap<String, PackUse>,
}

/// A network that is used as a node. Its parameters are that node's inputs.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Group {
    pub network: Network,
    /// For a *for each* group, the cells that it is run for: "faces", "edges" or "vertices".
    pub for_each: Option<String>,
    pub outputs: Vec<GroupOutput>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GroupOutput {
    pub name: String,
    /// The wire inside the group that feeds it.
    pub from: Setting,
    pub unknown: UnknownFields,
}

/// The kind of a node that runs a group. A pack's group is named `pack:node`, and needs no prefix.
pub fn kind_of_group(name: &str) -> String {
    if pack_of(name).is_some() {
        name.into()
    } else {
        format!("{GROUP_PREFIX}{name}")
    }
}

impl Node {
    /// The name of the group that it runs. This is the inverse of [`kind_of_group`].
    pub fn group(&self) -> Option<&str> {
        if let Some(name) = self.kind.strip_prefix(GROUP_PREFIX) {
            return Some(name);
        }
        pack_of(&self.kind).is_some().then_some(self.kind.as_str())
    }
}

impl Document {
    /// The network of the named group. Without such a group, it is the main network.
    pub fn network(&self, group: Option<&str>) -> &Network {
        group
            .and_then(|name| self.groups.get(name))
            .map_or(&self.main, |group| &group.network)
    }

    /// The main network, and then that of each group.
    pub fn networks(&self) -> impl Iterator<Item = &Network> {
        let in_groups = self.groups.values().map(|group| &group.network);
        iter::once(&self.main).chain(in_groups)
    }

    pub fn networks_mut(&mut self) -> impl Iterator<Item = &mut Network> {
        let in_groups = self.groups.values_mut().map(|group| &mut group.network);
        iter::once(&mut self.main).chain(in_groups)
    }

    /// The nodes of all its networks.
    pub(super) fn all_nodes_mut(&mut self) -> impl Iterator<Item = &mut Node> {
        self.networks_mut()
            .flat_map(|network| network.nodes.values_mut())
    }

    /// The node that the graph ends in.
    pub fn output(&self) -> Option<&NodeId> {
        let mut nodes = self.main.nodes.iter();
        let (id, _) = nodes.find(|(_, node)| node.kind == OUTPUT)?;
        Some(id)
    }

    /// The group that a node runs, if the document has it.
    pub(super) fn group_run_by(&self, node: &Node) -> Option<&Group> {
        self.groups.get(node.group()?)
    }

    /// The nodes that a path such as `outer/inner` passes through, as far as they exist.
    pub fn nodes_along<'a>(&'a self, path: &'a NodeId) -> impl Iterator<Item = &'a Node> {
        let mut ids = path.as_str().split('/');
        let mut network = Some(&self.main);
        iter::from_fn(move || {
            let id = NodeId::from(ids.next()?);
            let node = network?.nodes.get(&id)?;
            network = self.group_run_by(node).map(|group| &group.network);
            Some(node)
        })
    }

    /// The names of the groups that some nodes run, directly or through other groups.
    pub fn groups_used_by<'a>(&'a self, nodes: impl Iterator<Item = &'a Node>) -> BTreeSet<String> {
        let mut found = BTreeSet::new();
        let mut to_visit: Vec<&Node> = nodes.collect();

        while let Some(node) = to_visit.pop() {
            let Some(name) = node.group() else { continue };
            let Some(group) = self.groups.get(name) else {
                continue;
            };
            let is_new = found.insert(name.to_string());
            if is_new {
                to_visit.extend(group.network.nodes.values());
            }
        }
        found
    }

    /// Gives every group a new name, and changes the nodes that run it to match.
    pub fn rename_groups(&mut self, new_name: impl Fn(&str) -> String) {
        let new_names: BTreeMap<String, String> = self
            .groups
            .keys()
            .map(|name| (name.clone(), new_name(name)))
            .collect();

        for node in self.all_nodes_mut() {
            if let Some(renamed) = node.group().and_then(|name| new_names.get(name)) {
                node.kind = kind_of_group(renamed);
            }
        }

        // Both maps are in the order of the old names.
        let groups = std::mem::take(&mut self.groups);
        self.groups = new_names.into_values().zip(groups.into_values()).collect();
    }
}
