use super::*;

#[test]
fn a_newcomer_picks_a_preset_drops_in_a_drawing_moves_two_sliders_and_exports() {
    let folder = tempfile::tempdir().unwrap();
    write_figure(&folder.path().join("figure.svg"), 100);
    let mut editor = Editor::start(None, None);
    editor.0.event(Event::Text("shards".into()));
    editor.settle();
    assert!(!editor.says("Jigsaw"));
    editor.click("Hatched shards");
    assert!(editor.app().view == View::Simple && !editor.says("Output of"));

    editor.drop_file(&folder.path().join("figure.svg"));
    editor.click("#ffffff");
    assert_eq!(
        editor.drawn_bounds(),
        crate::geometry::Rect::new(50.0, 50.0, 250.0, 250.0)
    );
    for name in ["Spacing", "Shard size"] {
        let before = editor.drawn_points();
        editor.click_at(
            editor.slider(name).left_center() + vec2(8.0, 0.0),
            PointerButton::Primary,
        );
        assert!(editor.drawn_points() > before, "{name}");
    }
    editor.click("Export");
    editor.click("Choose a file…");
    editor.press(Modifiers::NONE, Key::Enter);
    assert!(
        std::fs::read_to_string(folder.path().join("hatched-shards.svg"))
            .unwrap()
            .contains(r#"width="300""#)
    );
    editor.click("Graph");
    assert!(editor.says("Input mask of inside"));
}

#[test]
fn the_dice_and_the_sheet_of_variations_change_the_seed() {
    let mut editor = Editor::with_preset("textures/uniform-cells");
    editor.click("Picture");
    editor.click("🎲 Roll");
    assert_eq!(editor.document().seed, 2);
    editor.click("Variations…");
    editor.click("Show more");
    editor.click("Seed 13");
    assert!(editor.document().seed == 13 && !editor.says("Pick a variation"));
}

#[test]
fn recent_files_and_the_theme_are_remembered() {
    let home = tempfile::tempdir().unwrap();
    let mut editor = Editor::start(
        Some(Session::new(
            crate::host::desktop(),
            presets::preset("textures/grid").unwrap(),
            None,
        )),
        Some(home.path()),
    );
    editor.use_file(Purpose::Save(None), &home.path().join("my lace"));
    editor.click("View");
    editor.click("Light theme");
    let mut editor = Editor::start(None, Some(home.path()));
    editor.click("my lace");
    assert!(editor.document().main.title == "Grid" && editor.0.ctx.theme() == egui::Theme::Light);
}

#[test]
fn help_lists_the_shortcuts_and_an_idle_window_asks_for_no_frames() {
    let mut editor = Editor::with_preset("textures/grid");
    editor.press(Modifiers::NONE, Key::F1);
    assert!(editor.says("Ctrl+Shift+G") && editor.says("Splice it in"));
    editor.press(Modifiers::NONE, Key::Escape);
    editor.0.run_steps(60);
    assert!(!editor.says("Splice it in"));
    assert_eq!(
        editor.0.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay,
        std::time::Duration::MAX
    );
}
