//! Carries out the commands of menus, keys and buttons, and the gestures of the canvas.
//!
//! Every command comes in through [`App::request`], so none can lose unsaved work without asking.
//! A command that fails leaves its error in the status bar.

use eframe::egui::ViewportCommand;

use super::dialogs::Dialog;
use super::{App, AppView};
use crate::base::{Error, Result};
use crate::editor::canvas::gesture::Gesture;
use crate::editor::export::{ExportPreviews, ExportSettings};
use crate::editor::files::FilePurpose;
use crate::editor::live::PreviewOptions;
use crate::editor::menu::EditorCommand;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::variations::Variations;

impl App {
    /// Carries out a command, but asks first if it would lose work.
    pub(super) fn request(&mut self, command: EditorCommand) {
        if command.closes_document() && self.session.is_modified() {
            self.dialog = Some(Dialog::UnsavedChanges(command));
        } else {
            self.perform(command);
        }
    }

    /// Carries out a command without asking.
    pub(super) fn perform(&mut self, command: EditorCommand) {
        let result = self.try_perform(command);
        self.report_if_failed(result);
    }

    fn try_perform(&mut self, command: EditorCommand) -> Result<()> {
        let pointer = self.context.pointer_latest_pos();
        match command {
            EditorCommand::New => self.open(Session::blank(self.home.host), AppView::Graph),
            EditorCommand::Open => self.choose_file(FilePurpose::Open),
            EditorCommand::OpenFile(path) => self.open_file(path)?,
            EditorCommand::OpenExample(document) => self.open_example(*document),
            EditorCommand::ChooseDrawing => self.choose_file(FilePurpose::FillDrawing),
            EditorCommand::FillDrawing(path) => self.open_drawing(&path)?,
            EditorCommand::Save => self.save_then(None),
            EditorCommand::SaveAs => self.choose_file(FilePurpose::Save(None)),
            EditorCommand::Share => self.choose_file(FilePurpose::Share),
            EditorCommand::TrustFiles => self.session.document.trust_files(),
            EditorCommand::Pack(command) => self.perform_pack_command(command)?,
            EditorCommand::Import => self.choose_file(FilePurpose::Import),
            EditorCommand::Export => self.open_export_dialog()?,
            EditorCommand::Quit => self.is_quitting = true,

            EditorCommand::Undo => self.session.undo(),
            EditorCommand::Redo => self.session.redo(),
            EditorCommand::Copy => self.copy_selection()?,
            EditorCommand::Cut => {
                self.copy_selection()?;
                self.apply_gesture(Gesture::Delete);
            }
            EditorCommand::RequestPaste => self
                .context
                .send_viewport_cmd(ViewportCommand::RequestPaste),
            EditorCommand::Paste(text) => {
                let at = self.canvas.insertion_point(pointer);
                self.apply_gesture(Gesture::Paste { text, at });
            }
            EditorCommand::Canvas(gesture) => self.apply_gesture(gesture),
            EditorCommand::AddNode => self.canvas.open_search(pointer),

            EditorCommand::FrameAll => self.canvas.frame_all(),
            EditorCommand::FitPage => self.preview.fit(),
            EditorCommand::Show(view) => self.switch_to(view),
            EditorCommand::Variations => self.open_variations(),
            EditorCommand::Theme { dark } => self.switch_theme(dark),
            EditorCommand::Help => self.dialog = Some(Dialog::Help),
        }
        Ok(())
    }

    pub(super) fn apply_gesture(&mut self, gesture: Gesture) {
        if let Gesture::Tidy = gesture {
            self.canvas.frame_all();
        }
        let result = gesture.apply(&mut self.session);
        self.report_if_failed(result);
    }

    pub(super) fn switch_to(&mut self, view: AppView) {
        if view == AppView::Packs {
            self.reload_packs();
        }
        self.view = view;
        self.preview.fit();

        // These views have no controls to leave a group or to return to the plain output.
        if matches!(view, AppView::Gallery | AppView::Picture) {
            self.session.leave_to_depth(0);
            self.session.selected.clear();
            self.session.previewed_node = None;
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
        let Some(content) = &self.live.content else {
            return Err(Error::invalid("There is no picture to export yet."));
        };

        let files_read = &self.live.evaluation.files;
        let settings = ExportSettings::new(&content.picture, &self.session.document, files_read);
        self.dialog = Some(Dialog::Export {
            settings: Box::new(settings),
            previews: Box::new(ExportPreviews::new(self.home.host, &self.context)),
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
