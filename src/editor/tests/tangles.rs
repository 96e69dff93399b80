//! Editing the single steps of a tangle, and using a grammar from a file.

use super::*;

/// The whole picture as text, so that two can be compared.
fn picture(editor: &mut TestEditor) -> String {
    format!("{:?}", editor.scene().marks)
}

#[test]
fn a_step_is_clicked_rolled_redrawn_undone_and_rendered_alike_from_the_saved_graph() {
    let rules = r#""ungroup() : s -> u\nregularSplit(line, 20) : u -> v""#;
    let mut editor = TestEditor::with_graph(&format!(
        "s partition.grid width=200; height=200\n\
         g tangle.text rules={rules}\n\
         t tangle.expand pattern=@s; grammar=@g"
    ));
    let original_points = editor.drawn_points();
    let original = picture(&mut editor);

    // A click selects the split that made the shape under it.
    editor.select("t");
    let spot = editor.centre_of("Preview") + vec2(-40.0, -40.0);
    editor.click_at(spot);
    editor.click("Roll this step again");
    let rolled = picture(&mut editor);
    assert!(rolled != original);

    editor.click("Draw one");
    editor.drag(spot, spot + vec2(30.0, 20.0));
    let Some(Setting::Value(Literal::Text(edits))) = editor.setting("t", "edits") else {
        panic!("the edits are not set");
    };
    assert!(edits.contains("roll=1 path="));

    editor.press_with(Modifiers::COMMAND, Key::Z);
    assert!(picture(&mut editor) == rolled);

    let folder = tempfile::tempdir().unwrap();
    let graph = folder.path().join("a.ron");
    let export = folder.path().join("a.svg");
    editor.save_as(&graph);
    editor.export_with_defaults();
    assert!(fs::read(export).unwrap() == rendered_svg(&graph));

    assert!(editor.says("Spacing"));
    editor.click_at(spot);
    assert!(
        !editor.says("Spacing"),
        "a second click climbs to the ungroup"
    );

    editor.click("Clear all edits");
    assert!(picture(&mut editor) == original);

    editor.click_at(editor.slider("History").left_center() + vec2(2.0, 0.0));
    assert!(editor.drawn_points() < original_points / 2);
}

#[test]
fn a_dropped_grammar_tangles_a_drawing_and_goes_with_the_export() {
    let folder = tempfile::tempdir().unwrap();
    let grammar = folder.path().join("mine.tangle");
    let shared = folder.path().join("shared.ron");
    fs::write(&grammar, "regularSplit(line, 30) : s -> t").unwrap();

    let mut editor = TestEditor::blank();
    editor.drop_file(&grammar);
    assert!(editor.says("mine.tangle"));
    assert!(editor.drawn_points() > 100);

    editor.use_file(FilePurpose::Share, &shared);
    fs::remove_file(grammar).unwrap();
    assert!(!rendered_svg(&shared).is_empty());
}
