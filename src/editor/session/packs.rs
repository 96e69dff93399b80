//! How a session treats the nodes that come from packs.
//!
//! A pack's node is a group that is linked into the document from the shelf. It can be opened and
//! looked at, but to change it the user must first make an editable copy.

use std::sync::Arc;

use super::Session;
use crate::base::{Error, Result};
use crate::graph::pack::{Shelf, pack_of};
use crate::graph::{Catalogue, Node};
use crate::library;

impl Session {
    /// Takes the pack nodes from another shelf. That must not count as an edit, so the saved
    /// document and the undo history are linked to it too.
    pub fn use_shelf(&mut self, shelf: Shelf) {
        shelf.relink(&mut self.document);
        shelf.relink(&mut self.saved);
        for document in self.history.documents_mut() {
            shelf.relink(document);
        }
        self.shelf = Arc::new(shelf);
    }

    /// Brings the group that defines a pack's node into the document. On an error, nothing changes.
    pub(super) fn link_pack_node(&mut self, kind: &str) -> Result<()> {
        // The shelf links only the kinds that a document uses, and a node can be added only once
        // its kind is linked. So a copy of the document is given a placeholder node, and linked.
        let placeholder = Node {
            kind: kind.into(),
            ..Node::default()
        };
        let mut linked = self.document.clone();
        linked.main.nodes.insert("".into(), placeholder);
        self.shelf.link(&mut linked);

        // This fails if the pack has no such node, or a broken one.
        Catalogue::new(library::built_in(), &linked).group(kind)?;

        self.document.groups = linked.groups;
        self.document.packs = linked.packs;
        Ok(())
    }

    /// Whether the canvas shows the inside of a pack's node.
    pub fn is_in_pack(&self) -> bool {
        self.current_group().and_then(pack_of).is_some()
    }

    /// Takes back the uncommitted edits, if they changed the pack's node that is open.
    pub fn revert_edits_to_pack(&mut self) {
        let Some(name) = self.current_group().filter(|name| pack_of(name).is_some()) else {
            return;
        };

        let committed = self.history.committed();
        if let Some(original) = committed.groups.get(name)
            && self.document.groups.get(name) != Some(original)
        {
            self.document = committed.clone();
        }
    }

    /// Replaces a pack's node by an editable copy. Inside a pack's node, that is done to each open
    /// one. Elsewhere it is done to the selected one.
    pub fn make_own_copy(&mut self) -> Result<()> {
        if !self.is_in_pack() {
            let id = self
                .active_node()
                .ok_or_else(|| Error::invalid("Select a node from a pack first."))?;
            return self.edit().make_own_copy(&id);
        }

        // Go in again from the main network, since an inner node can be replaced only once the
        // group around it is editable.
        for id in std::mem::take(&mut self.entered) {
            if pack_of(&self.network().nodes[&id].kind).is_some() {
                self.edit().make_own_copy(&id)?;
            }
            self.entered.push(id);
        }
        Ok(())
    }
}
