//! Undo and redo, as two stacks of whole documents.
//!
//! Edits pile up until they are committed. So a drag, which edits the document in every frame,
//! makes only one step.

use std::{iter, mem};

use super::Session;
use crate::graph::Document;

const MAX_UNDO_STEPS: usize = 500;

#[derive(Clone)]
pub(super) struct UndoHistory {
    /// The document at the end of the last step.
    committed: Document,
    undo: Vec<Document>,
    redo: Vec<Document>,
}

impl UndoHistory {
    pub fn new(document: Document) -> Self {
        Self {
            committed: document,
            undo: Vec::new(),
            redo: Vec::new(),
        }
    }

    pub fn committed(&self) -> &Document {
        &self.committed
    }

    /// Every version of the document that the history holds.
    pub fn documents_mut(&mut self) -> impl Iterator<Item = &mut Document> {
        iter::once(&mut self.committed)
            .chain(&mut self.undo)
            .chain(&mut self.redo)
    }
}

impl Session {
    /// Makes one undo step of all that has changed since the last call.
    pub fn commit_undo_step(&mut self) {
        let history = &mut self.history;
        if self.document == history.committed {
            return;
        }

        let previous = mem::replace(&mut history.committed, self.document.clone());
        history.undo.push(previous);
        history.redo.clear();

        let excess = history.undo.len().saturating_sub(MAX_UNDO_STEPS);
        history.undo.drain(..excess);
    }

    pub fn can_undo(&self) -> bool {
        !self.history.undo.is_empty() || self.document != self.history.committed
    }

    pub fn can_redo(&self) -> bool {
        !self.history.redo.is_empty()
    }

    pub fn undo(&mut self) {
        self.commit_undo_step();
        if let Some(earlier) = self.history.undo.pop() {
            let replaced = self.restore(earlier);
            self.history.redo.push(replaced);
        }
    }

    pub fn redo(&mut self) {
        self.commit_undo_step();
        if let Some(later) = self.history.redo.pop() {
            let replaced = self.restore(later);
            self.history.undo.push(replaced);
        }
    }

    /// Goes to another version of the document, and returns the one that it replaces.
    fn restore(&mut self, version: Document) -> Document {
        self.document = version.clone();
        mem::replace(&mut self.history.committed, version)
    }
}
