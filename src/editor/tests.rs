//! Drives the whole editor as a person would, with no window.

use std::path::Path;
use std::sync::Arc;

use eframe::egui::accesskit::Role;
use eframe::egui::{self, Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::App;
use super::files::Purpose;
use super::session::Session;
use crate::formats::{Format, Scene};
use crate::graph::{Document, Literal, Setting, presets};

struct Editor(Harness<'static, Option<App>>);

impl Editor {
    fn new(session: Session) -> Self {
        let mut session = Some(session);
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            app.get_or_insert_with(|| App::new(ui.ctx(), session.take().unwrap())).show(ui);
        };
        let mut editor = Self(Harness::builder().with_size([1400.0, 880.0]).build_ui_state(frame, None));
        editor.settle();
        editor
    }

    fn with_preset(name: &str) -> Self {
        Self::new(Session::new(presets::preset(name).unwrap(), None))
    }

    fn app(&mut self) -> &mut App {
        self.0.state_mut().as_mut().unwrap()
    }

    fn document(&mut self) -> Document {
        self.app().session.document.clone()
    }

    fn setting(&mut self, node: &str, input: &str) -> Option<Setting> {
        self.document().main.nodes[&node.into()].inputs.get(input).cloned()
    }

    fn scene(&mut self) -> Arc<Scene> {
        self.app().live.scene.clone().unwrap()
    }

    /// Runs frames until the threads have nothing left to do.
    fn settle(&mut self) {
        self.0.run_steps(3);
        while self.app().is_busy() {
            std::thread::yield_now();
            self.0.step();
        }
        self.0.run_steps(2);
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.0.hover_at(pos);
        self.0.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        self.settle();
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        self.0.hover_at(pos);
        [true, false].into_iter().for_each(|pressed| {
            self.0.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE })
        });
        self.settle();
    }

    fn place_of(&self, label: &str) -> Pos2 {
        self.0.get_by_label(label).rect().center()
    }

    fn click(&mut self, label: &str) {
        self.click_at(self.place_of(label), PointerButton::Primary);
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.button(from, PointerButton::Primary, true);
        self.0.hover_at(from.lerp(to, 0.5));
        self.button(to, PointerButton::Primary, false);
    }

    fn wire(&mut self, from: &str, to: &str, input: &str) {
        self.drag(self.place_of(&format!("Output of {from}")), self.place_of(&format!("Input {input} of {to}")));
    }

    /// A place on a node's header.
    fn header_of(&self, node: &str) -> Pos2 {
        self.place_of(&format!("Output of {node}")) - vec2(40.0, 18.0)
    }

    fn type_and_enter(&mut self, text: &str) {
        self.0.event(Event::Text(text.into()));
        self.settle();
        self.press(Modifiers::NONE, Key::Enter);
    }

    fn add_at(&mut self, x: f32, y: f32, search: &str) {
        self.click_at(Pos2::new(x, y), PointerButton::Secondary);
        self.type_and_enter(search);
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn use_file(&mut self, purpose: Purpose, path: &Path) {
        self.app().use_file(purpose, path.into()).unwrap();
        self.settle();
    }

    fn says(&self, words: &str) -> bool {
        self.0.query_all_by_label_contains(words).next().is_some()
    }
}

fn wire(from: &str) -> Option<Setting> {
    Some(crate::graph::NodeId::from(from).into())
}

#[test]
fn a_drawing_is_imported_patterned_saved_and_exported_to_the_bytes_that_render_gives() {
    let folder = tempfile::tempdir().unwrap();
    let [drawing, graph, export] = ["figure.svg", "work.ron", "work.svg"].map(|name| folder.path().join(name));
    let figure = r#"<rect width="300" height="300"/><circle cx="150" cy="150" r="100" fill="white"/>"#;
    std::fs::write(
        &drawing,
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="300" height="300">{figure}</svg>"#),
    )
    .unwrap();

    let mut editor = Editor::new(Session::blank());
    editor.use_file(Purpose::Import, &drawing);
    editor.click("#ffffff");
    editor.add_at(40.0, 700.0, "uniform");
    editor.add_at(280.0, 670.0, "transform faces");
    editor.add_at(560.0, 740.0, "inside");
    editor.wire("uniform", "transform-faces", "pattern");
    editor.wire("transform-faces", "inside", "pattern");
    editor.wire("import", "inside", "mask");
    editor.wire("inside", "output", "pattern");
    assert_eq!(editor.setting("output", "pattern"), wire("inside"));
    let bounds = editor.scene().marks.iter().map(|mark| mark.bounds).reduce(|a, b| a.union(b)).unwrap();
    assert_eq!(bounds.round(), crate::geometry::Rect::new(50.0, 50.0, 250.0, 250.0));

    editor.press(Modifiers::COMMAND, Key::S);
    editor.type_and_enter("work");
    assert!(std::fs::read_to_string(&graph).unwrap().contains(r#"File("figure.svg")"#));
    editor.click("Export SVG");
    editor.press(Modifiers::NONE, Key::Enter);
    let rendered = crate::Renderer::default().render(&crate::Graph::open(&graph).unwrap()).unwrap();
    assert_eq!(std::fs::read(&export).unwrap(), rendered.encode(Format::Svg).unwrap());

    let saved = editor.document();
    editor.press(Modifiers::COMMAND, Key::N);
    assert_eq!(editor.document().main.nodes.len(), 1);
    editor.use_file(Purpose::Open, &graph);
    assert_eq!(editor.document().main.nodes[&"inside".into()], saved.main.nodes[&"inside".into()]);
}

#[test]
fn the_preview_follows_a_slider_and_the_whole_drag_is_one_undo_step() {
    let mut editor = Editor::with_preset("textures/uniform-cells");
    let points = |editor: &mut Editor| editor.scene().marks.iter().map(|mark| mark.paths.items().len()).sum::<usize>();
    let (original, rail) = (editor.document(), editor.0.get_by_role_and_label(Role::Slider, "Cell size").rect());
    editor.button(rail.right_center() - vec2(5.0, 0.0), PointerButton::Primary, true);
    let coarse = points(&mut editor);
    editor.0.hover_at(rail.left_center() + vec2(25.0, 0.0));
    editor.settle();
    assert!(points(&mut editor) > 4 * coarse);
    editor.button(rail.left_center() + vec2(25.0, 0.0), PointerButton::Primary, false);

    let dragged = editor.document();
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.document() == original && !editor.app().session.can_undo());
    editor.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(editor.document(), dragged);
}

#[test]
fn loops_and_wrong_types_are_refused_in_words() {
    let mut editor = Editor::with_preset("textures/hatched-shards");
    let before = editor.document();
    editor.wire("fill", "shrink", "pattern");
    assert!(editor.says("would make a loop"));
    editor.wire("angle", "fill", "fill");
    assert!(editor.says("Random gives a number, but \"Fill\" takes a pattern"));
    assert_eq!(editor.document(), before);
}

#[test]
fn deleting_a_node_shows_the_error_over_the_last_good_picture_and_undo_brings_it_back() {
    let mut editor = Editor::with_preset("textures/hatched-shards");
    let (before, picture) = (editor.document(), editor.scene());
    editor.click_at(editor.header_of("hatching"), PointerButton::Primary);
    editor.press(Modifiers::NONE, Key::Delete);
    assert!(editor.setting("fill", "fill").is_none() && editor.document().main.parameter("spacing").is_none());
    assert!(editor.says("wire a pattern into \"fill\"") && Arc::ptr_eq(&editor.scene(), &picture));
    editor.press(Modifiers::COMMAND, Key::Z);
    assert!(editor.document() == before && !editor.says("wire a pattern"));
}

#[test]
fn a_wire_dropped_on_the_canvas_adds_a_wired_node_and_a_right_click_unplugs_it() {
    let mut editor = Editor::new(Session::blank());
    editor.drag(editor.place_of("Input pattern of output"), Pos2::new(300.0, 600.0));
    editor.type_and_enter("grid");
    assert_eq!(editor.setting("output", "pattern"), wire("grid"));
    editor.click_at(editor.place_of("Input pattern of output"), PointerButton::Secondary);
    assert_eq!(editor.setting("output", "pattern"), None);
}

#[test]
fn an_input_can_be_typed_with_a_unit_and_exposed() {
    let mut editor = Editor::new(Session::blank());
    editor.add_at(300.0, 600.0, "stripes");
    editor.0.get_by_role_and_label(Role::SpinButton, "Spacing").click();
    editor.settle();
    editor.type_and_enter("0,5in");
    editor.click_at(editor.0.get_by_role_and_label(Role::Label, "Spacing").rect().center(), PointerButton::Secondary);
    editor.click("Expose as a parameter");
    assert_eq!(editor.document().main.parameter("spacing").unwrap().value, Some(Setting::Value(Literal::Number(48.0))));
}

#[test]
fn moving_a_node_is_saved_and_recomputes_nothing() {
    let mut editor = Editor::with_preset("textures/uniform-cells");
    let (before, header) = (editor.document(), editor.header_of("cells"));
    editor.drag(header, header + vec2(0.0, 60.0));
    assert!(editor.document().main.nodes[&"cells".into()].at[1] > before.main.nodes[&"cells".into()].at[1] + 50);
    assert!(editor.app().live.evaluation.nodes.values().all(|run| !run.computed));
}

#[test]
fn the_preview_zooms_and_fits_again() {
    let mut editor = Editor::with_preset("textures/grid");
    let fitted = editor.app().preview.zoom();
    editor.0.hover_at(editor.place_of("Preview"));
    editor.0.event(Event::Zoom(2.0));
    editor.settle();
    assert_eq!(editor.app().preview.zoom(), 2.0 * fitted);
    editor.click("Fit");
    assert_eq!(editor.app().preview.zoom(), fitted);
}

#[test]
fn unsaved_work_is_not_thrown_away_unasked() {
    let mut editor = Editor::with_preset("textures/grid");
    editor.click("🎲 Roll");
    let edited = editor.document();
    editor.press(Modifiers::COMMAND, Key::N);
    editor.click("Cancel");
    assert_eq!(editor.document(), edited);
    editor.press(Modifiers::COMMAND, Key::N);
    editor.click("Discard them");
    assert_eq!(editor.document().main.nodes.len(), 1);
}

#[test]
fn nodes_are_boxed_grouped_opened_and_given_a_new_input() {
    let mut editor = Editor::with_preset("textures/uniform-cells");
    let header = editor.header_of("cells");
    editor.drag(header - vec2(150.0, 30.0), header);
    editor.press(Modifiers::COMMAND, Key::G);
    let header = editor.header_of("group");
    editor.click_at(header, PointerButton::Secondary);
    editor.click("Open the group");
    editor.drag(editor.place_of("Output  of (inputs)"), editor.place_of("Input density of cells"));
    editor.click("Graph");
    assert!(editor.says("Input density of group") && editor.app().live.evaluation.picture.is_some());
}

#[test]
fn dragging_in_the_preview_paints_the_selected_map_in_one_undo_step() {
    let mut editor = Editor::new(Session::new(
        crate::library::tests::graph("p field.painted\na partition.uniform size=10; density=@p"),
        None,
    ));
    editor.app().session.selected = ["p".into()].into();
    let (before, centre) = (editor.scene().marks[0].paths.len(), editor.place_of("Preview"));
    editor.drag(centre, centre + vec2(100.0, 0.0));
    assert!(editor.scene().marks[0].paths.len() > 3 * before);
    editor.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(editor.setting("p", "strokes"), None);
}
