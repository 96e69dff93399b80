//! The edits that can be made to a document. Each leaves it whole, or refuses in words, and none
//! needs a window.

mod clipboard;
mod drawing;
mod grouping;
mod own_copy;
#[cfg(test)]
mod tests;
mod wires;

use crate::base::Result;
use std::collections::BTreeSet;
use std::sync::Arc;

use super::{
    Catalogue, Definition, Document, Input, Kind, Library, Network, Node, NodeId, OUTPUT,
    Parameter, Setting, Wire,
};

/// Within a group, wires come from its inputs and go to its outputs as if they were nodes of these ids.
/// A pin with no name is a new one.
pub const GROUP_INPUTS: &str = "(inputs)";
pub const GROUP_OUTPUTS: &str = "(outputs)";

/// One network of a document, open for editing.
pub struct Editing<'a> {
    pub document: &'a mut Document,
    /// With none, it is the main network.
    pub group: Option<String>,
    pub library: &'a Library,
}

impl Document {
    pub fn network(&self, group: Option<&str>) -> &Network {
        group
            .and_then(|name| self.groups.get(name))
            .map_or(&self.main, |group| &group.network)
    }

    /// The groups that some nodes run, and those that they run in turn.
    pub fn groups_under<'a>(&'a self, nodes: impl Iterator<Item = &'a Node>) -> BTreeSet<String> {
        let (mut found, mut frontier) = (BTreeSet::new(), Vec::from_iter(nodes));
        while let Some(node) = frontier.pop() {
            if let Some((name, group)) = node
                .group()
                .and_then(|name| self.groups.get_key_value(name))
                && found.insert(name.clone())
            {
                frontier.extend(group.network.nodes.values());
            }
        }
        found
    }
}

impl Network {
    pub fn add_credits(&mut self, credits: &[String]) {
        let new: Vec<_> = credits
            .iter()
            .filter(|credit| !self.credits.contains(credit))
            .cloned()
            .collect();
        self.credits.extend(new);
    }

    fn unused_id(&self, stem: &str) -> NodeId {
        unused_name(stem, |name| self.nodes.contains_key(&name.into()))
            .as_str()
            .into()
    }

    /// Adds a parameter under a free name like `stem`. A *for each* group has two inputs of its own.
    fn add_parameter(&mut self, stem: &str, value: Option<Setting>, is_for_each: bool) -> String {
        let name = unused_name(stem, |name| {
            self.parameter(name).is_some()
                || (is_for_each && ["pattern", "keep_pattern"].contains(&name))
        });
        self.parameters.push(Parameter {
            name: name.clone(),
            value,
            ..Parameter::default()
        });
        name
    }
}

impl Editing<'_> {
    pub fn network(&self) -> &Network {
        self.document.network(self.group.as_deref())
    }

    pub fn network_mut(&mut self) -> &mut Network {
        match self
            .group
            .as_ref()
            .and_then(|name| self.document.groups.get_mut(name))
        {
            Some(group) => &mut group.network,
            None => &mut self.document.main,
        }
    }

    pub fn definition(&self, id: &NodeId) -> Result<Arc<Definition>> {
        let node = self
            .network()
            .nodes
            .get(id)
            .ok_or(format!("there is no node \"{id}\"."))?;
        Catalogue::new(self.library, self.document).definition(self.network(), node)
    }

    fn is_for_each(&self) -> bool {
        self.group
            .as_ref()
            .and_then(|name| self.document.groups.get(name))
            .is_some_and(|group| group.each.is_some())
    }

    /// Adds a node under a fresh id made from its kind.
    pub fn add(&mut self, kind: &str, at: [i32; 2]) -> Result<NodeId> {
        let mut node = Node {
            kind: kind.into(),
            at,
            ..Node::default()
        };
        if self.group.as_ref().is_some_and(|own| {
            self.document
                .groups_under([&node].into_iter())
                .contains(own)
        }) {
            return Err("A group cannot hold itself.".into());
        }
        let definition =
            Catalogue::new(self.library, self.document).definition(self.network(), &node)?;
        // With one seed, two random nodes would rise and fall together.
        if definition
            .input("seed")
            .is_some_and(|input| input.kind == Kind::Seed)
        {
            let taken: Vec<_> = self
                .document
                .networks_mut()
                .flat_map(|all| all.nodes.values())
                .filter_map(|node| node.inputs.get("seed"))
                .collect();
            let free = (1..)
                .map(|seed| Setting::Value(seed.into()))
                .find(|seed| !taken.contains(&seed));
            node.inputs.extend(free.map(|seed| ("seed".into(), seed)));
        }
        let id = self
            .network()
            .unused_id(kind.rsplit(['.', ':']).next().unwrap_or_default());
        self.network_mut().nodes.insert(id.clone(), node);
        Ok(id)
    }

    /// Removes a node with its wires, and the parameters and groups that only it used. The output stays.
    pub fn remove(&mut self, id: &NodeId) {
        if self
            .network()
            .nodes
            .get(id)
            .is_none_or(|node| node.kind == OUTPUT)
        {
            return;
        }
        self.users_of(id)
            .into_iter()
            .for_each(|(user, input, _)| self.set(&user, &input, None));
        let Some(removed) = self.network_mut().nodes.remove(id) else {
            return;
        };
        let loose = self.document.groups_under([&removed].into_iter());
        let others = self
            .document
            .groups
            .iter()
            .filter(|(name, _)| !loose.contains(*name))
            .flat_map(|(_, group)| group.network.nodes.values());
        let used = self
            .document
            .groups_under(others.chain(self.document.main.nodes.values()));
        self.document
            .groups
            .retain(|name, _| used.contains(name) || !loose.contains(name));
        removed
            .inputs
            .into_values()
            .for_each(|setting| self.release(Some(setting)));
    }

    /// Gives an input a setting, or with `None` its default.
    pub fn set(&mut self, id: &NodeId, input: &str, setting: Option<Setting>) {
        if &*id.0 == GROUP_OUTPUTS {
            return self.set_output(input, setting);
        }
        let Some(node) = self.network_mut().nodes.get_mut(id) else {
            return;
        };
        let old = match setting {
            Some(setting) => node.inputs.insert(input.into(), setting),
            None => node.inputs.remove(input),
        };
        self.release(old);
    }

    /// Drops a parameter that has lost its last use, and what the group's users had set for it.
    fn release(&mut self, old: Option<Setting>) {
        let Some(Setting::Parameter(name)) = old else {
            return;
        };
        if self.network().uses_of(&name).next().is_none() {
            self.network_mut()
                .parameters
                .retain(|parameter| parameter.name != name);
            let own = self.group.clone();
            let users = self
                .document
                .networks_mut()
                .flat_map(|network| network.nodes.values_mut());
            users
                .filter(|node| own.is_some() && node.group() == own.as_deref())
                .for_each(|node| _ = node.inputs.remove(&name));
        }
    }

    /// Turns an input's value into an exposed parameter, or an exposed one back into a plain value.
    pub fn toggle_exposed(&mut self, id: &NodeId, input: &Input) {
        let value = match self
            .network()
            .nodes
            .get(id)
            .and_then(|node| node.inputs.get(&input.name))
        {
            Some(Setting::Parameter(name)) => {
                let value = self
                    .network()
                    .parameter(name)
                    .and_then(|parameter| parameter.value.clone());
                return self.set(id, &input.name, value);
            }
            Some(value @ Setting::Value(_)) => Some(value.clone()),
            _ => input.default.clone().map(Setting::Value),
        };
        let is_for_each = self.is_for_each();
        let name = self
            .network_mut()
            .add_parameter(&input.name, value, is_for_each);
        self.set(id, &input.name, Some(Setting::Parameter(name)));
    }

    /// The inputs that a node is wired into, a group's outputs among them.
    pub fn users_of(&self, id: &NodeId) -> Vec<(NodeId, String, Wire)> {
        let inputs = self.network().nodes.iter().flat_map(|(user, node)| {
            node.inputs
                .iter()
                .map(move |(input, setting)| (user.clone(), input, setting))
        });
        let outputs = self
            .group
            .iter()
            .filter_map(|name| self.document.groups.get(name))
            .flat_map(|group| &group.outputs);
        let all =
            inputs.chain(outputs.map(|output| (GROUP_OUTPUTS.into(), &output.name, &output.from)));
        all.filter_map(|(user, input, setting)| {
            Some((
                user,
                input.clone(),
                setting.wire().filter(|wire| wire.node == *id)?.clone(),
            ))
        })
        .collect()
    }
}

fn unused_name(stem: &str, taken: impl Fn(&str) -> bool) -> String {
    let bare = stem
        .rsplit_once('-')
        .filter(|(_, number)| number.parse::<u32>().is_ok())
        .map_or(stem, |(bare, _)| bare);
    let numbered = (2..).map(|number| format!("{bare}-{number}"));
    std::iter::once(stem.into())
        .chain(numbered)
        .find(|name: &String| !taken(name))
        .unwrap_or_default()
}
