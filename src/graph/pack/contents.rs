//! One version of one pack, read into memory.
//!
//! A pack has a manifest, nodes in `nodes/` (graphs or scripts), examples in `presets/`, and the
//! files that those link in `drawings/`. All of it is checked as it is read. So a [`Pack`] links no
//! file outside itself, and its groups use only nodes of Inkloom, of itself or of a pack it needs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::manifest::{MANIFEST_FILE, Manifest, check_name};
use super::pack_of;
use super::script::script_as_group;
use crate::base::{Error, Place, Result};
use crate::formats::archive::{self, FileTree};
use crate::formats::text;
use crate::graph::file::{self, LinkScope};
use crate::graph::{
    Catalogue, Document, EmbeddedFile, Group, Library, Literal, Network, Node, SourceLine,
    sentence_case,
};
use crate::host::Host;

/// Where a pack was read from. If two have the same name and version, the earlier variant wins.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum PackOrigin {
    /// A folder that is being worked on, and is read where it lies.
    Folder(PathBuf),
    Archive,
    BuiltIn,
}

pub struct Pack {
    pub manifest: Manifest,
    pub origin: PackOrigin,
    /// The kind of each of its nodes, with a graph that shows the node off. That may be empty.
    pub nodes: BTreeMap<String, Network>,
    /// Its nodes, and the groups that those use privately, which are called `pack:node.group`.
    pub groups: BTreeMap<String, Group>,
    pub examples: BTreeMap<String, Document>,
    pub files: FileTree,
}

/// The files of a pack that its graphs may link, by their paths.
type LinkableFiles<'a> = BTreeMap<&'a str, Arc<EmbeddedFile>>;

/// Reading and writing.
impl Pack {
    /// Reads a folder or an `.inkpack`.
    pub fn open(host: &dyn Host, path: &Path, library: &Library) -> Result<Self> {
        let origin = if host.is_folder(path) {
            PackOrigin::Folder(host.resolve(path))
        } else {
            PackOrigin::Archive
        };
        let files = archive::read(host, path, belongs_in_pack)?;
        Self::new(files, origin, &path.display().to_string(), library)
    }

    /// `source` names the folder or the archive in errors.
    pub fn new(
        files: FileTree,
        origin: PackOrigin,
        source: &str,
        library: &Library,
    ) -> Result<Self> {
        let Some(manifest) = files.get(MANIFEST_FILE) else {
            let message = format!("{source} is not a pack: it has no {MANIFEST_FILE}.");
            return Err(Error::invalid(message));
        };
        let mut pack = Self {
            manifest: Manifest::parse(manifest, &format!("{source}/{MANIFEST_FILE}"))?,
            origin,
            nodes: BTreeMap::new(),
            groups: BTreeMap::new(),
            examples: BTreeMap::new(),
            files: FileTree::new(),
        };

        let linkable = linkable_files(&files);
        for (path, bytes) in &files {
            if let Some(file) = PackFile::new(source, path, bytes) {
                pack.add_file(&file, &linkable, library)?;
            }
        }

        pack.check_node_kinds(library)
            .map_err(|error| error.in_file(source))?;
        pack.files = files;
        Ok(pack)
    }

    /// Writes it as an `.inkpack`.
    pub fn export(&self, host: &dyn Host, path: &Path) -> Result<()> {
        let bytes = archive::zip(&self.files)?;
        host.write(path, &bytes)
    }

    /// The folder that it is read from, if it is being worked on.
    pub fn working_folder(&self) -> Option<&Path> {
        match &self.origin {
            PackOrigin::Folder(folder) => Some(folder),
            PackOrigin::Archive | PackOrigin::BuiltIn => None,
        }
    }

    /// Adds a node or an example. Any other file is passed over.
    fn add_file(
        &mut self,
        file: &PackFile,
        linkable: &LinkableFiles,
        library: &Library,
    ) -> Result<()> {
        // The errors of `parse_graph` name the file already, so they return early.
        let added = match (file.folder, file.suffix.as_str()) {
            ("nodes", "ron") => self.add_node(file.stem, file.parse_graph(linkable)?, library),
            ("nodes", "rhai") => self.add_script(file.stem, &text::decode(file.bytes), library),
            ("presets", "ron") => self.add_example(file.stem, file.parse_graph(linkable)?),
            _ => Ok(()),
        };
        added.map_err(|error| error.in_file(&file.full_name))
    }

    /// The group called `name` is the node, and the main network of `graph` shows it off.
    fn add_node(&mut self, name: &str, mut graph: Document, library: &Library) -> Result<()> {
        check_name(name)?;
        check_links(&graph)?;
        Catalogue::new(library, &graph)
            .group(name)
            .map_err(|error| error.hint("The node is the group that has the file's name."))?;

        // Nodes of other packs are linked later, so any copies of them are dropped.
        let kind = format!("{}:{name}", self.manifest.name);
        graph.groups.retain(|group, _| pack_of(group).is_none());
        graph.rename_groups(|group| {
            if group == name {
                kind.clone()
            } else {
                format!("{kind}.{group}")
            }
        });

        if let Some(Group { network, .. }) = graph.groups.get_mut(&kind) {
            if network.title.is_empty() {
                network.title = sentence_case(name);
            }
            let credit = format!("\"{}\" from {}", network.title, self.manifest.credit());
            network.credits.push(credit);
        }
        forget_source_lines(&mut graph);

        if self.nodes.contains_key(&kind) {
            let message = format!("there is another node called \"{name}\".");
            return Err(Error::invalid(message));
        }
        self.groups.extend(graph.groups);
        self.nodes.insert(kind, graph.main);
        Ok(())
    }

    fn add_script(&mut self, name: &str, script: &str, library: &Library) -> Result<()> {
        let mut graph = Document::default();
        let group = script_as_group(script, library)?;
        graph.groups.insert(name.into(), group);
        self.add_node(name, graph, library)
    }

    fn add_example(&mut self, name: &str, example: Document) -> Result<()> {
        check_links(&example)?;
        self.examples.insert(name.into(), example);
        Ok(())
    }
}

/// Checking that every kind of node that the pack uses can be found.
impl Pack {
    fn check_node_kinds(&self, library: &Library) -> Result<()> {
        if self.nodes.is_empty() {
            let error = Error::invalid("it has no nodes.");
            return Err(error.hint("They go in its folder \"nodes\"."));
        }

        for (name, group) in &self.groups {
            for node in group.network.nodes.values() {
                self.check_node(node, library)
                    .map_err(|error| error.at(Place::default().node(name)))?;
            }
        }

        for (name, example) in &self.examples {
            for kind in example.pack_node_kinds() {
                let is_embedded = example.groups.contains_key(&kind);
                if !is_embedded {
                    self.check_group(&kind)
                        .map_err(|error| error.within(format!("example \"{name}\"")))?;
                }
            }
        }
        Ok(())
    }

    fn check_node(&self, node: &Node, library: &Library) -> Result<()> {
        match node.group() {
            Some(group) => self.check_group(group),
            None => library.find(&node.kind).map(drop),
        }
    }

    /// A group must be in this pack, or in one that the manifest lists.
    fn check_group(&self, kind: &str) -> Result<()> {
        if self.groups.contains_key(kind) {
            return Ok(());
        }

        let name = &self.manifest.name;
        match pack_of(kind).filter(|pack| *pack != name.as_str()) {
            Some(other) if self.manifest.needs.contains_key(other) => Ok(()),
            Some(_) => Err(Error::invalid(format!("it uses \"{kind}\".")).hint(format!(
                "This pack is called \"{name}\", \
                 and \"needs\" in {MANIFEST_FILE} must list any other."
            ))),
            None => Err(Error::invalid(format!(
                "it uses \"{kind}\", which is not in the pack."
            ))),
        }
    }
}

/// A file of a pack whose path has the form `folder/stem.suffix`.
struct PackFile<'a> {
    /// Its path after that of the pack, for errors.
    full_name: String,
    folder: &'a str,
    stem: &'a str,
    /// In lower case.
    suffix: String,
    bytes: &'a [u8],
}

impl<'a> PackFile<'a> {
    fn new(source: &str, path: &'a str, bytes: &'a [u8]) -> Option<Self> {
        let (folder, name) = path.split_once('/')?;
        let (stem, suffix) = name.rsplit_once('.')?;
        Some(Self {
            full_name: format!("{source}/{path}"),
            folder,
            stem,
            suffix: suffix.to_lowercase(),
            bytes,
        })
    }

    fn parse_graph(&self, linkable: &LinkableFiles) -> Result<Document> {
        let find = |link: &str| {
            let path = resolve_in_pack(self.folder, link)?;
            linkable.get(path.as_str()).cloned()
        };
        file::parse(self.bytes, &self.full_name, LinkScope::Confined(&find))
    }
}

/// Whether a file in a pack's folder is part of the pack. Anything else stays private.
fn belongs_in_pack(path: &str) -> bool {
    let top = path.split('/').next().unwrap_or_default();
    let lower_case = top.to_lowercase();

    [MANIFEST_FILE, "nodes", "presets", "drawings"].contains(&top)
        || lower_case.starts_with("readme")
        || lower_case.starts_with("licen")
}

fn linkable_files(files: &FileTree) -> LinkableFiles<'_> {
    let mut linkable = LinkableFiles::new();
    for (path, bytes) in files {
        if !path.ends_with(".ron") {
            let file = EmbeddedFile::new(file::file_name(path), bytes.clone().into());
            linkable.insert(path.as_str(), file);
        }
    }
    linkable
}

/// Follows a link from a file in `folder`. Gives nothing if it is absolute or leaves the pack.
fn resolve_in_pack(folder: &str, link: &str) -> Option<String> {
    let mut parts = vec![folder];
    for part in link.split('/') {
        match part {
            "" => return None,
            "." => {}
            ".." => {
                parts.pop()?;
            }
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// Fails if a graph links a file that the pack does not have.
fn check_links(graph: &Document) -> Result<()> {
    for literal in graph.literals() {
        if let Literal::Absent(name) = literal {
            let error = Error::invalid(format!("it links \"{name}\", which is not in the pack."));
            return Err(error.hint("Put it in \"drawings\"."));
        }
    }
    Ok(())
}

/// In a message, the lines of a pack's file would be taken for lines of the graph that uses it.
fn forget_source_lines(graph: &mut Document) {
    for network in graph.networks_mut() {
        for node in network.nodes.values_mut() {
            node.line = SourceLine::default();
        }
    }
}
