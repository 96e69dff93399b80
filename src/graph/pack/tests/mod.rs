//! Tests of packs, on real folders. Here are their fixture and the test of the built-in packs.

mod reading;
mod versions;

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::{Pack, Shelf, workshop};
use crate::base::Result;
use crate::eval::{Evaluator, Extent, Severity};
use crate::formats::archive::FileTree;
use crate::graph::{Document, file};
use crate::library::tests::graph;
use crate::{host, library};

/// A temporary folder with a new pack in `lace`. Inkloom's home is `home`, beside it.
struct PackFixture {
    root: tempfile::TempDir,
}

impl PackFixture {
    fn new() -> Self {
        let root = tempfile::tempdir().unwrap();
        workshop::create(host::desktop(), &root.path().join("lace")).unwrap();
        Self { root }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(name)
    }

    /// A new shelf, which sees every change made so far.
    fn shelf(&self) -> Shelf {
        let home = self.path("home");
        Shelf::new(host::desktop(), Some(&home), library::built_in())
    }

    /// Returns the message for the user.
    fn install(&self, name: &str) -> Result<String> {
        let installed = self.shelf().install(&self.path(name))?;
        Ok(installed.message)
    }

    fn install_error(&self, name: &str) -> String {
        self.install(name).unwrap_err().to_string()
    }

    fn replace_in(&self, name: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(from), "{from} is not in {text}");
        fs::write(self.path(name), text.replace(from, to)).unwrap();
    }

    /// Saves `work.ron`, a graph that uses a kind of node, as the editor would.
    fn save_graph_using(&self, kind: &str) {
        let mut document = graph(&format!("c partition.uniform size=90\nm {kind} pattern=@c"));
        self.shelf().link(&mut document);
        file::save(host::desktop(), &document, &self.path("work.ron")).unwrap();
    }

    fn saved_graph(&self) -> Document {
        self.shelf().open_graph(&self.path("work.ron")).unwrap()
    }

    /// The files of the pack `lace`.
    fn files(&self) -> FileTree {
        let pack = Pack::open(host::desktop(), &self.path("lace"), library::built_in());
        pack.unwrap().files
    }
}

#[test]
fn every_built_in_node_and_example_draws_something_with_no_problem() {
    let shelf = Shelf::new(host::desktop(), None, library::built_in());
    assert!(
        shelf.broken_packs().is_empty(),
        "{:?}",
        shelf.broken_packs()
    );
    assert!(shelf.packs().len() >= 4);
    assert!(shelf.definitions().len() >= 25);
    assert!(shelf.definitions().iter().all(|node| !node.help.is_empty()));

    for pack in shelf.packs() {
        for kind in pack.nodes.keys() {
            assert_draws_something(kind, &shelf.demo(pack, kind).unwrap());
        }
    }
    for (name, example) in shelf.examples() {
        assert_draws_something(&name, &example);
    }
}

fn assert_draws_something(name: &str, document: &Document) {
    let mut evaluator = Evaluator::new(host::desktop(), library::built_in());
    let evaluation = evaluator.evaluate(document, Extent::Everything, &Arc::default());

    for problem in &evaluation.problems {
        assert!(problem.severity == Severity::Note, "{name}: {problem:?}");
    }
    let picture = evaluation.picture.unwrap();
    assert!(picture.pattern.curves().iter().count() > 15, "{name}");
}
