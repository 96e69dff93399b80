//! Copies, pastes and duplicates nodes.
//!
//! What is copied is the text of a small graph, with the groups that its nodes run. So it can go
//! between windows, or into a message. Pasting never changes what the nodes already there draw.

use std::collections::BTreeSet;

use super::{NetworkEditor, group_would_hold_itself};
use crate::base::{Error, Result};
use crate::graph::file::{self, LinkScope};
use crate::graph::pack::pack_of;
use crate::graph::{Document, Network, NodeId, OUTPUT, Setting};
use crate::host::Host;

/// A duplicate lies a little below its original on the canvas.
const DUPLICATE_OFFSET: [i32; 2] = [0, 40];

impl NetworkEditor<'_> {
    /// The text of a graph that holds the chosen nodes.
    pub fn copy(&self, host: &dyn Host, chosen: &BTreeSet<NodeId>) -> Result<String> {
        let main = self.excerpt(chosen);
        if main.nodes.is_empty() {
            return Err(Error::invalid("Select the nodes to copy first."));
        }

        let used_groups = self.document.groups_used_by(main.nodes.values());
        let mut groups = self.document.groups.clone();
        groups.retain(|name, _| used_groups.contains(name));

        let copied = Document {
            seed: self.document.seed,
            main,
            groups,
            packs: self.document.packs.clone(),
        };
        file::to_text(&copied, LinkScope::without_folder(host))
    }

    /// Adds the nodes in a graph's text, with their top left corner at `[x, y]`, and returns them.
    pub fn paste(
        &mut self,
        host: &dyn Host,
        text: &str,
        [x, y]: [i32; 2],
    ) -> Result<BTreeSet<NodeId>> {
        let mut pasted = file::parse(text.as_bytes(), "", LinkScope::without_folder(host))
            .map_err(|_| Error::invalid("The clipboard holds no nodes."))?;
        pasted.main.nodes.retain(|_, node| node.kind != OUTPUT);

        self.take_packs(&mut pasted);
        self.take_groups(&mut pasted)?;
        self.network_mut().add_credits(&pasted.main.credits);

        let [left, top] = top_left_corner(&pasted.main);
        let value_of = |name: &str| pasted.main.parameter(name)?.value.clone();
        let copy_ids = self.insert_copies(&pasted.main, [x - left, y - top], value_of);
        Ok(copy_ids.into_values().collect())
    }

    /// Takes the packs and their groups out of `pasted`. A graph has one version of each pack, so
    /// those that are in use here stay as they are.
    pub(super) fn take_packs(&mut self, pasted: &mut Document) {
        let packs_in_use = self.document.packs_in_use();

        for (pack, record) in std::mem::take(&mut pasted.packs) {
            if packs_in_use.contains_key(&pack) {
                continue;
            }
            let is_from_pack = |name: &str| pack_of(name) == Some(pack.as_str());
            let pack_groups = pasted.groups.extract_if(.., |name, _| is_from_pack(name));

            self.document.groups.retain(|name, _| !is_from_pack(name));
            self.document.groups.extend(pack_groups);
            self.document.packs.insert(pack, record);
        }
        pasted.groups.retain(|name, _| pack_of(name).is_none());
    }

    /// Makes sure that the document has the groups of `pasted`. If it has just the same ones, they
    /// are shared. Otherwise all come in under unused names, so that none replaces another.
    pub(super) fn take_groups(&mut self, pasted: &mut Document) -> Result<()> {
        let has_all_already = pasted
            .groups
            .iter()
            .all(|(name, group)| self.document.groups.get(name) == Some(group));
        if !has_all_already {
            self.document.adopt_groups(pasted, |name| name);
            return Ok(());
        }

        let open_group = self.group.as_ref();
        if open_group.is_some_and(|name| pasted.groups.contains_key(name)) {
            return Err(group_would_hold_itself());
        }
        Ok(())
    }

    /// Copies nodes in place. The copies keep the wires that came into the originals.
    pub fn duplicate(&mut self, chosen: &BTreeSet<NodeId>) -> BTreeSet<NodeId> {
        let excerpt = self.excerpt(chosen);
        let copy_ids = self.insert_copies(&excerpt, DUPLICATE_OFFSET, |_| None);

        // Only the wires among the chosen nodes were copied with them.
        let comes_from_outside = |setting: &Setting| match setting {
            Setting::Parameter(_) => true,
            Setting::Wire(wire) => !copy_ids.contains_key(&wire.node),
            Setting::Value(_) | Setting::Unknown(_) => false,
        };
        for (id, node) in excerpt.nodes {
            for (input, setting) in node.inputs {
                if comes_from_outside(&setting) {
                    self.set(&copy_ids[&id], &input, Some(setting));
                }
            }
        }
        copy_ids.into_values().collect()
    }

    /// The chosen nodes by themselves. Each parameter that has a value is replaced with it.
    fn excerpt(&self, chosen: &BTreeSet<NodeId>) -> Network {
        let mut nodes = self.clone_chosen_nodes(chosen);
        for setting in nodes.values_mut().flat_map(|node| node.inputs.values_mut()) {
            *setting = self.network().resolve_parameter(setting).clone();
        }

        Network {
            nodes,
            credits: self.network().credits.clone(),
            ..Network::default()
        }
    }
}

/// The top left corner of the box around a network's nodes.
fn top_left_corner(network: &Network) -> [i32; 2] {
    [0, 1].map(|axis| {
        let coordinates = network.nodes.values().map(|node| node.position[axis]);
        coordinates.min().unwrap_or(0)
    })
}
