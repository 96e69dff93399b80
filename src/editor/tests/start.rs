//! A newcomer's first minutes: the gallery, the picture view, preferences and help.

use super::*;

#[test]
fn a_newcomer_picks_a_preset_drops_in_a_drawing_moves_two_sliders_and_exports() {
    let folder = tempfile::tempdir().unwrap();
    let figure = folder.path().join("figure.svg");
    write_figure(&figure, 100);

    let mut editor = TestEditor::in_gallery();
    editor.type_text("shards");
    assert!(!editor.says("Jigsaw"));
    editor.click("Hatched shards");
    assert_eq!(editor.app().view, AppView::Picture);
    assert!(!editor.says("Output of"));

    editor.drop_file(&figure);
    editor.click("#ffffff");
    assert_eq!(editor.drawn_bounds(), Rect::new(50.0, 50.0, 250.0, 250.0));

    for name in ["Spacing", "Shard size"] {
        let before = editor.drawn_points();
        editor.click_at(editor.slider(name).left_center() + vec2(8.0, 0.0));
        assert!(editor.drawn_points() > before, "{name}");
    }

    editor.click_each(&["Export", "Choose a file…"]);
    editor.press(Key::Enter);
    let export = fs::read_to_string(folder.path().join("hatched-shards.svg")).unwrap();
    assert!(export.contains(r#"width="300""#));

    editor.click("Graph");
    assert!(editor.says("Input pattern of fill"));
}

#[test]
fn the_dice_and_the_sheet_of_variations_change_the_seed() {
    let mut editor = TestEditor::with_preset("textures/uniform-cells");

    editor.click_each(&["Picture", "🎲 Roll"]);
    assert_eq!(editor.document().seed, 2);

    editor.click_each(&["Variations…", "Show more", "Seed 13"]);
    assert_eq!(editor.document().seed, 13);
    assert!(!editor.says("Pick a variation"));
}

#[test]
fn recent_files_and_the_theme_are_remembered() {
    let home = tempfile::tempdir().unwrap();
    let mut first = TestEditor::start(Some(preset_session("textures/grid")), Some(home.path()));
    first.save_as(&home.path().join("my lace"));
    first.click_each(&["View", "Light theme"]);

    let mut second = TestEditor::start(None, Some(home.path()));
    second.click("my lace");
    assert_eq!(second.document().main.title, "Grid");
    assert_eq!(second.harness.ctx.theme(), egui::Theme::Light);
}

#[test]
fn help_lists_the_shortcuts_and_an_idle_window_asks_for_no_frames() {
    let mut editor = TestEditor::with_preset("textures/grid");

    editor.press(Key::F1);
    assert!(editor.says("Ctrl+Shift+G"));
    assert!(editor.says("Splice it in"));

    editor.press(Key::Escape);
    editor.harness.run_steps(60);
    assert!(!editor.says("Splice it in"));

    let window = &editor.harness.output().viewport_output[&egui::ViewportId::ROOT];
    assert_eq!(window.repaint_delay, std::time::Duration::MAX);
}
