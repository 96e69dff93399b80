//! Changing a node's inputs in the inspector: sliders, typed numbers and scripts.

use super::*;
use crate::editor::inspector::script_editor;

/// Gives a field the keyboard's focus.
fn focus(editor: &mut TestEditor, role: Role, label: &str) {
    editor.harness.get_by_role_and_label(role, label).click();
    editor.settle();
}

/// Right-clicks an input's name, and clicks an entry of the menu that opens.
fn choose_from_menu_of(editor: &mut TestEditor, input: &str, entry: &str) {
    // An exposed input is listed twice, and the node's own row comes first.
    let name = editor
        .harness
        .get_all_by_role_and_label(Role::Label, input)
        .next()
        .unwrap()
        .rect();
    editor.right_click_at(name.center());
    editor.click(entry);
}

fn parameter_value(editor: &mut TestEditor, name: &str) -> Option<Setting> {
    editor.document().main.parameter(name)?.value.clone()
}

#[test]
fn the_preview_follows_a_slider_and_the_whole_drag_is_one_undo_step() {
    let mut editor = TestEditor::with_preset("textures/uniform-cells");
    let original = editor.document();
    let slider = editor.slider("Cell size");
    let high_end = slider.right_center() - vec2(5.0, 0.0);
    let low_end = slider.left_center() + vec2(25.0, 0.0);

    editor.press_pointer(high_end);
    let coarse_points = editor.drawn_points();
    editor.harness.hover_at(low_end);
    editor.settle();
    assert!(editor.drawn_points() > 4 * coarse_points);
    editor.release_pointer(low_end);
    let dragged = editor.document();

    editor.press_with(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.document(), original);
    assert!(!editor.app().session.can_undo());

    editor.press_with(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(editor.document(), dragged);
}

#[test]
fn an_input_is_typed_with_a_unit_exposed_and_reset() {
    let mut editor = TestEditor::with_graph("stripes partition.stripes");
    editor.select("stripes");
    let slider_before = editor.slider("Spacing");

    focus(&mut editor, Role::SpinButton, "Spacing");
    editor.type_and_enter("1234,5in");
    editor.harness.run_steps(30);
    assert_eq!(
        editor.slider("Spacing").left(),
        slider_before.left(),
        "a long number must not widen the panel"
    );

    // There are 96 px to the inch.
    let in_px = Setting::Value(Literal::Number(118_512.0));
    choose_from_menu_of(&mut editor, "Spacing", "Expose as a parameter");
    assert_eq!(parameter_value(&mut editor, "spacing"), Some(in_px));

    choose_from_menu_of(&mut editor, "Spacing", "Reset to default");
    assert_eq!(parameter_value(&mut editor, "spacing"), None);
}

#[test]
fn a_script_gets_sliders_as_it_is_typed_and_its_mistake_is_placed() {
    let lines = "g partition.grid\nm map.script pattern=@g; script=\"\"";
    let mut editor = TestEditor::with_graph(lines);
    editor.select("m");

    let misspelt_script = "input gap: number = 1 in 0..4\n\ncircle(gpa)";
    focus(&mut editor, Role::MultilineTextInput, "Script");
    editor.send(Event::Paste(misspelt_script.into()));
    assert!(editor.slider("Gap").is_positive());
    assert!(editor.says("Script line 3"));

    let error = &editor.app().live.evaluation.problems[0].error;
    assert_eq!(script_editor::error_line(error), Some(3));
}

#[test]
fn a_number_that_is_refused_gets_its_cause_and_changes_nothing() {
    let mut editor = TestEditor::with_graph("stripes partition.stripes");
    editor.select("stripes");

    for (typed, cause) in [
        ("1,500", "thousands"),
        ("3kg", "px, mm"),
        ("-5", "too small"),
    ] {
        focus(&mut editor, Role::SpinButton, "Spacing");
        editor.type_and_enter(typed);
        assert!(editor.says(cause), "{typed}");
        assert!(editor.setting("stripes", "spacing").is_none(), "{typed}");
    }
}
