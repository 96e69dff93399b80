//! The open document, with its file, its undo history and the user's place in it.
//!
//! Panels edit [`Session::document`] directly, and tell nobody. The session finds changes by
//! comparing the document with two snapshots: the one that was last saved, and the one at the end
//! of the last undo step.
//!
//! A node has an *id* within its own network, and a *path* from the main one, such as `group/id`.
//! Both are a [`NodeId`].
//!
//! `groups` has the way into and out of groups, `undo` the history, and `packs` the rules for nodes
//! that come from packs.

mod groups;
mod packs;
mod undo;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::undo::UndoHistory;
use crate::base::Result;
use crate::graph::edit::NetworkEditor;
use crate::graph::pack::{Shelf, pack_of};
use crate::graph::{Catalogue, Document, Network, Node, NodeId, OUTPUT, file};
use crate::host::Host;
use crate::library;

/// In the menu of nodes, this prefix and a kind of cell stand for a new *for each* group.
/// It has no colon, which would make it the kind of a pack's node.
pub const NEW_FOR_EACH_PREFIX: &str = "map.for-each/";

#[derive(Clone)]
pub struct Session {
    pub document: Document,
    /// The packs that the document can take nodes from.
    pub shelf: Arc<Shelf>,
    /// The selected nodes of the network on the canvas.
    pub selected: BTreeSet<NodeId>,
    /// The path of the node that the preview shows in place of the output.
    pub previewed_node: Option<NodeId>,
    /// The group nodes that have been opened, from the outside in.
    entered: Vec<NodeId>,
    /// The file that the document is saved in.
    path: Option<PathBuf>,
    /// The document as it was last opened or saved.
    saved: Document,
    history: UndoHistory,
}

/// Opening and saving.
impl Session {
    /// `path` is the file that the document was read from.
    pub fn new(host: &'static dyn Host, document: Document, path: Option<PathBuf>) -> Self {
        Self {
            shelf: Arc::new(Shelf::new(host, None, library::built_in())),
            selected: BTreeSet::new(),
            previewed_node: None,
            entered: Vec::new(),
            // A graph that came out of an exported picture must not be saved over that picture.
            path: path.filter(|path| !file::is_export(path)),
            saved: document.clone(),
            history: UndoHistory::new(document.clone()),
            document,
        }
    }

    /// A session with work that its file, if it has one, does not hold yet.
    pub fn unsaved(host: &'static dyn Host, document: Document, path: Option<PathBuf>) -> Self {
        Self {
            // Any real document differs from an empty one, and so counts as modified.
            saved: Document::default(),
            ..Self::new(host, document, path)
        }
    }

    /// A new graph, with only an output node.
    pub fn blank(host: &'static dyn Host) -> Self {
        let output = Node {
            kind: OUTPUT.into(),
            position: [720, 0],
            ..Node::default()
        };
        let mut document = Document {
            seed: 1,
            ..Document::default()
        };
        document.main.nodes.insert(OUTPUT.into(), output);

        Self::new(host, document, None)
    }

    /// Whether the graph holds one node alone, as a new one does.
    pub fn is_blank(&self) -> bool {
        self.document.main.nodes.len() == 1
    }

    /// The file that the document is saved in.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The name of the file without its suffix, or else one made from the title.
    pub fn name(&self) -> String {
        let name = match self.path().and_then(Path::file_stem) {
            Some(stem) => stem.to_string_lossy().into_owned(),
            None => {
                let title = self.document.main.title.to_lowercase();
                title.replace(|letter: char| !letter.is_alphanumeric(), "-")
            }
        };

        if name.is_empty() {
            "untitled".into()
        } else {
            name
        }
    }

    pub fn is_modified(&self) -> bool {
        self.document != self.saved
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        file::save(self.shelf.host, &self.document, path)?;
        self.path = Some(path.into());
        self.saved = self.document.clone();
        Ok(())
    }
}

/// Reading and editing the network on the canvas.
impl Session {
    /// The network of the innermost open group, or else the main one.
    pub fn network(&self) -> &Network {
        self.document.network(self.current_group())
    }

    pub fn catalogue(&self) -> Catalogue<'_> {
        Catalogue::new(library::built_in(), &self.document)
    }

    pub fn edit(&mut self) -> NetworkEditor<'_> {
        NetworkEditor {
            group: self.current_group().map(String::from),
            document: &mut self.document,
            library: library::built_in(),
        }
    }

    /// Adds a built-in node, a pack's node or a new *for each* group.
    pub fn add_node(&mut self, kind: &str, position: [i32; 2]) -> Result<NodeId> {
        if let Some(cell_kind) = kind.strip_prefix(NEW_FOR_EACH_PREFIX) {
            return Ok(self.edit().add_for_each(cell_kind, position));
        }

        if pack_of(kind).is_some() {
            self.link_pack_node(kind)?;
        }
        self.edit().add(kind, position)
    }

    /// The selected node, if there is just one.
    pub fn active_node(&self) -> Option<NodeId> {
        let id = self.selected.first()?;
        let is_active = self.selected.len() == 1 && self.network().nodes.contains_key(id);
        is_active.then(|| id.clone())
    }

    /// Closes, deselects and stops previewing the nodes that are no longer in the document.
    pub fn forget_removed_nodes(&mut self) {
        let surviving_depth = self.open_groups().len();
        self.entered.truncate(surviving_depth);

        let network = self.document.network(self.current_group());
        self.selected.retain(|id| network.nodes.contains_key(id));

        if let Some(path) = &self.previewed_node
            && !has_node_at(&self.document, path)
        {
            self.previewed_node = None;
        }
    }
}

/// Whether every node along a path, such as `outer/inner`, exists.
fn has_node_at(document: &Document, path: &NodeId) -> bool {
    let NodeId(text) = path;
    document.nodes_along(path).count() == text.split('/').count()
}
