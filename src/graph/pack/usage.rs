//! What a graph records of the packs that it uses.

use std::collections::{BTreeMap, BTreeSet};

use semver::Version;

use super::manifest::read_version;
use crate::base::Result;
use crate::graph::document::Unknown;
use crate::graph::file::record::Part;
use crate::graph::file::write::{block, kept, quoted};
use crate::graph::{Document, Network};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PackUse {
    pub version: Option<Version>,
    /// The oldest Inkloom that this version runs on.
    pub inkloom: Option<Version>,
    /// A digest of each node that is used, by its name within the pack. It tells whether another
    /// copy or version of the pack would draw the same.
    pub nodes: BTreeMap<String, String>,
    /// The graph's file holds the nodes themselves.
    pub carried: bool,
    /// Why some node could not be found.
    pub trouble: Option<crate::base::Error>,
    /// Why the picture may not be the one that was saved.
    pub warning: Option<String>,
    pub unknown: Unknown,
}

/// The pack that a kind of node comes from.
pub fn pack_of(kind: &str) -> Option<&str> {
    Some(kind.split_once(':')?.0)
}

impl PackUse {
    pub fn read(part: Part) -> Result<Self> {
        let mut fields = part.fields()?;
        Ok(Self {
            version: fields.take("version").map(read_version).transpose()?,
            inkloom: fields.take("inkloom").map(read_version).transpose()?,
            nodes: fields.map_of("nodes", Part::parse)?,
            unknown: fields.rest(),
            ..Self::default()
        })
    }

    pub fn to_text(&self) -> String {
        let versions = [("version", &self.version), ("inkloom", &self.inkloom)];
        let versions = versions
            .into_iter()
            .filter_map(|(field, version)| Some(format!("{field}: \"{}\"", version.as_ref()?)));
        let nodes = self
            .nodes
            .iter()
            .map(|(name, digest)| format!("{}: {}", quoted(name), quoted(digest)));
        let nodes =
            (!self.nodes.is_empty()).then(|| format!("nodes: {}", block("{}", nodes.collect(), 3)));
        block(
            "()",
            versions.chain(nodes).chain(kept(&self.unknown)).collect(),
            2,
        )
    }
}

impl Document {
    /// The kinds of pack node that it uses, also within other pack nodes as far as those are linked.
    pub fn pack_nodes(&self) -> BTreeSet<String> {
        let own = self
            .groups
            .iter()
            .filter(|(name, _)| pack_of(name).is_none())
            .map(|(_, group)| &group.network);
        let (mut found, mut frontier) = (
            BTreeSet::new(),
            own.chain([&self.main]).collect::<Vec<&Network>>(),
        );
        while let Some(network) = frontier.pop() {
            for kind in network
                .nodes
                .values()
                .filter_map(|node| node.group())
                .filter(|kind| pack_of(kind).is_some())
            {
                if found.insert(kind.into()) {
                    frontier.extend(self.groups.get(kind).map(|group| &group.network));
                }
            }
        }
        found
    }

    /// The records of the packs in use. While one is missing, what it uses in turn is unknown, so all count.
    pub fn packs_in_use(&self) -> BTreeMap<String, PackUse> {
        let (used, mut packs) = (self.pack_nodes(), self.packs.clone());
        if used.iter().all(|kind| self.groups.contains_key(kind)) {
            packs.retain(|pack, record| {
                record
                    .nodes
                    .retain(|node, _| used.contains(&format!("{pack}:{node}")));
                used.iter().any(|kind| pack_of(kind) == Some(pack))
            });
        }
        packs
    }

    /// Why a pack's node is not among the groups.
    pub fn why_absent(&self, kind: &str) -> crate::base::Error {
        let pack = pack_of(kind).unwrap_or_default();
        let trouble = self
            .packs
            .get(pack)
            .and_then(|record| record.trouble.clone());
        trouble.unwrap_or_else(|| format!("the pack \"{pack}\" has no node \"{kind}\".").into())
    }
}
