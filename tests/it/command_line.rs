//! The commands and flags: what they write, what they say, and their exit codes.

use std::fs;

use crate::{Workspace, stderr, svg};

/// The exit code for a graph, a value or a file that is wrong.
const BAD_INPUT: i32 = 1;
/// The exit code for a command line that is wrong.
const BAD_USAGE: i32 = 2;

#[test]
fn bad_input_and_bad_usage_name_their_cause_and_leave_the_output_alone() {
    let workspace = Workspace::new();
    workspace.write("cut.svg", &svg("", "<rect/>")[..45]);
    workspace.write("newer.ron", "(version: 9999)");
    workspace.write(
        "typo.ron",
        "(version: 1, nodes: {\n\"o\": (kind: \"output\", inputs: {\"pattern\": From(\"x\")})})",
    );

    let assert_refused = |arguments: &str, exit_code: i32, cause: &str| {
        workspace.write("out.svg", "earlier work");
        let output = workspace.run(&format!("render {arguments} -o out.svg"));

        let message = stderr(&output);
        let case = format!("{arguments}: {message}");
        assert_eq!(output.status.code(), Some(exit_code), "{case}");
        assert!(message.contains(cause), "{case}");
        assert_eq!(workspace.read("out.svg"), b"earlier work");
    };

    for (flags, cause) in [
        ("--set spacing=0", "spacing"),
        ("--set spacing=NaN", "spacing"),
        ("--set spaceing=4", "Did you mean \"spacing\""),
        ("--set spacing=0.01 --size 9000x9000", "wider spacing"),
        ("--set drawing=cut.svg", "cut.svg"),
        ("--set drawing=absent.svg", "absent.svg"),
        ("--set drawing=.", "folder"),
        ("--stats no/such/folder.json", "folder.json"),
    ] {
        assert_refused(&format!("tools/hatch-fill {flags}"), BAD_INPUT, cause);
    }
    assert_refused("textures/crakcs", BAD_INPUT, "textures/cracks");
    assert_refused("newer.ron", BAD_INPUT, "9999");
    assert_refused("typo.ron", BAD_INPUT, "typo.ron, line 2, node \"o\"");
    assert_refused("textures/grid --size huge", BAD_USAGE, "huge");
    assert_refused("textures/grid --set width", BAD_USAGE, "NAME=VALUE");
    assert_refused("textures/grid --threads 0", BAD_USAGE, "--threads");

    // Only the three inputs and the output are there, so no temporary file was left behind.
    assert_eq!(fs::read_dir(workspace.root()).unwrap().count(), 4);
}

#[test]
fn a_sweep_writes_numbered_files_and_shares_its_cache() {
    let workspace = Workspace::new();
    workspace.succeed(
        "render textures/hatched-shards --sweep spacing=8,12,8 -o out.SVG --stats stats.json",
    );

    assert!(workspace.read("out-1.SVG") == workspace.read("out-3.SVG"));
    assert!(workspace.read("out-1.SVG") != workspace.read("out-2.SVG"));

    let stats = workspace.read_json("stats.json");
    let computed_count = |render: usize| {
        let nodes = stats["renders"][render]["nodes"].as_array().unwrap();
        nodes.iter().filter(|node| node["computed"] == true).count()
    };
    assert!(computed_count(0) > computed_count(1));
    assert!(computed_count(1) > 0);
    assert_eq!(computed_count(2), 0);
}

#[test]
fn seeds_go_to_numbered_files_and_useless_flags_are_refused() {
    let workspace = Workspace::new();
    workspace.succeed("render textures/cracks --size 100x100 --seeds 3-11,20 -o out.svg");

    let last_seed = workspace.succeed("render textures/cracks --size 100x100 --seed 20");
    assert_eq!(workspace.read("out-10.svg"), last_seed);
    assert_ne!(workspace.read("out-01.svg"), workspace.read("out-02.svg"));

    for flags in [
        "--dpi 300 -o a.svg",
        "--margin 5 -o a.svg",
        "--plotter -o a.geojson",
        "--seeds 5-1 -o a.svg",
        "--seeds 1-99999999999 -o a.svg",
    ] {
        let output = workspace.run(&format!("render textures/cracks {flags}"));
        assert_eq!(output.status.code(), Some(BAD_USAGE), "{flags}");
    }
}

#[test]
fn check_reports_every_problem_even_in_nodes_that_are_not_wired() {
    let workspace = Workspace::new();
    workspace.write(
        "bad.ron",
        r#"(version: 1, nodes: {
            "a": (kind: "partition.gird"),
            "b": (kind: "shape.import", inputs: {"file": File("gone.svg")}),
            "c": (kind: "partition.grid", inputs: {"width": -1}),
            "output": (kind: "output"),
        })"#,
    );

    let output = workspace.run("check bad.ron");

    let message = stderr(&output);
    assert_eq!(output.status.code(), Some(BAD_INPUT), "{message}");
    assert_eq!(message.lines().count(), 4, "{message}");
}

#[test]
fn a_graph_finds_its_files_beside_itself() {
    let workspace = Workspace::new();
    fs::create_dir(workspace.path("art")).unwrap();
    let dot = r#"<circle cx="99" cy="99" r="40"/>"#;
    workspace.write("art/dot.svg", svg(r#"width="300" height="300""#, dot));

    let mut graph = inkloom::Graph::open("tools/silhouette").unwrap();
    let drawing = workspace.path("art/dot.svg");
    graph.set("drawing", drawing.to_str().unwrap()).unwrap();
    graph.save(workspace.path("art/dot.ron")).unwrap();
    fs::rename(workspace.path("art"), workspace.path("moved")).unwrap();

    assert_eq!(
        workspace.succeed("render moved/dot.ron"),
        workspace.succeed("render tools/silhouette --set drawing=moved/dot.svg")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_editor_points_to_render() {
    let output = Workspace::new().run("textures/jigsaw");

    assert_eq!(output.status.code(), Some(BAD_INPUT));
    assert!(stderr(&output).contains("inkloom render textures/jigsaw"));
}

#[test]
fn the_node_reference_is_up_to_date() {
    let page = Workspace::new().stdout_of("nodes --markdown");

    assert!(
        page == include_str!("../../docs/nodes.md"),
        "run: cargo run -- nodes --markdown > docs/nodes.md"
    );
}

#[test]
fn each_shell_gets_completions_for_the_flags() {
    for shell in ["bash", "fish", "powershell", "zsh"] {
        let completions = Workspace::new().stdout_of(&format!("completions {shell}"));
        assert!(completions.contains("pen-width"), "{shell}");
    }
}

#[test]
fn an_export_never_replaces_the_drawing_that_it_is_made_from() {
    let workspace = Workspace::new();
    let drawing = svg(r#"width="300" height="300""#, r#"<circle r="90"/>"#);
    workspace.write("cat.svg", &drawing);

    let output = workspace.run("render tools/hatch-fill --set drawing=cat.svg -o ./cat.svg");

    assert!(stderr(&output).contains("the graph reads that file"));
    assert_eq!(output.status.code(), Some(BAD_INPUT));
    assert_eq!(workspace.read_text("cat.svg"), drawing);
}

#[test]
fn a_pen_width_that_was_meant_in_millimetres_gets_a_note() {
    for (width, gets_note) in [
        ("0,5", true),
        ("0.5px", false),
        ("0.5mm", false),
        ("3", false),
    ] {
        let arguments = format!("render textures/grid --plotter --pen-width {width}");
        let output = Workspace::new().run(&arguments);

        assert!(output.status.success());
        assert_eq!(stderr(&output).contains("0.5mm"), gets_note, "{width}");
    }
}
