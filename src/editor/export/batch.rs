//! Exports of one file, or of several seeds or values to numbered files.

use std::sync::Arc;

use eframe::egui::{self, RichText, Ui};

use crate::base::Progress;
use crate::base::Result;
use crate::editor::inspector::label;
use crate::editor::theme;
use crate::eval::batch::Batch;
use crate::graph::Document;
use crate::host::Host;
use crate::host::StagedFile;
use crate::library;

#[derive(Clone, Debug, PartialEq)]
pub enum Files {
    One,
    /// So many, from the graph's own on.
    Seeds(u64),
    /// A parameter, and its values with commas between them.
    Sweep(String, String),
}

impl Files {
    /// Gives why it cannot be exported, which it has also shown.
    pub fn choose(&mut self, ui: &mut Ui, document: &Document) -> Result<()> {
        let parameters = &document.main.parameters;
        ui.horizontal(|ui| {
            let name = label(ui, RichText::new("Files")).id;
            let sweep = parameters
                .first()
                .map(|first| ("A sweep", Self::Sweep(first.name.clone(), String::new())));
            for (title, choice) in [("One", Self::One), ("Seeds", Self::Seeds(10))]
                .into_iter()
                .chain(sweep)
            {
                let is_chosen = std::mem::discriminant(self) == std::mem::discriminant(&choice);
                if ui.selectable_label(is_chosen, title).clicked() && !is_chosen {
                    *self = choice;
                }
            }
            if let Self::Seeds(count) = self {
                ui.add(egui::DragValue::new(count).range(1..=1000).suffix(" files"))
                    .labelled_by(name);
            }
        });
        let Self::Sweep(swept, values) = self else {
            return Ok(());
        };
        ui.horizontal(|ui| {
            let name = label(ui, RichText::new("Values of")).id;
            egui::ComboBox::from_id_salt("swept")
                .selected_text(&*swept)
                .show_ui(ui, |ui| {
                    parameters.iter().for_each(|parameter| {
                        _ = ui.selectable_value(swept, parameter.name.clone(), &parameter.name)
                    });
                });
            ui.add(egui::TextEdit::singleline(values).hint_text("10, 20, 40"))
                .labelled_by(name);
        });
        let is_typed = !values.is_empty();
        self.variants(document).map(drop).inspect_err(|why| {
            _ = is_typed
                .then(|| ui.colored_label(theme::of(ui).error, theme::sentence(&why.to_string())))
        })
    }

    pub fn variants(&self, document: &Document) -> Result<Vec<Document>> {
        match self {
            Self::One => Ok(vec![document.clone()]),
            Self::Seeds(count) => Ok((0..*count)
                .map(|more| Document {
                    seed: document.seed.wrapping_add(more),
                    ..document.clone()
                })
                .collect()),
            Self::Sweep(name, values) => document.swept(name, values, library::built_in()),
        }
    }
}

/// Names some files by the first of them.
pub fn first_of(first: impl std::fmt::Display, count: usize) -> String {
    if count > 1 {
        format!("{first} and {} more", count - 1)
    } else {
        first.to_string()
    }
}

/// Gives what to tell the user.
pub fn write(host: &'static dyn Host, batch: &Batch, progress: &Arc<Progress>) -> Result<String> {
    let mut warnings = Vec::new();
    let staged = batch.stage(host, library::built_in(), progress, |proof| {
        warnings = proof.warnings.to_vec();
        let problem = proof
            .evaluation
            .problems
            .first()
            .filter(|_| proof.export.is_none());
        problem.map_or(Ok(()), |problem| {
            Err(problem.located("Nothing was exported", proof.document))
        })
    })?;
    let done = format!(
        "Exported {}",
        first_of(batch.path(0).unwrap_or_default().display(), staged.len())
    );
    staged.into_iter().try_for_each(StagedFile::commit)?;
    Ok(warnings
        .iter()
        .fold(done, |all, warning| format!("{all}. {warning}")))
}
