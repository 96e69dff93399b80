//! The open document, with its file and its history.

use std::path::{Path, PathBuf};

use crate::graph::{Document, Node, NodeId, OUTPUT, file};

const UNDO_STEPS: usize = 500;

pub struct Session {
    pub document: Document,
    pub selected: Option<NodeId>,
    /// The node that the preview shows in place of the output.
    pub watched: Option<NodeId>,
    path: Option<PathBuf>,
    saved: Document,
    /// The document as of the last finished gesture.
    settled: Document,
    undo: Vec<Document>,
    redo: Vec<Document>,
}

impl Session {
    pub fn new(document: Document, path: Option<PathBuf>) -> Self {
        let (saved, settled) = (document.clone(), document.clone());
        Self { document, selected: None, watched: None, path, saved, settled, undo: Vec::new(), redo: Vec::new() }
    }

    pub fn blank() -> Self {
        let mut document = Document { seed: 1, ..Document::default() };
        document.main.nodes.insert(OUTPUT.into(), Node { kind: OUTPUT.into(), at: [720, 0], ..Node::default() });
        Self::new(document, None)
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The name of the file without its suffix, or else one made from the title.
    pub fn name(&self) -> String {
        let from_title = || self.document.main.title.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "-");
        let name = self.path().and_then(Path::file_stem).map_or_else(from_title, |stem| stem.to_string_lossy().into());
        if name.is_empty() { "untitled".into() } else { name }
    }

    pub fn is_modified(&self) -> bool {
        self.document != self.saved
    }

    pub fn save(&mut self, path: &Path) -> Result<(), String> {
        file::save(&self.document, path)?;
        (self.path, self.saved) = (Some(path.into()), self.document.clone());
        Ok(())
    }

    /// Makes one undo step of all that changed since the last call. A drag calls it once, at its end.
    pub fn settle(&mut self) {
        if self.document != self.settled {
            self.undo.push(std::mem::replace(&mut self.settled, self.document.clone()));
            self.undo.drain(..self.undo.len().saturating_sub(UNDO_STEPS));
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
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        if let Some(document) = from.pop() {
            self.document = document.clone();
            to.push(std::mem::replace(&mut self.settled, document));
        }
    }

    /// Lets go of nodes that are no longer in the document.
    pub fn forget_removed(&mut self) {
        for node in [&mut self.selected, &mut self.watched] {
            node.take_if(|id| !self.document.main.nodes.contains_key(id));
        }
    }
}
