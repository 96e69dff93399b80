//! The `pack` commands: making, building, listing and removing a pack of nodes.

use crate::sharing::author_workspace;

#[test]
fn an_installed_pack_is_listed_with_its_nodes_and_examples_until_it_is_removed() {
    let workspace = author_workspace();
    let prints = |arguments: &str, text: &str| workspace.stdout_of(arguments).contains(text);

    assert!(prints("pack list", "lace 1.0.0"));
    assert!(prints("presets", "lace/example"));
    assert!(prints("nodes", "lace:whirl"));
    assert!(prints("render lace/example", "<path"));

    workspace.succeed("pack remove lace");
    assert!(!prints("pack list", "lace 1.0.0"));
    assert!(!prints("nodes", "lace:"));
    assert!(!prints("presets", "lace/"));
    let refusal = workspace.stderr_of("render work/a.ron -o a.svg");
    assert!(refusal.contains("the pack \"lace\" is not installed"));

    // The folder that the pack was built from is still there, and its example finds its nodes.
    assert!(prints("render lace/presets/example.ron", "<path"));
    let refusal = workspace.stderr_of("pack new lace");
    assert!(refusal.contains("exists already"));
}

#[test]
fn building_refuses_another_suffix_a_misspelt_field_and_an_example_that_cannot_be_drawn() {
    let workspace = author_workspace();
    let says = |arguments: &str, text: &str| workspace.stderr_of(arguments).contains(text);
    let build = "pack build lace -o b.inkpack";

    let wrong_suffix = workspace.run("pack build lace -o work/a.ron");
    assert_eq!(wrong_suffix.status.code(), Some(2));

    let manifest = workspace.read_text("lace/pack.ron");
    for (from, to, cause) in [
        ("author", "auther", "Did you mean \"author\""),
        ("lace", "renamed", "is called \"renamed\""),
    ] {
        workspace.write("lace/pack.ron", manifest.replace(from, to));
        assert!(says(build, cause));
        assert!(!workspace.path("b.inkpack").exists());
    }
    workspace.write("lace/pack.ron", manifest);

    workspace.write("lace/nodes/whirl.rhai", "cell.outline().scael(2)");
    assert!(says(build, "cannot be drawn"));

    assert!(says("pack new textile", "part of Inkloom"));
    assert!(says("pack new Café", "the pack cafe"));
}
