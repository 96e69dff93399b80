use super::{Desk, svg};

#[test]
fn bad_input_and_bad_usage_name_their_cause_and_leave_the_output_alone() {
    let desk = Desk::new();
    desk.write("cut.svg", &svg("", "<rect/>")[..45]);
    desk.write("newer.ron", "(version: 9999)");
    desk.write(
        "typo.ron",
        "(version: 1, nodes: {\n\"o\": (kind: \"output\", inputs: {\"pattern\": From(\"x\")})})",
    );
    let cases = [
        ("tools/hatch-fill --set spacing=0", 1, "spacing"),
        ("tools/hatch-fill --set spacing=NaN", 1, "spacing"),
        (
            "tools/hatch-fill --set spaceing=4",
            1,
            "Did you mean \"spacing\"",
        ),
        (
            "tools/hatch-fill --set spacing=0.01 --size 9000x9000",
            1,
            "wider spacing",
        ),
        ("tools/hatch-fill --set drawing=cut.svg", 1, "cut.svg"),
        ("tools/hatch-fill --set drawing=absent.svg", 1, "absent.svg"),
        ("tools/hatch-fill --set drawing=.", 1, "folder"),
        (
            "tools/hatch-fill --stats no/such/folder.json",
            1,
            "folder.json",
        ),
        ("textures/crakcs", 1, "textures/cracks"),
        ("newer.ron", 1, "9999"),
        ("typo.ron", 1, "typo.ron, line 2, node \"o\""),
        ("textures/grid --size huge", 2, "huge"),
        ("textures/grid --set width", 2, "NAME=VALUE"),
        ("textures/grid --threads 0", 2, "--threads"),
    ];
    for (arguments, status, cause) in cases {
        desk.write("out.svg", "earlier work");
        let output = desk.run(&format!("render {arguments} -o out.svg"));
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && message.contains(cause),
            "{arguments}: {message}"
        );
        assert_eq!(desk.read("out.svg"), b"earlier work");
    }
    assert_eq!(std::fs::read_dir(desk.path("")).unwrap().count(), 4);
}

#[test]
fn a_sweep_writes_numbered_files_and_shares_its_cache() {
    let desk = Desk::new();
    desk.succeed(
        "render textures/hatched-shards --sweep spacing=8,12,8 -o out.SVG --stats stats.json",
    );
    assert!(
        desk.read("out-1.SVG") == desk.read("out-3.SVG")
            && desk.read("out-1.SVG") != desk.read("out-2.SVG")
    );
    let stats = desk.json("stats.json");
    let computed = |run: usize| {
        stats["renders"][run]["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|node| node["computed"] == true)
            .count()
    };
    assert!(computed(0) > computed(1) && computed(1) > 0 && computed(2) == 0);
}

#[test]
fn check_reports_every_problem_even_in_nodes_that_are_not_wired() {
    let desk = Desk::new();
    let nodes = r#""a": (kind: "partition.gird"), "b": (kind: "shape.import", inputs: {"file": File("gone.svg")}),
        "c": (kind: "partition.grid", inputs: {"width": -1}), "output": (kind: "output")"#;
    desk.write("bad.ron", format!("(version: 1, nodes: {{{nodes}}})"));
    let output = desk.run("check bad.ron");
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(
        (output.status.code(), message.lines().count()),
        (Some(1), 4),
        "{message}"
    );
}

#[test]
fn a_graph_finds_its_files_beside_itself() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("art")).unwrap();
    desk.write(
        "art/dot.svg",
        svg(
            r#"width="300" height="300""#,
            r#"<circle cx="99" cy="99" r="40"/>"#,
        ),
    );
    let mut graph = inkloom::Graph::open("tools/silhouette").unwrap();
    graph
        .set("drawing", desk.path("art/dot.svg").to_str().unwrap())
        .unwrap();
    graph.save(desk.path("art/dot.ron")).unwrap();
    std::fs::rename(desk.path("art"), desk.path("moved")).unwrap();
    assert_eq!(
        desk.succeed("render moved/dot.ron"),
        desk.succeed("render tools/silhouette --set drawing=moved/dot.svg")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_editor_points_to_render() {
    let output = Desk::new().run("textures/jigsaw");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("inkloom render textures/jigsaw"));
}

#[test]
fn the_node_reference_is_up_to_date() {
    let page = String::from_utf8(Desk::new().succeed("nodes --markdown")).unwrap();
    assert!(
        page == include_str!("../../docs/nodes.md"),
        "run: cargo run -- nodes --markdown > docs/nodes.md"
    );
}

#[test]
fn each_shell_gets_completions_for_the_flags() {
    for shell in ["bash", "fish", "powershell", "zsh"] {
        assert!(
            String::from_utf8(Desk::new().succeed(&format!("completions {shell}")))
                .unwrap()
                .contains("pen-width"),
            "{shell}"
        );
    }
}

#[test]
fn an_export_never_replaces_the_drawing_that_it_is_made_from() {
    let (desk, drawing) = (
        Desk::new(),
        svg(r#"width="300" height="300""#, r#"<circle r="90"/>"#),
    );
    desk.write("cat.svg", &drawing);
    let output = desk.run("render tools/hatch-fill --set drawing=cat.svg -o ./cat.svg");
    assert!(String::from_utf8_lossy(&output.stderr).contains("the graph reads that file"));
    assert_eq!(
        (output.status.code(), desk.read("cat.svg")),
        (Some(1), drawing.into_bytes())
    );
}

#[test]
fn a_pen_width_that_was_meant_in_millimetres_gets_a_note() {
    for (width, is_noted) in [
        ("0,5", true),
        ("0.5px", false),
        ("0.5mm", false),
        ("3", false),
    ] {
        let output = Desk::new().run(&format!(
            "render textures/grid --plotter --pen-width {width}"
        ));
        assert!(output.status.success());
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("0.5mm"),
            is_noted,
            "{width}"
        );
    }
}
