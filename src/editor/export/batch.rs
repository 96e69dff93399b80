//! Exports one file, or numbered files for several seeds or several values of a parameter.
//!
//! Every file of a batch is written aside before any is put in its place. So a graph that fails for
//! one seed or value leaves no files behind.

use std::fmt::Display;
use std::mem::discriminant;
use std::sync::Arc;

use eframe::egui::{self, Ui};

use super::{row, show_error};
use crate::base::{Progress, Result};
use crate::eval::batch::Batch;
use crate::graph::{Document, Parameter};
use crate::host::Host;
use crate::library;

const DEFAULT_SEED_COUNT: u64 = 10;

/// Which variants of the graph are exported, each to a file of its own.
#[derive(Clone, Debug, PartialEq)]
pub enum BatchChoice {
    One,
    /// Consecutive seeds, starting with the graph's own.
    Seeds {
        count: u64,
    },
    Sweep {
        parameter: String,
        /// As the user typed them, with commas between them.
        values: String,
    },
}

impl BatchChoice {
    /// Shows the rows that edit the choice. Returns whether it can be exported.
    pub fn show(&mut self, ui: &mut Ui, document: &Document) -> bool {
        let parameters = &document.main.parameters;
        row(ui, "Files", |ui, title_id| {
            self.choice_buttons(ui, parameters);
            if let Self::Seeds { count } = self {
                let field = egui::DragValue::new(count).range(1..=1000).suffix(" files");
                ui.add(field).labelled_by(title_id);
            }
        });

        let Self::Sweep { parameter, values } = self else {
            return true;
        };
        row(ui, "Values of", |ui, title_id| {
            parameter_list(ui, parameters, parameter);
            let field = egui::TextEdit::singleline(values).hint_text("10, 20, 40");
            ui.add(field).labelled_by(title_id);
        });

        // An empty field cannot be exported, but it is no mistake that needs explaining.
        let has_typed = !values.is_empty();
        let variants = self.variants(document);
        if has_typed && let Err(error) = &variants {
            show_error(ui, error);
        }
        variants.is_ok()
    }

    fn choice_buttons(&mut self, ui: &mut Ui, parameters: &[Parameter]) {
        let count = DEFAULT_SEED_COUNT;
        self.choice_button(ui, "One", Self::One);
        self.choice_button(ui, "Seeds", Self::Seeds { count });

        if let Some(first) = parameters.first() {
            let sweep = Self::Sweep {
                parameter: first.name.clone(),
                values: String::new(),
            };
            self.choice_button(ui, "A sweep", sweep);
        }
    }

    /// Clicking the button that is chosen already keeps what was typed for it.
    fn choice_button(&mut self, ui: &mut Ui, title: &str, choice: Self) {
        let is_chosen = discriminant(self) == discriminant(&choice);
        if ui.selectable_label(is_chosen, title).clicked() && !is_chosen {
            *self = choice;
        }
    }

    /// One document for each file.
    pub fn variants(&self, document: &Document) -> Result<Vec<Document>> {
        match self {
            Self::One => Ok(vec![document.clone()]),
            Self::Seeds { count } => {
                let reseeded = |offset: u64| Document {
                    seed: document.seed.wrapping_add(offset),
                    ..document.clone()
                };
                Ok((0..*count).map(reseeded).collect())
            }
            Self::Sweep { parameter, values } => {
                document.sweep_parameter(parameter, values, library::built_in())
            }
        }
    }
}

fn parameter_list(ui: &mut Ui, parameters: &[Parameter], chosen: &mut String) {
    egui::ComboBox::from_id_salt("swept")
        .selected_text(chosen.as_str())
        .show_ui(ui, |ui| {
            for Parameter { name, .. } in parameters {
                ui.selectable_value(chosen, name.clone(), name);
            }
        });
}

/// Names `count` files by the first of them, as in "a.svg and 2 more".
pub fn describe_files(first: impl Display, count: usize) -> String {
    if count > 1 {
        format!("{first} and {} more", count - 1)
    } else {
        first.to_string()
    }
}

/// Writes the files of a batch. Returns what to tell the user, with the last file's warnings.
pub fn write_batch(
    host: &'static dyn Host,
    batch: &Batch,
    progress: &Arc<Progress>,
) -> Result<String> {
    let mut warnings = Vec::new();
    let staged = batch.stage(host, library::built_in(), progress, |pending| {
        warnings = pending.warnings.to_vec();

        // A problem stops the batch only if it left no picture to export.
        if pending.export.is_none()
            && let Some(problem) = pending.evaluation.problems.first()
        {
            return Err(problem.located_error("Nothing was exported", pending.document));
        }
        Ok(())
    })?;

    let file_count = staged.len();
    for file in staged {
        file.commit()?;
    }

    let first_path = batch.path(0).unwrap_or_default();
    let mut message = format!(
        "Exported {}",
        describe_files(first_path.display(), file_count)
    );
    for warning in warnings {
        message = format!("{message}. {warning}");
    }
    Ok(message)
}
