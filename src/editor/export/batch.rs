//! Exports of one file, or of several seeds or values to numbered files.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, RichText, Ui};

use crate::base::Work;
use crate::editor::inspector::label;
use crate::editor::theme;
use crate::eval::{Evaluator, Extent};
use crate::formats::disk::{Staged, numbered};
use crate::formats::{Format, Options};
use crate::graph::Document;
use crate::library;

#[derive(Clone, Debug, PartialEq)]
pub enum Batch {
    One,
    /// So many, from the graph's own on.
    Seeds(u64),
    /// A parameter, and its values with commas between them.
    Sweep(String, String),
}

impl Batch {
    /// Gives why it cannot be exported, which it has also shown.
    pub fn choose(&mut self, ui: &mut Ui, document: &Document) -> Result<(), String> {
        let parameters = &document.main.parameters;
        ui.horizontal(|ui| {
            let name = label(ui, RichText::new("Files")).id;
            let sweep = parameters.first().map(|first| ("A sweep", Self::Sweep(first.name.clone(), String::new())));
            for (title, choice) in [("One", Self::One), ("Seeds", Self::Seeds(10))].into_iter().chain(sweep) {
                let is_chosen = std::mem::discriminant(self) == std::mem::discriminant(&choice);
                if ui.selectable_label(is_chosen, title).clicked() && !is_chosen {
                    *self = choice;
                }
            }
            if let Self::Seeds(count) = self {
                ui.add(egui::DragValue::new(count).range(1..=1000).suffix(" files")).labelled_by(name);
            }
        });
        let Self::Sweep(swept, values) = self else { return Ok(()) };
        ui.horizontal(|ui| {
            let name = label(ui, RichText::new("Values of")).id;
            egui::ComboBox::from_id_salt("swept").selected_text(&*swept).show_ui(ui, |ui| {
                parameters
                    .iter()
                    .for_each(|parameter| _ = ui.selectable_value(swept, parameter.name.clone(), &parameter.name));
            });
            ui.add(egui::TextEdit::singleline(values).hint_text("10, 20, 40")).labelled_by(name);
        });
        let is_typed = !values.is_empty();
        self.variants(document)
            .map(drop)
            .inspect_err(|why| _ = is_typed.then(|| ui.colored_label(theme::of(ui).error, theme::sentence(why))))
    }

    pub fn variants(&self, document: &Document) -> Result<Vec<Document>, String> {
        match self {
            Self::One => Ok(vec![document.clone()]),
            Self::Seeds(count) => Ok((0..*count)
                .map(|more| Document { seed: document.seed.wrapping_add(more), ..document.clone() })
                .collect()),
            Self::Sweep(name, values) => document.swept(name, values, library::built_in()),
        }
    }
}

pub struct Job {
    pub documents: Vec<Document>,
    pub path: PathBuf,
    pub is_batch: bool,
    pub embeds_graph: bool,
    pub options: Options,
}

impl Job {
    /// Evaluates afresh and writes just as `inkloom render` does, so the bytes are the same. No file is replaced
    /// until all are ready.
    pub fn write(&self, work: &Arc<Work>) -> Result<String, String> {
        let (format, count) = (Format::of(&self.path)?, self.documents.len());
        let mut evaluator = if count == 1 { Evaluator::once } else { Evaluator::new }(library::built_in());
        let path = |number: usize| if self.is_batch { numbered(&self.path, number, count) } else { self.path.clone() };
        let (mut staged, mut warnings) = (Vec::new(), Vec::new());
        work.files.expect(count);
        for document in &self.documents {
            let evaluation = evaluator.evaluate(document, Extent::Picture, work);
            let why = || {
                evaluation
                    .problems
                    .first()
                    .map(|problem| problem.located("Nothing was exported", document))
                    .unwrap_or_default()
            };
            let (picture, caption) = (
                evaluation.picture.as_ref().ok_or_else(why)?,
                document.caption(format, self.embeds_graph.then_some(&evaluation.files))?,
            );
            let written = Staged::write(&path(staged.len() + 1), |out| {
                format.write(picture, &caption.0, &self.options, out, work)
            });
            staged.push(written.map_err(|fault| fault.to_string())?);
            warnings = caption.1;
            work.next_file();
        }
        staged.into_iter().try_for_each(Staged::commit).map_err(|fault| fault.to_string())?;
        let done = format!(
            "Exported {}{}",
            path(1).display(),
            if count > 1 { format!(" and {} more", count - 1) } else { String::new() }
        );
        Ok(warnings.iter().fold(done, |all, warning| format!("{all}. {warning}")))
    }
}
