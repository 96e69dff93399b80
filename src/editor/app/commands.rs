//! Carries out the commands of menus, keys and buttons, and the gestures of the canvas.
//!
//! Every command comes in through [`App::request`], so none can lose unsaved work without asking.
//! A command that fails leaves its error in the status bar.

use eframe::egui::ViewportCommand;

use super::dialogs::Dialog;
use super::{App, View};
use crate::base::{Error, Result};
use crate::editor::canvas::gesture::Gesture;
use crate::editor::export::{ExportSettings, Previews};
use crate::editor::files::Purpose;
use crate::editor::live::PreviewOptions;
use crate::editor::menu::Command;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::variations::Variations;

impl App {
    /// Carries out a command, but asks first if it would lose work.
    pub(super) fn request(&mut self, command: Command) {
        if command.closes_document() && self.session.is_modified() {
            self.dialog = Some(Dialog::UnsavedChanges(command));
        } else {
            self.perform(command);
        }
    }

    /// Carries out a command without asking.
    pub(super) fn perform(&mut self, command: Command) {
        let outcome = self.try_perform(command);
        self.report_if_failed(outcome);
    }

    fn try_perform(&mut self, command: Command) -> Result<()> {
        let pointer = self.context.pointer_latest_pos();
        match command {
            Command::New => self.open(Session::blank(self.home.host), View::Graph),
            Command::Open => self.choose_file(Purpose::Open),
            Command::OpenFile(path) => self.open_file(path)?,
            Command::OpenExample(document) => self.open_example(*document),
            Command::Save => self.save_then(None),
            Command::SaveAs => self.choose_file(Purpose::Save(None)),
            Command::Share => self.choose_file(Purpose::Share),
            Command::TrustFiles => self.session.document.trust_files(),
            Command::Pack(command) => self.perform_pack_command(command)?,
            Command::Import => self.choose_file(Purpose::Import),
            Command::Export => self.open_export_dialog()?,
            Command::Quit => self.is_quitting = true,

            Command::Undo => self.session.undo(),
            Command::Redo => self.session.redo(),
            Command::Copy => self.copy_selection()?,
            Command::Cut => {
                self.copy_selection()?;
                self.apply_gesture(Gesture::Delete);
            }
            Command::RequestPaste => self
                .context
                .send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::Paste(text) => {
                let position = self.canvas.place_under(pointer);
                self.apply_gesture(Gesture::Paste(text, position));
            }
            Command::Canvas(gesture) => self.apply_gesture(gesture),
            Command::AddNode => self.canvas.open_search(pointer),

            Command::FrameAll => self.canvas.frame_all(),
            Command::FitPage => self.preview.fit(),
            Command::Show(view) => self.switch_to(view),
            Command::Variations => self.open_variations(),
            Command::Theme { dark } => self.switch_theme(dark),
            Command::Help => self.dialog = Some(Dialog::Help),
        }
        Ok(())
    }

    pub(super) fn apply_gesture(&mut self, gesture: Gesture) {
        if let Gesture::Tidy = gesture {
            self.canvas.frame_all();
        }
        let outcome = gesture.apply(&mut self.session);
        self.report_if_failed(outcome);
    }

    pub(super) fn switch_to(&mut self, view: View) {
        if view == View::Packs {
            self.reload_packs();
        }
        self.view = view;
        self.preview.fit();

        // These views have no controls to leave a group or to return to the plain output.
        if matches!(view, View::Gallery | View::Simple) {
            self.session.leave(0);
            self.session.selected.clear();
            self.session.watched = None;
            self.live.options = PreviewOptions::default();
        }
    }

    fn copy_selection(&mut self) -> Result<()> {
        let selected = self.session.selected.clone();
        let text = self.session.edit().copy(self.home.host, &selected)?;
        self.context.copy_text(text);
        Ok(())
    }

    fn open_export_dialog(&mut self) -> Result<()> {
        if self.exporter.is_busy() {
            return Err(Error::invalid("An export is still running."));
        }
        let Some(content) = &self.live.sight else {
            return Err(Error::invalid("There is no picture to export yet."));
        };

        let files_read = &self.live.evaluation.files;
        let settings = ExportSettings::new(&content.picture, &self.session.document, files_read);
        self.dialog = Some(Dialog::Export {
            settings: Box::new(settings),
            previews: Box::new(Previews::new(self.home.host, &self.context)),
        });
        Ok(())
    }

    fn open_variations(&mut self) {
        let sheet = Variations::new(self.home.host, &self.context, &self.session.document);
        self.dialog = Some(Dialog::Variations(Box::new(sheet)));
    }

    fn switch_theme(&mut self, dark: Option<bool>) {
        self.home.preferences.dark = dark;
        self.home.save_preferences();
        theme::switch_to(&self.context, dark);
    }
}
