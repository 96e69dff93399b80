//! The open document, with its file and its history.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::base::Result;
use crate::graph::edit::Editing;
use crate::graph::pack::{Shelf, pack_of};
use crate::graph::{Catalogue, Document, Network, Node, NodeId, OUTPUT, file};
use crate::host::Host;
use crate::library;

/// Followed by a kind of cell, it stands in the menu of nodes for a new *for each* group.
/// It has no colon, which would make it a pack's node.
pub const NEW_FOR_EACH: &str = "map.for-each/";

const UNDO_STEPS: usize = 500;

#[derive(Clone)]
pub struct Session {
    pub document: Document,
    pub shelf: Arc<Shelf>,
    /// The group nodes that have been opened, from the outside in.
    entered: Vec<NodeId>,
    pub selected: BTreeSet<NodeId>,
    /// The path of the node that the preview shows in place of the output.
    pub watched: Option<NodeId>,
    path: Option<PathBuf>,
    saved: Document,
    /// The document as of the last finished gesture.
    settled: Document,
    undo: Vec<Document>,
    redo: Vec<Document>,
}

impl Session {
    /// A graph that came out of an export has no file of its own yet.
    pub fn new(host: &'static dyn Host, document: Document, path: Option<PathBuf>) -> Self {
        let (saved, settled, path) = (
            document.clone(),
            document.clone(),
            path.filter(|path| !file::is_picture(path)),
        );
        Self {
            document,
            shelf: Arc::new(Shelf::new(host, None, library::built_in())),
            entered: Vec::new(),
            selected: BTreeSet::new(),
            watched: None,
            path,
            saved,
            settled,
            undo: Vec::new(),
            redo: Vec::new(),
        }
    }

    /// Work that its file, if it has one, does not hold yet.
    pub fn unsaved(host: &'static dyn Host, document: Document, path: Option<PathBuf>) -> Self {
        Self {
            saved: Document::default(),
            ..Self::new(host, document, path)
        }
    }

    pub fn blank(host: &'static dyn Host) -> Self {
        let mut document = Document {
            seed: 1,
            ..Document::default()
        };
        document.main.nodes.insert(
            OUTPUT.into(),
            Node {
                kind: OUTPUT.into(),
                at: [720, 0],
                ..Node::default()
            },
        );
        Self::new(host, document, None)
    }

    /// Whether the graph holds one node alone, as a new one does.
    pub fn is_blank(&self) -> bool {
        self.document.main.nodes.len() == 1
    }

    /// The names of the open groups, from the outside in.
    pub fn open_groups(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for id in &self.entered {
            let name = self
                .document
                .network(names.last().copied())
                .nodes
                .get(id)
                .and_then(Node::group);
            let Some(name) = name.filter(|&name| self.document.groups.contains_key(name)) else {
                break;
            };
            names.push(name);
        }
        names
    }

    pub fn group(&self) -> Option<&str> {
        self.open_groups().pop()
    }

    /// The network on the canvas.
    pub fn network(&self) -> &Network {
        self.document.network(self.group())
    }

    pub fn catalogue(&self) -> Catalogue<'_> {
        Catalogue::new(library::built_in(), &self.document)
    }

    pub fn edit(&mut self) -> Editing<'_> {
        Editing {
            group: self.group().map(String::from),
            document: &mut self.document,
            library: library::built_in(),
        }
    }

    pub fn add(&mut self, kind: &str, at: [i32; 2]) -> Result<NodeId> {
        match kind.strip_prefix(NEW_FOR_EACH) {
            Some(cell) => Ok(self.edit().add_for_each(cell, at)),
            None if pack_of(kind).is_some() => {
                // The node must be in the graph to be linked, and linked to be added.
                let mut linked = self.document.clone();
                linked.main.nodes.insert(
                    "".into(),
                    Node {
                        kind: kind.into(),
                        ..Node::default()
                    },
                );
                self.shelf.link(&mut linked);
                Catalogue::new(library::built_in(), &linked).group(kind)?;
                (self.document.groups, self.document.packs) = (linked.groups, linked.packs);
                self.edit().add(kind, at)
            }
            None => self.edit().add(kind, at),
        }
    }

    /// Takes its pack nodes from another shelf. That is no edit, so its history changes with it.
    pub fn use_shelf(&mut self, shelf: Shelf) {
        let present = [&mut self.document, &mut self.saved, &mut self.settled];
        present
            .into_iter()
            .chain(&mut self.undo)
            .chain(&mut self.redo)
            .for_each(|document| shelf.relink(document));
        self.shelf = Arc::new(shelf);
    }

    /// Whether the canvas shows the inside of a pack's node.
    pub fn is_in_pack(&self) -> bool {
        self.group().and_then(pack_of).is_some()
    }

    /// Takes back any change to the pack's node that is open.
    pub fn protect_pack(&mut self) {
        let is_changed = |name: &str| {
            self.settled
                .groups
                .get(name)
                .is_some_and(|old| Some(old) != self.document.groups.get(name))
        };
        if self.is_in_pack() && self.group().is_some_and(is_changed) {
            self.document = self.settled.clone();
        }
    }

    /// Makes the open pack node, with those that it lies in, or else the selected one, the graph's own.
    pub fn make_own_copy(&mut self) -> Result<()> {
        if !self.is_in_pack() {
            let id = self.active().ok_or("Select a node from a pack first.")?;
            return self.edit().make_own_copy(&id);
        }
        for id in std::mem::take(&mut self.entered) {
            if pack_of(&self.network().nodes[&id].kind).is_some() {
                self.edit().make_own_copy(&id)?;
            }
            self.entered.push(id);
        }
        Ok(())
    }

    /// What the paths of the nodes on the canvas start with.
    pub fn prefix(&self) -> String {
        self.entered.iter().map(|id| format!("{id}/")).collect()
    }

    pub fn path_of(&self, id: &NodeId) -> NodeId {
        if self.entered.is_empty() {
            id.clone()
        } else {
            NodeId(format!("{}{id}", self.prefix()).into())
        }
    }

    /// The selected node, if there is just one.
    pub fn active(&self) -> Option<NodeId> {
        self.selected
            .first()
            .filter(|id| self.selected.len() == 1 && self.network().nodes.contains_key(id))
            .cloned()
    }

    pub fn enter(&mut self, id: NodeId) {
        if self
            .network()
            .nodes
            .get(&id)
            .is_some_and(|node| node.group().is_some())
        {
            self.entered.push(id);
            self.selected.clear();
        }
    }

    pub fn leave(&mut self, depth: usize) {
        if depth < self.entered.len() {
            self.selected = self.entered.drain(depth..).take(1).collect();
        }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The name of the file without its suffix, or else one made from the title.
    pub fn name(&self) -> String {
        let from_title = || {
            self.document
                .main
                .title
                .to_lowercase()
                .replace(|c: char| !c.is_alphanumeric(), "-")
        };
        let name = self
            .path()
            .and_then(Path::file_stem)
            .map_or_else(from_title, |stem| stem.to_string_lossy().into());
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
        (self.path, self.saved) = (Some(path.into()), self.document.clone());
        Ok(())
    }

    /// Makes one undo step of all that changed since the last call. A drag calls it once, at its end.
    pub fn settle(&mut self) {
        if self.document != self.settled {
            self.undo
                .push(std::mem::replace(&mut self.settled, self.document.clone()));
            self.undo
                .drain(..self.undo.len().saturating_sub(UNDO_STEPS));
            self.redo.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty() || self.document != self.settled
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        self.travel(true);
    }

    pub fn redo(&mut self) {
        self.travel(false);
    }

    fn travel(&mut self, back: bool) {
        self.settle();
        let (from, to) = if back {
            (&mut self.undo, &mut self.redo)
        } else {
            (&mut self.redo, &mut self.undo)
        };
        if let Some(document) = from.pop() {
            self.document = document.clone();
            to.push(std::mem::replace(&mut self.settled, document));
        }
    }

    /// Lets go of nodes that are no longer in the document.
    pub fn forget_removed(&mut self) {
        self.entered.truncate(self.open_groups().len());
        self.selected = self
            .selected
            .iter()
            .filter(|id| self.network().nodes.contains_key(id))
            .cloned()
            .collect();
        self.watched
            .take_if(|path| self.document.nodes_along(path).count() <= path.0.matches('/').count());
    }
}
