//! Carries out the commands that concern packs.
//!
//! After any change to the packs on the disk, the whole shelf is read again, and so the session,
//! the browser and the gallery always agree on what is installed.

use std::path::{Path, PathBuf};

use super::dialogs::Dialog;
use super::{App, AppView};
use crate::base::{Error, Result};
use crate::editor::canvas::gesture;
use crate::editor::files::{FilePurpose, with_suffix};
use crate::editor::gallery::Gallery;
use crate::editor::menu::PackCommand;
use crate::editor::packs::browser::PackBrowser;
use crate::editor::packs::form::PackForm;
use crate::graph::pack::Installed;

impl App {
    pub(super) fn perform_pack_command(&mut self, command: PackCommand) -> Result<()> {
        match command {
            PackCommand::Install => self.choose_file(FilePurpose::InstallPack),
            PackCommand::WorkOnFolder => self.choose_file(FilePurpose::WorkOnPack),
            PackCommand::Export(name) => self.choose_file(FilePurpose::ExportPack(name)),
            PackCommand::SaveNode => {
                let form = PackForm::new(&self.session)?;
                self.dialog = Some(Dialog::SavePackNode(Box::new(form)));
            }
            PackCommand::AddNode(kind) => self.add_pack_node(&kind)?,
            PackCommand::Update(name) => self.update_pack(&name)?,
            PackCommand::Remove(name) => self.remove_pack(&name)?,
            PackCommand::SaveExample(name) => self.save_as_example(name)?,
        }
        Ok(())
    }

    fn add_pack_node(&mut self, kind: &str) -> Result<()> {
        self.switch_to(AppView::Graph);
        let position = self.canvas.insertion_point(None);
        gesture::add_node(&mut self.session, kind, position, None)?;
        Ok(())
    }

    fn update_pack(&mut self, name: &str) -> Result<()> {
        let session = &mut self.session;
        session.shelf.update(&mut session.document, name)?;

        // If one of the pack's nodes is open, an uncommitted change to it would be reverted.
        session.commit_undo_step();

        self.report_success(format!(
            "This graph now uses the newest {name}. Undo takes it back."
        ));
        Ok(())
    }

    fn remove_pack(&mut self, name: &str) -> Result<()> {
        let message = self.session.shelf.remove(name)?;
        self.reload_packs();
        self.report_success(message);
        Ok(())
    }

    fn save_as_example(&mut self, pack_name: String) -> Result<()> {
        let session = &self.session;
        session
            .shelf
            .save_example(&pack_name, &session.name(), &session.document)?;

        self.go_to_pack(pack_name);
        self.report_success("Added the graph to the pack's examples.");
        Ok(())
    }

    pub(super) fn install_pack(&mut self, path: &Path) -> Result<()> {
        let installed = self.session.shelf.install(path)?;
        self.announce_pack(installed);
        Ok(())
    }

    pub(super) fn work_on_pack(&mut self, folder: &Path) -> Result<()> {
        let installed = self.session.shelf.work_on(folder)?;
        self.announce_pack(installed);
        Ok(())
    }

    /// Shows a new pack in the browser, unless the open graph was waiting for it. Then the graph
    /// stays in sight.
    fn announce_pack(&mut self, installed: Installed) {
        let previous_view = self.view;
        let record = self.session.document.packs.get(&installed.name);
        let graph_needed_it = record.is_some_and(|record| record.link_error.is_some());

        self.go_to_pack(installed.name);
        self.report_success(installed.message);
        if graph_needed_it {
            self.view = previous_view;
        }
    }

    /// Reads the packs again, and opens the browser at one of them.
    pub(super) fn go_to_pack(&mut self, name: String) {
        self.pack_browser.chosen = Some(name);
        self.view = AppView::Packs;
        self.reload_packs();
    }

    pub(super) fn export_pack(&mut self, name: &str, path: PathBuf) -> Result<()> {
        let path = with_suffix(self.home.host, path, "inkpack")?;
        let Some(newest) = self.session.shelf.versions(name).next() else {
            return Err(Error::invalid(format!("the pack \"{name}\" is gone.")));
        };
        newest.export(self.home.host, &path)?;

        self.report_success(format!("Exported {}", path.display()));
        Ok(())
    }

    pub(super) fn reload_packs(&mut self) {
        let shelf = self.session.shelf.reloaded_for(self.session.path());
        self.session.use_shelf(shelf);
        self.watch_pack_folders();

        // Both hold thumbnails of the packs as they were, so they are made anew.
        let chosen = self.pack_browser.chosen.take();
        self.pack_browser = PackBrowser::new(self.home.host, &self.context, chosen);
        self.gallery = Gallery::new(self.home.host, &self.context, &self.session.shelf);
    }

    pub(super) fn watch_pack_folders(&mut self) {
        let folders = self.session.shelf.working_folders().collect();
        self.pack_watcher.watch(folders);
    }
}
