//! Makes packs: a new folder to start from, and nodes and examples from an open graph.

use std::path::Path;

use super::manifest::{self, Manifest, name_from};
use crate::base::Result;
use crate::formats::archive::Tree;
use crate::host::Host;
use crate::host::StagedFile;
use {
    super::{Origin, Pack, Shelf, demo, pack_of},
    crate::graph::{Catalogue, Document, file},
    std::path::PathBuf,
};

/// Where the packs that are made in the editor are kept.
const WORKSHOP: &str = "workshop";

/// `PACK` in these stands for the new pack's name.
const STARTER: [(&str, &str); 3] = [
    ("nodes/beads.ron", include_str!("starter/beads.ron")),
    ("nodes/whirl.rhai", include_str!("starter/whirl.rhai")),
    ("presets/example.ron", include_str!("starter/example.ron")),
];

/// Every file is complete on the disk before any replaces another.
fn write(host: &dyn Host, folder: &Path, files: &Tree) -> Result<()> {
    let mut staged = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        host.make_folder(path.parent().unwrap_or(folder))?;
        staged.push(host.stage_bytes(&path, bytes)?);
    }
    staged.into_iter().try_for_each(StagedFile::commit)
}

/// Writes a pack with two nodes and an example, named after its folder.
pub fn create(host: &dyn Host, folder: &Path) -> Result<Manifest> {
    if host.is_file(folder) || host.list(folder).is_ok_and(|entries| !entries.is_empty()) {
        return Err(format!(
            "{} exists already. Name a new or empty folder.",
            folder.display()
        )
        .into());
    }
    let name = name_from(
        &host
            .resolve(folder)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy(),
    )?;
    if super::shelf::is_built_in(&name) {
        return Err(format!(
            "a pack called \"{name}\" is part of Inkloom. Give yours another name."
        )
        .into());
    }
    let manifest = Manifest {
        description: "Beads and whirls.".into(),
        ..Manifest::new(name)
    };
    let files = STARTER.map(|(path, text)| {
        (
            path.into(),
            text.replace("PACK", &manifest.name).into_bytes(),
        )
    });
    write(
        host,
        folder,
        &files
            .into_iter()
            .chain([(manifest::FILE.into(), manifest.to_text().into_bytes())])
            .collect(),
    )?;
    Ok(manifest)
}

impl Shelf {
    /// One's own pack of some name or title, with its folder. One that was made here counts even if it was forgotten.
    pub fn worked_on(&self, name: &str) -> Option<(Manifest, PathBuf)> {
        let name = name_from(name).ok()?;
        let of = |pack: &Pack| {
            if let Origin::Folder(folder) = &pack.origin {
                Some((pack.manifest.clone(), folder.clone()))
            } else {
                None
            }
        };
        let forgotten = || {
            of(&Pack::open(
                self.host,
                &self.home.as_ref()?.join(WORKSHOP).join(&name),
                self.library,
            )
            .ok()?)
        };
        self.versions(&name)
            .find_map(|pack| of(pack))
            .or_else(forgotten)
    }

    /// Saves a group of a document as a node of a pack of one's own, which is made if it is new. A node
    /// of the same title is replaced. Returns the node's kind.
    pub fn save_node(
        &self,
        mut manifest: Manifest,
        document: &Document,
        group: &str,
    ) -> Result<String> {
        manifest.name = name_from(&manifest.name)?;
        let title = &document.network(Some(group)).title;
        // A title in another script still makes a node, under a name that is its own.
        let name = name_from(title)
            .unwrap_or_else(|_| format!("node-{}", &blake3::hash(title.as_bytes()).to_hex()[..6]));
        let mut source = document.clone();
        source.main = demo::network(&*Catalogue::new(self.library, document).group(group)?);
        let used = source.groups_under(source.main.nodes.values());
        source.groups.retain(|own, _| used.contains(own));
        let new_name = |own: &str| match own {
            _ if own == group => name.clone(),
            _ if own == name => format!("{own} within"),
            _ => own.into(),
        };
        source.rename_groups(new_name);
        let kind = format!("{}:{name}", manifest.name);
        if source.pack_nodes().contains(&kind) {
            return Err(format!(
                "it uses \"{title}\" of the same pack, so it needs another title."
            )
            .into());
        }
        self.add_file(manifest, format!("nodes/{name}.ron"), source)
            .map(|()| kind)
    }

    /// Saves a graph among the examples of a pack that is being worked on.
    pub fn save_example(&self, pack: &str, name: &str, document: &Document) -> Result<()> {
        let (manifest, _) = self.worked_on(pack).ok_or(format!(
            "the pack \"{pack}\" is not one that you are working on."
        ))?;
        let name = name_from(name).unwrap_or("example".into());
        self.add_file(manifest, format!("presets/{name}.ron"), document.clone())
    }

    /// Nothing is written unless the pack is sound with the new file in it.
    fn add_file(&self, mut manifest: Manifest, path: String, mut graph: Document) -> Result<()> {
        let folder = match self.worked_on(&manifest.name) {
            Some((_, folder)) => folder,
            None if self.versions(&manifest.name).next().is_some()
                || self.broken().contains_key(&manifest.name) =>
            {
                return Err(format!(
                    "there is a pack called \"{}\" already. Give yours another name.",
                    manifest.name
                )
                .into());
            }
            None => self.own_folder(WORKSHOP)?.join(&manifest.name),
        };
        graph
            .groups
            .retain(|name, _| pack_of(name) != Some(&manifest.name));
        graph.packs = graph.packs_in_use();
        graph.packs.remove(&manifest.name);
        manifest.needs.extend(
            graph
                .packs
                .iter()
                .filter_map(|(other, record)| Some((other.clone(), record.version.clone()?))),
        );
        manifest.inkloom = manifest::this_inkloom();
        let graph = file::to_text(&graph.with_all_files(self.host)?, file::Reach::NOWHERE)?;
        let new = Tree::from([
            (manifest::FILE.into(), manifest.to_text().into_bytes()),
            (path, graph.into_bytes()),
        ]);
        let mut all = if self.host.exists(&folder) {
            Pack::open(self.host, &folder, self.library)?.files
        } else {
            Tree::new()
        };
        all.extend(new.clone());
        Pack::new(all, Origin::Archive, &manifest.name, self.library)?;
        write(self.host, &folder, &new)?;
        self.work_on(&folder).map(drop)
    }
}
