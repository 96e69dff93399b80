//! Seamless tiles, swatches, and patterns that go on beyond the page.

use super::*;
use crate::formats::tile::Repeat;

#[test]
fn the_export_dialog_writes_the_tile_that_the_graph_would_give() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = TestEditor::with_preset("textures/honeycomb");
    editor.save_as(&folder.path().join("comb.ron"));

    editor.click_each(&["Export", "Half-drop"]);
    editor.wait_until(|editor| editor.says("The tile is"));
    editor.click("Choose a file…");
    editor.press(Key::Enter);

    // An export carries its graph, so it can be opened and rendered again.
    let export = folder.path().join("comb.svg");
    let rendered_again = rendered_svg(&export);
    assert!(rendered_again == fs::read(export).unwrap());
    assert!(String::from_utf8_lossy(&rendered_again).contains(r#"width="84""#));
    assert_eq!(editor.document().repeat(), None);
}

#[test]
fn the_picture_view_turns_the_page_into_a_swatch() {
    let mut editor = TestEditor::with_graph("g partition.grid width=40; height=30");
    editor.click_each(&["Picture", "Straight"]);

    assert_eq!(editor.document().repeat(), Some(Repeat::default()));
    assert_eq!(
        editor.scene().bounds_with_repeats(),
        Rect::new(-40.0, -30.0, 80.0, 60.0)
    );
}

#[test]
fn only_a_regular_pattern_goes_on_when_the_page_is_panned_away() {
    for (partition, should_go_on) in [("grid", true), ("uniform", false)] {
        let mut editor = TestEditor::with_graph(&format!("g partition.{partition}"));
        let middle = editor.centre_of("Preview");
        for _ in 0..4 {
            editor.drag(middle + vec2(150.0, 0.0), middle - vec2(150.0, 0.0));
        }

        let painted = editor.app().preview.beyond.painted.as_ref();
        let goes_on = painted.is_some_and(|area| area.covered.x0 > 400.0);
        assert_eq!(goes_on, should_go_on, "{partition}");
    }
}
