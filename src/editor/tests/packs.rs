use super::*;
use crate::graph::pack::workshop;

impl Editor {
    fn fill_in(&mut self, field: &str, text: &str) {
        self.click_at(
            self.0
                .get_by_role_and_label(Role::TextInput, field)
                .rect()
                .center(),
            PointerButton::Primary,
        );
        self.press(Modifiers::COMMAND, Key::A);
        self.0.event(Event::Text(text.into()));
        self.settle();
    }

    /// Saves the selection as a pack's node, and exports that pack.
    fn make_pack(&mut self, title: &str, pack: &str, author: &str, file: &Path) {
        self.click("Node");
        self.click_at(
            self.0
                .get_by_label_contains("Save as a pack node")
                .rect()
                .center(),
            PointerButton::Primary,
        );
        [
            ("Node's title", title),
            ("Pack's name", pack),
            ("Author", author),
        ]
        .into_iter()
        .for_each(|(field, text)| self.fill_in(field, text));
        self.click("Save the node");
        assert_eq!(self.app().view, View::Packs);
        self.use_file(Purpose::ExportPack(pack.into()), file);
    }

    fn open_group(&mut self, node: &str) {
        self.click_at(self.header_of(node), PointerButton::Secondary);
        self.click("Open the group");
    }

    fn set(&mut self, node: &str, input: &str, value: f64) {
        self.app()
            .session
            .edit()
            .set(&node.into(), input, Some(Setting::Value(value.into())));
        self.settle();
    }
}

fn editor_at(home: &Path, lines: &str) -> Editor {
    Editor::start(
        Some(Session::new(
            crate::host::desktop(),
            crate::library::tests::graph(lines),
            None,
        )),
        Some(home),
    )
}

#[test]
fn a_node_goes_to_another_home_is_changed_there_and_comes_back_with_its_credit() {
    let desk = tempfile::tempdir().unwrap();
    let path = |name: &str| desk.path().join(name);
    let cells = "cells partition.uniform size=120";
    let mut maker = editor_at(
        &path("maker"),
        &format!("{cells}\ngap map.inset pattern=@cells; distance=6\nsoft map.script pattern=@gap"),
    );
    let made = maker.drawn_points();
    maker.app().session.selected = ["gap".into(), "soft".into()].into();
    maker.make_pack("Pebbly", "shore", "the maker", &path("shore.inkpack"));

    let mut receiver = editor_at(&path("receiver"), cells);
    receiver.drop_file(&path("shore.inkpack"));
    assert!(receiver.says("Shore 1.0.0, by the maker"));
    receiver.click("Graph");
    receiver.add_at(300.0, 650.0, "pebbly");
    receiver.wire("cells", "pebbly", "pattern");
    receiver.wire("pebbly", "output", "pattern");
    assert_eq!(receiver.drawn_points(), made);

    receiver.open_group("pebbly");
    receiver.set("gap", "distance", 45.0);
    assert_eq!(
        receiver.drawn_points(),
        made,
        "a pack's node cannot be changed"
    );
    receiver.click("Make my own editable copy");
    receiver.set("gap", "distance", 45.0);
    let changed = receiver.drawn_points();
    assert!(0 < changed && changed < made);
    receiver.click("Main graph");
    receiver.make_pack("Gravel", "path", "the receiver", &path("path.inkpack"));

    maker.drop_file(&path("path.inkpack"));
    maker.click("Gravel");
    maker.wire("cells", "gravel", "pattern");
    maker.wire("gravel", "output", "pattern");
    assert_eq!(maker.drawn_points(), changed);
    assert!(
        maker.says("\"Pebbly\" from Shore 1.0.0, by the maker")
            && maker.says("\"Gravel\" from Path 1.0.0, by the receiver")
    );
}

#[test]
fn a_missing_pack_keeps_its_node_and_a_folder_being_worked_on_reloads() {
    let desk = tempfile::tempdir().unwrap();
    let (folder, lines) = (
        desk.path().join("lace"),
        "cells partition.uniform size=120\nm lace:whirl pattern=@cells; twist=3",
    );
    workshop::create(crate::host::desktop(), &folder).unwrap();
    let mut editor = editor_at(&desk.path().join("home"), lines);
    assert!(editor.says("\"lace\" is not installed"));
    editor.drop_file(&folder);
    assert_eq!(
        (editor.app().view, editor.setting("m", "pattern")),
        (View::Graph, wire("cells"))
    );
    assert!(!editor.app().session.is_modified());
    let before = editor.drawn_points();
    editor.wait_until(|editor| {
        std::fs::write(
            folder.join("nodes/whirl.rhai"),
            "input twist: number = 1\ncell.outline().scale(0.5)",
        )
        .unwrap();
        editor.drawn_points() < before / 3
    });
}

#[test]
fn a_pack_node_is_pasted_into_another_window() {
    let mut from = Editor::with_graph("m masonry:cobbles size=60");
    let text = from
        .app()
        .session
        .edit()
        .copy(crate::host::desktop(), &["m".into()].into())
        .unwrap();
    let mut to = Editor::with_graph("grid partition.grid");
    to.0.hover_at(Pos2::new(300.0, 700.0));
    to.0.event(Event::Paste(text));
    to.settle();
    to.wire("m", "output", "pattern");
    assert_eq!(to.drawn_points(), from.drawn_points());
}

#[test]
fn an_export_opens_as_its_graph_and_is_never_saved_over() {
    let desk = tempfile::tempdir().unwrap();
    let (export, shared) = (desk.path().join("a.svg"), desk.path().join("shared.ron"));
    let bytes = rendered(
        &crate::Graph::open("masonry/courtyard").unwrap(),
        Format::Svg,
    );
    std::fs::write(&export, &bytes).unwrap();
    let mut editor = Editor::with_preset("textures/grid");
    editor.drop_file(&export);
    editor.click("Open its graph");
    assert_eq!(
        (&*editor.document().main.title, editor.app().session.path()),
        ("Courtyard", None)
    );
    editor.use_file(Purpose::Share, &shared);
    assert!(rendered(&crate::Graph::open(&shared).unwrap(), Format::Svg) == bytes);
}

#[test]
fn a_chosen_drawing_stays_trusted_from_any_folder_and_a_strangers_link_must_be_trusted() {
    let (art, progress) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let (drawing, graph) = (art.path().join("figure.svg"), progress.path().join("a.ron"));
    write_figure(&drawing, 100);
    let mut editor = Editor::new(Session::blank(crate::host::desktop()));
    editor.use_file(Purpose::Import, &drawing);
    editor.use_file(Purpose::Save(None), &graph);
    editor.drop_file(&graph);
    assert!(!editor.says("outside its folder"));
    write_figure(&drawing, 90);
    editor.drop_file(&graph);
    editor.click("Trust these files");
    assert!(editor.document().foreign_files().is_empty() && !editor.says("outside its folder"));
}
