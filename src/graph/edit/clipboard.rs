//! Copy, paste and duplicate. What is copied is the text of a small graph, so it can go between
//! windows, or into a message.

use std::collections::{BTreeMap, BTreeSet};

use super::{Editing, unused_name};
use crate::base::Result;
use crate::graph::pack::pack_of;
use crate::graph::{Document, Network, NodeId, OUTPUT, Setting, file};
use crate::host::Host;

impl Editing<'_> {
    /// The chosen nodes by themselves, with values in place of parameters.
    fn excerpt(&self, chosen: &BTreeSet<NodeId>) -> Network {
        let mut nodes = self.network().nodes.clone();
        nodes.retain(|id, node| chosen.contains(id) && node.kind != OUTPUT);
        for setting in nodes.values_mut().flat_map(|node| node.inputs.values_mut()) {
            *setting = self.network().resolved(setting).clone();
        }
        Network {
            nodes,
            credits: self.network().credits.clone(),
            ..Network::default()
        }
    }

    pub fn copy(&self, host: &dyn Host, chosen: &BTreeSet<NodeId>) -> Result<String> {
        let main = self.excerpt(chosen);
        main.nodes
            .first_key_value()
            .ok_or("Select the nodes to copy first.")?;
        let used = self.document.groups_under(main.nodes.values());
        let groups = self
            .document
            .groups
            .clone()
            .into_iter()
            .filter(|(name, _)| used.contains(name))
            .collect();
        file::to_text(
            &Document {
                seed: self.document.seed,
                main,
                groups,
                packs: self.document.packs.clone(),
            },
            file::Reach::without_folder(host),
        )
    }

    /// Adds the nodes of a graph's text with their corner at a place, and returns them.
    pub fn paste(&mut self, host: &dyn Host, text: &str, at: [i32; 2]) -> Result<BTreeSet<NodeId>> {
        let mut pasted = file::parse(text.as_bytes(), "", file::Reach::without_folder(host))
            .map_err(|_| "The clipboard holds no nodes.")?;
        pasted.main.nodes.retain(|_, node| node.kind != OUTPUT);
        // A graph has one version of each pack, so one that is in use here stays.
        let from_packs: Vec<_> = pasted
            .groups
            .extract_if(.., |name, _| pack_of(name).is_some())
            .collect();
        let in_use = self.document.packs_in_use();
        for (pack, record) in std::mem::take(&mut pasted.packs)
            .into_iter()
            .filter(|(pack, _)| !in_use.contains_key(pack))
        {
            self.document
                .groups
                .retain(|name, _| pack_of(name) != Some(&pack));
            self.document.groups.extend(
                from_packs
                    .iter()
                    .filter(|(name, _)| pack_of(name) == Some(&pack))
                    .cloned(),
            );
            self.document.packs.insert(pack, record);
        }
        // Groups that are all here already are shared. Otherwise a name that is taken must not change what it runs.
        let is_known = pasted
            .groups
            .iter()
            .all(|(name, group)| self.document.groups.get(name) == Some(group));
        if is_known
            && self
                .group
                .as_ref()
                .is_some_and(|own| pasted.groups.contains_key(own))
        {
            return Err("A group cannot hold itself.".into());
        }
        if !is_known {
            let mut names = BTreeMap::<String, String>::new();
            for name in pasted.groups.keys() {
                let new = unused_name(name, |name| {
                    self.document.groups.contains_key(name) || names.values().any(|new| new == name)
                });
                names.insert(name.clone(), new);
            }
            pasted.rename_groups(|name| names[name].clone());
            self.document.groups.extend(pasted.groups);
        }
        self.network_mut().add_credits(&pasted.main.credits);
        let corner = [0, 1].map(|axis| {
            pasted
                .main
                .nodes
                .values()
                .map(|node| node.at[axis])
                .min()
                .unwrap_or(0)
        });
        let value = |name: &str| pasted.main.parameter(name)?.value.clone();
        Ok(self
            .insert_copies(&pasted.main, [at[0] - corner[0], at[1] - corner[1]], value)
            .into_values()
            .collect())
    }

    /// Copies nodes in place. The copies keep the wires that came into the originals.
    pub fn duplicate(&mut self, chosen: &BTreeSet<NodeId>) -> BTreeSet<NodeId> {
        let excerpt = self.excerpt(chosen);
        let ids = self.insert_copies(&excerpt, [0, 40], |_| None);
        for (id, node) in excerpt.nodes {
            let from_outside = |setting: &Setting| {
                matches!(setting, Setting::Parameter(_))
                    || setting
                        .wire()
                        .is_some_and(|wire| !ids.contains_key(&wire.node))
            };
            node.inputs
                .into_iter()
                .filter(|(_, setting)| from_outside(setting))
                .for_each(|(input, setting)| self.set(&ids[&id], &input, Some(setting)));
        }
        ids.into_values().collect()
    }
}
