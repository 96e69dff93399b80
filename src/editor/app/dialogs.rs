//! What stands in front of the window and waits for an answer.
//!
//! One dialog shows at a time. In each frame it is taken out of the app and handed to its own
//! function, which returns the dialog for the next frame: itself while it is unanswered, and
//! usually `None` after that.

use std::path::PathBuf;

use eframe::egui::{self, Ui};

use super::{App, AppView};
use crate::base::Error;
use crate::editor::autosave::SafetyCopy;
use crate::editor::export::{ExportDecision, ExportPreviews, ExportSettings, describe_files};
use crate::editor::files::FilePurpose;
use crate::editor::menu::EditorCommand;
use crate::editor::packs::form::{PackForm, PackFormStatus};
use crate::editor::session::Session;
use crate::editor::variations::Variations;
use crate::editor::{help, theme};
use crate::eval::batch::Batch;
use crate::formats::file_types;

pub enum Dialog {
    /// This command would lose work.
    UnsavedChanges(EditorCommand),
    /// An editor that crashed left a copy of its work, which has been read into `session`.
    Recovery {
        copy: SafetyCopy,
        session: Box<Session>,
    },
    Export {
        settings: Box<ExportSettings>,
        previews: Box<ExportPreviews>,
    },
    Variations(Box<Variations>),
    Help,
    SavePackNode(Box<PackForm>),
    /// A picture that carries a graph was dropped.
    ExportDropped(PathBuf),
    /// A bitmap was given to an empty graph. It could be a drawing or a photo.
    BitmapGiven(PathBuf),
    /// A drawing was given to a graph in which the regions of another were filled by clicking.
    OtherDrawingGiven(PathBuf),
    /// A batch would replace numbered files. There is at least one.
    ReplaceFiles {
        batch: Box<Batch>,
        existing: Vec<PathBuf>,
    },
    SaveFailed {
        error: Error,
        /// The command that waits for the save.
        next: Option<EditorCommand>,
    },
}

impl App {
    pub(super) fn show_dialogs(&mut self) {
        let context = self.context.clone();
        if let Some((purpose, path)) = self.file_chooser.show(&context) {
            self.use_file(purpose, path);
            return;
        }
        let Some(dialog) = self.dialog.take() else {
            return;
        };

        // egui remembers a size for each id, so each kind of dialog has its own.
        let id = egui::Id::new(std::mem::discriminant(&dialog));
        let frame = egui::Frame::popup(&context.global_style()).inner_margin(16);
        let modal = egui::Modal::new(id)
            .frame(frame)
            .show(&context, |ui| self.show_dialog(ui, dialog));

        // An answer may have opened another dialog, as a save that fails does.
        let is_dismissed = modal.should_close();
        if self.dialog.is_none() && !is_dismissed {
            self.dialog = modal.inner;
        }
    }

    /// The offer to recover the newest abandoned copy, if there is one and it can be read.
    pub(super) fn next_recovery_dialog(&self) -> Option<Dialog> {
        let mut copy = self.autosave.claim_abandoned()?;
        let session = Box::new(copy.read().ok()?);
        Some(Dialog::Recovery { copy, session })
    }

    /// Shows a dialog and acts on its answer. Returns the dialog for the next frame.
    fn show_dialog(&mut self, ui: &mut Ui, dialog: Dialog) -> Option<Dialog> {
        match dialog {
            Dialog::UnsavedChanges(command) => self.ask_to_save(ui, command),
            Dialog::Recovery { copy, session } => self.ask_to_recover(ui, copy, session),
            Dialog::Export { settings, previews } => self.ask_how_to_export(ui, settings, previews),
            Dialog::Variations(mut sheet) => {
                let is_closed = sheet.show(ui, &mut self.session.document);
                (!is_closed).then_some(Dialog::Variations(sheet))
            }
            Dialog::Help => {
                let is_closed = help::show(ui);
                (!is_closed).then_some(Dialog::Help)
            }
            Dialog::SavePackNode(form) => self.ask_about_pack_node(ui, form),
            Dialog::ExportDropped(path) => self.ask_about_dropped_export(ui, path),
            Dialog::BitmapGiven(path) => self.ask_about_bitmap(ui, path),
            Dialog::OtherDrawingGiven(path) => self.ask_about_other_drawing(ui, path),
            Dialog::ReplaceFiles { batch, existing } => self.ask_to_replace(ui, batch, existing),
            Dialog::SaveFailed { error, next } => self.ask_to_save_elsewhere(ui, error, next),
        }
    }

    fn ask_to_save(&mut self, ui: &mut Ui, command: EditorCommand) -> Option<Dialog> {
        let question = DialogQuestion {
            heading: &format!("Save the changes to \"{}\"?", self.session.name()),
            detail: "They will be lost otherwise.",
            accept: "Save first",
            alternative: Some("Discard them"),
            cancel: "Cancel",
        };

        match question.show(ui) {
            Some(DialogAnswer::Accept) => self.save_then(Some(command)),
            Some(DialogAnswer::Alternative) => self.perform(command),
            Some(DialogAnswer::Cancel) => {}
            None => return Some(Dialog::UnsavedChanges(command)),
        }
        None
    }

    fn ask_to_recover(
        &mut self,
        ui: &mut Ui,
        copy: SafetyCopy,
        session: Box<Session>,
    ) -> Option<Dialog> {
        let question = DialogQuestion {
            heading: &format!("Recover \"{}\"?", session.name()),
            detail: "Inkloom closed before these changes were saved.",
            accept: "Recover",
            alternative: Some("Discard"),
            cancel: "Ask next time",
        };

        match question.show(ui) {
            Some(DialogAnswer::Accept) => {
                self.open(*session, AppView::Graph);
                self.autosave.adopt(copy);
                None
            }
            Some(DialogAnswer::Alternative) => {
                copy.discard();
                self.next_recovery_dialog()
            }
            Some(DialogAnswer::Cancel) => None,
            None => Some(Dialog::Recovery { copy, session }),
        }
    }

    fn ask_how_to_export(
        &mut self,
        ui: &mut Ui,
        mut settings: Box<ExportSettings>,
        mut previews: Box<ExportPreviews>,
    ) -> Option<Dialog> {
        match settings.show_dialog(ui, &self.session.document, &mut previews) {
            None => return Some(Dialog::Export { settings, previews }),
            Some(ExportDecision::ChooseFile) => self.choose_file(FilePurpose::Export(settings)),
            Some(ExportDecision::Cancel) => {}
        }
        None
    }

    fn ask_about_pack_node(&mut self, ui: &mut Ui, mut form: Box<PackForm>) -> Option<Dialog> {
        match form.run(ui, &self.session.shelf) {
            PackFormStatus::Open => return Some(Dialog::SavePackNode(form)),
            PackFormStatus::Cancelled => {}
            PackFormStatus::Saved { pack_name } => {
                self.go_to_pack(pack_name);
                self.report_success("Saved the node. Export the pack to send it to someone.");
            }
        }
        None
    }

    fn ask_about_dropped_export(&mut self, ui: &mut Ui, path: PathBuf) -> Option<Dialog> {
        let question = DialogQuestion {
            heading: "This picture was made in Inkloom",
            detail: "It carries the graph that drew it.",
            accept: "Open its graph",
            alternative: Some("Use it as a picture"),
            cancel: "Cancel",
        };

        match question.show(ui) {
            Some(DialogAnswer::Accept) => self.request(EditorCommand::OpenFile(path)),
            Some(DialogAnswer::Alternative) => self.import(&path),
            Some(DialogAnswer::Cancel) => {}
            None => return Some(Dialog::ExportDropped(path)),
        }
        None
    }

    fn ask_about_bitmap(&mut self, ui: &mut Ui, path: PathBuf) -> Option<Dialog> {
        let question = DialogQuestion {
            heading: "Is this a drawing or a photo?",
            detail: "A drawing is traced, so that you can click a pattern into each of its parts. \
                     A photo is drawn in dots, by its tones.",
            accept: "Trace it and fill its regions",
            alternative: Some("Use it as a photo"),
            cancel: "Cancel",
        };
        match question.show(ui) {
            Some(DialogAnswer::Accept) => self.request(EditorCommand::FillDrawing(path)),
            Some(DialogAnswer::Alternative) => self.import_as(&path, file_types::PHOTO),
            Some(DialogAnswer::Cancel) => {}
            None => return Some(Dialog::BitmapGiven(path)),
        }
        None
    }

    fn ask_about_other_drawing(&mut self, ui: &mut Ui, path: PathBuf) -> Option<Dialog> {
        let question = DialogQuestion {
            heading: "Start afresh with this drawing?",
            detail: "If it is a new version of the one that you have filled, it can keep the fills.",
            accept: "Start afresh",
            alternative: Some("Keep my fills"),
            cancel: "Cancel",
        };
        match question.show(ui) {
            Some(DialogAnswer::Accept) => self.request(EditorCommand::FillDrawing(path)),
            Some(DialogAnswer::Alternative) => self.import_as(&path, file_types::DRAWING),
            Some(DialogAnswer::Cancel) => {}
            None => return Some(Dialog::OtherDrawingGiven(path)),
        }
        None
    }

    fn ask_to_replace(
        &mut self,
        ui: &mut Ui,
        batch: Box<Batch>,
        existing: Vec<PathBuf>,
    ) -> Option<Dialog> {
        let first_name = existing[0].file_name().unwrap_or_default();
        let names = describe_files(first_name.display(), existing.len());
        let question = DialogQuestion {
            heading: &format!("Replace {names}?"),
            detail: "This batch has files of the same names.",
            accept: "Replace",
            alternative: None,
            cancel: "Cancel",
        };

        match question.show(ui) {
            Some(DialogAnswer::Accept) => self.exporter.submit(*batch),
            Some(_) => {}
            None => return Some(Dialog::ReplaceFiles { batch, existing }),
        }
        None
    }

    fn ask_to_save_elsewhere(
        &mut self,
        ui: &mut Ui,
        error: Error,
        next: Option<EditorCommand>,
    ) -> Option<Dialog> {
        let question = DialogQuestion {
            heading: "The graph was not saved",
            detail: &theme::as_sentence(&error.to_string()),
            accept: "Choose another place…",
            alternative: None,
            cancel: "Cancel",
        };

        match question.show(ui) {
            Some(DialogAnswer::Accept) => self.choose_file(FilePurpose::Save(next)),
            Some(_) => {}
            None => return Some(Dialog::SaveFailed { error, next }),
        }
        None
    }
}

/// A question, with the labels of the two or three buttons that answer it.
struct DialogQuestion<'a> {
    heading: &'a str,
    detail: &'a str,
    accept: &'a str,
    alternative: Option<&'a str>,
    cancel: &'a str,
}

enum DialogAnswer {
    /// The usual answer, whose button is highlighted.
    Accept,
    Alternative,
    Cancel,
}

impl DialogQuestion<'_> {
    /// Returns the answer, in the frame in which its button is clicked.
    fn show(&self, ui: &mut Ui) -> Option<DialogAnswer> {
        ui.set_max_width(440.0);
        ui.heading(self.heading);
        ui.weak(self.detail);
        ui.add_space(8.0);

        let mut answer = None;
        ui.horizontal(|ui| {
            if ui
                .add(theme::colours(ui).main_button(self.accept))
                .clicked()
            {
                answer = Some(DialogAnswer::Accept);
            }
            if let Some(label) = self.alternative
                && ui.button(label).clicked()
            {
                answer = Some(DialogAnswer::Alternative);
            }
            if ui.button(self.cancel).clicked() {
                answer = Some(DialogAnswer::Cancel);
            }
        });
        answer
    }
}
