use super::*;
use crate::Graph;

#[test]
fn a_drawing_is_imported_patterned_saved_and_exported_to_the_bytes_that_render_gives() {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, graph, export] =
        ["figure.svg", "work.ron", "work.svg"].map(|name| folder.path().join(name));
    write_figure(&drawing, 100);
    let mut editor = Editor::new(Session::blank(crate::host::desktop()));
    editor.use_file(Purpose::Import, &drawing);
    editor.click("#ffffff");
    editor.add_at(40.0, 700.0, "uniform");
    editor.add_at(300.0, 120.0, "inset");
    editor.add_at(500.0, 700.0, "inside");
    editor.wire("uniform", "inset", "pattern");
    editor.wire("inset", "inside", "pattern");
    editor.wire("import", "inside", "mask");
    editor.wire("inside", "output", "pattern");
    assert_eq!(editor.setting("output", "pattern"), wire("inside"));
    assert_eq!(
        editor.drawn_bounds(),
        crate::geometry::Rect::new(50.0, 50.0, 250.0, 250.0)
    );

    editor.press(Modifiers::COMMAND, Key::S);
    editor.type_and_enter("work");
    assert!(
        std::fs::read_to_string(&graph)
            .unwrap()
            .contains(r#"File("figure.svg")"#)
    );
    editor.press(Modifiers::COMMAND, Key::E);
    (0..2).for_each(|_| editor.press(Modifiers::NONE, Key::Enter));
    assert_eq!(
        std::fs::read(&export).unwrap(),
        rendered(&Graph::open(&graph).unwrap(), Format::Svg)
    );

    let saved = editor.document();
    editor.press(Modifiers::COMMAND, Key::N);
    assert_eq!(editor.document().main.nodes.len(), 1);
    editor.drop_file(&graph);
    assert_eq!(
        editor.document().main.nodes[&"inside".into()],
        saved.main.nodes[&"inside".into()]
    );
}

#[test]
fn the_export_dialog_sets_the_format_and_the_size() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = Editor::with_preset("textures/grid");
    editor.use_file(Purpose::Save(None), &folder.path().join("grid.ron"));
    ["Export", "PNG", "Paper", "A6", "Turn", "Choose a file…"]
        .into_iter()
        .for_each(|button| editor.click(button));
    editor.press(Modifiers::NONE, Key::Enter);
    let mut graph = Graph::open("textures/grid").unwrap();
    graph.set_size("148x105mm").unwrap();
    assert!(
        std::fs::read(folder.path().join("grid.png")).unwrap() == rendered(&graph, Format::Png)
    );
}

#[test]
fn the_export_dialog_measures_a_plot_and_writes_a_batch_of_them() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = Editor::with_preset("textures/cracks");
    editor.use_file(Purpose::Save(None), &folder.path().join("cracks.ron"));
    ["Export", "Strokes only, with fills hatched", "Seeds"]
        .into_iter()
        .for_each(|button| editor.click(button));
    editor.wait_until(|editor| editor.says("m of travel"));
    let earlier = folder.path().join("cracks-10.svg");
    std::fs::write(&earlier, "earlier").unwrap();
    editor.click("Choose a file…");
    editor.press(Modifiers::NONE, Key::Enter);
    assert!(
        editor.says("Replace cracks-10.svg?") && std::fs::read(&earlier).unwrap() == b"earlier"
    );
    editor.click("Replace");
    let [first, last] = ["cracks-01.svg", "cracks-10.svg"]
        .map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap());
    assert!(first != last && last.contains(r#"inkscape:label="1 #"#));
}

#[test]
fn dropped_elevation_is_hatched() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.asc"),
        "ncols 8 nrows 2 xllcorner 0 yllcorner 0 cellsize 9 1 2 3 4 4 3 2 1 1 2 3 4 4 3 2 1",
    )
    .unwrap();
    let mut editor = Editor::start(None, None);
    editor.drop_file(&folder.path().join("a.asc"));
    assert!(editor.scene().size.to_string() == "800x200" && editor.drawn_points() > 1000);
}

#[test]
fn a_dropped_photo_is_stippled_and_a_strange_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    image::GrayImage::from_pixel(40, 4, image::Luma([128]))
        .save(folder.path().join("wide.png"))
        .unwrap();
    let mut editor = Editor::start(None, None);
    editor.drop_file(&folder.path().join("notes.txt"));
    assert!(editor.says("is not a graph"));
    editor.drop_file(&folder.path().join("wide.png"));
    assert!(editor.scene().size.to_string() == "800x80" && editor.drawn_points() > 5000);
}

#[test]
fn a_linked_drawing_reloads_when_it_changes_and_can_be_relinked_when_it_goes() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["first.svg", "second.svg"].map(|name| folder.path().join(name));
    write_figure(&first, 100);
    let mut editor = Editor::with_graph(&format!(
        "a shape.import file=File({first:?}); only=[\"white\"]; fit_page=false"
    ));
    write_figure(&first, 5);
    editor.wait_until(|editor| editor.drawn_bounds().width() == 10.0);
    std::fs::remove_file(&first).unwrap();
    editor.wait_until(|editor| editor.says("cannot read"));

    write_figure(&second, 40);
    editor.select("a");
    editor.click("Missing. Relink…");
    editor.wait_until(|editor| editor.says("second.svg"));
    editor.click_at(
        editor.0.get_by_label_contains("second.svg").rect().center(),
        PointerButton::Primary,
    );
    editor.press(Modifiers::NONE, Key::Enter);
    assert_eq!(editor.drawn_bounds().width(), 80.0);
}

#[test]
fn unsaved_work_is_not_thrown_away_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = Editor::with_preset("textures/grid");
    editor.use_file(Purpose::Save(None), &folder.path().join("a.ron"));
    editor.click("🎲 Roll");
    editor
        .0
        .input_mut()
        .viewports
        .entry(egui::ViewportId::ROOT)
        .or_default()
        .events
        .push(egui::ViewportEvent::Close);
    editor.settle();
    editor.click("Cancel");
    assert_eq!(editor.document().seed, 2);
    editor.press(Modifiers::COMMAND, Key::N);
    editor.click("Save first");
    assert_eq!(
        (
            editor.document().main.nodes.len(),
            crate::graph::file::load(crate::host::desktop(), &folder.path().join("a.ron"))
                .unwrap()
                .seed
        ),
        (1, 2)
    );
}

#[test]
fn work_is_offered_back_after_a_crash_but_not_while_its_editor_runs_or_once_it_is_saved() {
    let home = tempfile::tempdir().unwrap();
    let start = || {
        Editor::start(
            Some(Session::blank(crate::host::desktop())),
            Some(home.path()),
        )
    };
    let mut crashing = Editor::start(
        Some(Session::new(
            crate::host::desktop(),
            presets::preset("textures/grid").unwrap(),
            Some(home.path().join("lace.ron")),
        )),
        Some(home.path()),
    );
    crashing.click("🎲 Roll");
    let lost = crashing.document();
    assert!(!start().says("Recover"));
    drop(crashing);

    let mut next = std::iter::repeat_with(start)
        .take(200)
        .find(|editor| editor.says("Recover \"lace\"?"))
        .unwrap();
    next.click("Recover");
    assert!(next.document() == lost && next.app().session.is_modified());
    next.press(Modifiers::COMMAND, Key::S);
    assert!(home.path().join("lace.ron").exists());
    assert_eq!(
        std::fs::read_dir(home.path().join("autosave"))
            .unwrap()
            .count(),
        0
    );
}

#[test]
fn a_save_that_fails_says_so_in_front_of_the_window_and_can_go_elsewhere() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = Editor::with_preset("textures/grid");
    editor.use_file(Purpose::Save(None), &folder.path().join("gone/grid.ron"));
    assert!(editor.says("no such file or folder"));
    editor.click("Choose another place…");
    editor.press(Modifiers::NONE, Key::Enter);
    assert!(folder.path().join("grid.ron").is_file());
}
