//! The file dialog. It is opened for a purpose, which it hands back with the path that was chosen.
//!
//! It is drawn inside the window, so it works on desktops that have no file chooser of their own.

use std::path::{Path, PathBuf};

use eframe::egui;
use egui_file_dialog::{DialogState, FileDialog, Filter};

use super::export::ExportSettings;
use super::menu::EditorCommand;
use super::slot::SettingSlot;
use crate::base::{Error, Result};
use crate::formats::file_types::{DRAWING, PACK_SUFFIXES, has_suffix, known_suffixes};
use crate::host::Host;

/// What a file is being chosen for.
#[derive(Clone, Debug)]
pub enum FilePurpose {
    Open,
    /// To save the graph, and then to carry out the command that waited for that, if any.
    Save(Option<EditorCommand>),
    /// To save a copy of the graph with its pack nodes and drawings inside.
    Share,
    InstallPack,
    /// To use a pack straight from the folder where it is being written.
    WorkOnPack,
    /// To export the pack of this name.
    ExportPack(String),
    Import,
    /// To start a new graph in which its regions are filled.
    FillDrawing,
    /// To become the pattern of a fill.
    FillWithGraph,
    Export(Box<ExportSettings>),
    /// To become the value of an input or a parameter.
    Link {
        slot: SettingSlot,
        suffixes: &'static [&'static str],
    },
}

impl FilePurpose {
    fn dialog_title(&self) -> &'static str {
        match self {
            Self::Open => "Open a graph or an export",
            Self::Save(_) => "Save the graph",
            Self::Share => "Save for sharing",
            Self::InstallPack => "Install a pack",
            Self::WorkOnPack => "Choose a pack's folder",
            Self::ExportPack(_) => "Export the pack",
            Self::Import => "Import a drawing, a photo or data",
            Self::FillDrawing => "Choose a drawing to fill",
            Self::FillWithGraph => "Choose a graph to fill with",
            Self::Export(_) => "Export the picture",
            Self::Link { .. } => "Choose a file",
        }
    }
}

#[derive(Default)]
pub struct FileChooser {
    open: Option<OpenFileDialog>,
    /// Where the next dialog starts.
    folder: Option<PathBuf>,
}

struct OpenFileDialog {
    purpose: FilePurpose,
    dialog: FileDialog,
}

impl FileChooser {
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    pub fn close(&mut self) {
        self.open = None;
    }

    /// Opens the dialog. A new file is named after the graph, and until a folder has been
    /// remembered, the dialog starts in that of the graph's file.
    pub fn open(&mut self, purpose: FilePurpose, graph_name: &str, graph_path: Option<&Path>) {
        let mut dialog = FileDialog::new()
            .title(purpose.dialog_title())
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
            .default_size([720.0, 420.0]);
        if let Some(folder) = self.folder.clone().or_else(|| folder_of(graph_path?)) {
            dialog = dialog.initial_directory(folder);
        }

        let dialog = match &purpose {
            FilePurpose::FillDrawing => pick_file(dialog, DRAWING.suffixes.to_vec()),
            FilePurpose::Open | FilePurpose::FillWithGraph => {
                pick_file(dialog, vec!["ron", "svg", "png"])
            }
            FilePurpose::InstallPack => pick_file(dialog, PACK_SUFFIXES.to_vec()),
            FilePurpose::Import => pick_file(dialog, known_suffixes()),
            FilePurpose::Link { suffixes, .. } => pick_file(dialog, suffixes.to_vec()),
            FilePurpose::WorkOnPack => pick_folder(dialog),
            FilePurpose::Save(_) => name_new_file(dialog, graph_name, "ron"),
            FilePurpose::Share => name_new_file(dialog, &format!("{graph_name}-shared"), "ron"),
            FilePurpose::ExportPack(pack) => name_new_file(dialog, pack, PACK_SUFFIXES[0]),
            FilePurpose::Export(settings) => {
                name_new_file(dialog, graph_name, settings.format.suffix())
            }
        };
        self.open = Some(OpenFileDialog { purpose, dialog });
    }

    /// Shows the dialog if it is open. Returns the choice, in the frame in which it is made.
    pub fn show(&mut self, context: &egui::Context) -> Option<(FilePurpose, PathBuf)> {
        let dialog = &mut self.open.as_mut()?.dialog;
        dialog.update(context);
        if matches!(dialog.state(), DialogState::Open) {
            return None;
        }

        let mut closed = self.open.take()?;
        let path = closed.dialog.take_picked()?;
        Some((closed.purpose, path))
    }

    /// Starts the next dialog in the folder of this file, or the nearest above it that exists.
    pub fn remember_folder_of(&mut self, host: &dyn Host, path: &Path) {
        self.folder = path
            .ancestors()
            .skip(1)
            .find(|folder| host.is_folder(folder))
            .map(Path::to_path_buf);
    }
}

fn folder_of(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    path.parent().map(Path::to_path_buf)
}

/// Sets a dialog to ask for an existing file that has one of these suffixes.
fn pick_file(dialog: FileDialog, suffixes: Vec<&'static str>) -> FileDialog {
    let filter_name = format!(".{}", suffixes.join(", ."));
    let filter =
        Filter::new(move |path: &Path| suffixes.iter().any(|suffix| has_suffix(path, suffix)));

    let mut dialog = dialog
        .add_file_filter(&filter_name, filter)
        .default_file_filter(&filter_name);
    dialog.pick_file();
    dialog
}

fn pick_folder(mut dialog: FileDialog) -> FileDialog {
    dialog.pick_directory();
    dialog
}

/// Sets a dialog to ask where to write a file, and suggests a name for it.
fn name_new_file(dialog: FileDialog, stem: &str, suffix: &str) -> FileDialog {
    let type_name = suffix.to_uppercase();

    let mut dialog = dialog
        .default_file_name(&format!("{stem}.{suffix}"))
        .add_save_extension(&type_name, suffix)
        .default_save_extension(&type_name);
    dialog.save_file();
    dialog
}

/// Adds the suffix to a name that was typed without it. The dialog has not asked about replacing
/// a file of that longer name, so one that exists is refused.
pub fn with_suffix(host: &dyn Host, path: PathBuf, suffix: &str) -> Result<PathBuf> {
    if has_suffix(&path, suffix) {
        return Ok(path);
    }

    let completed = path.with_added_extension(suffix);
    if host.exists(&completed) {
        let error = Error::invalid(format!("{} exists.", completed.display()));
        return Err(error.hint("To replace it, type its whole name."));
    }
    Ok(completed)
}
