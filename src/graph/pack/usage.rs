//! What a graph records of the packs that it uses, so that it can get the same nodes again.

use std::collections::{BTreeMap, BTreeSet};

use semver::Version;

use super::manifest::read_version;
use crate::base::{Error, Result};
use crate::graph::document::UnknownFields;
use crate::graph::file::record::Fragment;
use crate::graph::file::syntax::{
    map_block, map_entry, quoted, struct_block, text_field, unknown_fields,
};
use crate::graph::{Document, Node};

/// A graph's record of one pack.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PackUse {
    pub version: Option<Version>,
    /// The oldest Inkloom that this version runs on.
    pub min_inkloom: Option<Version>,
    /// A digest of each node that is used, by its name within the pack. It tells whether another
    /// copy or version of the pack would draw the same.
    pub digests: BTreeMap<String, String>,
    /// Whether the graph's file holds the nodes themselves.
    pub is_embedded: bool,
    /// Why some node could not be linked. It is not saved.
    pub link_error: Option<Error>,
    /// Why the picture may not be the one that was saved. It is not saved either.
    pub warning: Option<String>,
    pub unknown: UnknownFields,
}

/// The pack that a kind of node comes from: `lace` for `lace:whirl`.
pub fn pack_of(kind: &str) -> Option<&str> {
    let (pack, _node) = kind.split_once(':')?;
    Some(pack)
}

impl PackUse {
    pub fn read(fragment: Fragment) -> Result<Self> {
        let mut fields = fragment.fields()?;
        Ok(Self {
            version: fields.take("version").map(read_version).transpose()?,
            min_inkloom: fields.take("inkloom").map(read_version).transpose()?,
            digests: fields.take_map("nodes", Fragment::parse)?,
            unknown: fields.into_unknown(),
            ..Self::default()
        })
    }

    /// `depth` is the indentation of the line that the text starts on.
    pub fn to_text(&self, depth: usize) -> String {
        let mut fields = Vec::new();
        if let Some(version) = &self.version {
            fields.push(text_field("version", &version.to_string()));
        }
        if let Some(version) = &self.min_inkloom {
            fields.push(text_field("inkloom", &version.to_string()));
        }

        if !self.digests.is_empty() {
            let entries: Vec<String> = self
                .digests
                .iter()
                .map(|(node, digest)| map_entry(node, &quoted(digest)))
                .collect();
            fields.push(format!("nodes: {}", map_block(&entries, depth + 1)));
        }

        fields.extend(unknown_fields(&self.unknown));
        struct_block(&fields, depth)
    }
}

impl Document {
    /// The kinds of pack node that it uses, also within other pack nodes that are linked already.
    pub fn pack_node_kinds(&self) -> BTreeSet<String> {
        let mut to_visit = vec![&self.main];
        for (name, group) in &self.groups {
            if pack_of(name).is_none() {
                to_visit.push(&group.network);
            }
        }

        let mut kinds = BTreeSet::new();
        while let Some(network) = to_visit.pop() {
            let group_names = network.nodes.values().filter_map(Node::group);
            for kind in group_names.filter(|name| pack_of(name).is_some()) {
                let is_new = kinds.insert(kind.to_string());
                if is_new && let Some(group) = self.groups.get(kind) {
                    to_visit.push(&group.network);
                }
            }
        }
        kinds
    }

    /// The records of the packs in use, with the digests of only the nodes in use.
    pub fn packs_in_use(&self) -> BTreeMap<String, PackUse> {
        let used_kinds = self.pack_node_kinds();
        let mut packs = self.packs.clone();

        // A node that is missing might use any of the others, so then every record is kept.
        let is_fully_linked = used_kinds.iter().all(|kind| self.groups.contains_key(kind));
        if !is_fully_linked {
            return packs;
        }

        packs.retain(|pack, _| used_kinds.iter().any(|kind| pack_of(kind) == Some(pack)));
        for (pack, pack_use) in &mut packs {
            let is_used = |node: &str| used_kinds.contains(&format!("{pack}:{node}"));
            pack_use.digests.retain(|node, _| is_used(node));
        }
        packs
    }

    /// Why a pack's node is not among the groups.
    pub fn missing_pack_node_error(&self, kind: &str) -> Error {
        let pack = pack_of(kind).unwrap_or_default();
        let pack_use = self.packs.get(pack);

        match pack_use.and_then(|pack_use| pack_use.link_error.as_ref()) {
            Some(error) => error.clone(),
            None => Error::invalid(format!("the pack \"{pack}\" has no node \"{kind}\".")),
        }
    }
}
