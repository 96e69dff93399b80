//! What stands in front of the window and waits for an answer.

use std::path::PathBuf;

use eframe::egui::{self, Ui};

use super::{App, View};
use crate::editor::autosave::SafetyCopy;
use crate::editor::export::{ExportSettings, Previews, first_of};
use crate::editor::files::Purpose;
use crate::editor::menu::Command;
use crate::editor::packs::form::PackForm;
use crate::editor::session::Session;
use crate::editor::variations::Variations;
use crate::editor::{help, theme};
use crate::eval::batch::Batch;

pub enum Dialog {
    /// The command that would lose work.
    Unsaved(Command),
    Recovery(SafetyCopy, Box<Session>),
    Export(Box<ExportSettings>, Box<Previews>),
    Variations(Box<Variations>),
    Help,
    PackNode(Box<PackForm>),
    /// A picture that carries a graph was dropped.
    ExportDropped(PathBuf),
    /// A batch, with those of its numbered files that exist.
    Replace(Box<Batch>, Vec<PathBuf>),
    /// Why a save failed, and the command that waits for it.
    NotSaved(String, Option<Command>),
}

impl Dialog {
    pub fn recovery(mut copy: SafetyCopy) -> Option<Self> {
        let session = copy.read().ok()?;
        Some(Self::Recovery(copy, Box::new(session)))
    }
}

/// A question with buttons, of which the first is the usual answer. Returns the one that was clicked.
fn ask<const N: usize>(
    ui: &mut Ui,
    question: &str,
    detail: &str,
    answers: [&str; N],
) -> Option<usize> {
    ui.set_max_width(440.0);
    ui.heading(question);
    ui.weak(detail);
    ui.add_space(8.0);
    let button = |ui: &Ui, place: usize| {
        if place == 0 {
            theme::of(ui).main_button(answers[0])
        } else {
            egui::Button::new(answers[place])
        }
    };
    ui.horizontal(|ui| {
        (0..answers.len())
            .filter(|&place| ui.add(button(ui, place)).clicked())
            .last()
    })
    .inner
}

impl App {
    pub(super) fn dialogs(&mut self) {
        let context = self.context.clone();
        if let Some((purpose, path)) = self.chooser.show(&context) {
            self.use_file(purpose, path);
        } else if let Some(dialog) = self.dialog.take() {
            let id = egui::Id::new(std::mem::discriminant(&dialog));
            let modal = egui::Modal::new(id)
                .frame(egui::Frame::popup(&context.global_style()).inner_margin(16))
                .show(&context, |ui| self.dialog(ui, dialog));
            let is_dismissed = modal.should_close();
            self.dialog = self.dialog.take().or(modal.inner.filter(|_| !is_dismissed));
        }
    }

    /// Gives the dialog back while it is still open.
    fn dialog(&mut self, ui: &mut Ui, dialog: Dialog) -> Option<Dialog> {
        match dialog {
            Dialog::Unsaved(command) => {
                let question = format!("Save the changes to \"{}\"?", self.session.name());
                match ask(
                    ui,
                    &question,
                    "They will be lost otherwise.",
                    ["Save first", "Discard them", "Cancel"],
                ) {
                    Some(0) => self.save_then(Some(command)),
                    Some(1) => self.perform(command),
                    Some(_) => {}
                    None => return Some(Dialog::Unsaved(command)),
                }
            }
            Dialog::Recovery(copy, session) => {
                let question = format!("Recover \"{}\"?", session.name());
                match ask(
                    ui,
                    &question,
                    "Inkloom closed before these changes were saved.",
                    ["Recover", "Discard", "Ask next time"],
                ) {
                    Some(0) => {
                        self.open(Ok(*session), View::Graph);
                        self.autosave.adopt(copy);
                    }
                    Some(1) => {
                        copy.discard();
                        return self.autosave.abandoned().and_then(Dialog::recovery);
                    }
                    Some(_) => {}
                    None => return Some(Dialog::Recovery(copy, session)),
                }
            }
            Dialog::Export(mut settings, mut previews) => {
                match settings.show(ui, &self.session.document, &mut previews) {
                    Some(true) => self.choose_file(Purpose::Export(settings)),
                    Some(false) => {}
                    None => return Some(Dialog::Export(settings, previews)),
                }
            }
            Dialog::Variations(mut sheet) => {
                return (!sheet.show(ui, &mut self.session.document))
                    .then_some(Dialog::Variations(sheet));
            }
            Dialog::PackNode(mut form) => match form.show(ui, &self.session) {
                Some(Some(pack)) => self.show_pack(
                    pack,
                    "Saved the node. Export the pack to send it to someone.".into(),
                ),
                Some(None) => {}
                None => return Some(Dialog::PackNode(form)),
            },
            Dialog::ExportDropped(path) => {
                let detail = "It carries the graph that drew it.";
                match ask(
                    ui,
                    "This picture was made in Inkloom",
                    detail,
                    ["Open its graph", "Use it as a picture", "Cancel"],
                ) {
                    Some(0) => self.request(Command::OpenFile(path)),
                    Some(1) => self.take_picture(path),
                    Some(_) => {}
                    None => return Some(Dialog::ExportDropped(path)),
                }
            }
            Dialog::Replace(batch, taken) => {
                let question = format!(
                    "Replace {}?",
                    first_of(
                        taken[0].file_name().unwrap_or_default().display(),
                        taken.len()
                    )
                );
                match ask(
                    ui,
                    &question,
                    "This batch has files of the same names.",
                    ["Replace", "Cancel"],
                ) {
                    Some(0) => self.exporter.submit(*batch),
                    Some(_) => {}
                    None => return Some(Dialog::Replace(batch, taken)),
                }
            }
            Dialog::NotSaved(why, next) => {
                match ask(
                    ui,
                    "The graph was not saved",
                    &theme::sentence(&why),
                    ["Choose another place…", "Cancel"],
                ) {
                    Some(0) => self.choose_file(Purpose::Save(next)),
                    Some(_) => {}
                    None => return Some(Dialog::NotSaved(why, next)),
                }
            }
            Dialog::Help => return (!help::show(ui)).then_some(Dialog::Help),
        }
        None
    }
}
