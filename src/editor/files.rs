//! The file dialog.

use crate::base::Result;
use crate::formats::file_types::has_suffix;
use crate::formats::file_types::{PACK_SUFFIXES, known_suffixes};
use crate::host::Host;
use std::path::{Path, PathBuf};

use eframe::egui;
use egui_file_dialog::{DialogState, FileDialog, Filter};

use super::export::ExportSettings;
use super::menu::Command;
use super::slot::Slot;

/// What a file is being chosen for.
#[derive(Clone, Debug)]
pub enum Purpose {
    Open,
    /// With the command that waits for the save.
    Save(Option<Command>),
    Share,
    Install,
    WorkOn,
    ExportPack(String),
    Import,
    Export(Box<ExportSettings>),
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

    pub fn close(&mut self) {
        self.open = None;
    }

    /// `name` is the name to suggest for a new file, and `beside` the graph's own file.
    pub fn ask(&mut self, purpose: Purpose, name: &str, beside: Option<&Path>) {
        let (title, suffixes) = match &purpose {
            Purpose::Open => ("Open a graph or an export", vec!["ron", "svg", "png"]),
            Purpose::Share => ("Save for sharing", vec!["ron"]),
            Purpose::Install => ("Install a pack", PACK_SUFFIXES.to_vec()),
            Purpose::WorkOn => ("Choose a pack's folder", Vec::new()),
            Purpose::ExportPack(_) => ("Export the pack", PACK_SUFFIXES.to_vec()),
            Purpose::Save(_) => ("Save the graph", vec!["ron"]),
            Purpose::Import => ("Import a drawing, a photo or data", known_suffixes()),
            Purpose::Export(settings) => ("Export the picture", vec![settings.format.suffix()]),
            Purpose::Link(_, suffixes) => ("Choose a file", suffixes.to_vec()),
        };
        let mut dialog = FileDialog::new()
            .title(title)
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])
            .default_size([720.0, 420.0]);
        let own_folder =
            beside.and_then(|path| Some(std::path::absolute(path).ok()?.parent()?.to_path_buf()));
        if let Some(folder) = self.folder.clone().or(own_folder) {
            dialog = dialog.initial_directory(folder);
        }
        let name = match &purpose {
            Purpose::Share => &format!("{name}-shared"),
            Purpose::ExportPack(pack) => pack,
            _ => name,
        };
        if let Purpose::WorkOn = purpose {
            dialog.pick_directory();
        } else if let Purpose::Save(_)
        | Purpose::Export(_)
        | Purpose::Share
        | Purpose::ExportPack(_) = purpose
        {
            let (kind, title_of) = (format!(".{}", suffixes[0]), &suffixes[0].to_uppercase());
            dialog = dialog
                .default_file_name(&format!("{name}{kind}"))
                .add_save_extension(title_of, suffixes[0])
                .default_save_extension(title_of);
            dialog.save_file();
        } else {
            let kind = format!(".{}", suffixes.join(", ."));
            let filter = Filter::new(move |path: &Path| {
                suffixes.iter().any(|suffix| has_suffix(path, suffix))
            });
            dialog = dialog
                .add_file_filter(&kind, filter)
                .default_file_filter(&kind);
            dialog.pick_file();
        }
        self.open = Some((purpose, dialog));
    }

    /// Returns the choice, in the frame in which it is made.
    pub fn show(&mut self, context: &egui::Context) -> Option<(Purpose, PathBuf)> {
        self.open.as_mut()?.1.update(context);
        let (purpose, mut dialog) = self
            .open
            .take_if(|(_, dialog)| !matches!(dialog.state(), DialogState::Open))?;
        Some((purpose, dialog.take_picked()?))
    }

    /// Starts the next dialog in the folder of this file.
    pub fn remember(&mut self, host: &dyn Host, path: &Path) {
        self.folder = path
            .ancestors()
            .skip(1)
            .find(|folder| host.is_folder(folder))
            .map(Path::to_path_buf);
    }
}

/// Adds the suffix to a name that was typed without it. The dialog has not asked about replacing
/// a file of that longer name, so one that exists is refused.
pub fn with_suffix(host: &dyn Host, path: PathBuf, suffix: &str) -> Result<PathBuf> {
    if has_suffix(&path, suffix) {
        return Ok(path);
    }
    let longer = path.with_added_extension(suffix);
    if host.exists(&longer) {
        Err(format!(
            "{} exists. To replace it, type its whole name.",
            longer.display()
        )
        .into())
    } else {
        Ok(longer)
    }
}
