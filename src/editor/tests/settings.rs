use super::*;

#[test]
fn the_preview_follows_a_slider_and_the_whole_drag_is_one_undo_step() {
    let mut editor = Editor::with_preset("textures/uniform-cells");
    let (original, rail) = (editor.document(), editor.slider("Cell size"));
    editor.button(
        rail.right_center() - vec2(5.0, 0.0),
        PointerButton::Primary,
        true,
    );
    let coarse = editor.drawn_points();
    editor.0.hover_at(rail.left_center() + vec2(25.0, 0.0));
    editor.settle();
    assert!(editor.drawn_points() > 4 * coarse);
    editor.button(
        rail.left_center() + vec2(25.0, 0.0),
        PointerButton::Primary,
        false,
    );

    let dragged = editor.document();
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.document() == original && !editor.app().session.can_undo());
    editor.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(editor.document(), dragged);
}

#[test]
fn an_input_is_typed_with_a_unit_exposed_and_reset() {
    let mut editor = Editor::with_graph("stripes partition.stripes");
    editor.select("stripes");
    let rail = editor.slider("Spacing");
    editor
        .0
        .get_by_role_and_label(Role::SpinButton, "Spacing")
        .click();
    editor.settle();
    editor.type_and_enter("1234,5in");
    editor.0.run_steps(30);
    assert_eq!(
        editor.slider("Spacing").left(),
        rail.left(),
        "a long number must not widen the panel"
    );
    for (entry, exposed) in [
        (
            "Expose as a parameter",
            Some(Setting::Value(Literal::Number(118_512.0))),
        ),
        ("Reset to default", None),
    ] {
        let name = editor
            .0
            .get_all_by_role_and_label(Role::Label, "Spacing")
            .next()
            .unwrap()
            .rect()
            .center();
        editor.click_at(name, PointerButton::Secondary);
        editor.click(entry);
        assert_eq!(
            editor
                .document()
                .main
                .parameter("spacing")
                .and_then(|parameter| parameter.value.clone()),
            exposed
        );
    }
}

#[test]
fn a_script_gets_sliders_as_it_is_typed_and_its_mistake_is_placed() {
    let mut editor = Editor::with_graph("g partition.grid\nm map.script pattern=@g; script=\"\"");
    editor.select("m");
    editor
        .0
        .get_by_role_and_label(Role::MultilineTextInput, "Script")
        .click();
    editor.settle();
    editor.0.event(Event::Paste(
        "input gap: number = 1 in 0..4\n\ncircle(gpa)".into(),
    ));
    editor.settle();
    let message = editor.app().live.evaluation.problems[0].error.to_string();
    assert!(editor.slider("Gap").is_positive() && editor.says("Script line 3"));
    assert_eq!(
        crate::editor::inspector::script_editor::line_in(&message),
        Some(3)
    );
}

#[test]
fn a_number_that_is_refused_gets_its_cause_and_changes_nothing() {
    let mut editor = Editor::with_graph("stripes partition.stripes");
    editor.select("stripes");
    for (typed, cause) in [
        ("1,500", "thousands"),
        ("3kg", "px, mm"),
        ("-5", "too small"),
    ] {
        editor
            .0
            .get_by_role_and_label(Role::SpinButton, "Spacing")
            .click();
        editor.settle();
        editor.type_and_enter(typed);
        assert!(
            editor.says(cause) && editor.setting("stripes", "spacing").is_none(),
            "{typed}"
        );
    }
}
