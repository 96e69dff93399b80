//! Passing work between people: packs of nodes, exports that carry their graph, and trusted files.

use super::*;
use crate::graph::pack::workshop;

/// What is typed into the form that saves a pack's node.
struct PackDetails<'a> {
    node_title: &'a str,
    pack_name: &'a str,
    author: &'a str,
}

fn editor_with_home(home: &Path, lines: &str) -> TestEditor {
    TestEditor::start(Some(graph_session(lines)), Some(home))
}

/// Replaces the text in a field.
fn fill_in(editor: &mut TestEditor, field: &str, text: &str) {
    editor.click_at(editor.rect_of(Role::TextInput, field).center());
    editor.press_with(Modifiers::COMMAND, Key::A);
    editor.type_text(text);
}

/// Saves the selection as a pack's node, and exports that pack to a file.
fn make_pack(editor: &mut TestEditor, details: &PackDetails, file: &Path) {
    editor.click("Node");
    editor.click_containing("Save as a pack node");

    fill_in(editor, "Node's title", details.node_title);
    fill_in(editor, "Pack's name", details.pack_name);
    fill_in(editor, "Author", details.author);
    editor.click("Save the node");
    assert_eq!(editor.app().view, AppView::Packs);

    editor.use_file(FilePurpose::ExportPack(details.pack_name.into()), file);
}

fn set_number(editor: &mut TestEditor, node: &str, input: &str, value: f64) {
    let setting = Setting::Value(value.into());
    let session = &mut editor.app().session;
    session.edit().set(&node.into(), input, Some(setting));
    editor.settle();
}

#[test]
fn a_node_goes_to_another_home_is_changed_there_and_comes_back_with_its_credit() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let cells = "cells partition.uniform size=120";

    // The maker packs two nodes as one.
    let lines =
        format!("{cells}\ngap map.inset pattern=@cells; distance=6\nsoft map.script pattern=@gap");
    let mut maker = editor_with_home(&path("maker"), &lines);
    let original_points = maker.drawn_points();
    maker.app().session.selected = ["gap".into(), "soft".into()].into();
    let pebbly = PackDetails {
        node_title: "Pebbly",
        pack_name: "shore",
        author: "the maker",
    };
    make_pack(&mut maker, &pebbly, &path("shore.inkpack"));

    // The receiver installs the pack and gets the same picture.
    let mut receiver = editor_with_home(&path("receiver"), cells);
    receiver.drop_file(&path("shore.inkpack"));
    assert!(receiver.says("Shore 1.0.0, by the maker"));
    receiver.click("Graph");
    receiver.add_at(300.0, 650.0, "pebbly");
    receiver.wire("cells", "pebbly", "pattern");
    receiver.wire("pebbly", "output", "pattern");
    assert_eq!(receiver.drawn_points(), original_points);

    receiver.open_group("pebbly");
    set_number(&mut receiver, "gap", "distance", 45.0);
    assert_eq!(
        receiver.drawn_points(),
        original_points,
        "a pack's node cannot be changed"
    );

    // The receiver changes a copy, and packs that.
    receiver.click("Make my own editable copy");
    set_number(&mut receiver, "gap", "distance", 45.0);
    let changed_points = receiver.drawn_points();
    assert!(0 < changed_points && changed_points < original_points);
    receiver.click("Main graph");
    let gravel = PackDetails {
        node_title: "Gravel",
        pack_name: "path",
        author: "the receiver",
    };
    make_pack(&mut receiver, &gravel, &path("path.inkpack"));

    // It comes back to the maker, and credits them both.
    maker.drop_file(&path("path.inkpack"));
    maker.click("Gravel");
    maker.wire("cells", "gravel", "pattern");
    maker.wire("gravel", "output", "pattern");
    assert_eq!(maker.drawn_points(), changed_points);
    assert!(maker.says("\"Pebbly\" from Shore 1.0.0, by the maker"));
    assert!(maker.says("\"Gravel\" from Path 1.0.0, by the receiver"));
}

#[test]
fn a_missing_pack_keeps_its_node_and_a_folder_being_worked_on_reloads() {
    let folder = tempfile::tempdir().unwrap();
    let pack = folder.path().join("lace");
    workshop::create(desktop(), &pack).unwrap();

    let lines = "cells partition.uniform size=120\nm lace:whirl pattern=@cells; twist=3";
    let mut editor = editor_with_home(&folder.path().join("home"), lines);
    assert!(editor.says("\"lace\" is not installed"));

    editor.drop_file(&pack);
    assert_eq!(editor.app().view, AppView::Graph);
    assert_eq!(editor.setting("m", "pattern"), wire_from("cells"));
    assert!(!editor.app().session.is_modified());

    // The script is written again and again, in case the editor had not yet begun to watch it.
    let before = editor.drawn_points();
    let simpler_script = "input twist: number = 1\ncell.outline().scale(0.5)";
    editor.wait_until(|editor| {
        fs::write(pack.join("nodes/whirl.rhai"), simpler_script).unwrap();
        editor.drawn_points() < before / 3
    });
}

#[test]
fn a_pack_node_is_pasted_into_another_window() {
    let mut first = TestEditor::with_graph("m masonry:cobbles size=60");
    let nodes = ["m".into()].into();
    let copied = first.app().session.edit().copy(desktop(), &nodes).unwrap();

    let mut second = TestEditor::with_graph("grid partition.grid");
    second.harness.hover_at(Pos2::new(300.0, 700.0));
    second.send(Event::Paste(copied));
    second.wire("m", "output", "pattern");
    assert_eq!(second.drawn_points(), first.drawn_points());
}

#[test]
fn an_export_opens_as_its_graph_and_is_never_saved_over() {
    let folder = tempfile::tempdir().unwrap();
    let export = folder.path().join("a.svg");
    let shared = folder.path().join("shared.ron");
    let bytes = rendered(&Graph::open("masonry/courtyard").unwrap(), Format::Svg);
    fs::write(&export, &bytes).unwrap();

    let mut editor = TestEditor::with_preset("textures/grid");
    editor.drop_file(&export);
    editor.click("Open its graph");
    assert_eq!(editor.document().main.title, "Courtyard");
    assert_eq!(editor.app().session.path(), None);

    editor.use_file(FilePurpose::Share, &shared);
    assert!(rendered_svg(&shared) == bytes);
}

#[test]
fn a_chosen_drawing_stays_trusted_from_any_folder_and_a_strangers_link_must_be_trusted() {
    let art_folder = tempfile::tempdir().unwrap();
    let graph_folder = tempfile::tempdir().unwrap();
    let drawing = art_folder.path().join("figure.svg");
    let graph = graph_folder.path().join("a.ron");
    write_figure(&drawing, 100);

    let mut editor = TestEditor::blank();
    editor.use_file(FilePurpose::Import, &drawing);
    editor.save_as(&graph);
    editor.drop_file(&graph);
    assert!(!editor.says("outside its folder"));

    // With other content, the file is no longer the one that the user chose.
    write_figure(&drawing, 90);
    editor.drop_file(&graph);
    editor.click("Trust these files");
    assert!(editor.document().untrusted_files().is_empty());
    assert!(!editor.says("outside its folder"));
}
