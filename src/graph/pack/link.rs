//! Copies the pack nodes that a graph names into its document.
//!
//! A pack's node is a group, and its kind is `pack:node`. The [`Shelf`] holds every version of
//! every pack on this computer. A graph keeps a record of each pack that it uses, a [`PackUse`],
//! with the version and a *digest* of each node: a hash of all that bears on what the node draws.
//!
//! A graph gets the version of a pack that it was saved with, or one whose nodes have the same
//! digests. It gets anything else only with a warning, or when the user asks for an update.
//! Linking itself never fails: why a node is missing is noted in the graph's record of the pack.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use semver::Version;

use super::digest::group_digest;
use super::manifest::{inkloom_too_old, inkloom_version};
use super::{Pack, PackUse, Shelf, pack_of};
use crate::base::{Error, Result};
use crate::graph::Document;

impl Shelf {
    /// Adds the pack nodes that a graph uses and does not have yet.
    pub fn link(&self, document: &mut Document) {
        Linker::new(self).link(document);
    }

    /// Like [`Self::link`], but takes this version of one pack, whatever the graph recorded.
    pub(super) fn link_with(&self, document: &mut Document, pack: &Arc<Pack>) {
        let mut linker = Linker::new(self);
        let name = pack.manifest.name.clone();
        linker.chosen.insert(name, Ok(pack.clone()));
        linker.link(document);
    }

    /// Links afresh all that is not embedded in the graph, after the packs have changed.
    pub fn relink(&self, document: &mut Document) {
        let packs = &document.packs;
        let is_embedded = |pack: &str| packs.get(pack).is_some_and(|record| record.is_embedded);
        document
            .groups
            .retain(|name, _| pack_of(name).is_none_or(is_embedded));

        self.link(document);
    }

    /// Moves a graph to the newest version of a pack. If that fails, the graph stays as it was.
    pub fn update(&self, document: &mut Document, name: &str) -> Result<()> {
        let Some(newest) = self.versions(name).next() else {
            return Err(Error::invalid(format!("no pack \"{name}\" is installed.")));
        };

        let mut updated = document.clone();
        updated.groups.retain(|kind, _| pack_of(kind) != Some(name));
        let pack_use = updated.packs.entry(name.into()).or_default();
        *pack_use = PackUse {
            is_embedded: pack_use.is_embedded,
            ..PackUse::default()
        };

        self.link_with(&mut updated, newest);
        if let Some(error) = &updated.packs[name].link_error {
            return Err(error.clone());
        }
        *document = updated;
        Ok(())
    }
}

/// The state of linking one graph.
struct Linker<'a> {
    shelf: &'a Shelf,
    /// The one version of each pack that the graph gets, or why it gets none.
    chosen: BTreeMap<String, Result<Arc<Pack>>>,
    /// The minimum version of each pack that a linked pack asks for. If several ask for the same
    /// pack, the one linked last counts.
    needs: BTreeMap<String, Version>,
}

impl<'a> Linker<'a> {
    fn new(shelf: &'a Shelf) -> Self {
        Self {
            shelf,
            chosen: BTreeMap::new(),
            needs: BTreeMap::new(),
        }
    }

    fn link(mut self, document: &mut Document) {
        for pack_use in document.packs.values_mut() {
            pack_use.link_error = None;
        }

        // A node that has been linked may use further ones, so this goes in rounds.
        let mut tried = BTreeSet::new();
        loop {
            let mut missing = document.pack_node_kinds();
            missing.retain(|kind| !document.groups.contains_key(kind) && !tried.contains(kind));
            if missing.is_empty() {
                return;
            }

            for kind in missing {
                self.link_node(document, &kind);
                tried.insert(kind);
            }
        }
    }

    fn link_node(&mut self, document: &mut Document, kind: &str) {
        let Some((name, node)) = kind.split_once(':') else {
            return;
        };
        let pack_use = document.packs.entry(name.into()).or_default();

        // The first node of a pack settles the version for all the others.
        let choice = self.chosen.entry(name.into()).or_insert_with(|| {
            let needed = self.needs.get(name);
            self.shelf.choose_version(name, pack_use, needed)
        });
        let pack = match choice {
            Ok(pack) => pack,
            Err(error) => {
                pack_use.link_error = Some(error.clone());
                return;
            }
        };

        // From here on the record describes the version that was linked.
        let version = &pack.manifest.version;
        pack_use.version = Some(version.clone());
        pack_use.min_inkloom = Some(pack.manifest.min_inkloom.clone());
        self.needs.extend(pack.manifest.needs.clone());

        let Some(group) = pack.groups.get(kind) else {
            let message = format!("the pack \"{name}\" {version} has no node \"{node}\".");
            pack_use.link_error =
                Some(Error::invalid(message).did_you_mean(kind, pack.nodes.keys()));
            return;
        };
        pack_use.digests.insert(node.into(), group_digest(group));
        document.groups.insert(kind.into(), group.clone());
    }
}

/// Choosing the version of a pack that a graph gets.
impl Shelf {
    /// Sets the record's warning if the choice may draw differently.
    ///
    /// `needed` is what another pack asks for. It counts only if the graph recorded no version.
    fn choose_version(
        &self,
        name: &str,
        pack_use: &mut PackUse,
        needed: Option<&Version>,
    ) -> Result<Arc<Pack>> {
        let Some(recorded) = &pack_use.version else {
            let pack = match needed {
                Some(oldest) => self.newest_compatible(name, oldest),
                None => self.versions(name).next(),
            };
            return pack
                .cloned()
                .ok_or_else(|| self.missing_pack_error(name, needed, pack_use));
        };

        if let Some(pack) = self.find_equivalent(name, recorded, pack_use) {
            return Ok(pack.clone());
        }

        let Some(pack) = self.find_substitute(name, recorded, pack_use) else {
            return Err(self.missing_pack_error(name, Some(recorded), pack_use));
        };
        pack_use.warning = Some(format!(
            "the pack \"{name}\" {} is not the {recorded} that this graph was made with, \
             so the picture may differ.",
            pack.manifest.version
        ));
        Ok(pack.clone())
    }

    /// A version that draws the same as the recorded one. The recorded number is tried first.
    fn find_equivalent(
        &self,
        name: &str,
        recorded: &Version,
        pack_use: &PackUse,
    ) -> Option<&Arc<Pack>> {
        let same_number = self
            .versions(name)
            .find(|pack| pack.manifest.version == *recorded && pack.has_nodes_of(pack_use));

        // With no digests, nothing can show that another version draws the same.
        if pack_use.digests.is_empty() {
            return same_number;
        }
        same_number.or_else(|| self.versions(name).find(|pack| pack.has_nodes_of(pack_use)))
    }

    /// A version that may draw differently, but is most likely the one that the user means.
    fn find_substitute(
        &self,
        name: &str,
        recorded: &Version,
        pack_use: &PackUse,
    ) -> Option<&Arc<Pack>> {
        let same_number = self
            .versions(name)
            .find(|pack| pack.manifest.version == *recorded);
        // The author of a pack expects their changes to its folder to show.
        let worked_on = self
            .versions(name)
            .find(|pack| pack.working_folder().is_some());
        // Where there are digests, they have shown that every version here draws differently.
        let compatible = self
            .newest_compatible(name, recorded)
            .filter(|_| pack_use.digests.is_empty());

        same_number.or(worked_on).or(compatible)
    }

    fn missing_pack_error(
        &self,
        name: &str,
        version: Option<&Version>,
        pack_use: &PackUse,
    ) -> Error {
        let subject = match version {
            Some(version) => format!("the pack \"{name}\" {version}"),
            None => format!("the pack \"{name}\""),
        };

        if let Some(needed) = &pack_use.min_inkloom
            && *needed > inkloom_version()
        {
            return inkloom_too_old(&subject, needed);
        }
        if let Some(error) = self.broken_packs().get(name) {
            return error.clone().within(format!("{subject} cannot be read"));
        }
        if let Some(newest) = self.versions(name).next() {
            let other = &newest.manifest.version;
            let message = format!("{subject} is not installed, and {other} differs from it.");
            let hint = format!("Install it, or update the graph to {other}.");
            return Error::invalid(message).hint(hint);
        }

        Error::invalid(format!("{subject} is not installed."))
            .hint("Get it from whoever made this graph, and install it.")
    }
}

impl Pack {
    /// Whether it has every node that a graph recorded, each with the same digest.
    fn has_nodes_of(&self, pack_use: &PackUse) -> bool {
        pack_use.digests.iter().all(|(node, recorded)| {
            let kind = format!("{}:{node}", self.manifest.name);
            let group = self.groups.get(&kind);
            group.is_some_and(|group| group_digest(group) == *recorded)
        })
    }
}
