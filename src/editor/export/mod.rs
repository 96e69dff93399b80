//! The export dialog.
//!
//! [`ExportSettings`] holds what the user has chosen, and the `dialog` edits it. The open document
//! is never changed: the settings are applied to a copy, just as the command line applies its
//! flags, and the copy is written by the same [`Batch`].

mod batch;
mod dialog;
mod estimate;
mod options;

use std::collections::BTreeSet;
use std::path::PathBuf;

use eframe::egui::{self, RichText, Ui};

use self::batch::BatchChoice;
pub use self::batch::{describe_files, write_batch};
use self::estimate::PlotEstimate;
use super::inspector::row_label;
use super::repeats::Swatch;
use super::theme;
use crate::base::{Error, Result};
use crate::eval::batch::{Batch, Destination};
use crate::formats::tile::Repeat;
use crate::formats::{ExportOptions, Format, Picture};
use crate::geometry::PageSize;
use crate::graph::Document;
use crate::host::Host;

/// What the dialog works out in the background while it is open.
pub struct ExportPreviews {
    swatch: Swatch,
    estimate: PlotEstimate,
}

impl ExportPreviews {
    pub fn new(host: &'static dyn Host, context: &egui::Context) -> Self {
        Self {
            swatch: Swatch::new(host, context),
            estimate: PlotEstimate::new(host, context),
        }
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.swatch.worker.is_busy() || self.estimate.is_busy()
    }
}

/// How the user closed the dialog.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ExportDecision {
    ChooseFile,
    Cancel,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ExportSettings {
    pub format: Format,
    size: PageSize,
    /// The size of the page as the graph has it.
    graph_size: PageSize,
    is_surface: bool,
    repeat: Option<Repeat>,
    embeds_graph: bool,
    options: ExportOptions,
    batch_choice: BatchChoice,
    /// The names of the files that are embedded along with the graph.
    embedded_files: Vec<String>,
}

impl ExportSettings {
    /// The settings that the dialog opens with. `files` are those that the graph reads.
    pub fn new(picture: &Picture, document: &Document, files: &BTreeSet<PathBuf>) -> Self {
        let graph_size = picture.tile.as_ref().map_or(picture.size, |tile| tile.page);

        let untrusted_files = document.untrusted_files();
        let embedded_files = files
            .iter()
            .filter(|path| !untrusted_files.contains(&path.as_path()))
            .filter_map(|path| path.file_name())
            .map(|name| name.to_string_lossy().into_owned())
            .collect();

        Self {
            format: Format::Svg,
            size: graph_size,
            graph_size,
            is_surface: picture.surface.is_some(),
            repeat: document.repeat(),
            embeds_graph: true,
            options: ExportOptions::default(),
            batch_choice: BatchChoice::One,
            embedded_files,
        }
    }

    /// The job that exports a document with these settings. The path's suffix decides the format.
    pub fn batch(&self, document: &Document, path: PathBuf) -> Result<Batch> {
        let documents = self.batch_choice.variants(&self.applied_to(document))?;
        let format = Format::from_path(&path)?;
        let destination = match self.batch_choice {
            BatchChoice::One => Destination::File(path),
            _ => Destination::Numbered(path),
        };
        Ok(Batch {
            documents,
            format,
            destination,
            options: self.options,
            embeds_graph: self.embeds_graph,
        })
    }

    fn is_resized(&self) -> bool {
        self.size != self.graph_size
    }

    /// The graph as the `render` command would see it, with these settings as its flags.
    fn applied_to(&self, document: &Document) -> Document {
        let mut document = document.clone();
        if self.is_resized() {
            document.set_size(self.size);
        }

        // A tile that is given a size must have just that size, and not its own period.
        let repeat = self.repeat.map(|repeat| Repeat {
            fills_page: repeat.fills_page || self.is_resized(),
            ..repeat
        });
        if repeat != document.repeat() {
            document.set_repeat(repeat);
        }
        document
    }
}

/// One row of the dialog. `content` is given the id of the title, to label its widgets by.
fn row(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui, egui::Id)) {
    ui.horizontal(|ui| {
        let title = row_label(ui, RichText::new(title));
        content(ui, title.id);
    });
}

fn show_error(ui: &mut Ui, error: &Error) {
    ui.colored_label(
        theme::colours(ui).error,
        theme::as_sentence(&error.to_string()),
    );
}
