use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Pack, Shelf, workshop};
use crate::base::Result;
use crate::base::limits::{PACK_BYTES, PACK_FILES};
use crate::eval::{Evaluator, Extent, Severity};
use crate::formats::archive::{self, Tree};
use crate::graph::{Document, file};
use crate::library;
use crate::library::tests::{evaluate, graph, map_of};

/// A home, and beside it the folder of a new pack called `lace`.
struct Bench(tempfile::TempDir);

impl Bench {
    fn new() -> Self {
        let bench = Self(tempfile::tempdir().unwrap());
        workshop::create(crate::host::desktop(), &bench.path("lace")).unwrap();
        bench
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn shelf(&self) -> Shelf {
        Shelf::new(
            crate::host::desktop(),
            Some(&self.path("home")),
            library::built_in(),
        )
    }

    fn install(&self, name: &str) -> Result<String> {
        self.shelf()
            .install(&self.path(name))
            .map(|installed| installed.message)
    }

    fn change(&self, name: &str, from: &str, to: &str) {
        let text = fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(from), "{from} is not in {text}");
        fs::write(self.path(name), text.replace(from, to)).unwrap();
    }

    /// Saves a graph that uses a kind of node, as the editor would.
    fn save_using(&self, kind: &str) {
        let mut document = graph(&format!("c partition.uniform size=90\nm {kind} pattern=@c"));
        self.shelf().link(&mut document);
        file::save(crate::host::desktop(), &document, &self.path("work.ron")).unwrap();
    }

    fn saved(&self) -> Document {
        self.shelf().open(&self.path("work.ron")).unwrap()
    }

    fn files(&self) -> Tree {
        Pack::open(
            crate::host::desktop(),
            &self.path("lace"),
            library::built_in(),
        )
        .unwrap()
        .files
    }

    /// Why an archive is refused. Nothing may come of trying.
    fn refusal(&self, archive: &[u8]) -> String {
        fs::write(self.path("bad.inkpack"), archive).unwrap();
        let why = self.install("bad.inkpack").unwrap_err();
        assert_eq!(fs::read_dir(self.0.path()).unwrap().count(), 2, "{why}");
        why.to_string()
    }

    fn refusal_with(&self, name: &str, content: impl Into<Vec<u8>>) -> String {
        let mut files = self.files();
        files.insert(name.into(), content.into());
        self.refusal(&archive::zip(&files).unwrap())
    }
}

fn problems(document: &Document) -> String {
    evaluate(document)
        .problems
        .iter()
        .map(|problem| format!("{:?}: {}\n", problem.severity, problem.error))
        .collect()
}

fn faces(document: &Document) -> usize {
    assert_eq!(problems(document), "");
    map_of(document).face_count()
}

#[test]
fn every_built_in_node_and_example_draws_something_with_no_problem() {
    let shelf = Shelf::new(crate::host::desktop(), None, library::built_in());
    assert!(shelf.broken().is_empty(), "{:?}", shelf.broken());
    assert!(shelf.packs().len() >= 4 && shelf.definitions().len() >= 25);
    let demos = shelf.packs().iter().flat_map(|pack| {
        pack.nodes
            .keys()
            .map(|kind| (kind.clone(), shelf.demo(pack, kind).unwrap()))
    });
    for (name, document) in demos.chain(shelf.examples()) {
        let evaluation = Evaluator::new(crate::host::desktop(), library::built_in()).evaluate(
            &document,
            Extent::Everything,
            &Arc::default(),
        );
        assert!(
            evaluation
                .problems
                .iter()
                .all(|problem| problem.severity == Severity::Note),
            "{name}: {:?}",
            evaluation.problems
        );
        assert!(
            evaluation.picture.unwrap().pattern.curves().iter().count() > 15,
            "{name}"
        );
    }
    assert!(shelf.definitions().iter().all(|node| !node.help.is_empty()));
}

#[test]
fn an_update_leaves_old_graphs_as_they_were_until_they_are_moved_to_it() {
    let bench = Bench::new();
    bench.install("lace").unwrap();
    bench.save_using("lace:whirl");
    let before = faces(&bench.saved());
    bench.change("lace/nodes/whirl.rhai", "whole = 7", "whole = 2");
    assert!(
        bench
            .install("lace")
            .unwrap_err()
            .to_string()
            .contains("Raise the version")
    );
    bench.change("lace/pack.ron", "1.0.0", "1.1.0");
    bench.install("lace").unwrap();
    assert_eq!(faces(&bench.saved()), before);

    bench.shelf().remove("lace@1.0.0").unwrap();
    let (mut stranded, text) = (
        bench.saved(),
        fs::read_to_string(bench.path("work.ron")).unwrap(),
    );
    assert!(
        problems(&stranded).contains("\"lace\" 1.0.0 is not installed, and 1.1.0 differs"),
        "{}",
        problems(&stranded)
    );
    assert_eq!(
        file::to_text(
            &stranded,
            file::Reach::Folder {
                host: crate::host::desktop(),
                folder: bench.0.path()
            }
        )
        .unwrap(),
        text
    );
    bench.shelf().update(&mut stranded, "lace").unwrap();
    assert!(faces(&stranded) < before / 2);
}

#[test]
fn another_version_serves_silently_only_if_the_nodes_in_use_are_the_same() {
    let bench = Bench::new();
    bench.shelf().work_on(&bench.path("lace")).unwrap();
    bench.save_using("lace:beads");
    let before = faces(&bench.saved());
    bench.change("lace/nodes/whirl.rhai", "whole = 7", "whole = 2");
    bench.change("lace/nodes/beads.ron", "Threads beads", "Strings beads");
    bench.change("lace/pack.ron", "1.0.0", "2.0.0");
    assert_eq!(faces(&bench.saved()), before);
    bench.change("lace/nodes/beads.ron", "value: 4", "value: 6");
    assert!(
        problems(&bench.saved()).starts_with("Warning: the pack \"lace\" 2.0.0 is not the 1.0.0")
    );
}

#[test]
fn a_missing_pack_is_told_from_an_outdated_inkloom() {
    let bench = Bench::new();
    bench.install("lace").unwrap();
    bench.save_using("lace:beads");
    bench.shelf().remove("lace").unwrap();
    assert!(problems(&bench.saved()).contains("the pack \"lace\" 1.0.0 is not installed"));
    let own = format!("inkloom: \"{}\"", env!("CARGO_PKG_VERSION"));
    ["work.ron", "lace/pack.ron"]
        .into_iter()
        .for_each(|name| bench.change(name, &own, "inkloom: \"99.0.0\""));
    assert!(problems(&bench.saved()).contains("needs Inkloom 99.0.0"));
    assert!(
        bench
            .install("lace")
            .unwrap_err()
            .to_string()
            .contains("Update Inkloom")
    );
}

#[test]
fn a_pack_that_another_needs_is_named_and_then_found() {
    let bench = Bench::new();
    workshop::create(crate::host::desktop(), &bench.path("trim")).unwrap();
    bench.change("trim/nodes/beads.ron", "style.fill", "lace:whirl");
    bench.change("trim/nodes/beads.ron", "\"colour\": Param(\"colour\"),", "");
    assert!(
        bench
            .install("trim")
            .unwrap_err()
            .to_string()
            .contains("\"needs\"")
    );
    bench.change("trim/pack.ron", "needs: {}", "needs: {\"lace\": \"1.0\"}");
    assert!(
        bench
            .install("trim")
            .unwrap()
            .contains("also needs the pack lace 1.0.0")
    );
    bench.save_using("trim:beads");
    assert!(problems(&bench.saved()).contains("\"lace\" 1.0.0 is not installed"));
    bench.install("lace").unwrap();
    assert!(faces(&bench.saved()) > 100);
}

#[test]
fn the_digest_of_a_node_is_the_one_that_saved_graphs_hold() {
    let bench = Bench::new();
    fs::write(
        bench.path("lace/nodes/plain.rhai"),
        "input size: number = 2\ncell.outline()",
    )
    .unwrap();
    bench.install("lace").unwrap();
    bench.save_using("lace:plain");
    assert_eq!(bench.saved().packs["lace"].nodes["plain"], "7e161eb4e6c6");
}

#[test]
fn archives_that_escape_link_or_overflow_are_refused_and_change_nothing() {
    let bench = Bench::new();
    let sound = archive::zip(&bench.files()).unwrap();
    // The writer tidies such names, so they are put in afterwards.
    for name in [
        "../outside.x",
        "/tmp/abs.ron",
        "a/../../b.sv",
        "C:/out/x.ron",
        "..\\outside.x",
    ] {
        let mut files = bench.files();
        files.insert("Z".repeat(name.len()), Vec::new());
        let mut bytes = archive::zip(&files).unwrap();
        while let Some(at) = bytes
            .windows(name.len())
            .position(|part| part.iter().all(|&byte| byte == b'Z'))
        {
            bytes[at..at + name.len()].copy_from_slice(name.as_bytes());
        }
        assert!(
            bench.refusal(&bytes).contains("leads out of the pack"),
            "{name}"
        );
    }
    let (mut linked, entry) = (
        sound.clone(),
        sound
            .windows(4)
            .position(|part| part == b"PK\x01\x02")
            .unwrap(),
    );
    linked[entry + 40..entry + 42].copy_from_slice(&0o120_777_u16.to_le_bytes());
    assert!(bench.refusal(&linked).contains("is a link"));
    assert!(
        bench
            .refusal(&sound[..sound.len() / 2])
            .contains("not a whole zip")
    );
    assert!(
        bench
            .refusal_with("drawings/vast.svg", vec![0; PACK_BYTES as usize])
            .contains("limit of 64 MB")
    );
    let many = (0..=PACK_FILES)
        .map(|number| (format!("drawings/{number}"), Vec::new()))
        .collect();
    assert!(
        bench
            .refusal(&archive::zip(&many).unwrap())
            .contains("limit of 2000 files")
    );
}

#[test]
fn a_pack_with_a_mistake_is_refused_by_file_and_cause() {
    let bench = Bench::new();
    let reading = |path: &str| {
        let group = format!(
            r#"(outputs: [(name: "result", from: From("d"))], nodes: {{"d": (kind: "shape.import", inputs: {{"file": File("{path}")}})}})"#
        );
        format!(r#"(version: 1, groups: {{"pry": {group}}})"#)
    };
    for (name, content, cause) in [
        (
            "nodes/pry.ron",
            reading("../../secret.svg"),
            "\"secret.svg\", which is not in the pack",
        ),
        (
            "nodes/pry.ron",
            reading("/secret.svg"),
            "\"secret.svg\", which is not in the pack",
        ),
        (
            "presets/pry.ron",
            reading("../../secret.svg"),
            "presets/pry.ron: it links",
        ),
        (
            "nodes/other.ron",
            "(version: 1)".into(),
            "no group \"other\"",
        ),
        (
            "nodes/bad.rhai",
            "let = ;".into(),
            "nodes/bad.rhai: script line 1",
        ),
        (
            "nodes/Bad Name.rhai",
            "cell.outline()".into(),
            "cannot be a name",
        ),
        (
            "pack.ron",
            r#"(name: "../up", version: "1", inkloom: "0.1")"#.into(),
            "cannot be a name",
        ),
        (
            "pack.ron",
            r#"(name: "up", version: "1/../2", inkloom: "0.1")"#.into(),
            "not a version",
        ),
    ] {
        let why = bench.refusal_with(name, content);
        assert!(why.contains(cause), "{why}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_in_a_folder_is_refused_and_strays_stay_out_of_the_archive() {
    let bench = Bench::new();
    let files = bench.files();
    ["lace/diary.txt", "lace/nodes/.hidden"]
        .into_iter()
        .for_each(|name| fs::write(bench.path(name), "private").unwrap());
    assert_eq!(bench.files(), files);
    std::os::unix::fs::symlink(Path::new("../diary.txt"), bench.path("lace/nodes/link.svg"))
        .unwrap();
    assert!(
        bench
            .install("lace")
            .unwrap_err()
            .to_string()
            .contains("is a link")
    );
}

#[test]
fn a_zip_of_the_folder_itself_installs() {
    let bench = Bench::new();
    let wrapped = bench
        .files()
        .into_iter()
        .map(|(name, bytes)| (format!("lace/{name}"), bytes));
    let tree = wrapped
        .chain([("__MACOSX/lace/._pack.ron".into(), vec![0])])
        .collect();
    fs::write(bench.path("lace.zip"), archive::zip(&tree).unwrap()).unwrap();
    assert!(bench.install("lace.zip").unwrap().starts_with("Installed"));
    assert!(bench.install("lace").unwrap().contains("installed already"));
}
