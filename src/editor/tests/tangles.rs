use super::*;

#[test]
fn a_step_is_clicked_rolled_redrawn_undone_and_rendered_alike_from_the_saved_graph() {
    let rules = r#""ungroup() : s -> u\nregularSplit(line, 20) : u -> v""#;
    let mut editor = Editor::with_graph(&format!(
        "s partition.grid width=200; height=200\ng tangle.text rules={rules}\nt tangle.expand pattern=@s; grammar=@g"
    ));
    let picture = |editor: &mut Editor| format!("{:?}", editor.scene().marks);
    let (whole, first) = (editor.drawn_points(), picture(&mut editor));
    editor.select("t");
    let spot = editor.place_of("Preview") + vec2(-40.0, -40.0);
    editor.click_at(spot, PointerButton::Primary);
    editor.click("Roll this step again");
    let rolled = picture(&mut editor);
    assert!(rolled != first);
    editor.click("Draw one");
    editor.drag(spot, spot + vec2(30.0, 20.0));
    assert!(
        matches!(editor.setting("t", "edits"), Some(Setting::Value(Literal::Text(text))) if text.contains("roll=1 path="))
    );
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(picture(&mut editor) == rolled);

    let folder = tempfile::tempdir().unwrap();
    let [graph, export] = ["a.ron", "a.svg"].map(|name| folder.path().join(name));
    editor.use_file(Purpose::Save(None), &graph);
    editor.press(Modifiers::COMMAND, Key::E);
    (0..2).for_each(|_| editor.press(Modifiers::NONE, Key::Enter));
    assert!(
        std::fs::read(export).unwrap()
            == rendered(&crate::Graph::open(graph).unwrap(), Format::Svg)
    );

    assert!(editor.says("Spacing"));
    editor.click_at(spot, PointerButton::Primary);
    assert!(
        !editor.says("Spacing"),
        "a second click climbs to the ungroup"
    );
    editor.click("Clear all edits");
    assert!(picture(&mut editor) == first);
    editor.click_at(
        editor.slider("History").left_center() + vec2(2.0, 0.0),
        PointerButton::Primary,
    );
    assert!(editor.drawn_points() < whole / 2);
}

#[test]
fn a_dropped_grammar_tangles_a_drawing_and_goes_with_the_export() {
    let folder = tempfile::tempdir().unwrap();
    let [grammar, shared] = ["mine.tangle", "shared.ron"].map(|name| folder.path().join(name));
    std::fs::write(&grammar, "regularSplit(line, 30) : s -> t").unwrap();
    let mut editor = Editor::new(Session::blank(crate::host::desktop()));
    editor.drop_file(&grammar);
    assert!(editor.says("mine.tangle") && editor.drawn_points() > 100);
    editor.use_file(Purpose::Share, &shared);
    std::fs::remove_file(grammar).unwrap();
    assert!(!rendered(&crate::Graph::open(shared).unwrap(), Format::Svg).is_empty());
}
