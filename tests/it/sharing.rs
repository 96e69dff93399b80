//! An export or a shared graph carries all that is needed to draw it again, and nothing private.

use std::fs;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::{Workspace, svg};

/// A drawing that gives away a folder of its owner's, as Inkscape's do.
fn figure() -> String {
    svg(
        r#"width="300" height="300" xmlns:i="i" i:export-filename="/home/private/a.png""#,
        r#"<circle cx="99" cy="99" r="40"/>"#,
    )
}

/// A graph that draws one file through a pack's node, and has an unused node for another.
fn graph_drawing(path: &str) -> String {
    format!(
        r#"(version: 1, nodes: {{"d": (kind: "shape.import", inputs: {{"file": File("{path}")}}),
        "idle": (kind: "shape.import", inputs: {{"file": File("idle.svg")}}),
        "m": (kind: "lace:beads", inputs: {{"pattern": From("d")}}),
        "o": (kind: "output", inputs: {{"pattern": From("m")}})}})"#
    )
}

/// The workspace of someone who has made and installed the pack `lace`, and uses it in
/// `work/a.ron`. The graph's drawings lie beside it, and `secret.svg` lies outside its folder.
pub fn author_workspace() -> Workspace {
    let workspace = Workspace::new();
    workspace.succeed("pack new lace");
    workspace.succeed("pack build lace -o lace.inkpack");
    workspace.succeed("pack install lace.inkpack");

    fs::create_dir(workspace.path("work")).unwrap();
    for name in ["work/figure.svg", "work/idle.svg", "secret.svg"] {
        workspace.write(name, figure());
    }
    workspace.write("work/a.ron", graph_drawing("figure.svg"));
    workspace
}

/// The text of the graph that an export carries.
fn carried_graph(workspace: &Workspace, export: &str) -> String {
    workspace.succeed(&format!("share {export} -o carried.ron"));
    workspace.read_text("carried.ron")
}

/// The text of a file that a graph holds in Base64.
fn carried_file(graph: &str, name: &str) -> String {
    let (_, rest) = graph.split_once(&format!("\"{name}\": \"")).unwrap();
    let (encoded, _) = rest.split_once('"').unwrap();
    String::from_utf8(BASE64_STANDARD.decode(encoded).unwrap()).unwrap()
}

#[test]
fn an_export_or_a_shared_graph_gives_the_same_bytes_with_no_pack_and_no_drawing() {
    let author = author_workspace();
    let receiver = Workspace::new();
    for name in ["a.svg", "a.png"] {
        author.succeed(&format!("render work/a.ron --seed 5 --size A6 -o {name}"));
        receiver.write(name, author.read(name));
    }
    author.succeed("share work/a.ron -o shared.ron");
    receiver.write("shared.ron", author.read("shared.ron"));

    assert_eq!(
        receiver.succeed("render shared.ron --no-embed"),
        author.succeed("render work/a.ron --no-embed")
    );
    for (source, original) in [("a.svg", "a.png"), ("a.png", "a.svg"), ("a.svg", "a.svg")] {
        let copy = format!("again-{original}");
        receiver.succeed(&format!("render {source} -o {copy}"));
        assert!(
            receiver.read(&copy) == author.read(original),
            "{source} to {original}"
        );
    }
}

#[test]
fn an_export_carries_no_folder_no_owner_and_no_file_that_it_does_not_need() {
    let workspace = author_workspace();
    workspace.succeed("render work/a.ron -o a.svg");

    let graph = carried_graph(&workspace, "a.svg");
    assert!(graph.contains(r#"Inside("figure.svg")"#), "{graph}");
    assert!(graph.contains(r#"Absent("idle.svg")"#), "{graph}");
    assert!(!graph.contains("work/"), "{graph}");

    let drawing = carried_file(&graph, "figure.svg");
    assert!(drawing.contains("<circle"), "{drawing}");
    assert!(!drawing.contains("private"), "{drawing}");

    for name in ["bare.svg", "bare.png"] {
        workspace.succeed(&format!("render work/a.ron --no-embed -o {name}"));
        let refusal = workspace.stderr_of(&format!("check {name}"));
        assert!(refusal.contains("carries none"));
    }
}

/// The ways in which a graph in `work/` can name `secret.svg`.
fn paths_to_secret(workspace: &Workspace) -> Vec<String> {
    let relative = "../secret.svg";
    let absolute = workspace.path("secret.svg").display().to_string();
    // This closes the path's quotes, and adds a wrong digest as a second argument.
    let with_wrong_digest = r#"../secret.svg", "0123456789abcdef01234567"#;

    let mut paths = vec![
        relative.into(),
        absolute.replace('\\', "/"),
        with_wrong_digest.into(),
    ];
    #[cfg(unix)]
    if std::os::unix::fs::symlink(relative, workspace.path("work/secret.svg")).is_ok() {
        paths.push("secret.svg".into());
    }
    paths
}

#[test]
fn a_file_outside_the_folder_is_carried_only_when_asked() {
    let workspace = author_workspace();
    for path in paths_to_secret(&workspace) {
        workspace.write("work/b.ron", graph_drawing(&path));

        let warning = workspace.stderr_of("render work/b.ron -o b.svg");
        assert!(warning.contains("--trust-files"), "{path}");
        assert!(carried_graph(&workspace, "b.svg").contains(r#"Absent("secret.svg")"#));

        let sharing = workspace.run("share work/b.ron -o shared.ron");
        assert_eq!(sharing.status.code(), Some(1));

        workspace.succeed("render work/b.ron --trust-files -o b.svg");
        assert!(carried_graph(&workspace, "b.svg").contains(r#"Inside("secret.svg")"#));
    }
}

#[test]
fn a_shared_graph_reads_nothing_from_the_disk() {
    let workspace = author_workspace();
    let shared = graph_drawing("figure.svg").replace("version: 1,", "version: 1, shared: true,");
    workspace.write("work/b.ron", shared);

    let refusal = workspace.stderr_of("render work/b.ron --trust-files -o b.svg");

    assert!(refusal.contains("\"figure.svg\" did not come with this graph"));
    assert!(!workspace.path("b.svg").exists());
}

#[test]
fn a_shared_graph_still_stands_alone_after_its_pack_is_updated() {
    let workspace = author_workspace();
    workspace.succeed("share work/a.ron -o shared.ron");
    let before = workspace.succeed("render shared.ron --no-embed");

    let edit = |name: &str, from: &str, to: &str| {
        workspace.write(name, workspace.read_text(name).replace(from, to));
    };
    edit("lace/pack.ron", "1.0.0", "1.1.0");
    edit("lace/nodes/beads.ron", "value: 4", "value: 7");
    workspace.succeed("pack install lace");
    workspace.succeed("pack update lace shared.ron");
    workspace.succeed("pack remove lace");

    assert!(workspace.succeed("render shared.ron --no-embed") != before);
}
