//! Setting down the elements of a flow and the starts of growth, on the page and on a surface.

use super::*;

/// An input's value as it would be typed.
fn value_text(editor: &mut TestEditor, node: &str, input: &str) -> String {
    let Some(Setting::Value(value)) = editor.setting(node, input) else {
        panic!("{input} is not set")
    };
    value.to_string()
}

fn select_without_clicking(editor: &mut TestEditor, node: &str) {
    editor.app().session.selected = [node.into()].into();
    editor.settle();
}

#[test]
fn elements_are_set_down_dragged_and_removed_in_the_preview() {
    let lines = "f flow.design elements=\"\"\ns flow.streamlines flow=@f; spacing=30";
    let mut editor = TestEditor::with_graph(lines);
    select_without_clicking(&mut editor, "f");

    editor.click("wedge");
    let middle = editor.centre_of("Preview");
    editor.click_at(middle);
    assert_eq!(value_text(&mut editor, "f", "elements"), "wedge 0.5 0.5");
    assert_eq!(
        editor.preview_content().flow.unwrap().singularities.len(),
        1
    );

    // The arrow turns the element, and the mark itself moves it.
    editor.drag(editor.centre_of("Handle arrow 0"), middle + vec2(0.0, 80.0));
    editor.drag(middle, middle - vec2(60.0, 0.0));
    let moved = value_text(&mut editor, "f", "elements");
    assert!(moved.starts_with("wedge 0.3"), "{moved}");
    assert!(moved.contains(" 0.5 angle 90 reach"), "{moved}");

    editor.right_click_at(editor.centre_of("Handle mark 0"));
    assert_eq!(value_text(&mut editor, "f", "elements"), "");
}

#[test]
fn dragging_turns_a_surface_and_a_click_starts_growth_on_it() {
    let mut editor = TestEditor::with_graph(
        "b surface.sphere sides=24\n\
         r growth.text\n\
         g growth.on-surface surface=@b; rules=@r; starts=\"\"",
    );

    // The drag puts a view node in front of the output, to hold the angles.
    let middle = editor.centre_of("Preview");
    editor.drag(middle, middle + vec2(100.0, -40.0));
    assert_eq!(editor.setting("output", "pattern"), wire_from("view"));
    assert_eq!(value_text(&mut editor, "view", "turn"), "45");
    assert_eq!(value_text(&mut editor, "view", "tilt"), "0");

    select_without_clicking(&mut editor, "g");
    editor.click_at(middle);
    assert!(value_text(&mut editor, "g", "starts").starts_with("start 0.14"));

    let picture = editor.preview_content().picture;
    assert!(picture.surface.as_ref().unwrap().mesh.faces.len() > 500);
}
