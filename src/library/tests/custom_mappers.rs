//! Tests of the mappers that users build themselves.
//!
//! One mapper can be made in three ways: from a ready node, as a *for each* group, and as a script.
//! All three must give exactly the same map.

use std::collections::BTreeSet;

use super::scripts::with_script;
use super::*;
use crate::geometry::GridPoint;

/// The pattern `p` that all three mappers work on.
const PARTITION: &str = r#"p partition.random size=70; face_labels=["a", "b"]"#;

/// What is compared of an edge. It does not depend on the edge's id or direction.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ComparableEdge {
    points: Vec<GridPoint>,
    /// Those of the edge, and of the faces on both its sides.
    labels: Vec<&'static str>,
}

fn comparable_edges(map: &PlanarMap) -> BTreeSet<ComparableEdge> {
    let comparable = |edge: EdgeId| {
        let forwards: Vec<_> = map.grid_points(edge.forwards()).collect();
        let backwards: Vec<_> = map.grid_points(edge.forwards().twin()).collect();

        let mut labels = map.edge_labels(edge);
        for face in map.faces_beside(edge) {
            labels = labels.union(map.face_as_area(face).labels);
        }
        ComparableEdge {
            points: forwards.min(backwards),
            labels: labels.names().collect(),
        }
    };
    map.edges().map(comparable).collect()
}

/// One mapper, made in each of the three ways.
struct ThreeWays {
    /// The kind of cell that it redraws.
    cells: &'static str,
    /// Nodes that map the pattern `p`.
    ready_nodes: &'static str,
    /// The nodes inside a *for each* group. The last one gives its result.
    group_nodes: &'static str,
    script: &'static str,
}

impl ThreeWays {
    fn assert_all_agree(&self) {
        let ready = map(&format!("{PARTITION}\n{}", self.ready_nodes));
        assert!(ready.edge_count() > 30);

        let expected = comparable_edges(&ready);
        let grouped = comparable_edges(&map_of(&self.graph_with_group()));
        let scripted = comparable_edges(&map_of(&self.graph_with_script()));
        assert!(grouped == expected, "the group differs");
        assert!(scripted == expected, "the script differs");
    }

    fn graph_with_group(&self) -> Document {
        let cells = self.cells;
        let result = last_id(self.group_nodes);
        let outputs = format!(r#"[(name: "result", from: From({result:?}))]"#);
        let inner_nodes = nodes_as_ron(self.group_nodes);
        let group = format!("(each: {cells:?}, outputs: {outputs}, nodes: {inner_nodes})");

        let lines = with_output(&format!("{PARTITION}\nm group.g pattern=@p"));
        let nodes = nodes_as_ron(&lines);
        parse_graph(&format!(
            r#"(version: 1, nodes: {nodes}, groups: {{"g": {group}}})"#
        ))
    }

    fn graph_with_script(&self) -> Document {
        let cells = self.cells;
        let lines = format!("{PARTITION}\nm map.script pattern=@p; cells={cells:?}; seed=7");
        with_script(&lines, self.script)
    }
}

#[test]
fn a_ready_node_a_group_and_a_script_turn_faces_into_the_same_map() {
    let mapper = ThreeWays {
        cells: "faces",
        ready_nodes: "
            r field.random to=40; seed=7
            m map.transform-faces pattern=@p; scale=0.5; angle=@r",
        group_nodes: "
            r field.random to=40; seed=7
            o cell.outline
            t shape.transform shape=@o; scale=0.5; angle=@r",
        script: "cell.outline().scale(1/2).rotate(cell.random(0, 40))",
    };
    mapper.assert_all_agree();
}

#[test]
fn a_ready_node_a_group_and_a_script_match_a_shape_to_edges_alike() {
    let mapper = ThreeWays {
        cells: "edges",
        ready_nodes: "
            s shape.polygon sides=4
            m map.place-on-edges pattern=@p; shape=@s",
        group_nodes: r#"
            s shape.polygon sides=4
            a cell.position along=0
            t cell.related relation="target"
            b cell.position of=@t
            m shape.match-points shape=@s; start_to=@a; end_to=@b"#,
        script: "polygon(4, 10).match_points(cell.source().centre(), cell.target().centre())",
    };
    mapper.assert_all_agree();
}

#[test]
fn a_ready_node_a_group_and_a_script_nest_a_pattern_alike() {
    let mapper = ThreeWays {
        cells: "faces",
        ready_nodes: "
            r field.random to=180; seed=7
            h partition.stripes spacing=9; angle=@r
            m map.fill-faces pattern=@p; fill=@h; keep_pattern=false",
        group_nodes: "
            r field.random to=180; seed=7
            h partition.stripes spacing=9; angle=@r
            f cell.fill fill=@h",
        script: "stripes(9, cell.random(0, 180)).draw_in(cell)",
    };
    mapper.assert_all_agree();
}

#[test]
fn a_loop_over_corners_can_reach_the_face_that_it_goes_around() {
    let spokes = r#"
        g partition.grid width=100; height=100
        corners cell.related relation="vertices"
        face cell.current outer=true
        middle cell.position of=@face
        corner cell.position
        spoke shape.segment from=@middle; to=@corner
        all cell.draw-each cells=@corners; draw=@spoke
        m map.for-each pattern=@g; draw=@all; keep_pattern=true"#;

    assert_eq!(areas(&map(spokes)), [2500.0; 64]);
}

#[test]
fn cells_can_be_filtered_counted_and_asked_about() {
    // How many of sixteen squares the node `yes` selects. Only the top row is labelled `a`.
    let count_selected = |lines: &str| {
        let labels = r#"row_labels=["a", "b", "b", "b"]"#;
        let map = map(&format!(
            r#"g partition.grid width=100; height=100; border="whole"; {labels}
            n cell.related
            l field.has-label labels=["a"]
            {lines}
            m map.keep pattern=@g; select=@yes"#
        ));
        solid(&map).len()
    };

    let has_three_neighbours = r#"
        c cell.count cells=@n
        yes math.compare a=@c; is="equal"; b=3"#;
    assert_eq!(count_selected(has_three_neighbours), 8);

    let has_several_labelled_neighbours = "
        f cell.filter cells=@n; select=@l
        c cell.count cells=@f
        yes math.compare a=@c; b=1";
    assert_eq!(count_selected(has_several_labelled_neighbours), 2);

    for has_a_labelled_neighbour in [
        r#"yes cell.value cells=@n; value=@l; summary="greatest""#,
        r#"yes field.has-label labels=["a"]; on="neighbours""#,
    ] {
        assert_eq!(count_selected(has_a_labelled_neighbour), 8);
    }

    assert_eq!(count_selected("yes field.on-boundary"), 12);
}
