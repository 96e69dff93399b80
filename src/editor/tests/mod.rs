//! Drives the whole editor as a person would, with no window.

mod canvas;
mod files;
mod growth;
mod packs;
mod repeats;
mod seeing;
mod settings;
mod start;
mod tangles;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::accesskit::Role;
use eframe::egui::{self, Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::{App, View};
use super::files::Purpose;
use super::home::Home;
use super::session::Session;
use crate::base::Result;
use crate::formats::{Format, Scene};
use crate::graph::{Document, Literal, NodeId, Setting, presets};

struct Editor(Harness<'static, Option<App>>);

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Editor {
    /// With no session it starts in the gallery, and with no home it remembers nothing.
    fn start(mut session: Option<Session>, home: Option<&Path>) -> Self {
        let home = home.map(Path::to_path_buf);
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            app.get_or_insert_with(|| {
                App::new(
                    ui.ctx(),
                    session.take(),
                    Home::new(crate::host::desktop(), home.clone()),
                )
            })
            .show(ui);
        };
        let mut editor = Self(
            Harness::builder()
                .with_size([1400.0, 880.0])
                .with_step_dt(0.02)
                .build_ui_state(frame, None),
        );
        editor.settle();
        editor
    }

    fn new(session: Session) -> Self {
        Self::start(Some(session), None)
    }

    fn with_preset(name: &str) -> Self {
        Self::new(Session::new(
            crate::host::desktop(),
            presets::preset(name).unwrap(),
            None,
        ))
    }

    /// See [`crate::library::tests::graph`] for how the lines are written.
    fn with_graph(lines: &str) -> Self {
        Self::new(Session::new(
            crate::host::desktop(),
            crate::library::tests::graph(lines),
            None,
        ))
    }

    fn app(&mut self) -> &mut App {
        self.0.state_mut().as_mut().unwrap()
    }

    fn document(&mut self) -> Document {
        self.app().session.document.clone()
    }

    fn setting(&mut self, node: &str, input: &str) -> Option<Setting> {
        self.document().main.nodes[&node.into()]
            .inputs
            .get(input)
            .cloned()
    }

    fn scene(&mut self) -> Arc<Scene> {
        self.app().live.sight.clone().unwrap().scene
    }

    fn drawn_bounds(&mut self) -> crate::geometry::Rect {
        self.scene()
            .marks
            .iter()
            .map(|mark| mark.bounds)
            .reduce(|a, b| a.union(b))
            .unwrap()
            .round()
    }

    fn drawn_points(&mut self) -> usize {
        self.scene()
            .marks
            .iter()
            .map(|mark| mark.paths.items().len())
            .sum()
    }

    /// Runs frames until something that another thread brings about is so.
    fn wait_until(&mut self, is_so: impl Fn(&mut Self) -> bool) {
        for _ in 0..6000 {
            self.settle();
            if is_so(self) {
                return;
            }
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        panic!("it never came about");
    }

    fn drop_file(&mut self, path: &Path) {
        self.0
            .input_mut()
            .dropped_files
            .push(Arc::new(Dropped(path.into())));
        self.settle();
    }

    fn select(&mut self, node: &str) {
        self.click_at(self.header_of(node), PointerButton::Primary);
    }

    fn slider(&self, name: &str) -> egui::Rect {
        self.0.get_by_role_and_label(Role::Slider, name).rect()
    }

    /// Runs frames until the threads have nothing left to do.
    fn settle(&mut self) {
        self.0.run_steps(3);
        while self.app().is_busy() {
            std::thread::sleep(std::time::Duration::from_millis(1));
            self.0.step();
        }
        self.0.run_steps(2);
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.0.hover_at(pos);
        self.0.event(Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        });
        self.settle();
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton) {
        // Long enough that it is no double click with the one before.
        self.0.run_steps(20);
        self.0.hover_at(pos);
        [true, false].into_iter().for_each(|pressed| {
            self.0.event(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers: Modifiers::NONE,
            })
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
        self.drag(
            self.place_of(&format!("Output of {from}")),
            self.place_of(&format!("Input {input} of {to}")),
        );
    }

    /// A place on a node's header.
    fn header_of(&self, node: &str) -> Pos2 {
        let pin = self.0.get_by_label(&format!("Output of {node}")).rect();
        pin.center() - vec2(40.0, 22.0) * pin.height() / 19.0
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
        self.app().use_file(purpose, path.into());
        self.settle();
    }

    fn says(&self, words: &str) -> bool {
        self.0.query_all_by_label_contains(words).next().is_some()
    }
}

fn wire(from: &str) -> Option<Setting> {
    Some(NodeId::from(from).into())
}

/// A white circle on a black page of 300 px.
fn write_figure(path: &Path, radius: u32) {
    let figure = format!(
        r#"<rect width="300" height="300"/><circle cx="150" cy="150" r="{radius}" fill="white"/>"#
    );
    std::fs::write(
        path,
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="300" height="300">{figure}</svg>"#
        ),
    )
    .unwrap();
}

fn rendered(graph: &crate::Graph, format: Format) -> Vec<u8> {
    crate::Renderer::default()
        .render(graph)
        .unwrap()
        .encode(format)
        .unwrap()
}
