use super::*;
use crate::graph::{file, presets};
use crate::library::built_in;
use crate::library::tests::{evaluate, graph};

fn editing<'a>(document: &'a mut Document, group: Option<&str>) -> Editing<'a> {
    Editing {
        document,
        group: group.map(String::from),
        library: built_in(),
    }
}

fn ids(names: &str) -> BTreeSet<NodeId> {
    names.split(' ').map(NodeId::from).collect()
}

fn wire(node: &str, output: Option<&str>) -> Wire {
    Wire {
        node: node.into(),
        output: output.map(String::from),
    }
}

/// What a document draws after a save and a load.
fn drawn(document: &Document) -> crate::geometry::Curves {
    let folder = tempfile::tempdir().unwrap();
    file::save(
        crate::host::desktop(),
        document,
        &folder.path().join("a.ron"),
    )
    .unwrap();
    let evaluation =
        evaluate(&file::load(crate::host::desktop(), &folder.path().join("a.ron")).unwrap());
    assert_eq!(evaluation.problems, []);
    evaluation.picture.unwrap().pattern.curves().clone()
}

#[test]
fn grouping_nesting_and_ungrouping_leave_the_picture_and_the_parameters_alone() {
    let mut document = presets::preset("textures/hatched-shards").unwrap();
    document.set_parameter("spacing", "15", built_in()).unwrap();
    let (picture, parameters) = (drawn(&document), document.main.parameters.clone());
    let two_outputs = editing(&mut document, None)
        .make_group(&ids("cells angle"))
        .unwrap();
    assert_eq!(
        editing(&mut document, None)
            .definition(&two_outputs)
            .unwrap()
            .outputs
            .len(),
        2
    );
    assert!(drawn(&document) == picture);
    let outer = editing(&mut document, None)
        .make_group(&ids("group hatching shrink"))
        .unwrap();
    assert!(drawn(&document) == picture && document.groups.len() == 2);
    editing(&mut document, None).ungroup(&outer).unwrap();
    editing(&mut document, None).ungroup(&two_outputs).unwrap();
    assert!(drawn(&document) == picture && document.groups.is_empty());
    assert_eq!(document.main.parameters, parameters);
}

#[test]
fn a_group_that_would_loop_or_hold_itself_is_refused() {
    let mut document = graph("a partition.grid\nb map.inset pattern=@a\nc map.inset pattern=@b");
    assert!(
        editing(&mut document, None)
            .make_group(&ids("a c"))
            .unwrap_err()
            .to_string()
            .contains("comes back")
    );
    editing(&mut document, None)
        .make_group(&ids("b c"))
        .unwrap();
    assert!(
        editing(&mut document, Some("group"))
            .add("group.group", [0, 0])
            .is_err()
    );
    document
        .groups
        .get_mut("group")
        .unwrap()
        .network
        .nodes
        .get_mut(&"b".into())
        .unwrap()
        .kind = "group.group".into();
    assert!(
        evaluate(&document).problems[0]
            .error
            .to_string()
            .contains("holds itself")
    );
}

#[test]
fn inputs_and_outputs_of_a_group_are_chosen_by_wiring() {
    let mut document = graph("a partition.grid\nb map.inset pattern=@a");
    let id = editing(&mut document, None)
        .make_group(&ids("a b"))
        .unwrap();
    let mut inside = editing(&mut document, Some("group"));
    inside
        .connect(&wire(GROUP_INPUTS, Some("")), &"a".into(), "width")
        .unwrap();
    inside
        .connect(&wire(GROUP_INPUTS, Some("width")), &"a".into(), "height")
        .unwrap();
    inside
        .connect(&wire("a", None), &GROUP_OUTPUTS.into(), "")
        .unwrap();
    let mut outside = editing(&mut document, None);
    outside.set(&id, "width", Some(Setting::Value(100.into())));
    outside
        .connect(&wire("group", Some("a")), &OUTPUT.into(), "pattern")
        .unwrap();
    assert_eq!(crate::library::tests::map_of(&document).face_count(), 16);
    editing(&mut document, Some("group")).remove(&"a".into());
    assert!(
        document.main.nodes[&id].inputs.is_empty()
            && !document.main.nodes[&OUTPUT.into()]
                .inputs
                .contains_key("pattern")
    );
}

#[test]
fn a_new_for_each_group_draws_at_once_and_can_be_taken_apart() {
    for cell in ["face", "edge", "vertex"] {
        let mut document = graph("a partition.grid");
        let mut edit = editing(&mut document, None);
        let id = edit.add_for_each(cell, [0, 0]);
        edit.connect(&wire("a", None), &id, "pattern").unwrap();
        edit.connect(&wire(&id.0, None), &OUTPUT.into(), "pattern")
            .unwrap();
        let picture = drawn(&document);
        editing(&mut document, None).ungroup(&id).unwrap();
        assert!(picture.len() > 60 && drawn(&document) == picture);
    }
}
