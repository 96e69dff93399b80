//! Makes packs: a new folder to start from, and nodes and examples from an open graph.
//!
//! A node or an example is written only after the whole pack has been checked with it in memory.
//! So saving one never leaves a pack that cannot be read.

use std::path::{Path, PathBuf};

use super::demo::demo_network;
use super::manifest::{MANIFEST_FILE, Manifest, inkloom_version, name_from_title};
use super::shelf::is_built_in;
use super::{Pack, PackOrigin, Shelf, pack_of};
use crate::base::{Error, Result};
use crate::formats::archive::FileTree;
use crate::graph::file::{self, LinkScope};
use crate::graph::{Catalogue, Document};
use crate::host::{Host, StagedFile};

/// The folder in Inkloom's home for the packs that are made in the editor.
const WORKSHOP_FOLDER: &str = "workshop";

/// The files of a new pack. `PACK` in them stands for its name.
const STARTER_FILES: [(&str, &str); 3] = [
    ("nodes/beads.ron", include_str!("starter/beads.ron")),
    ("nodes/whirl.rhai", include_str!("starter/whirl.rhai")),
    ("presets/example.ron", include_str!("starter/example.ron")),
];

/// Writes a pack with two nodes and an example, named after its folder.
pub fn create(host: &dyn Host, folder: &Path) -> Result<Manifest> {
    let is_taken = host.is_file(folder) || host.list(folder).is_ok_and(|paths| !paths.is_empty());
    if is_taken {
        let error = Error::invalid(format!("{} exists already.", folder.display()));
        return Err(error.hint("Name a new or empty folder."));
    }

    let real_folder = host.resolve(folder);
    let folder_name = real_folder.file_name().unwrap_or_default();
    let name = name_from_title(&folder_name.to_string_lossy())?;
    if is_built_in(&name) {
        let error = Error::invalid(format!("a pack called \"{name}\" is part of Inkloom."));
        return Err(error.hint("Give yours another name."));
    }

    let manifest = Manifest {
        description: "Beads and whirls.".into(),
        ..Manifest::new(name)
    };
    let mut files = FileTree::from([(MANIFEST_FILE.into(), manifest.to_text().into_bytes())]);
    for (path, template) in STARTER_FILES {
        let text = template.replace("PACK", &manifest.name);
        files.insert(path.into(), text.into_bytes());
    }

    write_files(host, folder, &files)?;
    Ok(manifest)
}

/// A pack that the user may add to.
pub struct EditablePack {
    pub manifest: Manifest,
    folder: PathBuf,
}

impl EditablePack {
    fn from_pack(pack: &Pack) -> Option<Self> {
        Some(Self {
            folder: pack.working_folder()?.to_path_buf(),
            manifest: pack.manifest.clone(),
        })
    }
}

impl Shelf {
    /// The pack with this name or title that is being worked on, or that was made in the editor.
    pub fn find_editable(&self, title: &str) -> Option<EditablePack> {
        let name = name_from_title(title).ok()?;
        let worked_on = self
            .versions(&name)
            .find_map(|pack| EditablePack::from_pack(pack));
        if worked_on.is_some() {
            return worked_on;
        }

        // A pack that was made in the editor keeps its folder even after the user has removed it.
        let folder = self.home.as_ref()?.join(WORKSHOP_FOLDER).join(&name);
        let pack = Pack::open(self.host, &folder, self.library).ok()?;
        EditablePack::from_pack(&pack)
    }

    /// Saves a group of a document as a node of a pack, and returns the node's kind.
    ///
    /// The pack is made if it is new. A node with the same title is replaced.
    pub fn save_node(
        &self,
        mut manifest: Manifest,
        document: &Document,
        group: &str,
    ) -> Result<String> {
        manifest.name = name_from_title(&manifest.name)?;
        let title = &document.network(Some(group)).title;
        let name = node_name(title);
        let kind = format!("{}:{name}", manifest.name);

        let graph = self.node_graph(document, group, &name)?;
        if graph.pack_node_kinds().contains(&kind) {
            return Err(Error::invalid(format!(
                "it uses \"{title}\" of the same pack, so it needs another title."
            )));
        }

        self.save_graph(manifest, format!("nodes/{name}.ron"), graph)?;
        Ok(kind)
    }

    /// Saves a graph among the examples of a pack that is being worked on.
    pub fn save_example(&self, pack: &str, title: &str, document: &Document) -> Result<()> {
        let Some(EditablePack { manifest, .. }) = self.find_editable(pack) else {
            let message = format!("the pack \"{pack}\" is not one that you are working on.");
            return Err(Error::invalid(message));
        };

        let name = name_from_title(title).unwrap_or_else(|_| "example".into());
        self.save_graph(manifest, format!("presets/{name}.ron"), document.clone())
    }

    /// What goes into a node's file: the group under the node's name, what it uses, and a demo.
    fn node_graph(&self, document: &Document, group: &str, name: &str) -> Result<Document> {
        let definition = Catalogue::new(self.library, document).group(group)?;
        let mut graph = document.clone();
        graph.main = demo_network(&definition);

        let used = graph.groups_used_by(graph.main.nodes.values());
        graph.groups.retain(|other, _| used.contains(other));

        // Another group that happens to have the node's name must make way.
        graph.rename_groups(|old_name| {
            if old_name == group {
                name.into()
            } else if old_name == name {
                format!("{old_name} within")
            } else {
                old_name.into()
            }
        });
        Ok(graph)
    }

    /// Writes a graph at `path` within a pack, with the pack's manifest, and works on that pack.
    fn save_graph(&self, mut manifest: Manifest, path: String, mut graph: Document) -> Result<()> {
        let folder = self.folder_to_save_in(&manifest.name)?;

        unlink_pack(&mut graph, &manifest.name);
        for (other, pack_use) in &graph.packs {
            if let Some(version) = &pack_use.version {
                manifest.needs.insert(other.clone(), version.clone());
            }
        }
        manifest.min_inkloom = inkloom_version();

        let graph = graph.with_all_files_embedded(self.host)?;
        let new_files = FileTree::from([
            (MANIFEST_FILE.into(), manifest.to_text().into_bytes()),
            (
                path,
                file::to_text(&graph, LinkScope::NOWHERE)?.into_bytes(),
            ),
        ]);

        self.check_with_files(&manifest.name, &folder, &new_files)?;
        write_files(self.host, &folder, &new_files)?;
        self.work_on(&folder)?;
        Ok(())
    }

    fn folder_to_save_in(&self, name: &str) -> Result<PathBuf> {
        if let Some(editable) = self.find_editable(name) {
            return Ok(editable.folder);
        }

        let is_taken =
            self.versions(name).next().is_some() || self.broken_packs().contains_key(name);
        if is_taken {
            let error = Error::invalid(format!("there is a pack called \"{name}\" already."));
            return Err(error.hint("Give yours another name."));
        }
        Ok(self.make_home_folder(WORKSHOP_FOLDER)?.join(name))
    }

    /// Fails unless the pack in `folder` could still be read with the new files in it.
    fn check_with_files(&self, name: &str, folder: &Path, new_files: &FileTree) -> Result<()> {
        let mut files = if self.host.exists(folder) {
            Pack::open(self.host, folder, self.library)?.files
        } else {
            FileTree::new()
        };
        files.extend(new_files.clone());

        Pack::new(files, PackOrigin::Archive, name, self.library)?;
        Ok(())
    }
}

/// A title that gives no name, such as one in Japanese, gets a name from its hash.
fn node_name(title: &str) -> String {
    name_from_title(title).unwrap_or_else(|_| {
        let hash = blake3::hash(title.as_bytes()).to_hex();
        format!("node-{}", &hash[..6])
    })
}

/// A graph within a pack uses that pack as it is, so it keeps no copy or record of it.
fn unlink_pack(graph: &mut Document, pack: &str) {
    graph.groups.retain(|name, _| pack_of(name) != Some(pack));
    graph.packs = graph.packs_in_use();
    graph.packs.remove(pack);
}

/// Every file is complete on the disk before any replaces an old one.
fn write_files(host: &dyn Host, folder: &Path, files: &FileTree) -> Result<()> {
    let mut staged = Vec::new();
    for (name, bytes) in files {
        let path = folder.join(name);
        host.make_folder(path.parent().unwrap_or(folder))?;
        staged.push(host.stage_bytes(&path, bytes)?);
    }
    staged.into_iter().try_for_each(StagedFile::commit)
}
