use super::*;

/// A drawing that tells of its owner, as Inkscape's do.
fn figure() -> String {
    svg(
        r#"width="300" height="300" xmlns:i="i" i:export-filename="/home/private/a.png""#,
        r#"<circle cx="99" cy="99" r="40"/>"#,
    )
}

/// A graph that draws one file through a pack's node, and has an idle node for another.
fn graph_of(path: &str) -> String {
    format!(
        r#"(version: 1, nodes: {{"d": (kind: "shape.import", inputs: {{"file": File("{path}")}}),
        "idle": (kind: "shape.import", inputs: {{"file": File("idle.svg")}}),
        "m": (kind: "lace:beads", inputs: {{"pattern": From("d")}}),
        "o": (kind: "output", inputs: {{"pattern": From("m")}})}})"#
    )
}

fn maker() -> Desk {
    let desk = Desk::new();
    [
        "pack new lace",
        "pack build lace -o lace.inkpack",
        "pack install lace.inkpack",
    ]
    .into_iter()
    .for_each(|line| _ = desk.succeed(line));
    std::fs::create_dir(desk.path("work")).unwrap();
    ["work/figure.svg", "work/idle.svg", "secret.svg"]
        .into_iter()
        .for_each(|name| desk.write(name, figure()));
    desk.write("work/a.ron", graph_of("figure.svg"));
    desk
}

fn said(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

/// The graph that an export carries.
fn carried(desk: &Desk, export: &str) -> String {
    desk.succeed(&format!("share {export} -o carried.ron"));
    String::from_utf8(desk.read("carried.ron")).unwrap()
}

#[test]
fn an_export_or_a_shared_graph_gives_the_same_bytes_with_no_pack_and_no_drawing() {
    let (maker, receiver) = (maker(), Desk::new());
    for name in ["a.svg", "a.png"] {
        maker.succeed(&format!("render work/a.ron --seed 5 --size A6 -o {name}"));
        receiver.write(name, maker.read(name));
    }
    maker.succeed("share work/a.ron -o shared.ron");
    receiver.write("shared.ron", maker.read("shared.ron"));
    assert_eq!(
        receiver.succeed("render shared.ron --no-embed"),
        maker.succeed("render work/a.ron --no-embed")
    );
    for (source, like) in [("a.svg", "a.png"), ("a.png", "a.svg"), ("a.svg", "a.svg")] {
        receiver.succeed(&format!("render {source} -o again-{like}"));
        assert!(
            receiver.read(&format!("again-{like}")) == maker.read(like),
            "{source} to {like}"
        );
    }
}

#[test]
fn an_export_carries_no_folder_no_owner_and_no_file_that_it_does_not_need() {
    use base64::Engine;
    let desk = maker();
    desk.succeed("render work/a.ron -o a.svg");
    let text = carried(&desk, "a.svg");
    assert!(
        text.contains(r#"Inside("figure.svg")"#) && text.contains(r#"Absent("idle.svg")"#),
        "{text}"
    );
    let encoded = text
        .split(r#""figure.svg": ""#)
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap();
    let drawing =
        String::from_utf8(base64::prelude::BASE64_STANDARD.decode(encoded).unwrap()).unwrap();
    assert!(
        drawing.contains("<circle") && !drawing.contains("private") && !text.contains("work/"),
        "{drawing}"
    );
    for name in ["bare.svg", "bare.png"] {
        desk.succeed(&format!("render work/a.ron --no-embed -o {name}"));
        assert!(said(&desk.run(&format!("check {name}"))).contains("carries none"));
    }
}

#[test]
fn a_file_outside_the_folder_is_carried_only_when_asked() {
    let desk = maker();
    let mut paths = vec![
        "../secret.svg".into(),
        desk.path("secret.svg")
            .display()
            .to_string()
            .replace('\\', "/"),
    ];
    paths.push(r#"../secret.svg", "0123456789abcdef01234567"#.into());
    #[cfg(unix)]
    paths.extend(
        std::os::unix::fs::symlink("../secret.svg", desk.path("work/secret.svg"))
            .map(|()| "secret.svg".into()),
    );
    for path in paths {
        desk.write("work/b.ron", graph_of(&path));
        assert!(
            said(&desk.run("render work/b.ron -o b.svg")).contains("--trust-files"),
            "{path}"
        );
        assert!(carried(&desk, "b.svg").contains(r#"Absent("secret.svg")"#));
        assert_eq!(
            desk.run("share work/b.ron -o shared.ron").status.code(),
            Some(1)
        );
        desk.succeed("render work/b.ron --trust-files -o b.svg");
        assert!(carried(&desk, "b.svg").contains(r#"Inside("secret.svg")"#));
    }
}

#[test]
fn a_shared_graph_reads_nothing_from_the_disk() {
    let desk = maker();
    desk.write(
        "work/b.ron",
        graph_of("figure.svg").replace("version: 1,", "version: 1, shared: true,"),
    );
    let refused = desk.run("render work/b.ron --trust-files -o b.svg");
    assert!(
        said(&refused).contains("\"figure.svg\" did not come with this graph")
            && !desk.path("b.svg").exists()
    );
}

#[test]
fn an_installed_pack_is_listed_with_its_nodes_and_examples_until_it_is_removed() {
    let desk = maker();

    let has = |list: &str, name: &str| {
        String::from_utf8(desk.succeed(list))
            .unwrap()
            .contains(name)
    };
    assert!(has("pack list", "lace 1.0.0") && has("presets", "lace/example"));
    assert!(has("nodes", "lace:whirl") && has("render lace/example", "<path"));
    desk.succeed("pack remove lace");
    assert!(!has("pack list", "lace 1.0.0") && !has("nodes", "lace:") && !has("presets", "lace/"));
    assert!(
        said(&desk.run("render work/a.ron -o a.svg"))
            .contains("the pack \"lace\" is not installed")
    );
    assert!(has("render lace/presets/example.ron", "<path"));
    assert!(said(&desk.run("pack new lace")).contains("exists already"));
}

#[test]
fn building_refuses_another_suffix_a_misspelt_field_and_an_example_that_cannot_be_drawn() {
    let desk = maker();
    assert_eq!(
        desk.run("pack build lace -o work/a.ron").status.code(),
        Some(2)
    );
    let manifest = String::from_utf8(desk.read("lace/pack.ron")).unwrap();
    for (from, to, cause) in [
        ("author", "auther", "Did you mean \"author\""),
        ("lace", "renamed", "is called \"renamed\""),
    ] {
        desk.write("lace/pack.ron", manifest.replace(from, to));
        assert!(
            said(&desk.run("pack build lace -o b.inkpack")).contains(cause)
                && !desk.path("b.inkpack").exists()
        );
    }
    desk.write("lace/pack.ron", manifest);
    desk.write("lace/nodes/whirl.rhai", "cell.outline().scael(2)");
    assert!(said(&desk.run("pack build lace -o b.inkpack")).contains("cannot be drawn"));
    assert!(said(&desk.run("pack new textile")).contains("part of Inkloom"));
    assert!(said(&desk.run("pack new Café")).contains("the pack cafe"));
}

#[test]
fn a_shared_graph_still_stands_alone_after_its_pack_is_updated() {
    let desk = maker();
    desk.succeed("share work/a.ron -o shared.ron");
    let before = desk.succeed("render shared.ron --no-embed");
    for (name, from, to) in [
        ("lace/pack.ron", "1.0.0", "1.1.0"),
        ("lace/nodes/beads.ron", "value: 4", "value: 7"),
    ] {
        desk.write(
            name,
            String::from_utf8(desk.read(name))
                .unwrap()
                .replace(from, to),
        );
    }
    [
        "pack install lace",
        "pack update lace shared.ron",
        "pack remove lace",
    ]
    .into_iter()
    .for_each(|line| _ = desk.succeed(line));
    assert!(desk.succeed("render shared.ron --no-embed") != before);
}
