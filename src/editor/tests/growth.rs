use super::*;

fn text(editor: &mut Editor, node: &str, input: &str) -> String {
    let Some(Setting::Value(text)) = editor.setting(node, input) else {
        panic!("{input} is not set")
    };
    text.to_string()
}

#[test]
fn elements_are_set_down_dragged_and_removed_in_the_preview() {
    let mut editor =
        Editor::with_graph("f flow.design elements=\"\"\ns flow.streamlines flow=@f; spacing=30");
    editor.app().session.selected = ["f".into()].into();
    editor.settle();
    editor.click("wedge");
    let middle = editor.place_of("Preview");
    editor.click_at(middle, PointerButton::Primary);
    assert_eq!(text(&mut editor, "f", "elements"), "wedge 0.5 0.5");
    assert_eq!(
        editor
            .app()
            .live
            .sight
            .clone()
            .unwrap()
            .flow
            .unwrap()
            .singularities
            .len(),
        1
    );
    editor.drag(editor.place_of("Handle arrow 0"), middle + vec2(0.0, 80.0));
    editor.drag(middle, middle - vec2(60.0, 0.0));
    let moved = text(&mut editor, "f", "elements");
    assert!(
        moved.starts_with("wedge 0.3") && moved.contains(" 0.5 angle 90 reach"),
        "{moved}"
    );
    editor.click_at(editor.place_of("Handle mark 0"), PointerButton::Secondary);
    assert_eq!(text(&mut editor, "f", "elements"), "");
}

#[test]
fn dragging_turns_a_surface_and_a_click_starts_growth_on_it() {
    let mut editor = Editor::with_graph(
        "b surface.sphere sides=24\nr growth.text\ng growth.on-surface surface=@b; rules=@r; starts=\"\"",
    );
    let middle = editor.place_of("Preview");
    editor.drag(middle, middle + vec2(100.0, -40.0));
    assert_eq!(
        (
            editor.setting("output", "pattern"),
            text(&mut editor, "view", "turn"),
            text(&mut editor, "view", "tilt")
        ),
        (wire("view"), "45".into(), "0".into())
    );
    editor.app().session.selected = ["g".into()].into();
    editor.settle();
    editor.click_at(middle, PointerButton::Primary);
    assert!(text(&mut editor, "g", "starts").starts_with("start 0.14"));
    assert!(
        editor
            .app()
            .live
            .sight
            .clone()
            .unwrap()
            .picture
            .surface
            .as_ref()
            .unwrap()
            .mesh
            .faces
            .len()
            > 500
    );
}
