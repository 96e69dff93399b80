//! The graphs that a shelf gives out: files, presets, and the examples and demos of packs.
//!
//! Each comes with its pack nodes linked, ready to be evaluated.

use std::path::Path;
use std::sync::Arc;

use super::demo::demo_network;
use super::{Pack, Shelf};
use crate::base::{Error, Result};
use crate::graph::{Catalogue, Definition, Document, Node, file, presets};

impl Shelf {
    /// Opens a graph file or an export by its path, or a preset or a pack's example by its name.
    pub fn open_graph(&self, source: &Path) -> Result<Document> {
        let is_file = self.host.is_file(source) || source.extension().is_some();
        if is_file {
            let mut document = file::load(self.host, source)?;
            self.reloaded_for(Some(source)).link(&mut document);
            return Ok(document);
        }

        let name = source.to_string_lossy();
        if presets::names().any(|preset| preset == name) {
            let mut document = presets::preset(&name)?;
            self.reloaded_for(None).link(&mut document);
            return Ok(document);
        }

        self.open_example(&name)
    }

    fn open_example(&self, name: &str) -> Result<Document> {
        let mut known_names: Vec<String> = presets::names().map(String::from).collect();
        for (example_name, example) in self.examples() {
            if example_name == name {
                return Ok(example);
            }
            known_names.push(example_name);
        }

        let error = Error::invalid(format!("there is no file or preset called \"{name}\"."));
        Err(error.did_you_mean(name, known_names))
    }

    /// The examples of the newest version of every pack, each under the name `pack/example`.
    pub fn examples(&self) -> Vec<(String, Document)> {
        let mut examples = Vec::new();
        for pack in self.newest_packs() {
            for (name, example) in pack.linked_examples(self) {
                examples.push((format!("{}/{name}", pack.manifest.name), example));
            }
        }
        examples
    }

    /// A graph that shows off a pack's node: its maker's if there is one, or else a stock one.
    pub fn demo(&self, pack: &Arc<Pack>, kind: &str) -> Option<Document> {
        let mut document = self.graph_using(pack, [kind]);
        let definition = Catalogue::new(self.library, &document).group(kind).ok()?;

        document.main = pack.nodes.get(kind)?.clone();
        if document.output().is_none() {
            document.main = demo_network(&definition);
        }
        self.link_with(&mut document, pack);
        Some(document)
    }

    /// The nodes of the newest version of each pack.
    pub fn definitions(&self) -> &[Arc<Definition>] {
        self.definitions.get_or_init(|| {
            self.newest_packs()
                .flat_map(|pack| self.definitions_of(pack))
                .collect()
        })
    }

    fn definitions_of(&self, pack: &Arc<Pack>) -> Vec<Arc<Definition>> {
        let kinds = pack.nodes.keys().map(String::as_str);
        let document = self.graph_using(pack, kinds.clone());
        let catalogue = Catalogue::new(self.library, &document);
        kinds
            .filter_map(|kind| catalogue.group(kind).ok())
            .collect()
    }

    /// A graph with one unwired node of each kind, which brings in the groups that define them.
    fn graph_using<'k>(
        &self,
        pack: &Arc<Pack>,
        kinds: impl IntoIterator<Item = &'k str>,
    ) -> Document {
        let mut document = Document {
            seed: 1,
            ..Document::default()
        };
        for kind in kinds {
            let node = Node {
                kind: kind.into(),
                ..Node::default()
            };
            document.main.nodes.insert(kind.into(), node);
        }

        self.link_with(&mut document, pack);
        document
    }
}

impl Pack {
    /// Its examples by their names, linked to this very version of the pack.
    pub fn linked_examples<'a>(
        self: &'a Arc<Self>,
        shelf: &'a Shelf,
    ) -> impl Iterator<Item = (&'a String, Document)> {
        self.examples.iter().map(|(name, example)| {
            let mut example = example.clone();
            shelf.link_with(&mut example, self);
            (name, example)
        })
    }
}
