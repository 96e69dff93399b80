//! Which version of a pack a saved graph gets, and what it is told if it gets none.

use std::fs;

use super::PackFixture;
use crate::graph::Document;
use crate::graph::file::{self, LinkScope};
use crate::graph::pack::workshop;
use crate::host;
use crate::library::tests::{evaluate, map_of};

/// One line for each problem of a graph.
fn problems(document: &Document) -> String {
    evaluate(document)
        .problems
        .iter()
        .map(|problem| format!("{:?}: {}\n", problem.severity, problem.error))
        .collect()
}

#[track_caller]
fn assert_problem(document: &Document, expected: &str) {
    let problems = problems(document);
    assert!(problems.contains(expected), "{problems}");
}

/// The graph must have no problems.
fn face_count(document: &Document) -> usize {
    assert_eq!(problems(document), "");
    map_of(document).face_count()
}

#[test]
fn an_update_leaves_old_graphs_as_they_were_until_they_are_moved_to_it() {
    let fixture = PackFixture::new();
    fixture.install("lace").unwrap();
    fixture.save_graph_using("lace:whirl");
    let faces_before = face_count(&fixture.saved_graph());

    // A changed pack installs only under a new version, and the graph stays with the old one.
    fixture.replace_in("lace/nodes/whirl.rhai", "whole = 7", "whole = 2");
    assert!(fixture.install_error("lace").contains("Raise the version"));
    fixture.replace_in("lace/pack.ron", "1.0.0", "1.1.0");
    fixture.install("lace").unwrap();
    assert_eq!(face_count(&fixture.saved_graph()), faces_before);

    // Without the old version the graph cannot be drawn, but saving it loses nothing.
    fixture.shelf().remove("lace@1.0.0").unwrap();
    let mut document = fixture.saved_graph();
    let expected = "\"lace\" 1.0.0 is not installed, and 1.1.0 differs";
    assert_problem(&document, expected);

    let scope = LinkScope::Folder {
        host: host::desktop(),
        folder: fixture.root.path(),
    };
    let text_on_disk = fs::read_to_string(fixture.path("work.ron")).unwrap();
    assert_eq!(file::to_text(&document, scope).unwrap(), text_on_disk);

    fixture.shelf().update(&mut document, "lace").unwrap();
    assert!(face_count(&document) < faces_before / 2);
}

#[test]
fn another_version_serves_silently_only_if_the_nodes_in_use_are_the_same() {
    let fixture = PackFixture::new();
    fixture.shelf().work_on(&fixture.path("lace")).unwrap();
    fixture.save_graph_using("lace:beads");
    let faces_before = face_count(&fixture.saved_graph());

    // Neither another node nor a description bears on the picture.
    fixture.replace_in("lace/nodes/whirl.rhai", "whole = 7", "whole = 2");
    fixture.replace_in("lace/nodes/beads.ron", "Threads beads", "Strings beads");
    fixture.replace_in("lace/pack.ron", "1.0.0", "2.0.0");
    assert_eq!(face_count(&fixture.saved_graph()), faces_before);

    fixture.replace_in("lace/nodes/beads.ron", "value: 4", "value: 6");
    let warning = "Warning: the pack \"lace\" 2.0.0 is not the 1.0.0";
    assert!(problems(&fixture.saved_graph()).starts_with(warning));
}

#[test]
fn a_missing_pack_is_told_from_an_outdated_inkloom() {
    let fixture = PackFixture::new();
    fixture.install("lace").unwrap();
    fixture.save_graph_using("lace:beads");

    fixture.shelf().remove("lace").unwrap();
    let expected = "the pack \"lace\" 1.0.0 is not installed";
    assert_problem(&fixture.saved_graph(), expected);

    let this_inkloom = format!("inkloom: \"{}\"", env!("CARGO_PKG_VERSION"));
    for name in ["work.ron", "lace/pack.ron"] {
        fixture.replace_in(name, &this_inkloom, "inkloom: \"99.0.0\"");
    }
    assert_problem(&fixture.saved_graph(), "needs Inkloom 99.0.0");
    assert!(fixture.install_error("lace").contains("Update Inkloom"));
}

#[test]
fn a_pack_that_another_needs_is_named_and_then_found() {
    let fixture = PackFixture::new();
    workshop::create(host::desktop(), &fixture.path("trim")).unwrap();
    fixture.replace_in("trim/nodes/beads.ron", "style.fill", "lace:whirl");
    fixture.replace_in("trim/nodes/beads.ron", "\"colour\": Param(\"colour\"),", "");
    assert!(fixture.install_error("trim").contains("\"needs\""));

    fixture.replace_in("trim/pack.ron", "needs: {}", "needs: {\"lace\": \"1.0\"}");
    let message = fixture.install("trim").unwrap();
    assert!(message.contains("also needs the pack lace 1.0.0"));

    fixture.save_graph_using("trim:beads");
    assert_problem(&fixture.saved_graph(), "\"lace\" 1.0.0 is not installed");

    fixture.install("lace").unwrap();
    assert!(face_count(&fixture.saved_graph()) > 100);
}

#[test]
fn the_digest_of_a_node_is_the_one_that_saved_graphs_hold() {
    let fixture = PackFixture::new();
    let script = "input size: number = 2\ncell.outline()";
    fs::write(fixture.path("lace/nodes/plain.rhai"), script).unwrap();
    fixture.install("lace").unwrap();
    fixture.save_graph_using("lace:plain");

    let document = fixture.saved_graph();
    assert_eq!(document.packs["lace"].digests["plain"], "7e161eb4e6c6");
}
