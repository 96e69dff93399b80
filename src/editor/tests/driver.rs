//! An editor with no window, and the means to act on it as a user does.
//!
//! Widgets are found by the labels that they give to screen readers. Every action runs frames until
//! the editor's threads are idle, so a test can look at the result straight away.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui_kittest::Harness;

use super::*;
use crate::editor::app::App;
use crate::editor::home::Home;
use crate::editor::live::PreviewContent;
use crate::formats::Scene;
use crate::graph::Document;

pub struct TestEditor {
    /// The app needs an egui context, so it is made in the first frame.
    pub harness: Harness<'static, Option<App>>,
}

/// Starting.
impl TestEditor {
    /// With no session it starts in the gallery, and with no home it remembers nothing.
    pub fn start(mut session: Option<Session>, home: Option<&Path>) -> Self {
        let home = home.map(Path::to_path_buf);
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            let app = app.get_or_insert_with(|| {
                App::new(ui.ctx(), session.take(), Home::new(desktop(), home.clone()))
            });
            app.show(ui);
        };
        let harness = Harness::builder()
            .with_size([1400.0, 880.0])
            .with_step_dt(0.02)
            .build_ui_state(frame, None);

        let mut editor = Self { harness };
        editor.settle();
        editor
    }

    pub fn in_gallery() -> Self {
        Self::start(None, None)
    }

    pub fn blank() -> Self {
        Self::start(Some(Session::blank(desktop())), None)
    }

    pub fn with_preset(name: &str) -> Self {
        Self::start(Some(preset_session(name)), None)
    }

    pub fn with_graph(lines: &str) -> Self {
        Self::start(Some(graph_session(lines)), None)
    }
}

/// Waiting.
impl TestEditor {
    /// Runs frames until the threads have nothing left to do.
    pub fn settle(&mut self) {
        self.harness.run_steps(3);
        while self.app().is_busy() {
            std::thread::sleep(Duration::from_millis(1));
            self.harness.step();
        }
        self.harness.run_steps(2);
    }

    /// Runs frames until a condition holds. It gives up after a minute or more.
    pub fn wait_until(&mut self, condition: impl Fn(&mut Self) -> bool) {
        for _ in 0..6000 {
            self.settle();
            if condition(self) {
                return;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("it never came about");
    }
}

/// Looking at the document and the picture.
impl TestEditor {
    pub fn app(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    pub fn document(&mut self) -> Document {
        self.app().session.document.clone()
    }

    pub fn setting(&mut self, node: &str, input: &str) -> Option<Setting> {
        let document = self.document();
        document.main.nodes[&node.into()].inputs.get(input).cloned()
    }

    /// What the preview shows.
    pub fn preview_content(&mut self) -> PreviewContent {
        self.app().live.content.clone().unwrap()
    }

    pub fn scene(&mut self) -> Arc<Scene> {
        self.preview_content().scene
    }

    /// The box around all that is drawn, rounded to whole px.
    pub fn drawn_bounds(&mut self) -> Rect {
        let scene = self.scene();
        let boxes = scene.marks.iter().map(|mark| mark.bounds);
        boxes.reduce(|a, b| a.union(b)).unwrap().round()
    }

    pub fn drawn_points(&mut self) -> usize {
        let scene = self.scene();
        let counts = scene.marks.iter().map(|mark| mark.paths.items().len());
        counts.sum()
    }
}

/// Finding things on the screen.
impl TestEditor {
    /// Whether any label contains these words.
    pub fn says(&self, words: &str) -> bool {
        let mut labels = self.harness.query_all_by_label_contains(words);
        labels.next().is_some()
    }

    pub fn centre_of(&self, label: &str) -> Pos2 {
        self.harness.get_by_label(label).rect().center()
    }

    pub fn rect_of(&self, role: Role, label: &str) -> egui::Rect {
        self.harness.get_by_role_and_label(role, label).rect()
    }

    pub fn slider(&self, label: &str) -> egui::Rect {
        self.rect_of(Role::Slider, label)
    }

    /// A point on a node's header. That has no label, so it is found from the node's output pin,
    /// whose height tells the zoom.
    pub fn header_of(&self, node: &str) -> Pos2 {
        let label = format!("Output of {node}");
        let pin = self.harness.get_by_label(&label).rect();
        pin.center() - vec2(40.0, 22.0) * pin.height() / 19.0
    }
}

/// Using the pointer.
impl TestEditor {
    pub fn click(&mut self, label: &str) {
        self.click_at(self.centre_of(label));
    }

    pub fn click_each(&mut self, labels: &[&str]) {
        for label in labels {
            self.click(label);
        }
    }

    pub fn click_containing(&mut self, words: &str) {
        let rect = self.harness.get_by_label_contains(words).rect();
        self.click_at(rect.center());
    }

    pub fn click_at(&mut self, pos: Pos2) {
        self.click_with(PointerButton::Primary, pos);
    }

    pub fn right_click_at(&mut self, pos: Pos2) {
        self.click_with(PointerButton::Secondary, pos);
    }

    fn click_with(&mut self, button: PointerButton, pos: Pos2) {
        // This waits long enough that it makes no double click with the one before.
        self.harness.run_steps(20);

        self.harness.hover_at(pos);
        self.harness.event(button_event(button, pos, true));
        self.send(button_event(button, pos, false));
    }

    pub fn press_pointer(&mut self, pos: Pos2) {
        self.harness.hover_at(pos);
        self.send(button_event(PointerButton::Primary, pos, true));
    }

    pub fn release_pointer(&mut self, pos: Pos2) {
        self.harness.hover_at(pos);
        self.send(button_event(PointerButton::Primary, pos, false));
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.press_pointer(from);
        self.harness.hover_at(from.lerp(to, 0.5));
        self.release_pointer(to);
    }
}

/// Using the keyboard.
impl TestEditor {
    pub fn send(&mut self, event: Event) {
        self.harness.event(event);
        self.settle();
    }

    /// Holds some modifiers down, until others take their place.
    pub fn hold(&mut self, modifiers: Modifiers) {
        self.send(Event::ModifiersChanged(modifiers));
    }

    pub fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    pub fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    pub fn type_text(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
    }

    pub fn type_and_enter(&mut self, text: &str) {
        self.type_text(text);
        self.press(Key::Enter);
    }
}

/// Working on the canvas.
impl TestEditor {
    pub fn select(&mut self, node: &str) {
        self.click_at(self.header_of(node));
    }

    pub fn wire(&mut self, from: &str, to: &str, input: &str) {
        let output_pin = self.centre_of(&format!("Output of {from}"));
        let input_pin = self.centre_of(&format!("Input {input} of {to}"));
        self.drag(output_pin, input_pin);
    }

    /// Adds the best match for a search, at a point of the screen.
    pub fn add_at(&mut self, x: f32, y: f32, search: &str) {
        self.right_click_at(Pos2::new(x, y));
        self.type_and_enter(search);
    }

    pub fn open_group(&mut self, node: &str) {
        self.right_click_at(self.header_of(node));
        self.click("Open the group");
    }
}

/// Working with files.
impl TestEditor {
    pub fn drop_file(&mut self, path: &Path) {
        let file = Arc::new(DroppedPath { path: path.into() });
        self.harness.input_mut().dropped_files.push(file);
        self.settle();
    }

    /// Acts as if a path had been chosen in the file dialog.
    pub fn use_file(&mut self, purpose: FilePurpose, path: &Path) {
        self.app().use_file(purpose, path.into());
        self.settle();
    }

    pub fn save_as(&mut self, path: &Path) {
        self.use_file(FilePurpose::Save(None), path);
    }

    /// Accepts what the export dialog proposes, and then the name that the file dialog proposes.
    pub fn export_with_defaults(&mut self) {
        self.press_with(Modifiers::COMMAND, Key::E);
        self.press(Key::Enter);
        self.press(Key::Enter);
    }
}

fn button_event(button: PointerButton, pos: Pos2, pressed: bool) -> Event {
    Event::PointerButton {
        pos,
        button,
        pressed,
        modifiers: Modifiers::NONE,
    }
}

#[derive(Debug)]
struct DroppedPath {
    path: PathBuf,
}

impl egui::DroppedFile for DroppedPath {
    fn path(&self) -> &Path {
        &self.path
    }

    // The type of the error is egui's choice.
    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.path).map_err(|error| error.to_string())
    }
}
