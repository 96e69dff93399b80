//! The window: lays out the panels, and carries out commands.

use std::path::{Path, PathBuf};

use eframe::egui::{self, Frame, Ui, ViewportCommand};

use super::background::Background;
use super::canvas::Canvas;
use super::files::{self, Chooser, Purpose};
use super::gesture::{self, Gesture};
use super::inspector::Inspector;
use super::live::Live;
use super::menu::{self, Command};
use super::preview::Preview;
use super::session::Session;
use super::slot::Slot;
use super::theme;
use super::tools::Tools;
use crate::eval::Severity;
use crate::formats::Format;
use crate::graph::{Document, Literal, file, presets};
use crate::library;

pub struct App {
    pub session: Session,
    pub live: Live,
    pub preview: Preview,
    canvas: Canvas,
    tools: Tools,
    chooser: Chooser,
    exporter: Background<(Document, PathBuf), Result<String, String>>,
    /// What the last command came to. The next edit clears it.
    message: Option<(Result<String, String>, Document)>,
    /// A command that waits for a decision about unsaved work, or for the save.
    held: Option<Command>,
    quitting: bool,
    title: String,
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

impl App {
    pub fn new(context: &egui::Context, session: Session) -> Self {
        theme::install(context);
        Self {
            session,
            live: Live::new(context),
            preview: Preview::new(context),
            canvas: Canvas::default(),
            tools: Tools::default(),
            chooser: Chooser::default(),
            exporter: Background::new(context, |(document, path): (Document, PathBuf), work| {
                files::export(&document, &path, work)
            }),
            message: None,
            held: None,
            quitting: false,
            title: String::new(),
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.live.worker.is_busy() || self.preview.is_busy() || self.exporter.is_busy()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        self.live.receive();
        self.exporter.poll().into_iter().for_each(|outcome| self.tell(outcome));
        self.handle_input(&context);
        let mut command = None;
        egui::Panel::top("menu").show(ui, |ui| egui::MenuBar::new().ui(ui, |ui| command = self.toolbar(ui)));
        egui::Panel::bottom("status").show(ui, |ui| ui.horizontal(|ui| self.status(ui)));
        let side = Frame::NONE.fill(theme::of(ui).panel).inner_margin(12);
        egui::Panel::right("inspector").frame(side).default_size(340.0).size_range(300.0..=560.0).show(ui, |ui| {
            let mut inspector =
                Inspector { session: &mut self.session, live: &self.live, tools: &mut self.tools, browse: None };
            inspector.show(ui);
            if let Some((slot, suffixes)) = inspector.browse {
                self.choose_file(Purpose::Link(slot, suffixes));
            }
        });
        let height = ui.available_height();
        let canvas = egui::Panel::bottom("graph").frame(Frame::NONE).resizable(true).default_size(0.42 * height);
        canvas.size_range(120.0..=(height - 80.0).max(120.0)).show(ui, |ui| {
            let mut gestures = Vec::from_iter(self.breadcrumb(ui));
            gestures.extend(self.canvas.show(
                ui,
                &mut self.session,
                &self.live,
                !self.chooser.is_open() && self.held.is_none(),
            ));
            gestures.into_iter().for_each(|gesture| self.apply(gesture));
        });
        egui::CentralPanel::default().frame(Frame::NONE.fill(theme::of(ui).desk)).show(ui, |ui| {
            self.preview.show(ui, self.live.scene.as_ref(), |stage, ui| self.tools.show(stage, &mut self.session, ui));
        });
        command.into_iter().for_each(|command| self.request(command));
        self.dialogs(&context);
        self.finish_frame(&context);
    }

    fn breadcrumb(&self, ui: &mut Ui) -> Option<Gesture> {
        let groups = self.session.open_groups();
        let titles = groups
            .iter()
            .map(|name| self.session.catalogue().group(name).map_or(name.to_string(), |group| group.title.clone()));
        let row = |ui: &mut Ui| {
            let crumbs = ["Graph".into()].into_iter().chain(titles).enumerate();
            crumbs.filter(|(depth, title)| ui.selectable_label(*depth == groups.len(), title).clicked()).last()
        };
        (!groups.is_empty()).then(|| ui.horizontal(row).inner).flatten().map(|(depth, _)| Gesture::Leave(depth))
    }

    fn apply(&mut self, gesture: Gesture) {
        if let Err(refusal) = gesture.apply(&mut self.session) {
            self.tell(Err(refusal));
        }
    }

    fn handle_input(&mut self, context: &egui::Context) {
        if context.input(|input| input.viewport().close_requested()) && !self.quitting {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.request(Command::Quit);
        }
        if context.input(|input| input.events.contains(&egui::Event::WindowFocused(true))) {
            self.live.refresh();
        }
        if self.chooser.is_open() || self.held.is_some() {
            return;
        }
        menu::pressed(context).into_iter().for_each(|command| self.request(command));
        for path in context
            .input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_path_buf()).collect::<Vec<_>>())
        {
            if files::has_suffix(&path, "ron") { self.request(Command::OpenFile(path)) } else { self.import(&path) }
        }
    }

    fn finish_frame(&mut self, context: &egui::Context) {
        self.session.forget_removed();
        if !context.input(|input| input.pointer.any_down()) && !context.text_edit_focused() {
            self.session.settle();
        }
        self.live.follow(&self.session);
        self.message.take_if(|(_, about)| *about != self.session.document);
        let title =
            format!("{}{} - Inkloom", self.session.name(), if self.session.is_modified() { " (unsaved)" } else { "" });
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
        // An export that is under way is let finish.
        if self.quitting && !self.exporter.is_busy() {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    fn toolbar(&mut self, ui: &mut Ui) -> Option<Command> {
        let mut command = menu::show(ui, &self.session);
        ui.separator();
        if let Some(definition) =
            ui.menu_button("Add node", |ui| self.canvas.search.show(ui, &self.session, |_| true)).inner.flatten()
        {
            self.apply(Gesture::Add(definition, self.canvas.place_under(None), None));
        }
        if ui.button("Import drawing").clicked() {
            command = Some(Command::Import);
        }
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if ui.add(theme::of(ui).main_button("Export SVG")).clicked() {
                command = Some(Command::Export(Format::Svg));
            }
            if let Some(watched) = &self.session.watched
                && ui.button(format!("Previewing \"{watched}\". Back to the output")).clicked()
            {
                self.session.watched = None;
            }
        });
        command
    }

    fn status(&mut self, ui: &mut Ui) {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if ui.button("Fit").on_hover_text("Show the whole page. Double-clicking the preview does the same.").clicked() {
                self.preview.fit();
            }
            if let Some(scene) = &self.live.scene {
                let took = self.live.evaluation.took.as_secs_f64() * 1000.0;
                ui.weak(format!("{}   ·   {took:.0} ms   ·   {:.0}%", scene.size.rounded(), 100.0 * self.preview.zoom()));
            }
            if let Some(progress) = self.exporter.progress().or(self.live.worker.progress()) {
                if ui.button("Stop").clicked() {
                    self.exporter.cancel();
                    self.live.worker.cancel();
                    self.tell(Err("Stopped. The preview shows the last finished picture.".into()));
                }
                ui.add(egui::ProgressBar::new(progress).desired_width(140.0).desired_height(8.0));
            }
            let error = self.live.evaluation.problems.first().filter(|problem| problem.severity == Severity::Error && self.live.evaluation.picture.is_none());
            let (text, colour) = match (&self.message, error) {
                (Some((Ok(done), _)), _) => (done.clone(), theme::of(ui).text),
                (Some((Err(refusal), _)), _) => (theme::sentence(refusal), theme::of(ui).error),
                (None, Some(problem)) => {
                    let node = problem.node.as_ref().map(|node| format!("{node}: ")).unwrap_or_default();
                    (format!("{node}{}", problem.message), theme::of(ui).error)
                }
                (None, None) => ("Right-click the canvas to add a node. Drag between pins to wire them. Right-click a wire to remove it.".into(), theme::of(ui).faint),
            };
            let label = egui::Label::new(egui::RichText::new(text).color(colour)).truncate();
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.add(label));
        });
    }

    fn tell(&mut self, outcome: Result<String, String>) {
        self.message = Some((outcome, self.session.document.clone()));
    }

    fn dialogs(&mut self, context: &egui::Context) {
        if self.chooser.is_open() {
            let was_held = self.held.is_some();
            let used = self.chooser.show(context).map(|(purpose, path)| self.use_file(purpose, path));
            if let Some(Err(why)) = used {
                self.tell(Err(why));
            }
            if was_held && !self.chooser.is_open() {
                self.resume();
            }
        } else if self.held.is_some() {
            egui::Modal::new("unsaved".into()).show(context, |ui| self.ask_about_unsaved(ui));
        }
    }

    fn ask_about_unsaved(&mut self, ui: &mut Ui) {
        ui.heading(format!("Save the changes to \"{}\"?", self.session.name()));
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            if ui.button("Save first").clicked() {
                self.perform(Command::Save);
                if !self.chooser.is_open() {
                    self.resume();
                }
            }
            if ui.button("Discard them").clicked() {
                self.held.take().into_iter().for_each(|command| self.perform(command));
            }
            if ui.button("Cancel").clicked() || ui.input(|input| input.key_pressed(egui::Key::Escape)) {
                self.held = None;
            }
        });
    }

    /// Carries out the held command, unless the save failed or was called off.
    fn resume(&mut self) {
        if let Some(command) = self.held.take().filter(|_| !self.session.is_modified()) {
            self.perform(command);
        }
    }

    fn request(&mut self, command: Command) {
        if command.closes_document() && self.session.is_modified() {
            self.held = Some(command)
        } else {
            self.perform(command)
        }
    }

    fn perform(&mut self, command: Command) {
        match command {
            Command::New => self.open(Ok(Session::blank())),
            Command::OpenFile(path) => self.open(file::load(&path).map(|document| Session::new(document, Some(path)))),
            Command::OpenPreset(name) => self.open(presets::preset(name).map(|document| Session::new(document, None))),
            Command::Open => self.choose_file(Purpose::Open),
            Command::Save => match self.session.path().map(Path::to_path_buf) {
                Some(path) => self.save(&path),
                None => self.choose_file(Purpose::Save),
            },
            Command::SaveAs => self.choose_file(Purpose::Save),
            Command::Import => self.choose_file(Purpose::Import),
            Command::Export(_) if self.exporter.is_busy() => self.tell(Err("An export is still running.".into())),
            Command::Export(format) => self.choose_file(Purpose::Export(format)),
            Command::Quit => self.quitting = true,
            Command::Undo => self.session.undo(),
            Command::Redo => self.session.redo(),
            Command::Delete => self.apply(Gesture::Delete),
            Command::Group => self.apply(Gesture::Group),
            Command::Ungroup => self.apply(Gesture::Ungroup),
            Command::FrameAll => self.canvas.frame_all(),
        }
    }

    fn choose_file(&mut self, purpose: Purpose) {
        self.chooser.ask(purpose, &self.session.name(), self.session.path());
    }

    /// Does what a file was chosen for.
    pub fn use_file(&mut self, purpose: Purpose, path: PathBuf) -> Result<(), String> {
        self.chooser.remember(&path);
        match purpose {
            Purpose::Open => self.request(Command::OpenFile(path)),
            Purpose::Save => self.save(&files::with_suffix(path, "ron")?),
            Purpose::Import => self.import(&path),
            Purpose::Link(slot, _) => slot.set(&mut self.session.document, Literal::File(path)),
            Purpose::Export(format) => {
                let path = if Format::of(&path).is_ok() { path } else { files::with_suffix(path, format.suffix())? };
                self.exporter.submit((self.session.document.clone(), path));
            }
        }
        Ok(())
    }

    fn open(&mut self, session: Result<Session, String>) {
        match session {
            Ok(session) => {
                self.session = session;
                self.live.clear();
                self.preview.fit();
                self.canvas.frame_all();
            }
            Err(why) => self.tell(Err(why)),
        }
    }

    fn save(&mut self, path: &Path) {
        let saved = self.session.save(path);
        self.tell(saved.map(|()| format!("Saved {}", path.display())));
    }

    /// Adds a node for a drawing. In an empty graph it is wired to the output, so it shows at once.
    fn import(&mut self, path: &Path) {
        let is_empty = self.session.document.main.nodes.len() == 1;
        let at = self.canvas.place_under(None) - egui::vec2(380.0, 80.0);
        let Ok(id) =
            library::built_in().find("shape.import").and_then(|node| gesture::add(&mut self.session, &node, at, None))
        else {
            return;
        };
        Slot::input(&self.session, &id, "file").set(&mut self.session.document, Literal::File(path.into()));
        if let Some(output) = self.session.document.output().filter(|_| is_empty).cloned() {
            for input in ["pattern", "page_from"] {
                self.session.edit().set(&output, input, Some(id.clone().into()));
            }
        }
    }
}
