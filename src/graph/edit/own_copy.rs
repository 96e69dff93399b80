//! Turns a pack's node into a group of the graph's own, which can be changed.

use std::collections::BTreeMap;

use super::{Editing, unused_name};
use crate::base::Result;
use crate::graph::pack::pack_of;
use crate::graph::{Document, NodeId, kind_of_group};

impl Editing<'_> {
    /// The picture stays as it is, and so does the credit. Other uses of the node still come from the pack.
    pub fn make_own_copy(&mut self, id: &NodeId) -> Result<()> {
        let node = self
            .network()
            .nodes
            .get(id)
            .filter(|node| pack_of(&node.kind).is_some());
        let kind = node.ok_or("Select a node from a pack first.")?.kind.clone();
        self.definition(id)?;
        let is_part = |name: &str| {
            name.strip_prefix(&kind)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        let groups = self
            .document
            .groups
            .clone()
            .into_iter()
            .filter(|(name, _)| is_part(name))
            .collect();
        let (mut copy, mut names) = (
            Document {
                groups,
                ..Document::default()
            },
            BTreeMap::<String, String>::new(),
        );
        for name in copy.groups.keys() {
            let is_taken = |new: &str| {
                self.document.groups.contains_key(new) || names.values().any(|own| own == new)
            };
            names.insert(
                name.clone(),
                unused_name(name.rsplit([':', '.']).next().unwrap_or_default(), is_taken),
            );
        }
        copy.rename_groups(|name| names[name].clone());
        self.document.groups.extend(copy.groups);
        self.network_mut()
            .nodes
            .entry(id.clone())
            .and_modify(|node| node.kind = kind_of_group(&names[&kind]));
        Ok(())
    }
}
