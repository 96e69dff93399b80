//! One mapper made three ways: from a ready node, as a *for each* group, and as a script.

use super::*;

fn edges(
    map: &PlanarMap,
) -> std::collections::BTreeSet<(Vec<crate::geometry::GridPoint>, Vec<&'static str>)> {
    let undirected = |edge: crate::planar::EdgeId| {
        [edge.forwards(), edge.forwards().twin()]
            .map(|half| map.grid_points(half).collect::<Vec<_>>())
            .into_iter()
            .min()
    };
    let labels = |edge| {
        map.sides(edge)
            .iter()
            .fold(map.edge_labels(edge), |labels, &face| {
                labels.joined(map.area(face).labels)
            })
            .names()
            .collect()
    };
    map.edges()
        .map(|edge| (undirected(edge).unwrap(), labels(edge)))
        .collect()
}

fn assert_all_agree(cells: &str, ready: &str, inside: &str, script: &str) {
    let start = r#"p partition.random size=70; face_labels=["a", "b"]"#;
    let last = inside
        .lines()
        .last()
        .unwrap()
        .split_whitespace()
        .next()
        .unwrap();
    let group = format!(
        r#"(each: {cells:?}, outputs: [(name: "result", from: From({last:?}))], nodes: {})"#,
        nodes(inside, false)
    );
    let source = format!(
        r#"(version: 1, nodes: {}, groups: {{"g": {group}}})"#,
        nodes(&format!("{start}\nm group.g pattern=@p"), true)
    );
    let grouped = map_of(&file::parse(source.as_bytes(), "test", file::Reach::NOWHERE).unwrap());
    let ready = map(&format!("{start}\n{ready}"));
    let scripted = map_of(&super::scripts::with_script(
        &format!("{start}\nm map.script pattern=@p; cells={cells:?}; seed=7"),
        script,
    ));
    assert!(ready.edge_count() > 30);
    assert!(edges(&ready) == edges(&grouped), "the group differs");
    assert!(edges(&ready) == edges(&scripted), "the script differs");
}

#[test]
fn a_ready_node_a_group_and_a_script_turn_faces_into_the_same_map() {
    assert_all_agree(
        "faces",
        "r field.random to=40; seed=7\nm map.transform-faces pattern=@p; scale=0.5; angle=@r",
        "r field.random to=40; seed=7\no cell.outline\nt shape.transform shape=@o; scale=0.5; angle=@r",
        "cell.outline().scale(1/2).rotate(cell.random(0, 40))",
    );
}

#[test]
fn they_match_a_shape_to_edges_alike() {
    assert_all_agree(
        "edges",
        "s shape.polygon sides=4\nm map.place-on-edges pattern=@p; shape=@s",
        r#"s shape.polygon sides=4
        a cell.position along=0
        t cell.related relation="target"
        b cell.position of=@t
        m shape.match-points shape=@s; start_to=@a; end_to=@b"#,
        "polygon(4, 10).match_points(cell.source().centre(), cell.target().centre())",
    );
}

#[test]
fn they_nest_a_pattern_alike() {
    assert_all_agree(
        "faces",
        "r field.random to=180; seed=7\nh partition.stripes spacing=9; angle=@r\nm map.fill-faces pattern=@p; fill=@h; keep_pattern=false",
        "r field.random to=180; seed=7\nh partition.stripes spacing=9; angle=@r\nf cell.fill fill=@h",
        "stripes(9, cell.random(0, 180)).draw_in(cell)",
    );
}

#[test]
fn a_loop_over_corners_can_reach_the_face_that_it_goes_around() {
    let spokes = map(r#"g partition.grid width=100; height=100
        corners cell.related relation="vertices"
        face cell.current outer=true
        middle cell.position of=@face
        corner cell.position
        spoke shape.segment from=@middle; to=@corner
        all cell.draw-each cells=@corners; draw=@spoke
        m map.for-each pattern=@g; draw=@all; keep_pattern=true"#);
    assert_eq!(areas(&spokes), [2500.0; 64]);
}

#[test]
fn cells_can_be_filtered_counted_and_asked_about() {
    let kept = |lines: &str| {
        let start = r#"g partition.grid width=100; height=100; border="whole"; row_labels=["a", "b", "b", "b"]"#;
        solid(&map(&format!(
            "{start}\nn cell.related\nl field.has-label labels=[\"a\"]\n{lines}\nm map.keep pattern=@g; select=@yes"
        )))
        .len()
    };
    assert_eq!(
        kept("c cell.count cells=@n\nyes math.compare a=@c; is=\"equal\"; b=3"),
        8
    );
    assert_eq!(
        kept(
            "f cell.filter cells=@n; select=@l\nc cell.count cells=@f\nyes math.compare a=@c; b=1"
        ),
        2
    );
    assert_eq!(
        kept("yes cell.value cells=@n; value=@l; summary=\"greatest\""),
        8
    );
    assert_eq!(
        kept("yes field.has-label labels=[\"a\"]; on=\"neighbours\""),
        8
    );
    assert_eq!(kept("yes field.on-boundary"), 12);
}
