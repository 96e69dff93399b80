//! The window: the state of every panel, and the order of work in a frame.
//!
//! [`App::show`] runs a frame. It takes in the results of background work, handles keys and dropped
//! files, draws the panels and any dialog, and then reacts to whatever they did to the document.
//!
//! - `panels` lays out the window, with the strips of controls in `bars` and `status`.
//! - `dialogs` has all that stands in front of the window.
//! - `commands` carries out what the user asks for, with the help of `documents` (opening, saving
//!   and exporting), `import` (dropped and imported files) and `packs`.
//! - `filling` has the panels with which a drawing's regions are filled.

mod bars;
mod commands;
mod dialogs;
mod documents;
mod filling;
mod import;
mod packs;
mod panels;
mod status;

use std::path::PathBuf;

use eframe::egui::{self, Ui, ViewportCommand};

use self::dialogs::Dialog;
use self::status::StatusMessage;
use super::autosave::Autosave;
use super::background::BackgroundWorker;
use super::canvas::Canvas;
use super::files::FileChooser;
use super::gallery::Gallery;
use super::home::Home;
use super::live::LiveEvaluation;
use super::menu::{self, EditorCommand};
use super::packs::browser::PackBrowser;
use super::preview::Preview;
use super::preview::fill_tool::palette::Palette;
use super::preview::hover::Hover;
use super::preview::tools::Tools;
use super::session::Session;
use super::thumbnails::NodeThumbnails;
use super::watcher::Watcher;
use super::{export, theme, typed_numbers};
use crate::base::{Error, Result};
use crate::eval::batch::Batch;
use crate::graph::Literal;
use crate::graph::pack::Shelf;
use crate::library;

/// What fills the window. Each has a tab in the toolbar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AppView {
    Gallery,
    /// The picture and the exposed parameters.
    Picture,
    /// The canvas of nodes, with the picture and the settings beside it.
    Graph,
    Packs,
}

impl AppView {
    pub fn shows_picture(self) -> bool {
        matches!(self, Self::Picture | Self::Graph)
    }
}

pub struct App {
    pub session: Session,
    pub view: AppView,
    context: egui::Context,
    /// The user's preferences, and the folder that keeps them.
    home: Home,

    // The panels.
    pub preview: Preview,
    gallery: Gallery,
    pack_browser: PackBrowser,
    canvas: Canvas,
    tools: Tools,
    palette: Palette,
    hover: Hover,

    // What may stand in front of them.
    file_chooser: FileChooser,
    dialog: Option<Dialog>,

    // The work on other threads.
    pub live: LiveEvaluation,
    pub thumbnails: NodeThumbnails,
    autosave: Autosave,
    /// It watches the files that the graph names.
    file_watcher: Watcher,
    pack_watcher: Watcher,
    /// Its result is the message for the status bar.
    exporter: BackgroundWorker<Batch, Result<String>>,

    message: Option<StatusMessage>,
    /// Whether the window is to close as soon as the background work allows.
    is_quitting: bool,
    window_title: String,
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

impl App {
    /// With no session, it starts in the gallery.
    pub fn new(context: &egui::Context, session: Option<Session>, home: Home) -> Self {
        theme::install(context);
        theme::switch_to(context, home.preferences.dark);

        let host = home.host;
        let mut blank = Session::blank(host);
        blank.use_shelf(Shelf::new(host, home.folder(), library::built_in()));

        let mut app = Self {
            gallery: Gallery::new(host, context, &blank.shelf),
            pack_browser: PackBrowser::new(host, context, None),
            session: blank,
            view: AppView::Gallery,
            live: LiveEvaluation::new(host, context),
            preview: Preview::new(host, context),
            thumbnails: NodeThumbnails::new(host, context),
            context: context.clone(),
            canvas: Canvas::default(),
            tools: Tools::default(),
            palette: Palette::new(host, context),
            hover: Hover::new(host, context),
            autosave: Autosave::new(host, context, home.folder()),
            home,
            file_watcher: Watcher::new(host, context),
            pack_watcher: Watcher::new(host, context),
            file_chooser: FileChooser::default(),
            dialog: None,
            exporter: BackgroundWorker::new(host, context, move |batch, progress| {
                export::write_batch(host, &batch, progress)
            }),
            message: None,
            is_quitting: false,
            window_title: String::new(),
        };

        app.watch_pack_folders();
        if let Some(session) = session {
            app.open(session, AppView::Graph);
        }
        app.dialog = app.next_recovery_dialog();
        app
    }

    /// Whether the picture on the screen is still to be replaced.
    pub fn is_drawing(&self) -> bool {
        self.live.worker.is_busy() || self.preview.is_busy()
    }

    /// Whether any background work that a test could observe is under way.
    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.is_drawing()
            || matches!(&self.dialog, Some(Dialog::Export { previews, .. }) if previews.is_busy())
            || self.exporter.is_busy()
            || self.thumbnails.is_busy()
            || self.hover.worker.is_busy()
            || self.autosave.is_busy()
    }

    /// Whether the panels get the keyboard, because no dialog is in front of them.
    fn accepts_input(&self) -> bool {
        !self.file_chooser.is_open() && self.dialog.is_none()
    }

    /// Runs one frame.
    pub fn show(&mut self, ui: &mut Ui) {
        self.receive_results();
        self.handle_input();
        self.show_panels(ui);
        self.show_dialogs();
        self.finish_frame();
    }

    fn receive_results(&mut self) {
        self.live.receive();
        self.hover.receive();
        if let Some(result) = self.exporter.poll() {
            self.report(result);
        }
    }

    fn handle_input(&mut self) {
        // The close button acts as Quit does, which asks about unsaved work first.
        let close_requested = self
            .context
            .input(|input| input.viewport().close_requested());
        if close_requested && !self.is_quitting {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.file_chooser.close();
            self.request(EditorCommand::Quit);
        }

        if !self.accepts_input() {
            return;
        }
        if let Some(command) = menu::take_shortcut(&self.context, self.view) {
            self.request(command);
        }
        for path in dropped_files(&self.context) {
            self.use_dropped_file(path);
        }
    }

    /// Brings all that depends on the document up to date with this frame's edits.
    fn finish_frame(&mut self) {
        // A number's field has no room to say why it refused what was typed.
        if let Some(reason) = typed_numbers::take_refusal(&self.context) {
            self.report_error(Error::invalid(reason));
            self.context.request_repaint();
        }

        if let Some(error) = self.tools.fill.error.take() {
            self.report_error(error);
        }

        let is_dragging = self.context.input(|input| input.pointer.any_down());
        self.finish_edits(is_dragging);
        self.check_watched_files();
        self.update_pictures(is_dragging);
        if !is_dragging {
            self.update_safety_copy();
        }
        self.clear_stale_message();
        self.update_window_title();

        // The window waits for an export to finish, and for the safety copy to be removed.
        let is_writing = self.exporter.is_busy() || self.autosave.is_busy();
        if self.is_quitting && !is_dragging && !is_writing {
            self.context.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    fn finish_edits(&mut self, is_dragging: bool) {
        // Panels edit whatever is open, so a pack's node is kept read-only by undoing their edits.
        self.session.revert_edits_to_pack();
        self.session.forget_removed_nodes();

        // A whole drag, or all that is typed into a field, makes one undo step.
        if !is_dragging && !self.context.text_edit_focused() {
            self.session.commit_undo_step();
        }
    }

    /// Reacts to the changes that other programs made to packs, or to the files of the graph.
    fn check_watched_files(&mut self) {
        let paths = self.session.document.literals().filter_map(Literal::path);
        self.file_watcher.watch(paths.map(PathBuf::from).collect());

        if self.pack_watcher.has_changed() {
            self.reload_packs();
        }
        if self.file_watcher.has_changed() {
            self.live.invalidate();
        }
    }

    fn update_pictures(&mut self, is_dragging: bool) {
        self.live.request_if_changed(&self.session);

        let is_idle = self.view == AppView::Graph && !is_dragging && !self.is_drawing();
        self.thumbnails
            .update(&self.context, &self.session, &self.live, is_idle);
    }

    /// Autosaves: keeps the copy from which unsaved work is recovered after a crash.
    fn update_safety_copy(&mut self) {
        // Whoever quits has saved the work or chosen to discard it.
        let session = (!self.is_quitting).then_some(&self.session);
        let result = self.autosave.update(session);
        self.report_if_failed(result);
    }

    fn update_window_title(&mut self) {
        let unsaved_mark = if self.session.is_modified() {
            " (unsaved)"
        } else {
            ""
        };
        let title = format!("{}{unsaved_mark} - Inkloom", self.session.name());

        if title != self.window_title {
            self.context
                .send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.window_title = title;
        }
    }
}

/// The files that were dropped on the window in this frame.
fn dropped_files(context: &egui::Context) -> Vec<PathBuf> {
    context.input(|input| {
        let files = input.raw.dropped_files.iter();
        files.map(|file| file.path().to_path_buf()).collect()
    })
}
