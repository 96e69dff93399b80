//! Edits to groups, checked by what the document draws afterwards.

use std::collections::BTreeSet;

use super::{GROUP_INPUTS, GROUP_OUTPUTS, NetworkEditor};
use crate::geometry::Curves;
use crate::graph::{Document, NodeId, OUTPUT, Setting, Wire, file, presets};
use crate::host;
use crate::library::built_in;
use crate::library::tests::{evaluate, graph, map_of};

fn edit_main(document: &mut Document) -> NetworkEditor<'_> {
    NetworkEditor {
        document,
        group: None,
        library: built_in(),
    }
}

fn edit_group<'a>(document: &'a mut Document, name: &str) -> NetworkEditor<'a> {
    NetworkEditor {
        document,
        group: Some(name.into()),
        library: built_in(),
    }
}

/// Ids, separated by spaces.
fn ids(names: &str) -> BTreeSet<NodeId> {
    names.split(' ').map(NodeId::from).collect()
}

fn wire(node: &str, output: Option<&str>) -> Wire {
    Wire {
        node: node.into(),
        output: output.map(String::from),
    }
}

/// What a document draws after it is saved and loaded again.
fn drawn(document: &Document) -> Curves {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    file::save(host::desktop(), document, &path).unwrap();
    let loaded = file::load(host::desktop(), &path).unwrap();

    let evaluation = evaluate(&loaded);
    assert_eq!(evaluation.problems, []);
    evaluation.picture.unwrap().pattern.curves().clone()
}

#[test]
fn grouping_nesting_and_ungrouping_leave_the_picture_and_the_parameters_alone() {
    let mut document = presets::preset("textures/hatched-shards").unwrap();
    document.set_parameter("spacing", "15", built_in()).unwrap();
    let picture = drawn(&document);
    let parameters = document.main.parameters.clone();

    let mut edit = edit_main(&mut document);
    let inner = edit.make_group(&ids("cells angle")).unwrap();
    assert_eq!(edit.definition(&inner).unwrap().outputs.len(), 2);
    assert!(drawn(&document) == picture);

    let mut edit = edit_main(&mut document);
    let outer = edit.make_group(&ids("group hatching shrink")).unwrap();
    assert!(drawn(&document) == picture);
    assert_eq!(document.groups.len(), 2);

    let mut edit = edit_main(&mut document);
    edit.ungroup(&outer).unwrap();
    edit.ungroup(&inner).unwrap();
    assert!(drawn(&document) == picture);
    assert!(document.groups.is_empty());
    assert_eq!(document.main.parameters, parameters);
}

#[test]
fn a_group_that_would_loop_or_hold_itself_is_refused() {
    let mut document = graph("a partition.grid\nb map.inset pattern=@a\nc map.inset pattern=@b");

    let mut outside = edit_main(&mut document);
    let error = outside.make_group(&ids("a c")).unwrap_err();
    assert!(error.to_string().contains("comes back"));

    outside.make_group(&ids("b c")).unwrap();
    let mut inside = edit_group(&mut document, "group");
    assert!(inside.add("group.group", [0, 0]).is_err());

    // A file can hold what no edit would make.
    inside.node_mut(&"b".into()).unwrap().kind = "group.group".into();
    let problems = evaluate(&document).problems;
    assert!(problems[0].error.to_string().contains("holds itself"));
}

#[test]
fn inputs_and_outputs_of_a_group_are_chosen_by_wiring() {
    let mut document = graph("a partition.grid\nb map.inset pattern=@a");
    let group = edit_main(&mut document).make_group(&ids("a b")).unwrap();
    let grid = NodeId::from("a");
    let output = NodeId::from(OUTPUT);

    // One new input sets both sides of the grid's cells, and the grid becomes a second output.
    let mut inside = edit_group(&mut document, "group");
    let new_input = wire(GROUP_INPUTS, Some(""));
    let width_input = wire(GROUP_INPUTS, Some("width"));
    let group_outputs = NodeId::from(GROUP_OUTPUTS);
    inside.connect(&new_input, &grid, "width").unwrap();
    inside.connect(&width_input, &grid, "height").unwrap();
    inside
        .connect(&wire("a", None), &group_outputs, "")
        .unwrap();

    let mut outside = edit_main(&mut document);
    let grid_output = wire("group", Some("a"));
    outside.set(&group, "width", Some(Setting::Value(100.into())));
    outside.connect(&grid_output, &output, "pattern").unwrap();
    assert_eq!(map_of(&document).face_count(), 16);

    // The input and the output go with the grid, and so does what was set on them outside.
    edit_group(&mut document, "group").remove(&grid);
    assert!(document.main.nodes[&group].inputs.is_empty());
    assert!(!document.main.nodes[&output].inputs.contains_key("pattern"));
}

#[test]
fn a_new_for_each_group_draws_at_once_and_can_be_taken_apart() {
    for cell in ["face", "edge", "vertex"] {
        let mut document = graph("a partition.grid");
        let mut edit = edit_main(&mut document);
        let group = edit.add_for_each(cell, [0, 0]);
        let from_group = wire(group.as_str(), None);
        edit.connect(&wire("a", None), &group, "pattern").unwrap();
        edit.connect(&from_group, &OUTPUT.into(), "pattern")
            .unwrap();
        let picture = drawn(&document);
        assert!(picture.len() > 60);

        edit_main(&mut document).ungroup(&group).unwrap();
        assert!(drawn(&document) == picture);
    }
}
