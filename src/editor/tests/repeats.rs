use super::*;
use crate::formats::tile::Repeat;

#[test]
fn the_export_dialog_writes_the_tile_that_the_graph_would_give() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = Editor::with_preset("textures/honeycomb");
    editor.use_file(Purpose::Save(None), &folder.path().join("comb.ron"));
    ["Export", "Half-drop"]
        .into_iter()
        .for_each(|button| editor.click(button));
    editor.wait_until(|editor| editor.says("The tile is"));
    editor.click("Choose a file…");
    editor.press(Modifiers::NONE, Key::Enter);
    let export = folder.path().join("comb.svg");
    let reopened = rendered(&crate::Graph::open(&export).unwrap(), Format::Svg);
    assert!(
        reopened == std::fs::read(export).unwrap()
            && String::from_utf8_lossy(&reopened).contains(r#"width="84""#)
    );
    assert_eq!(editor.document().repeat(), None);
}

#[test]
fn the_picture_view_turns_the_page_into_a_swatch() {
    let mut editor = Editor::with_graph("g partition.grid width=40; height=30");
    ["Picture", "Straight"]
        .into_iter()
        .for_each(|button| editor.click(button));
    assert_eq!(editor.document().repeat(), Some(Repeat::default()));
    assert_eq!(
        editor.scene().spread(),
        crate::geometry::Rect::new(-40.0, -30.0, 80.0, 60.0)
    );
}

#[test]
fn only_a_regular_pattern_goes_on_when_the_page_is_panned_away() {
    for (partition, goes_on) in [("grid", true), ("uniform", false)] {
        let mut editor = Editor::with_graph(&format!("g partition.{partition}"));
        let middle = editor.place_of("Preview");
        (0..4).for_each(|_| editor.drag(middle + vec2(150.0, 0.0), middle - vec2(150.0, 0.0)));
        let shown = editor
            .app()
            .preview
            .beyond
            .painted
            .as_ref()
            .map(|painted| painted.1);
        assert_eq!(
            shown.is_some_and(|shown| shown.x0 > 400.0),
            goes_on,
            "{partition}"
        );
    }
}
