//! Gives a graph the pack nodes that it names. It gets the version that it was saved with, or one
//! whose nodes are the same, and anything else only with a warning or when asked.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use super::manifest::this_inkloom;
use super::{Origin, Pack, PackUse, Shelf, pack_of};
use crate::base::Result;
use crate::base::did_you_mean;
use crate::graph::{Catalogue, Definition, Document, Group, Literal, Node, Setting, file, presets};

/// A digest of all in a group that bears on the picture. Saved graphs hold it, so it must never change.
fn digest(group: &Group) -> String {
    let mut hasher = blake3::Hasher::new();
    let mut add = |parts: &[&str], setting: Option<&Setting>| {
        let value = match setting {
            Some(Setting::Value(Literal::Inside(file))) => file.hash.to_string(),
            other => other.and_then(file::setting_text).unwrap_or_default(),
        };
        for part in parts.iter().chain([&&*value]) {
            hasher
                .update(&(part.len() as u64).to_le_bytes())
                .update(part.as_bytes());
        }
    };
    add(&["each", group.each.as_deref().unwrap_or_default()], None);
    group
        .outputs
        .iter()
        .for_each(|output| add(&["output", &output.name], Some(&output.from)));
    group
        .network
        .parameters
        .iter()
        .for_each(|own| add(&["parameter", &own.name], own.value.as_ref()));
    for (id, node) in group
        .network
        .nodes
        .iter()
        .filter(|(_, node)| node.kind != crate::graph::NOTE)
    {
        add(
            &[
                if node.bypassed { "bypassed" } else { "node" },
                &id.0,
                &node.kind,
            ],
            None,
        );
        node.inputs
            .iter()
            .for_each(|(name, setting)| add(&["input", name], Some(setting)));
    }
    hasher.finalize().to_hex()[..12].into()
}

impl Pack {
    /// Whether it has the very nodes that a graph recorded.
    fn matches(&self, record: &PackUse) -> bool {
        let own = |node: &str| {
            self.groups
                .get(&format!("{}:{node}", self.manifest.name))
                .map(digest)
        };
        record
            .nodes
            .iter()
            .all(|(node, recorded)| own(node).as_ref() == Some(recorded))
    }
}

impl Shelf {
    /// Opens a graph's file, an export, a preset or a pack's example, with the pack nodes that it uses.
    pub fn open(&self, source: &Path) -> Result<Document> {
        let name = source.to_string_lossy();
        let is_file = self.host.is_file(source) || source.extension().is_some();
        let mut document = if is_file {
            file::load(self.host, source)?
        } else if presets::names().any(|own| own == name) {
            presets::preset(&name)?
        } else {
            let examples = self.examples();
            let names = presets::names()
                .map(String::from)
                .chain(examples.iter().map(|example| example.0.clone()));
            let missing = format!(
                "there is no file or preset called \"{name}\".{}",
                did_you_mean(&name, names)
            );
            return examples
                .into_iter()
                .find(|example| example.0 == name)
                .map(|example| example.1)
                .ok_or(missing.into());
        };
        self.again(is_file.then_some(source)).link(&mut document);
        Ok(document)
    }

    /// The examples of every pack, each under the name `pack/example`.
    pub fn examples(&self) -> Vec<(String, Document)> {
        let of = |pack| {
            Pack::examples_on(pack, self)
                .map(move |(name, own)| (format!("{}/{name}", pack.manifest.name), own))
        };
        self.newest().flat_map(of).collect()
    }

    /// A graph that shows off a pack's node.
    pub fn demo(&self, pack: &Arc<Pack>, kind: &str) -> Option<Document> {
        let mut document = self.using(pack, [kind]);
        let definition = Catalogue::new(self.library, &document).group(kind).ok()?;
        document.main = pack.nodes.get(kind)?.clone();
        if document.output().is_none() {
            document.main = super::demo::network(&definition);
        }
        self.link_with(&mut document, Some(pack));
        Some(document)
    }

    fn using<'k>(&self, pack: &Arc<Pack>, kinds: impl IntoIterator<Item = &'k str>) -> Document {
        let mut document = Document {
            seed: 1,
            ..Document::default()
        };
        document.main.nodes.extend(kinds.into_iter().map(|kind| {
            (
                kind.into(),
                Node {
                    kind: kind.into(),
                    ..Node::default()
                },
            )
        }));
        self.link_with(&mut document, Some(pack));
        document
    }

    /// The nodes of the newest version of each pack.
    pub fn definitions(&self) -> &[Arc<Definition>] {
        let of = |pack: &Arc<Pack>| {
            let document = self.using(pack, pack.nodes.keys().map(String::as_str));
            let catalogue = Catalogue::new(self.library, &document);
            pack.nodes
                .keys()
                .filter_map(|kind| catalogue.group(kind).ok())
                .collect::<Vec<_>>()
        };
        self.definitions
            .get_or_init(|| self.newest().flat_map(of).collect())
    }

    pub fn link(&self, document: &mut Document) {
        self.link_with(document, None);
    }

    /// Links afresh all that the graph does not carry, after the packs have changed.
    pub fn relink(&self, document: &mut Document) {
        let packs = &document.packs;
        document.groups.retain(|name, _| {
            pack_of(name).is_none_or(|pack| packs.get(pack).is_some_and(|own| own.carried))
        });
        self.link(document);
    }

    /// Moves a graph to the newest version of a pack that is here.
    pub fn update(&self, document: &mut Document, name: &str) -> Result<()> {
        let pack = self
            .versions(name)
            .next()
            .ok_or(format!("no pack \"{name}\" is installed."))?;
        let mut updated = document.clone();
        updated.groups.retain(|kind, _| pack_of(kind) != Some(name));
        let carried = updated.packs.get(name).is_some_and(|record| record.carried);
        updated.packs.insert(
            name.into(),
            PackUse {
                carried,
                ..PackUse::default()
            },
        );
        self.link_with(&mut updated, Some(pack));
        updated
            .packs
            .get(name)
            .and_then(|record| record.trouble.clone())
            .map_or(Ok(()), Err)?;
        *document = updated;
        Ok(())
    }

    /// `given` is used for the pack of its name, whatever the graph recorded.
    fn link_with(&self, document: &mut Document, given: Option<&Arc<Pack>>) {
        let mut chosen =
            BTreeMap::from_iter(given.map(|pack| (pack.manifest.name.clone(), Ok(pack.clone()))));
        let (mut tried, mut needs) = (BTreeSet::new(), BTreeMap::new());
        document
            .packs
            .values_mut()
            .for_each(|record| record.trouble = None);
        loop {
            let is_new =
                |kind: &String| !document.groups.contains_key(kind) && tried.insert(kind.clone());
            let wanted: Vec<_> = document.pack_nodes().into_iter().filter(is_new).collect();
            if wanted.is_empty() {
                return;
            }
            for (kind, (name, node)) in wanted
                .iter()
                .filter_map(|kind| Some((kind, kind.split_once(':')?)))
            {
                let record = document.packs.entry(name.into()).or_default();
                let pack = match chosen
                    .entry(name.into())
                    .or_insert_with(|| self.choose(name, record, needs.get(name)))
                {
                    Ok(pack) => pack,
                    Err(why) => {
                        record.trouble = Some(why.clone());
                        continue;
                    }
                };
                let manifest = &pack.manifest;
                (record.version, record.inkloom) = (
                    Some(manifest.version.clone()),
                    Some(manifest.inkloom.clone()),
                );
                needs.extend(manifest.needs.clone());
                if let Some(group) = pack.groups.get(kind) {
                    record.nodes.insert(node.into(), digest(group));
                    document.groups.insert(kind.clone(), group.clone());
                } else {
                    let hint = did_you_mean(kind, pack.nodes.keys());
                    record.trouble = Some(
                        format!(
                            "the pack \"{name}\" {} has no node \"{node}\".{hint}",
                            manifest.version
                        )
                        .into(),
                    );
                }
            }
        }
    }

    /// `need` is what another pack asks for. It counts while the graph has recorded nothing itself.
    fn choose(
        &self,
        name: &str,
        record: &mut PackUse,
        need: Option<&semver::Version>,
    ) -> Result<Arc<Pack>> {
        let versions = self.versions(name);
        let Some(recorded) = &record.version else {
            let found = need.map_or(versions.clone().next(), |oldest| {
                self.compatible(name, oldest)
            });
            return found
                .cloned()
                .ok_or_else(|| self.why_missing(name, need, record))
                .map_err(Into::into);
        };
        let mut exact = versions
            .clone()
            .filter(|pack| pack.manifest.version == *recorded);
        let mut alike = exact
            .clone()
            .chain(versions.clone().filter(|_| !record.nodes.is_empty()));
        if let Some(pack) = alike.find(|pack| pack.matches(record)) {
            return Ok(pack.clone());
        }
        let worked_on = || {
            versions
                .clone()
                .find(|pack| matches!(pack.origin, Origin::Folder(_)))
        };
        let unpinned = || {
            self.compatible(name, recorded)
                .filter(|_| record.nodes.is_empty())
        };
        let pack = exact
            .next()
            .or_else(worked_on)
            .or_else(unpinned)
            .ok_or_else(|| self.why_missing(name, Some(recorded), record))?;
        record.warning = Some(format!(
            "the pack \"{name}\" {} is not the {recorded} that this graph was made with, so the picture may differ.",
            pack.manifest.version
        ));
        Ok(pack.clone())
    }

    fn why_missing(
        &self,
        name: &str,
        version: Option<&semver::Version>,
        record: &PackUse,
    ) -> String {
        let pack = version
            .iter()
            .fold(format!("the pack \"{name}\""), |pack, version| {
                format!("{pack} {version}")
            });
        match (
            record
                .inkloom
                .as_ref()
                .filter(|oldest| **oldest > this_inkloom()),
            self.broken().get(name),
            self.versions(name).next(),
        ) {
            (Some(oldest), ..) => {
                format!(
                    "{pack} needs Inkloom {oldest}, and this is {}. Update Inkloom.",
                    this_inkloom()
                )
            }
            (_, Some(why), _) => format!("{pack} cannot be read: {why}"),
            (.., Some(other)) => format!(
                "{pack} is not installed, and {} differs from it. Install it, or update the graph to {0}.",
                other.manifest.version
            ),
            _ => format!(
                "{pack} is not installed. Get it from whoever made this graph, and install it."
            ),
        }
    }
}

impl Pack {
    /// Its examples, drawn with this very version.
    pub fn examples_on<'a>(
        self: &'a Arc<Self>,
        shelf: &'a Shelf,
    ) -> impl Iterator<Item = (&'a String, Document)> {
        self.examples.iter().map(|(name, example)| {
            let mut example = example.clone();
            shelf.link_with(&mut example, Some(self));
            (name, example)
        })
    }
}
