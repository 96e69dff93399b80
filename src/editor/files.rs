//! The file dialog, and exporting.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui;
use egui_file_dialog::{DialogState, FileDialog, Filter};

use super::slot::Slot;
use crate::base::Work;
use crate::eval::{Evaluator, Extent};
use crate::formats::Format;
use crate::formats::disk::Staged;
use crate::graph::Document;
use crate::library;

/// What a file is being chosen for.
#[derive(Clone, Debug)]
pub enum Purpose {
    Open,
    Save,
    Import,
    Export(Format),
    Link(Slot, &'static [&'static str]),
}

/// Drawn inside the window, so it works on desktops that have no file chooser of their own.
#[derive(Default)]
pub struct Chooser {
    open: Option<(Purpose, FileDialog)>,
    folder: Option<PathBuf>,
}

impl Chooser {
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// `name` is the name to suggest for a new file, and `beside` the graph's own file.
    pub fn ask(&mut self, purpose: Purpose, name: &str, beside: Option<&Path>) {
        let (title, suffixes) = match purpose {
            Purpose::Open => ("Open a graph", vec!["ron"]),
            Purpose::Save => ("Save the graph", vec!["ron"]),
            Purpose::Import => ("Import a drawing", vec!["svg", "svgz"]),
            Purpose::Export(format) => ("Export the picture", vec![format.suffix()]),
            Purpose::Link(_, suffixes) => ("Choose a file", suffixes.to_vec()),
        };
        let mut dialog =
            FileDialog::new().title(title).anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]).default_size([720.0, 420.0]);
        let own_folder = beside.and_then(|path| Some(std::path::absolute(path).ok()?.parent()?.to_path_buf()));
        if let Some(folder) = self.folder.clone().or(own_folder) {
            dialog = dialog.initial_directory(folder);
        }
        if let Purpose::Save | Purpose::Export(_) = purpose {
            let kind = format!(".{}", suffixes[0]);
            dialog = dialog
                .default_file_name(&format!("{name}{kind}"))
                .add_save_extension(&kind, suffixes[0])
                .default_save_extension(&kind);
            dialog.save_file();
        } else {
            let kind = format!(".{}", suffixes.join(", ."));
            let filter = Filter::new(move |path: &Path| suffixes.iter().any(|suffix| has_suffix(path, suffix)));
            dialog = dialog.add_file_filter(&kind, filter).default_file_filter(&kind);
            dialog.pick_file();
        }
        self.open = Some((purpose, dialog));
    }

    /// Returns the choice, in the frame in which it is made.
    pub fn show(&mut self, context: &egui::Context) -> Option<(Purpose, PathBuf)> {
        self.open.as_mut()?.1.update(context);
        let (purpose, mut dialog) = self.open.take_if(|(_, dialog)| !matches!(dialog.state(), DialogState::Open))?;
        Some((purpose, dialog.take_picked()?))
    }

    /// Starts the next dialog in the folder of this file.
    pub fn remember(&mut self, path: &Path) {
        self.folder = path.parent().map(Path::to_path_buf);
    }
}

pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(suffix))
}

/// Adds the suffix to a name that was typed without it. The dialog has not asked about replacing
/// a file of that longer name, so one that exists is refused.
pub fn with_suffix(path: PathBuf, suffix: &str) -> Result<PathBuf, String> {
    if has_suffix(&path, suffix) {
        return Ok(path);
    }
    let longer = path.with_added_extension(suffix);
    if longer.exists() {
        Err(format!("{} exists. To replace it, type its whole name.", longer.display()))
    } else {
        Ok(longer)
    }
}

/// Evaluates afresh and writes just as `inkloom render` does, so the bytes are the same.
pub fn export(document: &Document, path: &Path, work: &Arc<Work>) -> Result<String, String> {
    let format = Format::of(path)?;
    let evaluation = Evaluator::new(library::built_in()).evaluate(document, Extent::Picture, work);
    let why = || {
        evaluation.problems.first().map(|problem| problem.located("Nothing was exported", document)).unwrap_or_default()
    };
    let picture = evaluation.picture.as_ref().ok_or_else(why)?;
    let written =
        Staged::write(path, |out| format.write(picture, &document.main.title, out, work)).and_then(Staged::commit);
    written.map(|()| format!("Exported {}", path.display())).map_err(|fault| fault.to_string())
}
