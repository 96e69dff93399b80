//! Importing, saving and exporting, and the guards against losing work.

use super::*;
use crate::graph::file;

fn ask_to_close_the_window(editor: &mut TestEditor) {
    let viewports = &mut editor.harness.input_mut().viewports;
    let window = viewports.entry(egui::ViewportId::ROOT).or_default();
    window.events.push(egui::ViewportEvent::Close);
    editor.settle();
}

#[test]
fn a_drawing_is_imported_patterned_saved_and_exported_to_the_bytes_that_render_gives() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = folder.path().join("figure.svg");
    let graph = folder.path().join("work.ron");
    let export = folder.path().join("work.svg");
    write_figure(&drawing, 100);

    let mut editor = TestEditor::blank();
    editor.use_file(FilePurpose::Import, &drawing);
    editor.click("#ffffff");

    editor.add_at(40.0, 700.0, "uniform");
    editor.add_at(300.0, 120.0, "inset");
    editor.add_at(500.0, 700.0, "inside");
    editor.wire("uniform", "inset", "pattern");
    editor.wire("inset", "inside", "pattern");
    editor.wire("import", "inside", "mask");
    editor.wire("inside", "output", "pattern");
    assert_eq!(editor.setting("output", "pattern"), wire_from("inside"));
    assert_eq!(editor.drawn_bounds(), Rect::new(50.0, 50.0, 250.0, 250.0));

    editor.press_with(Modifiers::COMMAND, Key::S);
    editor.type_and_enter("work");
    let saved_text = fs::read_to_string(&graph).unwrap();
    assert!(saved_text.contains(r#"File("figure.svg")"#));

    editor.export_with_defaults();
    assert_eq!(fs::read(&export).unwrap(), rendered_svg(&graph));

    let saved = editor.document();
    editor.press_with(Modifiers::COMMAND, Key::N);
    assert_eq!(editor.document().main.nodes.len(), 1);

    editor.drop_file(&graph);
    let inside = NodeId::from("inside");
    let reopened = editor.document();
    assert_eq!(reopened.main.nodes[&inside], saved.main.nodes[&inside]);
}

#[test]
fn the_export_dialog_sets_the_format_and_the_size() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = TestEditor::with_preset("textures/grid");
    editor.save_as(&folder.path().join("grid.ron"));

    editor.click_each(&["Export", "PNG", "Paper", "A6", "Turn", "Choose a file…"]);
    editor.press(Key::Enter);

    let mut graph = Graph::open("textures/grid").unwrap();
    graph.set_size("148x105mm").unwrap();
    let export = fs::read(folder.path().join("grid.png")).unwrap();
    assert!(export == rendered(&graph, Format::Png));
}

#[test]
fn the_export_dialog_measures_a_plot_and_writes_a_batch_of_them() {
    let folder = tempfile::tempdir().unwrap();
    let first_path = folder.path().join("cracks-01.svg");
    let last_path = folder.path().join("cracks-10.svg");
    let mut editor = TestEditor::with_preset("textures/cracks");
    editor.save_as(&folder.path().join("cracks.ron"));

    editor.click_each(&["Export", "Strokes only, with fills hatched", "Seeds"]);
    editor.wait_until(|editor| editor.says("m of travel"));

    // A file of the batch that is already there is not replaced unasked.
    fs::write(&last_path, "earlier").unwrap();
    editor.click("Choose a file…");
    editor.press(Key::Enter);
    assert!(editor.says("Replace cracks-10.svg?"));
    assert_eq!(fs::read(&last_path).unwrap(), b"earlier");

    editor.click("Replace");
    let first = fs::read_to_string(first_path).unwrap();
    let last = fs::read_to_string(last_path).unwrap();
    assert!(first != last);
    assert!(last.contains(r#"inkscape:label="1 #"#));
}

#[test]
fn dropped_elevation_is_hatched() {
    let folder = tempfile::tempdir().unwrap();
    let elevation = folder.path().join("a.asc");
    let grid = "ncols 8 nrows 2 xllcorner 0 yllcorner 0 cellsize 9 1 2 3 4 4 3 2 1 1 2 3 4 4 3 2 1";
    fs::write(&elevation, grid).unwrap();

    let mut editor = TestEditor::in_gallery();
    editor.drop_file(&elevation);
    assert_eq!(editor.scene().size.to_string(), "800x200");
    assert!(editor.drawn_points() > 1000);
}

#[test]
fn a_dropped_photo_is_stippled_and_a_strange_file_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let photo = folder.path().join("wide.png");
    let grey = image::GrayImage::from_pixel(40, 4, image::Luma([128]));
    grey.save(&photo).unwrap();

    let mut editor = TestEditor::in_gallery();
    editor.drop_file(&folder.path().join("notes.txt"));
    assert!(editor.says("is not a graph"));

    editor.drop_file(&photo);
    editor.click("Use it as a photo");
    assert_eq!(editor.scene().size.to_string(), "800x80");
    assert!(editor.drawn_points() > 5000);
}

#[test]
fn a_linked_drawing_reloads_when_it_changes_and_can_be_relinked_when_it_goes() {
    let folder = tempfile::tempdir().unwrap();
    let first = folder.path().join("first.svg");
    let second = folder.path().join("second.svg");
    write_figure(&first, 100);
    let mut editor = TestEditor::with_graph(&format!(
        "a shape.import file=File({first:?}); only=[\"white\"]; fit_page=false"
    ));

    write_figure(&first, 5);
    editor.wait_until(|editor| editor.drawn_bounds().width() == 10.0);

    fs::remove_file(&first).unwrap();
    editor.wait_until(|editor| editor.says("cannot read"));

    write_figure(&second, 40);
    editor.select("a");
    editor.click("Missing. Relink…");
    editor.wait_until(|editor| editor.says("second.svg"));
    editor.click_containing("second.svg");
    editor.press(Key::Enter);
    assert_eq!(editor.drawn_bounds().width(), 80.0);
}

#[test]
fn unsaved_work_is_not_thrown_away_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let graph = folder.path().join("a.ron");
    let mut editor = TestEditor::with_preset("textures/grid");
    editor.save_as(&graph);
    editor.click("🎲 Roll");

    ask_to_close_the_window(&mut editor);
    editor.click("Cancel");
    assert_eq!(editor.document().seed, 2);

    editor.press_with(Modifiers::COMMAND, Key::N);
    editor.click("Save first");
    assert_eq!(editor.document().main.nodes.len(), 1);
    assert_eq!(file::load(desktop(), &graph).unwrap().seed, 2);
}

#[test]
fn work_is_offered_back_after_a_crash_but_not_while_its_editor_runs_or_once_it_is_saved() {
    let home = tempfile::tempdir().unwrap();
    let graph = home.path().join("lace.ron");
    let start_another = || TestEditor::start(Some(Session::blank(desktop())), Some(home.path()));

    let document = presets::preset("textures/grid").unwrap();
    let session = Session::new(desktop(), document, Some(graph.clone()));
    let mut crashing = TestEditor::start(Some(session), Some(home.path()));
    crashing.click("🎲 Roll");
    let lost = crashing.document();
    assert!(!start_another().says("Recover"));
    drop(crashing);

    // The lock on the autosave may outlast its editor for a moment.
    let mut next = std::iter::repeat_with(start_another)
        .take(200)
        .find(|editor| editor.says("Recover \"lace\"?"))
        .unwrap();
    next.click("Recover");
    assert_eq!(next.document(), lost);
    assert!(next.app().session.is_modified());

    next.press_with(Modifiers::COMMAND, Key::S);
    assert!(graph.exists());
    let autosaves = fs::read_dir(home.path().join("autosave")).unwrap();
    assert_eq!(autosaves.count(), 0);
}

#[test]
fn a_save_that_fails_says_so_in_front_of_the_window_and_can_go_elsewhere() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = TestEditor::with_preset("textures/grid");

    editor.save_as(&folder.path().join("gone/grid.ron"));
    assert!(editor.says("no such file or folder"));

    editor.click("Choose another place…");
    editor.press(Key::Enter);
    assert!(folder.path().join("grid.ron").is_file());
}
