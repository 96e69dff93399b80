//! Opening, saving and exporting the document.
//!
//! What needs a path takes two steps, some frames apart. [`App::choose_file`] opens the file dialog
//! for a purpose, and [`App::use_file`] gets that purpose back with the path.

use std::path::{Path, PathBuf};

use super::dialogs::Dialog;
use super::{App, AppView};
use crate::base::Result;
use crate::editor::canvas::layout;
use crate::editor::export::ExportSettings;
use crate::editor::files::{FilePurpose, with_suffix};
use crate::editor::menu::EditorCommand;
use crate::editor::preview::fill_tool::FillMode;
use crate::editor::session::Session;
use crate::eval::batch::{Batch, Destination};
use crate::formats::Format;
use crate::graph::{Document, Literal, file};

/// Opening.
impl App {
    /// Replaces the session, without asking about unsaved work.
    pub(super) fn open(&mut self, mut session: Session, view: AppView) {
        session.use_shelf(self.session.shelf.reloaded_for(session.path()));
        if layout::is_piled_up(&session) && !session.is_modified() {
            session = self.with_tidy_layout(session);
        }
        if let Some(path) = session.path() {
            self.home.add_recent_file(path);
        }

        self.session = session;
        self.watch_pack_folders();
        self.live.clear();
        self.tools.fill.mode = FillMode::Fill;
        self.gallery.cancel_thumbnail();
        self.canvas.frame_all();
        self.switch_to(view);
    }

    /// Lays out a graph whose nodes have no positions of their own. The result is a new session, so
    /// that the layout is neither an unsaved change nor a step to undo.
    fn with_tidy_layout(&self, mut session: Session) -> Session {
        layout::tidy(&mut session);

        let path = session.path().map(Path::to_path_buf);
        let mut tidied = Session::new(self.home.host, session.document, path);
        tidied.shelf = session.shelf;
        tidied
    }

    pub(super) fn open_file(&mut self, path: PathBuf) -> Result<()> {
        let document = file::load(self.home.host, &path)?;
        let session = Session::new(self.home.host, document, Some(path));
        self.open(session, AppView::Graph);
        Ok(())
    }

    pub(super) fn open_example(&mut self, document: Document) {
        let session = Session::new(self.home.host, document, None);
        self.open(session, AppView::Picture);
    }
}

/// Choosing a file.
impl App {
    pub(super) fn choose_file(&mut self, purpose: FilePurpose) {
        self.file_chooser
            .open(purpose, &self.session.name(), self.session.path());
    }

    /// Does what a file was chosen for.
    pub fn use_file(&mut self, purpose: FilePurpose, path: PathBuf) {
        self.file_chooser.remember_folder_of(self.home.host, &path);
        let result = self.try_use_file(purpose, path);
        self.report_if_failed(result);
    }

    fn try_use_file(&mut self, purpose: FilePurpose, path: PathBuf) -> Result<()> {
        match purpose {
            FilePurpose::Open => self.request(EditorCommand::OpenFile(path)),
            FilePurpose::Save(next) => self.save_to_then(path, next),
            FilePurpose::Share => self.save_for_sharing(path)?,
            FilePurpose::Import => self.import(&path),
            FilePurpose::FillDrawing => self.request(EditorCommand::FillDrawing(path)),
            FilePurpose::FillWithGraph => self.fill_with_graph(path)?,
            FilePurpose::Export(settings) => self.export(&settings, path)?,
            FilePurpose::Link { slot, .. } => {
                slot.set(&mut self.session.document, Literal::File(path))
            }
            FilePurpose::InstallPack => self.install_pack(&path)?,
            FilePurpose::WorkOnPack => self.work_on_pack(&path)?,
            FilePurpose::ExportPack(name) => self.export_pack(&name, path)?,
        }
        Ok(())
    }
}

/// Saving and exporting.
impl App {
    /// Saves, asking where if need be, and goes on to a command only if that succeeds.
    pub(super) fn save_then(&mut self, next: Option<EditorCommand>) {
        match self.session.path().map(Path::to_path_buf) {
            Some(path) => self.use_file(FilePurpose::Save(next), path),
            None => self.choose_file(FilePurpose::Save(next)),
        }
    }

    /// A failure opens a dialog, since in the status bar it could be overlooked and work be lost.
    fn save_to_then(&mut self, path: PathBuf, next: Option<EditorCommand>) {
        if let Err(error) = self.save_to(path) {
            self.dialog = Some(Dialog::SaveFailed { error, next });
        } else if let Some(command) = next {
            self.perform(command);
        }
    }

    fn save_to(&mut self, path: PathBuf) -> Result<()> {
        // The graph's own file keeps its name, whatever its suffix.
        let path = if self.session.path() == Some(&path) {
            path
        } else {
            with_suffix(self.home.host, path, "ron")?
        };

        self.session.save(&path)?;
        self.home.add_recent_file(&path);
        self.report_success(format!("Saved {}", path.display()));
        Ok(())
    }

    fn save_for_sharing(&mut self, path: PathBuf) -> Result<()> {
        let path = with_suffix(self.home.host, path, "ron")?;
        self.session.document.share(self.home.host, &path)?;

        self.report_success(format!(
            "Saved {}, with its pack nodes and drawings inside.",
            path.display()
        ));
        Ok(())
    }

    fn export(&mut self, settings: &ExportSettings, path: PathBuf) -> Result<()> {
        // A format's suffix in the typed name overrules the format in the settings.
        let path = if Format::from_path(&path).is_ok() {
            path
        } else {
            with_suffix(self.home.host, path, settings.format.suffix())?
        };
        let batch = settings.batch(&self.session.document, path)?;

        // The file dialog has asked about the name that was typed, but not about numbered ones.
        let existing = self.existing_numbered_files(&batch);
        if existing.is_empty() {
            self.exporter.submit(batch);
        } else {
            let batch = Box::new(batch);
            self.dialog = Some(Dialog::ReplaceFiles { batch, existing });
        }
        Ok(())
    }

    fn existing_numbered_files(&self, batch: &Batch) -> Vec<PathBuf> {
        if !matches!(batch.destination, Destination::Numbered(_)) {
            return Vec::new();
        }
        (0..batch.documents.len())
            .filter_map(|index| batch.path(index))
            .filter(|path| self.home.host.exists(path))
            .collect()
    }
}
